"""A tagged or a glossed sentence as one line of JSON."""

import json
import math
from collections.abc import Sequence

from fstlearn.context.glosser import Guess, Odds
from fstlearn.context.running import Written
from fstlearn.context.tagger import Ranked
from fstlearn.model.tags import ud_columns


def sentence_record(
    sentence: Written,
    sizes: Sequence[int],
    forms: Sequence[str],
    choices: Sequence[Ranked],
    segments: Sequence[list[str]],
) -> str:
    """`sizes` are the tokens', in words. The words of a multiword token all have its offsets."""
    spans, at = [], sentence.start
    for token, space, size in zip(sentence.tokens, sentence.spaces, sizes, strict=True):
        spans += [(at, at + len(token))] * size
        at += len(token) + len(space)
    words = [
        {"form": form, "start": start, "end": end}
        | best._asdict()
        | dict(zip(("upos", "xpos", "feats"), ud_columns(best.tag), strict=True))
        | {"confidence": sure, "segments": cut}
        | {"readings": [other._asdict() | {"confidence": p} for other, p in others]}
        for form, (start, end), ((best, sure), *others), cut in zip(
            forms, spans, choices, segments, strict=True
        )
    ]
    text = sentence.text
    record = {"text": text, "start": sentence.start, "end": sentence.start + len(text)}
    return json.dumps(record | {"words": words}, ensure_ascii=False) + "\n"


def phrase_record(guesses: Sequence[Guess], translation: str) -> str:
    """Offsets are in the record's text. A word's confidence is in its cut and all its glosses."""
    words, start = [], 0
    for word, cuts, glosses, guessed in guesses:
        morphs = [
            morph._asdict() | {"confidence": odds[0][1], "alternatives": _others(odds, "gloss")}
            for morph, odds in zip(word.morphs, glosses, strict=True)
        ]
        words.append(
            {"form": word.text, "start": start, "end": start + len(word.text)}
            | {"morphemes": word.cut, "gloss": word.gloss, "guessed": guessed}
            | {"confidence": round(math.prod([x[0][1] for x in (cuts, *glosses) if x]), 4)}
            | {"alternatives": _others(cuts, "morphemes"), "morphs": morphs}
        )
        start += len(word.text) + 1
    text = " ".join([guess.word.text for guess in guesses])
    record = {"text": text, "translation": translation, "words": words}
    return json.dumps(record, ensure_ascii=False) + "\n"


def _others(odds: Odds, name: str) -> list[dict[str, object]]:
    return [{name: text, "confidence": p} for text, p in odds[1:]]
