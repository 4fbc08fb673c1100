"""From any number of inputs to one Lexicon."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real

from fstlearn.corpus.analyses import glossed_words
from fstlearn.corpus.detect import detect_layout
from fstlearn.corpus.interlinear import interlinear_tokens
from fstlearn.corpus.layout import INTERLINEAR, Layout
from fstlearn.corpus.numbers import decimal_mark, is_number, to_number
from fstlearn.corpus.queries import summary
from fstlearn.corpus.rows import Row, read_rows
from fstlearn.corpus.source import Source, expand
from fstlearn.corpus.tokens import WORD, whole_words
from fstlearn.errors import FstlearnError, notice, require
from fstlearn.files import StrPath
from fstlearn.model.given import Given
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.normalization import LONGEST_WORD, Normalization
from fstlearn.model.tags import NO_TAG

Inputs = StrPath | Iterable[StrPath] | Mapping[str, float]
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff]")
_WORDFREQ_TOKENS = 1e8


def read_lexicon(
    inputs: Inputs,
    normalization: Normalization,
    encoding: str | None = None,
    input_format: str | None = None,
) -> Lexicon:
    return read_inputs(inputs, normalization, encoding, input_format)[0]


def read_inputs(
    inputs: Inputs, normalization: Normalization, encoding: str | None, input_format: str | None
) -> tuple[Lexicon, dict[str, Given]]:
    """Files, folders, `-`, `wordfreq:LANG[:N]`, or a mapping of word to count.

    Beside the words come the analyses that any interlinear texts give.
    """
    pool = _Pool(normalization)
    if isinstance(inputs, Mapping):
        names = ["the mapping"]
        pool.add(names[0], "words with counts", _checked(inputs), Counter())
    else:
        paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
        names = [os.fspath(path) for path in paths]
        for name in names:
            if name.startswith("wordfreq:"):
                pool.add(name, "words with counts", _wordfreq(name), Counter())
            else:
                for path in expand(name):
                    before = pool.tokens
                    pool.read(source := Source(path, encoding), input_format)
                    if pool.tokens == before and path == name:
                        raise FstlearnError(f"{source.name}: there are no words in it")
    if not pool.counts:
        raise FstlearnError(f"{', '.join(names) or 'the input'}: there are no words in it")
    rows = sorted(pool.rows)
    tagged = tuple((row[0], row[1]) for row in rows if len(row) == 2)
    inflections = tuple((row[0], row[1], row[2]) for row in rows if len(row) == 3)
    uses = {row: pool.rows[row] for row in rows if pool.rows[row]}
    return Lexicon(pool.counts, normalization, tagged, inflections, uses), pool.given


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
        if not source.head().strip():
            return
        layout = detect_layout(source.head(), source.name, input_format)
        skipped: Counter[str] = Counter()
        rows = read_rows(source, layout, skipped)
        counts: Mapping[str, float]
        description = str(layout)
        if layout.kind == "text":
            counts = tokens = Counter[str]()
            for text in whole_words(source.chunks(), keep_long=False):
                tokens.update(word[: 4 * LONGEST_WORD] for word in WORD.findall(text))
        elif layout.kind in INTERLINEAR:
            glossed = interlinear_tokens(source, layout.kind, skipped)
            counts, given = glossed_words(glossed, self.normalize)
            self.given = given | self.given
            description += f" with {len(given):,} words analyzed"
        elif layout.kind == "counts":
            counts = _sum_counts(rows, source.name, skipped)
        elif layout.kind == "words":
            counts = Counter(cells[0] for _, cells in rows)
        else:
            counts = self._keep_tags(rows, layout)
        phrases = layout.kind not in ("counts", "words")
        self.add(source.name, f"{description}, {source.encoding}", counts, skipped, phrases)

    def add(
        self,
        name: str,
        description: str,
        counts: Mapping[str, float],
        skipped: Counter[str],
        phrases: bool = False,
    ) -> None:
        """Relative frequencies are scaled so that the rarest word counts 1."""
        whole = all(count == int(count) for count in counts.values())
        scale = 1 if whole else 1 / min(count for count in counts.values() if count)
        kept = set()
        words = self.normalize("\n".join(counts)).split("\n")
        for word, count in zip(words, counts.values(), strict=False):
            if len(word) > LONGEST_WORD:
                skipped[f"over {LONGEST_WORD} characters"] += 1
            elif not count or not word:
                skipped["with a count of 0" if word else "without a word"] += 1
            elif "\t" in word or (" " in word and not phrases):
                skipped["with a space in the word"] += 1
            else:
                kept.add(word)
                self.counts[word] = self.counts.get(word, 0) + round(count * scale)
        self.tokens += len(kept)
        notice(summary(name, description, len(kept), skipped))

    def _keep_tags(self, rows: Iterator[Row], layout: Layout) -> Counter[str]:
        counts: Counter[str] = Counter()
        is_table = layout.kind == "unimorph"
        for (*spellings, tag), count in Counter(tuple(cells) for _, cells in rows).items():
            if layout.kind == "conllu" and spellings[0] == NO_TAG:
                del spellings[0]
            words = [self.normalize(word) for word in spellings]
            counts.update(dict.fromkeys(words if is_table else words[-1:], count))
            if all(0 < len(word) <= LONGEST_WORD for word in words) and tag != NO_TAG:
                self.rows[*words, tag] += 0 if is_table else count
        # A lemma recurs once for each of its forms, which says nothing of its frequency.
        return Counter(counts.keys()) if is_table else counts


def _sum_counts(rows: Iterator[Row], name: str, skipped: Counter[str]) -> dict[str, float]:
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
            raise FstlearnError(
                f"{name}:{number}: {text[:40]!r} is not a count (see --input-format if the file "
                "is not a list of words with counts)"
            )
    mark = decimal_mark(lines, plain=bool(counts))
    last = word, text
    for (word, text), times in marked.items():
        try:
            counts[word] = counts.get(word, 0) + times * to_number(text, mark)
        except ValueError:
            cause = f"{text!r} does not fit a column whose decimal mark is {mark!r}"
            raise FstlearnError(f"{name}:{lines[text]}: {cause}") from None
    if len(counts) > 4 and math.isclose(
        2 * (total := to_number(last[1], mark)), sum(counts.values())
    ):
        skipped["row of totals"] += 1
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


def _wordfreq(name: str) -> dict[str, float]:
    match = re.fullmatch(r"wordfreq:([\w-]+)(?::([1-9]\d*))?", name)
    if not match:
        raise FstlearnError(f"{name}: expected wordfreq:LANG or wordfreq:LANG:SIZE")
    wordfreq = require("wordfreq", f"{name}: this input")
    if match[1] not in (known := wordfreq.available_languages()):
        raise FstlearnError(f"{name}: wordfreq has only these: {' '.join(sorted(known))}")
    # The lists stand for every number by patterns of zeros, and hold emoji too.
    words = [
        (word, max(round(frequency * _WORDFREQ_TOKENS), 1))
        for word, frequency in wordfreq.get_frequency_dict(match[1]).items()
        if WORD.fullmatch(word) and not any(map(str.isdigit, word))
    ]
    return dict(words[: int(match[2] or len(words))])
