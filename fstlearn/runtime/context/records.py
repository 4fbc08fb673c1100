"""A tagged sentence as one line of JSON."""

import json
from collections.abc import Sequence

from fstlearn.model.tags import ud_columns
from fstlearn.runtime.context.running import Written
from fstlearn.runtime.context.tagger import Ranked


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
    return json_line(sentence, words)


def json_line(sentence: Written, words: Sequence[object]) -> str:
    text = "".join(map(str.__add__, sentence.tokens, [*sentence.spaces[:-1], ""]))
    record = {"text": text, "start": sentence.start, "end": sentence.start + len(text)}
    return json.dumps(record | {"words": words}, ensure_ascii=False) + "\n"
