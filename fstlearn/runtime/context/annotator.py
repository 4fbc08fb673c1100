"""`annotate`: from the text of some inputs to the same, with each word's reading."""

import re
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from io import IncrementalNewlineDecoder
from itertools import chain, count
from typing import TYPE_CHECKING

from fstlearn.errors import FstlearnError, notice
from fstlearn.model.lexemes import Reading, untagged
from fstlearn.model.tags import LEMMA_MARK
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.context import conllu
from fstlearn.runtime.context.gaps import Cutter, GapSlots
from fstlearn.runtime.context.multiword import SplitSlots, splitter
from fstlearn.runtime.context.records import sentence_record
from fstlearn.runtime.context.running import Written, sentences
from fstlearn.runtime.context.store import Lessons
from fstlearn.runtime.context.tagger import FirstReadings, Tagger
from fstlearn.runtime.costs import TIER
from fstlearn.runtime.engine import ALL
from fstlearn.runtime.readings import quick_readings

if TYPE_CHECKING:
    from concurrent.futures import Future

    from fstlearn.runtime.analyzer import Analyzer

FORMATS, INPUT_FORMATS = ("conllu", "jsonl"), ("text", "conllu")
_BATCH, _GLANCE = 64, 4000
"""Sentences that go to a worker at once; and the characters that a format is told by."""

Unit = conllu.Passage | tuple[int, Written]
"""A sentence of running text comes with its number."""
Input = tuple[str, Iterable[str]]
"""A name, and text in pieces that are cut anywhere."""


class Annotator:
    def __init__(self, analyzer: "Analyzer", archive: Archive) -> None:
        self._analyzer, self._archive = analyzer, archive
        self._key = analyzer.normalize._replace(keep_case=False).__call__
        self._lessons = Lessons({}, {})
        if archive.has("annotate"):
            self._lessons = archive.parsed("annotate", Lessons.read)
        self.has_chooser = "tags" in self._lessons.choosers

    @cached_property
    def tagger(self) -> Tagger | FirstReadings:
        if self.has_chooser:
            self._archive.machine("lemmatize")
            return Tagger(self._lessons, self._key, self._readings)
        return FirstReadings(self._any_readings, self._is_given)

    def _readings(self, form: str) -> Sequence[Reading]:
        normalize = self._analyzer.normalize
        if normalize.keep_case and not form.islower():
            return [x._replace(lemma=self._key(x.lemma)) for x in self._analyzer.readings(form)]
        return quick_readings(self._archive.machine("lemmatize"), normalize(form))

    def _any_readings(self, form: str) -> Sequence[Reading]:
        if self._archive.has_tags:
            return self._analyzer.readings(form)
        return untagged(self._analyzer.lemma(form))

    def _is_given(self, lemma: str, form: str, tag: str) -> bool:
        """`generate` lists the rows that were given in its first tier."""
        if not self._archive.has("generate") or self._archive.meta["format"] < 3:
            return False
        lemma, form = (self._analyzer.normalize(x) for x in (LEMMA_MARK.sub("", lemma), form))
        listed = self._archive.paths("generate", f"{lemma}\t{tag}\t", ALL, TIER)
        return any(text == f"{form}\t{tag}\tseen" for text, _ in listed)

    @cached_property
    def _cutter(self) -> Cutter:
        letters = self._analyzer.normalize.letters
        if not isinstance(self.tagger, Tagger):
            return Cutter(GapSlots(letters, lambda _: False), None)
        slots = GapSlots(letters, partial(self.tagger.vocabulary.is_common, self._key))
        return Cutter(slots, self._lessons.choosers["gaps"].field())

    @cached_property
    def _split(self) -> Callable[[str], list[str]]:
        if not isinstance(self.tagger, Tagger) or not self._lessons.tables["splits"]:
            return lambda token: [token]
        tables = self._lessons.tables
        parts = partial(self.tagger.vocabulary.parts, self._key, tables["tags"])
        return splitter(
            SplitSlots(tables["splits"], parts), self._lessons.choosers["splits"].field()
        )

    def __call__(
        self, inputs: Iterable[Input], format: str, input_format: str | None, jobs: int
    ) -> Iterator[str]:
        if format not in FORMATS:
            raise FstlearnError(f"the format is one of {', '.join(FORMATS)}, not {format!r}")
        if input_format not in (None, *INPUT_FORMATS):
            raise FstlearnError(
                f"the input format is one of {', '.join(INPUT_FORMATS)}, not {input_format!r}"
            )
        self._announce  # noqa: B018
        numbers = count(1)
        runs = (run for x in inputs for run in self._units(*x, input_format, numbers))
        batches = (run[at : at + _BATCH] for run in runs for at in range(0, len(run), _BATCH))
        if jobs == 1:
            return (self.written(batch, format) for batch in batches)
        return _in_processes(self._analyzer, batches, format, jobs)

    @cached_property
    def _announce(self) -> None:
        if not self.has_chooser:
            left_out = "annotate" in self._archive.meta.get("left_out", ())
            cause = (
                "has no annotate key" if left_out else "was learned without a treebank's sentences"
            )
            notice(
                f"{self._archive.name} {cause}, so each word gets its best reading, out of context"
            )

    def _units(
        self, name: str, text: Iterable[str], stated: str | None, numbers: Iterator[int]
    ) -> Iterator[Sequence[Unit]]:
        start, pieces = _glance(iter(text))
        if stated == "conllu" or (not stated and conllu.is_conllu(start[:_GLANCE], name)):
            return conllu.passages(_lines(pieces), name)
        return ([(next(numbers), x) for x in run] for run in sentences(pieces, self._cutter))

    def written(self, units: Sequence[Unit], format: str) -> str:
        return "".join(map(self._record if format == "jsonl" else self._filled, units))

    def _filled(self, unit: Unit) -> str:
        if not isinstance(unit, conllu.Passage):
            unit = conllu.from_text(unit[1], unit[0], self._split)
        return unit.filled(self.tagger.best(unit.forms))

    def _record(self, unit: Unit) -> str:
        if isinstance(unit, conllu.Passage):
            (sentence, sizes), forms = conllu.as_written(unit), unit.forms
        else:
            words = list(map(self._split, (sentence := unit[1]).tokens))
            sizes, forms = list(map(len, words)), list(chain(*words))
        cut = self._archive.has("analyze") or self._archive.has("segment")
        segments = (
            [x.split("\t") for x in self._analyzer.cut_many(forms, "\t")]
            if cut and forms
            else [[x] for x in forms]
        )
        return (
            sentence_record(sentence, sizes, forms, self.tagger.ranked(forms), segments)
            if forms
            else ""
        )


def _glance(pieces: Iterator[str]) -> tuple[str, Iterator[str]]:
    """Up to a whole line that is no comment; and all the pieces, less a byte-order mark."""
    start = ""
    for piece in pieces:
        start += piece
        if len(start) > _GLANCE or re.search(r"(?m)^[^#\s].*[\r\n]", start):
            break
    start = start.removeprefix("\ufeff")
    return start.replace("\r", "\n"), chain([start], pieces)


def _lines(pieces: Iterable[str]) -> Iterator[list[str]]:
    newlines, pending = IncrementalNewlineDecoder(None, translate=True), ""
    for piece in pieces:
        *lines, pending = (pending + newlines.decode(piece).replace("\ufeff", "")).split("\n")
        yield lines
    yield [pending] if pending else []


_worker: list[Annotator] = []


def _in_processes(
    analyzer: "Analyzer", batches: Iterable[Sequence[Unit]], format: str, jobs: int
) -> Iterator[str]:
    """In order, and with only a few batches in hand. Spawning is safe beside any threads."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    waiting: deque[Future[str]] = deque()
    try:
        with ProcessPoolExecutor(jobs, get_context("spawn"), _start, (analyzer,)) as pool:
            for batch in batches:
                waiting.append(pool.submit(_work, batch, format))
                while waiting and (len(waiting) > 2 * jobs or waiting[0].done()):
                    yield waiting.popleft().result()
            yield from (future.result() for future in waiting)
    except BrokenExecutor:
        raise FstlearnError("a worker process died; try again with one job") from None


def _start(analyzer: "Analyzer") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _worker.append(analyzer.annotator)


def _work(units: Sequence[Unit], format: str) -> str:
    return _worker[0].written(units, format)
