"""`annotate`: from the text of some inputs to the same, tagged or glossed."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import chain, count, islice
from typing import NamedTuple

from fstlearn.context import running, tagging
from fstlearn.context.formats import conllu, inputs, interlinear
from fstlearn.context.formats.inputs import INPUT_FORMATS, XML_FORMATS, Opened
from fstlearn.context.formats.records import phrase_record
from fstlearn.context.gaps import Cutter
from fstlearn.context.glosser import UNCUT, Glosser
from fstlearn.context.store import Choosers
from fstlearn.context.tags import REMEMBERED
from fstlearn.corpus.glossed import tiers, toolbox
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import StrPath
from fstlearn.model.analysis import Kind
from fstlearn.model.glossed import UNKNOWN, GlossedWord, Languages, Manner, Morph, Phrase, dotted
from fstlearn.runtime.analyzer import WordAnalyzer

FORMATS = ("conllu", "jsonl", "interlinear", "flextext", "elan")
BATCH_SENTENCES = 64
"""So many go to a worker at once."""
_MARKS = {Kind.PREFIX: "{}-", Kind.SUFFIX: "-{}"}


class Request(NamedTuple):
    """What is to be written."""

    format: str
    languages: Languages
    approves: bool


class ToGloss(NamedTuple):
    sentence: toolbox.Record | Phrase
    manner: Manner


Batch = Sequence[tagging.Unit | ToGloss]
Input = tuple[str, Iterable[str]]
"""A name, and text in pieces that are cut anywhere."""


class Annotator:
    def __init__(self, analyzer: WordAnalyzer) -> None:
        archive = analyzer.archive
        self._analyzer, self._archive, self._announced = analyzer, archive, set[str]()
        self._choosers = Choosers({}, {})
        if archive.has("annotate"):
            self._choosers = archive.parsed("annotate", Choosers.read)
        self.tagging = tagging.Tagging(analyzer, archive, self._choosers)

    def __reduce__(self) -> tuple[type["Annotator"], tuple[WordAnalyzer]]:
        return Annotator, (self._analyzer,)

    @cached_property
    def glosser(self) -> Glosser:
        def morphs(word: str) -> list[Morph]:
            pieces, glosses = self._analyzer.analyze(word).morphemes, self._analyzer.gloss(word)
            forms = (_MARKS.get(x.kind, "{}").format(x.form) for x in pieces)
            return list(map(Morph, forms, map(dotted, glosses))) or [Morph(word, UNKNOWN)]

        return Glosser(
            self._choosers,
            self._analyzer.normalize,
            lru_cache(REMEMBERED)(morphs),
            self._archive.has("cells"),
        )

    def __call__(
        self,
        inputs: Iterable[Input],
        format: str | None,
        input_format: str | None,
        jobs: int,
        *,
        language: str | None = None,
        gloss_language: str | None = None,
        approve: bool = False,
        abbreviations: StrPath | Sequence[StrPath] | None = None,
    ) -> Iterator[str]:
        """With no `format`, a file of FLEx's or ELAN's keeps its own, and others give CoNLL-U."""
        for name, value, known in (("", format, FORMATS), ("input ", input_format, INPUT_FORMATS)):
            if value is not None and value not in known:
                raise FstlearnError(f"the {name}format is one of {', '.join(known)}, not {value!r}")
        request = Request(format or "", Languages.checked(language, gloss_language), approve)
        listed = running.read_abbreviations(abbreviations)
        return self._annotated(iter(inputs), request, input_format, listed, jobs)

    def _annotated(
        self,
        texts: Iterator[Input],
        request: Request,
        stated: str | None,
        abbreviations: frozenset[str],
        jobs: int,
    ) -> Iterator[str]:
        ahead = list(islice(texts, 2))
        rest = (inputs.opened(*text, stated) for text in chain(ahead, texts))
        first = list(islice(rest, 1))
        own = first[0].format if first and first[0].format in XML_FORMATS else ""
        format = request.format or own or "conllu"
        if request.approves and format != "flextext":
            raise FstlearnError("--approve is for the format flextext")
        if format == own and not ahead[1:]:
            yield self._in_place(first[0], request)
            return
        if format == "elan" or (own and not request.format):
            name = first[0].name if first else "the input"
            raise FstlearnError(f"{name}: glossing in place takes one ELAN or FLEx file at a time")
        request, numbers = request._replace(format=format), count(1)
        runs = (
            x
            for text in chain(first, rest)
            for x in self._units(text, request, abbreviations, numbers)
        )
        batches = (
            x[at : at + BATCH_SENTENCES] for x in runs for at in range(0, len(x), BATCH_SENTENCES)
        )
        if jobs == 1:
            written: Iterator[str] = (self.written(batch, request) for batch in batches)
        else:
            from fstlearn.context.workers import in_processes

            written = in_processes(partial(self.written, request=request), batches, jobs)
        if format == "flextext":
            from fstlearn.context.formats import flextext

            self._announce_approval(request)
            written = flextext.document(written, request.languages.applied(self.glosser.manner))
        yield from written

    def _in_place(self, text: Opened, request: Request) -> str:
        from fstlearn.context.formats import eaf, flextext
        from fstlearn.corpus.xml import Document

        file, glosser = Document("".join(text.pieces), text.name), self.glosser
        self._announce_ignorance(glosses=True)
        if text.format == "elan":
            eaf.complete(file, glosser)
        else:
            self._announce_approval(request)
            manner = flextext.languages_of(file, request.languages, glosser.manner)
            flextext.Writer(manner, glosser.spelling, request.approves).complete(file, glosser)
        return str(file)

    def _units(
        self, text: Opened, request: Request, abbreviations: frozenset[str], numbers: Iterator[int]
    ) -> Iterator[Batch]:
        format, has_tiers = request.format, text.format in ("interlinear", *XML_FORMATS)
        glosses = format in ("interlinear", "flextext") or (
            format == "jsonl"
            and self.glosser.is_trained
            and (has_tiers or not self.tagging.is_trained)
        )
        self._announce_ignorance(glosses)
        if not glosses:
            return self._sentences(text, request, abbreviations, numbers)
        manner = request.languages.applied(self.glosser.manner)
        runs: Iterable[Iterable[toolbox.Record | Phrase]]
        if text.format == format == "interlinear":
            manner = tiers.manner(text.head, manner)
            runs = toolbox.records(inputs.lines(text.pieces, keep_returns=True), text.head)
        elif has_tiers:
            runs = inputs.phrases(text, request.languages, manner)
        else:
            runs = (map(_uncut, x) for x in self._sentences(text, request, abbreviations, numbers))
        return ([ToGloss(sentence, manner) for sentence in run] for run in runs)

    def _sentences(
        self, text: Opened, request: Request, abbreviations: frozenset[str], numbers: Iterator[int]
    ) -> Iterator[Sequence[tagging.Unit]]:
        if text.format == "conllu":
            return conllu.passages(inputs.lines(text.pieces), text.name)
        pieces, by_line = text.pieces, text.format == "sentence-per-line"
        if text.format in ("interlinear", *XML_FORMATS):
            phrases = chain.from_iterable(inputs.phrases(text, request.languages, Manner()))
            pieces = (" ".join([word.text for word in x.words]) + "\n\n" for x in phrases)
            # A text tier may hold a paragraph, unless the sentences are numbered.
            by_line = text.format in XML_FORMATS or bool(
                toolbox.usual_markers(text.head)[toolbox.REFERENCE]
            )
        if text.format == "token-per-line":
            found = running.vertical_sentences(inputs.lines(pieces))
        else:
            cutter: Cutter = self.tagging.cutter
            found = running.sentences(pieces, cutter.knowing(abbreviations), by_line)
        return ([(next(numbers), sentence) for sentence in run] for run in found)

    def _announce_ignorance(self, glosses: bool) -> None:
        if not (self.glosser if glosses else self.tagging).is_trained:
            cause = "was learned without " + (
                "glossed text" if glosses else "a treebank's sentences"
            )
            if "annotate" in self._archive.meta.get("left_out", ()):
                cause = "has no annotate key"
            only_cut = (
                "words get the grammar's glosses"
                if self._archive.has("cells")
                else "words are only cut"
            )
            effect = only_cut if glosses else "each word gets its best reading"
            self._announce(f"{self._archive.name} {cause}, so {effect}, out of context")

    def _announce_approval(self, request: Request) -> None:
        if not request.approves:
            self._announce(
                "FLEx imports only approved analyses, so it will show our guesses as notes; "
                "--approve marks them as approved"
            )

    def _announce(self, message: str) -> None:
        if message not in self._announced:
            self._announced.add(message)
            notice(message)

    def written(self, units: Batch, request: Request) -> str:
        """A batch is all to be glossed, or all to be tagged."""
        tagged = [x for x in units if not isinstance(x, ToGloss)]
        if not tagged:
            return "".join([self._glossed(*x, request) for x in units if isinstance(x, ToGloss)])
        if request.format == "jsonl":
            return "".join(map(self.tagging.record, tagged))
        return self.tagging.filled(tagged)

    def _glossed(self, sentence: toolbox.Record | Phrase, manner: Manner, request: Request) -> str:
        if isinstance(sentence, toolbox.Record):
            return interlinear.completed(sentence, manner, self.glosser)
        if not (guesses := self.glosser.completed(*sentence)):
            return ""
        if request.format == "interlinear":
            return interlinear.new_record([x.word for x in guesses], sentence.translation, manner)
        if request.format == "jsonl":
            return phrase_record(guesses, sentence.translation)
        from fstlearn.context.formats.flextext import Writer

        writer = Writer(manner, self.glosser.spelling, request.approves)
        return writer.paragraph(guesses, sentence.translation)


def _uncut(unit: tagging.Unit) -> Phrase:
    sentence = conllu.as_written(unit)[0] if isinstance(unit, conllu.Passage) else unit[1]
    return Phrase(tuple([GlossedWord(text, UNCUT) for text in sentence.text.split()]))
