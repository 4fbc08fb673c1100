"""What changed between two models, word by word."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fstlearn.model.model import ModelData

OF_ANALYSES = "more cuts", "fewer cuts", "other cuts", "other morphemes"
KINDS = *OF_ANALYSES, "other lemma", "other tag", "new word", "lost word"
SHOWN_WORDS = 3
"""The summary names so many of the commonest words that changed."""


class Change(NamedTuple):
    kind: str
    word: str
    tokens: int
    before: str
    after: str


def changes(old: ModelData, new: ModelData) -> list[Change]:
    """In the order of KINDS, and the commonest words first within each."""
    return sorted(_changes(old, new), key=lambda x: (KINDS.index(x.kind), -x.tokens, x.word))


def _changes(old: ModelData, new: ModelData) -> Iterator[Change]:
    for word, count in (old.lexicon.counts | new.lexicon.counts).items():
        if word not in old.lexicon.counts:
            yield Change("new word", word, count, "", str(new.analysis(word)))
        elif word not in new.lexicon.counts:
            yield Change("lost word", word, count, str(old.analysis(word)), "")
        else:
            before, after = old.analysis(word), new.analysis(word)
            if before != after:
                kind = _kind(before.segments, after.segments)
                shown = [str(before), str(after)]
                if shown[0] == shown[1]:
                    shown = [" ".join(own.segments) for own in (before, after)]
                yield Change(kind, word, count, *shown)
            if old.lexemes.get(word) != new.lexemes.get(word):
                first, second = old.readings(word)[0], new.readings(word)[0]
                if first.lemma != second.lemma:
                    yield Change("other lemma", word, count, first.lemma, second.lemma)
                if first.tag != second.tag:
                    yield Change("other tag", word, count, first.tag, second.tag)


def _kind(before: list[str], after: list[str]) -> str:
    if len(before) != len(after):
        return "more cuts" if len(after) > len(before) else "fewer cuts"
    return "other morphemes" if before == after else "other cuts"


def summary(found: Sequence[Change]) -> str:
    """
    >>> summary([Change("fewer cuts", "news", 9, "new +s", "news")])
    '1 analysis and 0 lemmas changed, such as news'
    """
    sizes = Counter(change.kind for change in found)
    analyses, lemmas = sum(sizes[kind] for kind in OF_ANALYSES), sizes["other lemma"]
    changed = sorted((x for x in found if x.before and x.after), key=lambda x: -x.tokens)
    words = list(dict.fromkeys(change.word for change in changed))[:SHOWN_WORDS]
    text = f"{analyses:,} analys{'i' if analyses == 1 else 'e'}s and {lemmas:,} lemma"
    text += "s" * (lemmas != 1) + " changed" + f", such as {', '.join(words)}" * bool(words)
    others = (f"{x}s: {sizes[x]:,}" for x in ("other tag", "new word", "lost word") if sizes[x])
    return "; ".join([text, *others])
