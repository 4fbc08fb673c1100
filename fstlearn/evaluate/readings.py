"""Lemmas and tags, against a treebank or a table."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import groupby, islice
from operator import itemgetter

from fstlearn.analyzer import Analyzer
from fstlearn.corpus.detect import detect_layout
from fstlearn.corpus.given.analyses import read_answers
from fstlearn.corpus.layout import Layout
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.rows import read_rows
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.evaluate import Evaluation, Mistake, Score
from fstlearn.evaluate.context import score_in_context
from fstlearn.files import StrPath
from fstlearn.model.normalization import Normalization
from fstlearn.model.tags import NO_TAG, features
from fstlearn.runtime.archive import is_archive

_FIRST = 3
"""So many of a word's readings are searched for the right one."""
Reader = Callable[[str], list[tuple[str, str]]]
"""A word's lemmas and tags, best first."""


def tagged_layout(source: Source, stated: str | None) -> Layout | None:
    """If the gold file is a treebank or a table."""
    if stated is not None:
        tagged = stated in ("conllu", "unimorph")
        return detect_layout(source.head(), source.name, stated) if tagged else None
    try:
        layout = detect_layout(source.head(), source.name, None)
    except FstlearnError:
        return None
    has_readings = layout.reader == "conllu" or (layout.columns.lemma >= 0 and layout.columns.tag)
    return layout if has_readings and " @@" not in source.head() else None


def score_readings(
    predicted: StrPath | Analyzer, source: Source, layout: Layout, encoding: str | None
) -> Evaluation:
    """Every token counts. Precision and recall are the same: the share that is right."""
    ledger = Ledger(source.name)
    if not isinstance(predicted, Analyzer) and is_archive(predicted):
        predicted = Analyzer(predicted)
    if (
        layout.reader == "conllu"
        and isinstance(predicted, Analyzer)
        and predicted.annotator.tagging.is_trained
    ):
        return score_in_context(predicted, source)
    # A typo's right spelling comes on the same line, and is no token.
    lines = groupby(read_rows(source, layout, ledger), itemgetter(0))
    entries = (
        x for _, own in lines for _, x in islice(own, 1 if layout.reader == "conllu" else None)
    )
    rows = Counter((x.lemma or NO_TAG, x.form, x.tag or NO_TAG) for x in entries)
    ledger.settle(source.lines_read)
    if not rows:
        raise FstlearnError(f"{source.name}: there are no gold words in it")
    notice(f"{source.name}: gold readings, {layout}, {source.encoding}: {rows.total():,} words")
    read, normalize, has_tags = _reader(predicted, encoding)
    right: Counter[str] = Counter()
    asked: Counter[str] = Counter()
    mistakes = []
    for (lemma, word, tag), count in rows.most_common():
        found = read(word)[:_FIRST]
        lemmas = [lemma == NO_TAG or normalize(lemma) == normalize(other) for other, _ in found]
        both = [
            ok and features(tag) == features(t) for ok, (_, t) in zip(lemmas, found, strict=True)
        ]
        outcomes = {"lemma": lemmas[0]} if lemma != NO_TAG else {}
        if has_tags and tag != NO_TAG:
            outcomes |= {"lemma and tag": both[0], f"among {_FIRST}": any(both)}
        asked.update(dict.fromkeys(outcomes, count))
        right.update({name: count * good for name, good in outcomes.items()})
        if not all(outcomes.values()):
            mistakes.append(Mistake(word, " ".join(found[0]).strip(), f"{lemma} {tag}"))
    scores = {name: Score(*[100 * right[name] / total] * 2) for name, total in asked.items()}
    return Evaluation(scores, mistakes, rows.total())


def _reader(
    predicted: StrPath | Analyzer, encoding: str | None
) -> tuple[Reader, Normalization, bool]:
    """With how lemmas are to be compared, and whether there are any tags."""
    if isinstance(analyzer := predicted, Analyzer):
        if not analyzer.has_tags:
            return lambda word: [(analyzer.lemma(word), "")], analyzer.normalize, False
        return lambda word: [r[:2] for r in analyzer.readings(word)], analyzer.normalize, True
    lines: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for _, entry in read_answers(Source(analyzer, encoding, fallback=True)):
        lines[entry.form].append((entry.segments, entry.tag))
    has_tags = any(tag for found in lines.values() for _, tag in found)
    return (
        lambda word: list(dict.fromkeys(lines.get(word, [(word, "")]))),
        Normalization(),
        has_tags,
    )
