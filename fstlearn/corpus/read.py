"""From any number of inputs to one Lexicon."""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from numbers import Real

from fstlearn.corpus.detect import detect_layout, detect_table
from fstlearn.corpus.dictionaries.hunspell import stated_encoding
from fstlearn.corpus.folders import input_files, open_input
from fstlearn.corpus.given.analyses import glossed_words, marked_by_glosses
from fstlearn.corpus.glossed.interlinear import Token, interlinear_tokens
from fstlearn.corpus.layout import ABSENT, Layout, Row, single_spaced
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.notation import leipzig_pieces
from fstlearn.corpus.ready_made import PREFIX, ready_made_list, with_its_folds
from fstlearn.corpus.rows import read_rows, read_text
from fstlearn.corpus.source import Source
from fstlearn.corpus.tables.numbers import sum_counts
from fstlearn.corpus.texts.tokens import Tokenizer
from fstlearn.errors import FstlearnError
from fstlearn.files import StrPath
from fstlearn.model.given import Given, from_file
from fstlearn.model.glossed import Glossed, Languages
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.normalization import LONGEST_WORD, Normalization
from fstlearn.model.origins import ROWS, origins
from fstlearn.model.sentences import Sentence
from fstlearn.model.tags import NO_TAG, TYPO

Inputs = StrPath | Iterable[StrPath] | Mapping[str, float]
_LIST = Layout("counts")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff]")


def read_lexicon(
    inputs: Inputs,
    normalization: Normalization,
    encoding: str | None = None,
    input_format: str | None = None,
    columns: str | None = None,
) -> Lexicon:
    return read_inputs(inputs, normalization, encoding, input_format, (), columns)[0]


def read_inputs(
    inputs: Inputs,
    normalization: Normalization,
    encoding: str | None,
    input_format: str | None,
    tables: Sequence[StrPath] = (),
    columns: str | None = None,
    languages: Languages | None = None,
    headwords: Iterable[str] = (),
) -> tuple[Lexicon, dict[str, Given]]:
    """Files, folders, `-`, `wordfreq:LANG[:N]`, or a mapping of word to count.

    Beside the words come the analyses that any interlinear texts give. The lexicon's normalization
    also has the folds of any ready-made list. `columns` are those of any `tables`. A
    dictionary's `headwords` count 1, unless the inputs have them.
    """
    if isinstance(inputs, Mapping):
        pool, names = _Pool(normalization, languages), ["the mapping"]
        pool.add(Ledger(names[0]), "words with counts", _checked(inputs))
    else:
        paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
        names = [os.fspath(path) for path in paths]
        pool = _Pool(with_its_folds(normalization, names), languages)
        for name in names:
            if name.startswith(PREFIX):
                pool.add(Ledger(name), "words with counts", ready_made_list(name))
            else:
                for path in input_files(name):
                    before = pool.tokens
                    source = open_input(path, encoding)
                    pool.read(source, input_format, None if tables else columns)
                    if pool.tokens == before and path == name:
                        raise FstlearnError(f"{source.name}: there are no words in it")
    for table in tables:
        pool.correct(
            Source(table, encoding or stated_encoding(os.fspath(table)), fallback=True), columns
        )
    for word in (pool.normalize(headword) for headword in headwords):
        if 0 < len(word) <= LONGEST_WORD:
            pool.counts.setdefault(word, 1)
    if not pool.counts:
        raise FstlearnError(f"{', '.join(names) or 'the input'}: there are no words in it")
    rows = sorted(pool.rows)
    tagged = tuple((row[0], row[1]) for row in rows if len(row) == 2)
    inflections = tuple((row[0], row[1], row[2]) for row in rows if len(row) == 3)
    uses = {row: pool.rows[row] for row in rows if pool.rows[row]}
    typos = tuple(sorted(row for row in pool.typos if row[1] not in pool.counts))
    known = tagged, inflections, uses, typos, tuple(pool.sentences)
    glossed = tuple(pool.glossed.phrases), pool.glossed.manner
    given = marked_by_glosses(pool.given, pool.glossed.phrases, pool.normalize)
    files = origins(ROWS, pool.row_files)
    return Lexicon(pool.counts, pool.normalize, *known, *glossed, files), given


class _Pool:
    """What has been read so far."""

    def __init__(self, normalization: Normalization, languages: Languages | None) -> None:
        self.normalize = normalization
        self.counts: dict[str, int] = {}
        self.tokens = 0
        self.given: dict[str, Given] = {}
        self.rows: Counter[tuple[str, ...]] = Counter()
        """Word and tag, or lemma, form and tag; with their counts, which a table has none of."""
        self.row_files: dict[str, str] = {}
        """For each form, the last file that had a row for it."""
        self.typos: set[tuple[str, str, str]] = set()
        self.sentences: list[Sentence] = []
        self.glossed = Glossed(languages=languages)

    def read(self, source: Source, input_format: str | None, columns: str | None) -> None:
        if source.head().strip():
            self._read(source, detect_layout(source.head(), source.name, input_format, columns))

    def correct(self, source: Source, columns: str | None) -> None:
        """Read a table whose rows outrank any others for the same forms, by being counted more."""
        if not source.head().strip():
            raise FstlearnError(f"{source.name}: there are no rows in it")
        before, self.rows = self.rows, Counter()
        self._read(source, detect_table(source.head(), source.name, columns))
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
        elif layout.kind == "interlinear":
            glossed = interlinear_tokens(
                source, layout, ledger, self.normalize.letters, self.glossed
            )
            counts, given = glossed_words(glossed, self.normalize)
            self.given = from_file(given, source.name) | self.given
            description += f" with {len(given):,} words analyzed"
        else:
            rows = read_rows(source, layout, ledger, self.sentences)
            if layout.columns.segments != ABSENT:
                rows = self._keeping_segments(rows, source.name)
            if layout.kind == "counts":
                counts = sum_counts(((n, row.form, row.count) for n, row in rows), ledger)
            elif layout.kind == "words":
                counts = Counter(entry.form for _, entry in rows)
            else:
                counts = self._keep_readings(rows, layout, ledger)
        ledger.settle(source.lines_read)
        self.add(ledger, f"{description}, {source.encoding}", counts, source.lines_read, layout)

    def add(
        self,
        ledger: Ledger,
        description: str,
        counts: Mapping[str, float],
        lines: int = 0,
        layout: Layout = _LIST,
    ) -> None:
        scale = _scale(counts.values())
        kept: dict[str, None] = {}
        skipped = ledger.words
        words = self.normalize("\n".join(counts)).split("\n")
        for word, count in zip(words, counts.values(), strict=False):
            if len(word) > LONGEST_WORD:
                skipped[f"over {LONGEST_WORD} characters"] += 1
            elif not count or not word:
                skipped["with a count of 0" if word else "without a word"] += 1
            elif "\t" in word or (" " in word and layout.kind in ("counts", "words")):
                skipped["with a space in the word"] += 1
            else:
                kept[word] = None
                self.counts[word] = self.counts.get(word, 0) + round(count * scale)
        self.tokens += len(kept)
        ledger.announce(description, len(kept), list(islice(kept, 9)), lines, layout.unused)

    def _keeping_segments(self, rows: Iterator[Row], name: str) -> Iterator[Row]:
        cut: list[Token] = []
        for number, entry in rows:
            cut += [(entry.form, leipzig_pieces(entry.segments))] * bool(entry.segments)
            yield number, entry
        self.given = from_file(glossed_words(cut, self.normalize)[1], name) | self.given

    def _keep_readings(self, rows: Iterator[Row], layout: Layout, ledger: Ledger) -> Counter[str]:
        """Returns the words, with their counts. A table's count 1: a lemma recurs once for each of
        its forms, which says nothing of its frequency."""
        tokens: Mapping[tuple[str, str, str], float]
        if layout.columns.count == ABSENT:
            tokens = Counter((row.form, row.lemma, row.tag) for _, row in rows)
        else:
            counted = ((n, (row.form, row.lemma, row.tag), row.count or "0") for n, row in rows)
            tokens = sum_counts(counted, ledger)
        counts: Counter[str] = Counter()
        scale = _scale(tokens.values())
        normalize = lru_cache(maxsize=1 << 10)(self.normalize.__call__)
        is_counted = layout.kind == "corpus" or layout.columns.count != ABSENT
        for (typed, cited, tag), count in tokens.items():
            form = normalize(single_spaced(typed))
            lemma = normalize(single_spaced(cited))
            uses = round(count * scale) * is_counted
            words = [lemma, form] if lemma else [form]
            fits = all(0 < len(word) <= LONGEST_WORD for word in words)
            if TYPO in tag:
                self.typos.update([(lemma, form, tag)] if lemma and fits else [])
                continue
            for word in words[-1:] if uses else words:
                counts[word] = counts[word] + uses or 1
            if fits and (tag or lemma):
                self.rows[*words, single_spaced(tag) or NO_TAG] += uses
                self.row_files[form] = ledger.name
        return counts


def _scale(counts: Collection[float]) -> float:
    """Relative frequencies are scaled so that the rarest word counts 1."""
    return 1 if all(x == int(x) for x in counts) else 1 / min(filter(None, counts))


def _checked(counts: Mapping[str, float]) -> Mapping[str, float]:
    for word, count in counts.items():
        if not isinstance(word, str) or _UNPRINTABLE.search(word):
            raise FstlearnError(f"the mapping: {word!r} is not a word")
        if not isinstance(count, Real) or not 0 <= count < 1e29:
            raise FstlearnError(f"the mapping: {word!r} has {count!r}, which is not a count")
    return counts
