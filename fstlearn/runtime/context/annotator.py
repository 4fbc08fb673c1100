"""`annotate`: from the text of some inputs to the same, tagged or glossed."""

import signal
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from fstlearn.corpus import tiers
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.analysis import Kind
from fstlearn.model.glossed import Manner
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.context import conllu, flextext, interlinear, tagging
from fstlearn.runtime.context.glosser import Glosser
from fstlearn.runtime.context.inputs import INPUT_FORMATS, glance, lines
from fstlearn.runtime.context.records import phrase_record
from fstlearn.runtime.context.running import sentences
from fstlearn.runtime.context.store import Lessons

if TYPE_CHECKING:
    from concurrent.futures import Future

    from fstlearn.runtime.analyzer import Analyzer

FORMATS = ("conllu", "jsonl", "interlinear", "flextext")
_BATCH = 64
"""Sentences that go to a worker at once."""
_MARKS = {Kind.PREFIX: "{}-", Kind.SUFFIX: "-{}"}


class ToGloss(NamedTuple):
    bundle: tiers.Bundle
    manner: Manner


Batch = Sequence[tagging.Unit | ToGloss]
Input = tuple[str, Iterable[str]]
"""A name, and text in pieces that are cut anywhere."""


class Annotator:
    def __init__(self, analyzer: "Analyzer", archive: Archive) -> None:
        self._analyzer, self._archive, self._announced = analyzer, archive, set[bool]()
        self._lessons = Lessons({}, {})
        if archive.has("annotate"):
            self._lessons = archive.parsed("annotate", Lessons.read)
        self.tagging = tagging.Tagging(analyzer, archive, self._lessons)

    @cached_property
    def glosser(self) -> Glosser:
        def forms(word: str) -> list[str]:
            pieces = (x for x in self._analyzer.analyze(word) if x.kind is not Kind.HYPHEN)
            return [_MARKS.get(x.kind, "{}").format(x.form) for x in pieces] or [word]

        return Glosser(self._lessons, self._analyzer.normalize, forms)

    def __call__(
        self, inputs: Iterable[Input], format: str, input_format: str | None, jobs: int
    ) -> Iterator[str]:
        for name, value, known in (("", format, FORMATS), ("input ", input_format, INPUT_FORMATS)):
            if value is not None and value not in known:
                raise FstlearnError(f"the {name}format is one of {', '.join(known)}, not {value!r}")
        numbers = count(1)
        runs = (run for x in inputs for run in self._units(*x, input_format, format, numbers))
        batches = (run[at : at + _BATCH] for run in runs for at in range(0, len(run), _BATCH))
        if jobs == 1:
            written: Iterator[str] = (self.written(batch, format) for batch in batches)
        else:
            written = _in_processes(self._analyzer, batches, format, jobs)
        return flextext.document(written, self.glosser.manner) if format == "flextext" else written

    def _units(
        self,
        name: str,
        text: Iterable[str],
        stated: str | None,
        format: str,
        numbers: Iterator[int],
    ) -> Iterator[Batch]:
        kind, head, pieces = glance(text, name, stated)
        glosses = format in ("interlinear", "flextext") or (
            format == "jsonl"
            and self.glosser.is_taught
            and (kind == "interlinear" or not self.tagging.is_taught)
        )
        self._announce(glosses)
        runs: Iterator[Sequence[tagging.Unit]]
        if kind == "interlinear":
            bundles = tiers.bundles(lines(pieces, keep_returns=True), head)
            if glosses:
                manner = tiers.manner(head, self.glosser.manner)
                return ([ToGloss(x, manner) for x in run] for run in bundles)
            pieces = (x.tier(tiers.TEXT).strip() + "\n\n" for run in bundles for x in run)
        if kind == "conllu":
            runs = conllu.passages(lines(pieces), name)
        else:
            found = sentences(pieces, self.tagging.cutter)
            runs = ([(next(numbers), x) for x in run] for run in found)
        return (list(map(self._to_gloss, run)) for run in runs) if glosses else runs

    def _to_gloss(self, unit: tagging.Unit) -> ToGloss:
        sentence = conllu.as_written(unit)[0] if isinstance(unit, conllu.Passage) else unit[1]
        return ToGloss(
            interlinear.bundle_of(sentence.text, self.glosser.manner), self.glosser.manner
        )

    def _announce(self, glosses: bool) -> None:
        if glosses in self._announced or (self.glosser if glosses else self.tagging).is_taught:
            return
        self._announced.add(glosses)
        cause = "was learned without " + ("glossed text" if glosses else "a treebank's sentences")
        if "annotate" in self._archive.meta.get("left_out", ()):
            cause = "has no annotate key"
        effect = "words are only cut" if glosses else "each word gets its best reading"
        notice(f"{self._archive.name} {cause}, so {effect}, out of context")

    def written(self, units: Batch, format: str) -> str:
        tagged = self.tagging.record if format == "jsonl" else self.tagging.filled
        return "".join(
            [self._glossed(*x, format) if isinstance(x, ToGloss) else tagged(x) for x in units]
        )

    def _glossed(self, bundle: tiers.Bundle, manner: Manner, format: str) -> str:
        if format == "interlinear":
            return interlinear.completed(bundle, manner, self.glosser)
        if not (guesses := interlinear.guesses(bundle, self.glosser)):
            return ""
        translation = " ".join(bundle.tier(tiers.TRANSLATION).split())
        guessed = not interlinear.is_glossed(bundle)
        if format == "jsonl":
            return phrase_record(guesses, translation, guessed)
        words = [guess.word for guess in guesses]
        return flextext.paragraph(words, translation, guessed, manner, self.glosser.spelling)


_worker: list[Annotator] = []


def _in_processes(
    analyzer: "Analyzer", batches: Iterable[Batch], format: str, jobs: int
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


def _work(units: Batch, format: str) -> str:
    return _worker[0].written(units, format)
