"""Files of analyses: a user's annotations, or another tool's segmentation."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from fstlearn.corpus.given.segments import cut_as, with_marks
from fstlearn.corpus.glossed.interlinear import Token
from fstlearn.corpus.layout import Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.rows import read_rows
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.roles import answer_layout
from fstlearn.corpus.tables.table import Table, sample
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.given import Given
from fstlearn.model.glossed import UNKNOWN, Phrase, bare, is_lexical
from fstlearn.model.normalization import LONGEST_WORD, Normalization

_LEAST_ANSWERS = 4
"""With fewer good rows, a bad one is an error."""
_UNMARKED = re.compile(r"@@|[^\s+]\+[^\s+]")


def read_answers(source: Source, lemmas_last: bool = False) -> Iterator[Row]:
    """Of annotations, gold standards or predictions: the answer for each word is its `segments`."""
    lines, ledger = sample(source.head()), Ledger(source.name)
    delimiter = next((d for d in "\t;," if 2 * sum(d in x for _, x in lines) > len(lines)), "\t")
    layout = answer_layout(Table(sample(source.head(), delimiter), delimiter, {}), lemmas_last)
    if (word := layout.columns.form + 1, answer := layout.columns.segments + 1) != (1, 2):
        notice(f"{source.name}: words are in column {word}, and their answers in column {answer}")
    yield from read_rows(source, layout._replace(option="a tab and its analysis"), ledger)
    ledger.settle(source.lines_read, _LEAST_ANSWERS)


def read_annotations(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, Given]:
    """Lines as `analyze` prints them. Labels keep their case; of alternatives, the first counts."""
    source = Source(path, encoding, fallback=True)
    labels = normalize._replace(keep_case=True)
    given: dict[str, Given] = {}
    for number, entry in read_answers(source):
        typed, text, word = entry.form, entry.segments, normalize(entry.form)
        try:
            if entry.tag or not 0 < len(word) <= LONGEST_WORD:
                raise ValueError("expected just a word, a tab and its analysis")
            text = labels(text.replace("\u00a0", " ")).split(", ")[0]
            # Cuts in another notation would otherwise become letters of a root.
            marked = not _UNMARKED.search(text.replace(word, "")) and text.count("-") <= word.count(
                "-"
            )
            analysis = Analysis.parse(word, text) if marked else cut_as(word, text, normalize)
            if not any(piece.kind is Kind.ROOT for piece in analysis):
                raise ValueError(f"{text!r} has no root")
            if given.setdefault(word, Given(analysis, marked)).analysis != analysis:
                raise ValueError(f"{typed!r} was already given as {str(given[word].analysis)!r}")
        except ValueError as error:
            raise FstlearnError(f"{source.name}:{number}: {error}") from None
    notice(f"{source.name}: annotations, {source.encoding}: {len(given):,} words")
    return given


def read_segmentation(
    path: StrPath, normalize: Normalization, encoding: str | None = None
) -> dict[str, list[str]]:
    """`word<TAB>seg ments`, `seg ments` alone, or Morfessor's `count seg + ments`.

    Of several lines for a word the first counts, unless a last column scores another better.
    """
    source = Source(path, encoding, fallback=True)
    found: dict[str, list[str]] = {}
    costs: dict[str, float] = {}
    for number, line in enumerate(source.lines(), 1):
        if not line.strip() or line[0] == "#":
            continue
        cost = 0.0
        if scored := re.fullmatch(r"(.+?)\s(-?\d+\.\d+(?:e-?\d+)?)", line.strip()):
            # It is a log probability, with either sign.
            line, cost = scored[1], abs(float(scored[2]))
        word, _, text = line.strip().rpartition("\t")
        text = re.sub(r"/(PRE|STM|SUF|ZZZ)\b|@@", "", text.split(", ")[0])
        if not word:
            text = re.sub(r"^\d+ (?=\S)", "", text)
        segments = [piece for piece in normalize(text).split(" ") if piece.strip("+")]
        if word and "".join(segments) != (word := normalize(word)).replace("+", ""):
            segments = [piece for piece in segments if piece != "-"]
            if "".join(segments) != word.replace("-", "") and "+" not in word:
                raise FstlearnError(f"{source.name}:{number}: the segments do not spell {word!r}")
        if cost < costs.get(word := "".join(segments), math.inf):
            found[word], costs[word] = segments, cost
    if not found:
        raise FstlearnError(f"{source.name}: there are no segmentations in it")
    notice(f"{source.name}: segmentations, {source.encoding}: {len(found):,} words")
    return found


def glossed_words(
    tokens: Iterable[Token], normalize: Normalization
) -> tuple[Counter[str], dict[str, Given]]:
    """The words of an interlinear text, and the commonest analysis of each that has one."""
    counts: Counter[str] = Counter()
    given: dict[str, Given] = {}
    for (typed, pieces), count in Counter((w, tuple(pieces)) for w, pieces in tokens).most_common():
        counts[typed] += count
        word = normalize(typed)
        if pieces and word not in given and 0 < len(word) <= LONGEST_WORD:
            with suppress(ValueError):
                given[word] = with_marks(cut_as(word, " ".join(pieces), normalize), pieces)
    return counts, given


def marked_by_glosses(
    given: Mapping[str, Given], phrases: Iterable[Phrase], normalize: Normalization
) -> dict[str, Given]:
    """Where no hyphen showed the root of a word, its first lexical gloss does."""
    words = Counter(word.morphs for phrase in phrases for word in phrase.words if word.morphs[1:])
    marks = {
        tuple([normalize(bare(form)) for form, _ in morphs]): [
            re.sub("[=~]", "-", x) for x, _ in morphs
        ]
        for morphs, _ in words.most_common()[::-1]
        if any(gloss and is_lexical(gloss) and UNKNOWN not in gloss for _, gloss in morphs)
    }

    def marked(own: Given) -> Given:
        forms = marks.get(tuple([normalize(piece.form) for piece in own.analysis.morphemes]))
        if own.marked or not forms:
            return own
        return replace(with_marks(own.analysis, forms), file=own.file)

    return {word: marked(own) for word, own in given.items()}
