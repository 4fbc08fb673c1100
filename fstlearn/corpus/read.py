"""From any number of inputs to one Lexicon."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from numbers import Real

from fstlearn.corpus.analyses import glossed_words
from fstlearn.corpus.detect import detect_layout
from fstlearn.corpus.folders import input_files, open_input
from fstlearn.corpus.interlinear import interlinear_tokens
from fstlearn.corpus.layout import INTERLINEAR, Layout, Row
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.lexeme_table import table_layout
from fstlearn.corpus.numbers import decimal_mark, is_number, to_number
from fstlearn.corpus.ready_made import PREFIX, ready_made_list, with_its_folds
from fstlearn.corpus.rows import read_rows, read_text
from fstlearn.corpus.source import Source
from fstlearn.corpus.tokens import Tokenizer
from fstlearn.errors import FstlearnError
from fstlearn.files import StrPath
from fstlearn.model.given import Given
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.normalization import LONGEST_WORD, Normalization
from fstlearn.model.tags import NO_TAG

Inputs = StrPath | Iterable[StrPath] | Mapping[str, float]
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff]")


def read_lexicon(
    inputs: Inputs,
    normalization: Normalization,
    encoding: str | None = None,
    input_format: str | None = None,
) -> Lexicon:
    return read_inputs(inputs, normalization, encoding, input_format)[0]


def read_inputs(
    inputs: Inputs,
    normalization: Normalization,
    encoding: str | None,
    input_format: str | None,
    tables: Iterable[StrPath] = (),
) -> tuple[Lexicon, dict[str, Given]]:
    """Files, folders, `-`, `wordfreq:LANG[:N]`, or a mapping of word to count.

    Beside the words come the analyses that any interlinear texts give. The lexicon's normalization
    also has the folds of any ready-made list.
    """
    if isinstance(inputs, Mapping):
        pool, names = _Pool(normalization), ["the mapping"]
        pool.add(Ledger(names[0]), "words with counts", _checked(inputs))
    else:
        paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
        names = [os.fspath(path) for path in paths]
        pool = _Pool(with_its_folds(normalization, names))
        for name in names:
            if name.startswith(PREFIX):
                pool.add(Ledger(name), "words with counts", ready_made_list(name))
            else:
                for path in input_files(name):
                    before = pool.tokens
                    pool.read(source := open_input(path, encoding), input_format)
                    if pool.tokens == before and path == name:
                        raise FstlearnError(f"{source.name}: there are no words in it")
    for table in tables:
        pool.correct(Source(table, encoding, fallback=True))
    if not pool.counts:
        raise FstlearnError(f"{', '.join(names) or 'the input'}: there are no words in it")
    rows = sorted(pool.rows)
    tagged = tuple((row[0], row[1]) for row in rows if len(row) == 2)
    inflections = tuple((row[0], row[1], row[2]) for row in rows if len(row) == 3)
    uses = {row: pool.rows[row] for row in rows if pool.rows[row]}
    return Lexicon(pool.counts, pool.normalize, tagged, inflections, uses), pool.given


class _Pool:
    """What has been read so far."""

    def __init__(self, normalization: Normalization) -> None:
        self.normalize = normalization
        self.counts: dict[str, int] = {}
        self.tokens = 0
        self.given: dict[str, Given] = {}
        self.rows: Counter[tuple[str, ...]] = Counter()
        """Word and tag, or lemma, form and tag; with their counts, which a table has none of."""

    def read(self, source: Source, input_format: str | None) -> None:
        if source.head().strip():
            self._read(source, detect_layout(source.head(), source.name, input_format))

    def correct(self, source: Source) -> None:
        """Read a table whose rows outrank any others for the same forms, by being counted more."""
        if not source.head().strip():
            raise FstlearnError(f"{source.name}: there are no rows in it")
        before, self.rows = self.rows, Counter()
        self._read(source, table_layout(source.head(), source.name))
        rivals: Counter[str] = Counter()
        for row in before.keys() - self.rows.keys():
            rivals[row[-2]] = max(rivals[row[-2]], before[row], 1)
        for row, count in self.rows.items():
            before[row] += count + (rivals[row[-2]] and rivals[row[-2]] + 1)
        self.rows = before

    def _read(self, source: Source, layout: Layout) -> None:
        ledger, description = Ledger(source.name), str(layout)
        counts: Mapping[str, float]
        if layout.kind == "text":
            texts = read_text(source, layout, ledger)
            counts = Counter(Tokenizer(self.normalize).words(texts, keep_long=False))
        elif layout.kind in INTERLINEAR:
            glossed = interlinear_tokens(source, layout.kind, ledger, self.normalize.letters)
            counts, given = glossed_words(glossed, self.normalize)
            self.given = given | self.given
            description += f" with {len(given):,} words analyzed"
        elif layout.kind == "counts":
            counts = _sum_counts(read_rows(source, layout, ledger), ledger)
        elif layout.kind == "words":
            counts = Counter(cells[0] for _, cells in read_rows(source, layout, ledger))
        else:
            counts = self._keep_tags(read_rows(source, layout, ledger), layout)
        ledger.settle(source.lines_read)
        phrases = layout.kind not in ("counts", "words")
        self.add(ledger, f"{description}, {source.encoding}", counts, source.lines_read, phrases)

    def add(
        self,
        ledger: Ledger,
        description: str,
        counts: Mapping[str, float],
        lines: int = 0,
        phrases: bool = False,
    ) -> None:
        """Relative frequencies are scaled so that the rarest word counts 1."""
        whole = all(count == int(count) for count in counts.values())
        scale = 1 if whole else 1 / min(count for count in counts.values() if count)
        kept: dict[str, None] = {}
        skipped = ledger.words
        words = self.normalize("\n".join(counts)).split("\n")
        for word, count in zip(words, counts.values(), strict=False):
            if len(word) > LONGEST_WORD:
                skipped[f"over {LONGEST_WORD} characters"] += 1
            elif not count or not word:
                skipped["with a count of 0" if word else "without a word"] += 1
            elif "\t" in word or (" " in word and not phrases):
                skipped["with a space in the word"] += 1
            else:
                kept[word] = None
                self.counts[word] = self.counts.get(word, 0) + round(count * scale)
        self.tokens += len(kept)
        ledger.announce(description, len(kept), list(islice(kept, 9)), lines)

    def _keep_tags(self, rows: Iterator[Row], layout: Layout) -> Counter[str]:
        counts: Counter[str] = Counter()
        is_table = layout.kind in ("unimorph", "table")
        for (*spellings, tag), count in Counter(tuple(cells) for _, cells in rows).items():
            if len(spellings) == 2 and spellings[0] == NO_TAG:
                del spellings[0]
            words = [self.normalize(word) for word in spellings]
            counts.update(dict.fromkeys(words if is_table else words[-1:], count))
            if all(0 < len(word) <= LONGEST_WORD for word in words) and (
                tag != NO_TAG or words[1:]
            ):
                self.rows[*words, tag] += 0 if is_table else count
        # A lemma recurs once for each of its forms, which says nothing of its frequency.
        return Counter(counts.keys()) if is_table else counts


def _sum_counts(rows: Iterator[Row], ledger: Ledger) -> dict[str, float]:
    counts: dict[str, float] = {}
    marked: Counter[tuple[str, str]] = Counter()
    lines: dict[str, int] = {}
    word = text = ""
    for number, (word, text) in rows:
        if text.isdecimal() and len(text) < 20:
            counts[word] = counts.get(word, 0) + int(text)
        elif is_number(text) and text[0] != "-" and len(text) < 40:
            marked[word, text] += 1
            lines.setdefault(text, number)
        else:
            ledger.fault(number, f"{text[:40]!r} is not a count (see --input-format)")
    mark = decimal_mark(lines, plain=bool(counts))
    last = word, text
    for (word, text), times in marked.items():
        try:
            counts[word] = counts.get(word, 0) + times * to_number(text, mark)
        except ValueError:
            cause = f"{text!r} does not fit a column whose decimal mark is {mark!r}"
            raise FstlearnError(f"{ledger.name}:{lines[text]}: {cause}") from None
    total = (
        to_number(last[1], mark)
        if len(counts) > 4 and last[0] in counts and is_number(last[1])
        else 0
    )
    if total and math.isclose(2 * total, sum(counts.values())):
        ledger.lines["row of totals"] += 1
        counts[last[0]] -= total
        return {word: count for word, count in counts.items() if count or word != last[0]}
    return counts


def _checked(counts: Mapping[str, float]) -> Mapping[str, float]:
    for word, count in counts.items():
        if not isinstance(word, str) or _UNPRINTABLE.search(word):
            raise FstlearnError(f"the mapping: {word!r} is not a word")
        if not isinstance(count, Real) or not 0 <= count < 1e29:
            raise FstlearnError(f"the mapping: {word!r} has {count!r}, which is not a count")
    return counts
