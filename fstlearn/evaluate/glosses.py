"""Glosses, against a glossed text."""

from collections import Counter, deque
from collections.abc import Callable, Sequence

from fstlearn.analyzer import Analyzer
from fstlearn.context.glosser import UNCUT
from fstlearn.corpus.detect import detect_layout
from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.evaluate import Evaluation, Mistake, Score
from fstlearn.files import StrPath
from fstlearn.model.glossed import Glossed, GlossedWord, Morph, Phrase, joined
from fstlearn.runtime.archive import is_archive


def glossed_layout(source: Source, stated: str | None) -> Layout | None:
    """If the gold file is interlinear text, in any format."""
    if stated not in (None, "interlinear"):
        return None
    try:
        layout = detect_layout(source.head(), source.name, None)
    except FstlearnError:
        layout = Layout("text")
    is_glossed = layout.kind == "interlinear" and (layout.reader or layout.columns.gloss >= 0)
    return layout if is_glossed else Layout.of(stated) if stated else None


def score_glosses(
    predicted: StrPath | Analyzer, source: Source, layout: Layout, encoding: str | None
) -> Evaluation:
    """A word is right if all its glosses are, and a morpheme if the gloss in its place is. An
    archive glosses from the text, and again with the morphemes given; it sees no translation."""
    gold = _phrases(source, layout)
    if not (words := [x for phrase in gold for x in phrase.words if _is_glossed(x)]):
        raise FstlearnError(f"{source.name}: there are no glossed words in it")
    notice(f"{source.name}: gold glosses, {layout}, {source.encoding}: {len(words):,} words")
    scores, mistakes = dict[str, Score](), Counter[Mistake]()
    for suffix, answers in _answers(predicted, gold, encoding).items():
        pairs = zip((x for phrase in gold for x in phrase.words), answers, strict=True)
        scored = [(right, found) for right, found in pairs if _is_glossed(right)]
        glosses = [[[gloss for _, gloss in x.morphs] for x in pair] for pair in scored]
        hits = sum([a == b for pair in glosses for a, b in zip(*pair, strict=False)])
        shares = {
            "words": sum([a == b for a, b in glosses]) / len(scored),
            "morphemes": hits / sum([len(a) for a, _ in glosses]),
        }
        scores |= {name + suffix: Score(100 * x, 100 * x) for name, x in shares.items()}
        for (right, found), (a, b) in zip(scored, glosses, strict=True) if not suffix else ():
            mistakes.update([Mistake(right.text, _shown(found), _shown(right))] * (a != b))
    return Evaluation(scores, [mistake for mistake, _ in mistakes.most_common()], len(words))


def _answers(
    predicted: StrPath | Analyzer, gold: Sequence[Phrase], encoding: str | None
) -> dict[str, list[GlossedWord]]:
    if not isinstance(predicted, Analyzer) and not is_archive(predicted):
        source = Source(predicted, encoding, fallback=True)
        layout = glossed_layout(source, None) or Layout.of("interlinear")
        found = {_text(phrase): phrase.words for phrase in _phrases(source, layout)}
        if found.keys().isdisjoint(texts := list(map(_text, gold))):
            raise FstlearnError(f"{source.name}: it has none of the gold sentences")
        return {"": [x for text in texts for x in found.get(text) or map(GlossedWord, text)]}
    analyzer = predicted if isinstance(predicted, Analyzer) else Analyzer(predicted)
    if not (glosser := analyzer.annotator.glosser).is_trained:
        raise FstlearnError("the archive has no glosses: learn again with a glossed text")

    def answers(given: Callable[[GlossedWord], tuple[Morph, ...]]) -> list[GlossedWord]:
        phrases = ([GlossedWord(x.text, given(x)) for x in phrase.words] for phrase in gold)
        return [guess.word for words in phrases for guess in glosser.completed(words)]

    return {
        "": answers(lambda _: UNCUT),
        ", given the cuts": answers(lambda word: tuple([Morph(x.form) for x in word.morphs])),
    }


def _phrases(source: Source, layout: Layout) -> list[Phrase]:
    from fstlearn.corpus.glossed.interlinear import interlinear_tokens

    ledger, kept = Ledger(source.name), Glossed()
    deque(interlinear_tokens(source, layout, ledger, "", kept), 0)
    ledger.settle(source.lines_read)
    return kept.phrases


def _text(phrase: Phrase) -> tuple[str, ...]:
    return tuple(word.text for word in phrase.words)


def _is_glossed(word: GlossedWord) -> bool:
    return any(gloss for _, gloss in word.morphs)


def _shown(word: GlossedWord) -> str:
    return f"{word.cut} {joined(word.glosses)}"
