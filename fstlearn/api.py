"""The library. Heavy imports wait until they are needed, so that lookup starts at once."""

import gc
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from fstlearn.errors import FstlearnError, notice, require
from fstlearn.export import ATT_KEYS, FORMATS, LEAST_CONFIDENCE, table_text
from fstlearn.files import Output, StrPath, check_writable, each_path, write_files
from fstlearn.loading import load_grammar, load_rules
from fstlearn.model.analysis import Analysis
from fstlearn.model.given import Given, from_file
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.normalization import Normalization, dropping
from fstlearn.progress import Progress, quiet
from fstlearn.runtime.archive import KEYS, is_intact_archive

if TYPE_CHECKING:
    from fstlearn.corpus.read import Inputs
    from fstlearn.grammar.check import GrammarCheck
    from fstlearn.loading import Rules
    from fstlearn.report.changes import Change

Paths = StrPath | Sequence[StrPath] | None
T = TypeVar("T")


class Model(ModelData):
    """What was learned, and the ways to save, compile and show it."""

    @classmethod
    def load(cls, path: StrPath) -> "Model":
        from fstlearn.corpus.source import Source
        from fstlearn.grammar.rows import row_checker
        from fstlearn.model.parse import read_model
        from fstlearn.model.text import STEMS_CHECKSUM, stems_checksum

        source = Source(path)
        with _collector_paused():
            data, is_decided = read_model(source.lines(), source.name, row_checker)
            if not is_decided:
                for module in ("numpy", "scipy"):
                    require(module, "opening a model of an earlier format")
                from fstlearn.lexemes import with_lexemes
                from fstlearn.lexemes.given import merged
                from fstlearn.wholeword.generator import Generator

                data = copy_as(ModelData, data, lexicon=merged(data.lexicon))
                data = with_lexemes(data, Generator(data), keeps_cuts=True)
            if (recorded := data.settings.pop(STEMS_CHECKSUM, "")) and recorded != stems_checksum(
                data
            ):
                from fstlearn.grammar.edits import after_edits

                data = after_edits(data)
            return copy_as(cls, data)

    def save(self, path: StrPath) -> None:
        from fstlearn.model.text import is_intact_model, write_model

        write_files({path: Output(write_model(self), "model", is_intact=is_intact_model)})

    def with_rules(self, rules: "Rules", encoding: str | None = None) -> "Model":
        """The model with these rules, which correct its analyses as they would in `learn`."""
        loaded = load_rules(rules, encoding)
        from fstlearn.learn.pipeline import apply_rules

        with _collector_paused():
            return copy_as(type(self), apply_rules(self, loaded, quiet))

    def export(
        self,
        path: StrPath,
        format: str = "far",
        *,
        model_path: StrPath | None = None,
        key: str = "analyze",
        progress: Progress = quiet,
        only: str | Iterable[str] | None = None,
        min_confidence: float | None = None,
        min_count: int | None = None,
    ) -> None:
        """Write an archive, or one of the other FORMATS; and, both or neither, the model.

        `key` is the transducer that AT&T text holds. `only` names the keys of an archive, as a
        list or with commas between them. `min_confidence` and `min_count` choose the words that
        hunspell or lexc accepts.
        """
        if format not in FORMATS:
            raise FstlearnError(f"the format is one of {', '.join(FORMATS)}, not {format!r}")
        if key not in ATT_KEYS or (key != "analyze" and format != "att"):
            raise FstlearnError(f"a key goes with the format att, and is {' or '.join(ATT_KEYS)}")
        keys = KEYS if only is None else _archive_keys(only, format)
        is_source = format in ("hunspell", "lexc")
        if not is_source and (min_confidence, min_count) != (None, None):
            raise FstlearnError("--min-confidence and --min-count go with hunspell or lexc")
        if format == "hunspell" and not os.fspath(path).endswith(".dic"):
            raise FstlearnError(f"{path}: a Hunspell dictionary's name must end in .dic")
        check_writable(path)
        from fstlearn.model.text import is_intact_model, write_model
        from fstlearn.processes import WORTH_FORKING, on_another_core

        text, forks = write_model(self), bool(model_path) and len(self.analyses) in WORTH_FORKING
        with (
            _collector_paused(),
            on_another_core(lambda: list(text), forks, can_wait=True) as written,
        ):
            files: dict[StrPath, Output]
            if is_source:
                for module in ("numpy", "scipy"):
                    require(module, f"the format {format}")
                from fstlearn.export.sources import source_texts

                least = LEAST_CONFIDENCE if min_confidence is None else min_confidence
                texts = source_texts(self, os.fspath(path), format, least, min_count or 1)
                files = {name: Output([own.encode()], format) for name, own in texts}
            elif format in ("stems", "lemmas"):
                files = {path: Output([table_text(self, format)], format)}
            else:
                require("pynini", "compiling")
                from fstlearn.export.archive import archive_chunks, att_chunks

                if format == "att":
                    files = {path: Output(att_chunks(self, key), format)}
                else:
                    chunks = archive_chunks(self, keys, progress)
                    files = {path: Output(chunks, format, is_intact=is_intact_archive)}
            if model_path:
                files[model_path] = Output(
                    written() if forks else text, "model", is_intact=is_intact_model
                )
            write_files(files)

    def suggest(self, top: int = 20) -> list[tuple[str, Analysis]]:
        """The words most worth annotating next, best first, with today's analyses."""
        from fstlearn.lexemes.suggest import words_to_annotate

        with _collector_paused():
            return [(word, self.analysis(word)) for word in islice(words_to_annotate(self), top)]

    def suggest_rows(self, top: int = 20) -> list[tuple[str, str, str]]:
        """The words whose lemma and tag would teach most: today's lemma, the word, today's tag."""
        from fstlearn.lexemes.suggest import words_for_rows

        with _collector_paused():
            best = ((word, self.readings(word)[0]) for word in islice(words_for_rows(self), top))
            return [(lemma, word, tag) for word, (lemma, tag, _) in best]

    def draft_grammar(self) -> str:
        """The text of a first grammar file, from the affixes, stems and spellings of the model."""
        for module in ("numpy", "scipy", "regex", "pynini"):
            require(module, "drafting a grammar")
        from fstlearn.draft.text import draft_grammar

        with _collector_paused():
            return draft_grammar(self)

    def diff(self, later: "Model") -> "list[Change]":
        """What the later model changes, by the kind of change, with the commonest words first."""
        from fstlearn.report.changes import changes

        with _collector_paused():
            return changes(self, later)

    def inspect(self, top: int = 30) -> str:
        """Tables of what was learned, each cut to its `top` rows."""
        from fstlearn.report.tables import as_text, describe

        with _collector_paused():
            return as_text(describe(self), top)

    def report(self, path: StrPath) -> None:
        """Write one self-contained HTML page."""
        check_writable(path)
        require("pynini", "the report")
        from fstlearn.report.page import render_page

        with _collector_paused():
            write_files({path: Output([render_page(self).encode()], "report")})

    def __repr__(self) -> str:
        return f"<fstlearn.Model of {len(self.lexicon.counts):,} words>"


def learn(
    inputs: "Inputs",
    *,
    method: str = "weighted",
    rules: "Rules | None" = None,
    annotations: Paths = None,
    segments: Paths = None,
    refine: bool = False,
    start: Paths = None,
    keep_case: bool = False,
    locale: str | None = None,
    letters: str = "",
    encoding: str | None = None,
    input_format: str | None = None,
    settings: object = (),
    progress: Progress = quiet,
    table: Paths = (),
    columns: str | None = None,
    ignore: str = "",
    language: str | None = None,
    gloss_language: str | None = None,
    grammar: StrPath | None = None,
    exceptions: Paths = None,
    lexicon: Paths = None,
) -> Model:
    """Learn from files, folders, `wordfreq:LANG`, or a mapping of word to count.

    `settings` is one or a list of: the method's own settings, RefineSettings, StrategySettings.
    `columns`, such as `lemma=1,form=Form,tag=3+4`, are those of the `table`, or else of the inputs.
    Each argument that names a file takes a list too; a later file outranks an earlier one.
    `language` and `gloss_language` choose among the writing systems of a FLEx text.
    `grammar` is a .grammar file, or the name of a shipped one.
    `exceptions` are like `annotations`, but change only their words and those built on them.
    `lexicon` is a dictionary, whose stems and affixes become statements of the grammar.
    """
    require("numpy", "learning")
    require("scipy", "learning")
    from fstlearn.corpus.dictionaries.entries import read_entries
    from fstlearn.corpus.given.analyses import read_annotations, read_segmentation
    from fstlearn.corpus.given.segments import read_segments
    from fstlearn.corpus.read import read_inputs
    from fstlearn.grammar.dictionary import with_dictionary
    from fstlearn.grammar.parser import with_rules
    from fstlearn.learn.pipeline import learn_model
    from fstlearn.model.glossed import Languages

    tables, languages = each_path(table), Languages.checked(language, gloss_language)
    plain = _normalization(keep_case, locale, letters, ignore)
    loaded = load_rules(rules, encoding) if rules else None
    file = load_grammar(grammar, encoding) if grammar else None
    with _collector_paused():
        progress("reading")
        entries = [
            entry
            for path in each_path(lexicon)
            for entry in read_entries(path, encoding, languages.gloss_language)
        ]
        headwords = [entry.form for entry in entries if not entry.is_bound]
        words, glossed = read_inputs(
            inputs, plain, encoding, input_format, tables, columns, languages, headwords
        )
        normalization = words.normalization
        file = with_dictionary(file, entries, words) if entries else file
        if file and file.rules.rules and not file.words:
            loaded = load_rules([*([loaded] if loaded else []), file.rule_set()])
        elif file and loaded and not file.rules.rules:
            file = with_rules(file, loaded)

        def analyses(paths: Paths, read: Callable[..., dict[str, Given]]) -> dict[str, Given]:
            return _merged(paths, lambda x: from_file(read(x, normalization, encoding), str(x)))

        given = analyses(segments, read_segments) | analyses(annotations, read_annotations)
        segmentation = _merged(start, lambda path: read_segmentation(path, normalization, encoding))
        if segmentation and segmentation.keys().isdisjoint(words.parts):
            raise FstlearnError(f"{each_path(start)[0]}: it segments none of the input's words")
        chosen = list(settings) if isinstance(settings, list | tuple) else [settings]
        data = learn_model(
            words,
            method,
            chosen,
            rules=loaded,
            refining=refine,
            start=segmentation or None,
            given=glossed | given,
            progress=progress,
            grammar=file,
            exceptions=analyses(exceptions, read_annotations),
        )
    return copy_as(Model, data)


def check_grammar(
    grammar: StrPath,
    inputs: "Inputs | None" = None,
    *,
    keep_case: bool = False,
    locale: str | None = None,
    letters: str = "",
    encoding: str | None = None,
    input_format: str | None = None,
    ignore: str = "",
    progress: Progress = quiet,
) -> "GrammarCheck":
    """Run a grammar's tests, and measure how it covers any `inputs`, read as `learn` reads them."""
    for module in ("numpy", "scipy"):
        require(module, "checking a grammar")
    from fstlearn.corpus.read import read_lexicon
    from fstlearn.grammar.check import GrammarCheck, coverage, run_tests
    from fstlearn.learn.weighted import WeightedSettings, learn_weighted

    file, plain = (
        load_grammar(grammar, encoding),
        _normalization(keep_case, locale, letters, ignore),
    )
    passed, failures = run_tests(file, plain)
    if inputs is None:
        return GrammarCheck(passed, failures, None)
    with _collector_paused():
        lexicon = read_lexicon(inputs, plain, encoding, input_format, None)
        learned = (
            learn_weighted(lexicon, WeightedSettings(), progress).analyses if lexicon.parts else {}
        )
        return GrammarCheck(passed, failures, coverage(file, lexicon, learned))


def count_words(
    inputs: "Inputs",
    *,
    keep_case: bool = False,
    locale: str | None = None,
    letters: str = "",
    encoding: str | None = None,
    input_format: str | None = None,
    columns: str | None = None,
    ignore: str = "",
) -> Counter[str]:
    """The words that `learn` would read. Counts of several files can be added, and learned from."""
    require("regex", "reading words")
    from fstlearn.corpus.read import read_lexicon

    normalization = _normalization(keep_case, locale, letters, ignore)
    return Counter(read_lexicon(inputs, normalization, encoding, input_format, columns).counts)


def _merged(paths: Paths, read: Callable[[StrPath], dict[str, T]]) -> dict[str, T]:
    """What several files say of words. A later file corrects an earlier one, with a notice."""
    merged: dict[str, T] = {}
    for path in each_path(paths):
        own = read(path)
        if changed := [word for word, said in own.items() if merged.get(word, said) != said]:
            notice(f"{path}: it corrects {len(changed):,} earlier words, such as {changed[0]}")
        merged |= own
    return merged


def _archive_keys(only: str | Iterable[str], format: str) -> Sequence[str]:
    """Every archive has `meta`, whether or not it is named."""
    named = [key.strip() for key in (only.split(",") if isinstance(only, str) else only)]
    keys, choice = [key for key in named if key not in ("", "meta")], ", ".join(KEYS)
    if format != "far":
        raise FstlearnError(
            f"--only chooses the keys of an archive, so not with the format {format}"
        )
    if unknown := [key for key in keys if key not in KEYS]:
        raise FstlearnError(f"--only: there is no key {unknown[0]!r}; the keys are {choice}")
    if not keys:
        raise FstlearnError(f"--only needs one or more of the keys {choice}")
    return keys


def _normalization(keep_case: bool, locale: str | None, letters: str, ignore: str) -> Normalization:
    if refused := [a for a in letters if a in "+-" or not a.isprintable() or a.isspace()]:
        raise FstlearnError(f"--letters cannot have {refused[0]!r}: it parts words or morphemes")
    folds = dropping(ignore)
    if refused := [a for a in folds.split() if a.isascii() and a.isalnum()]:
        raise FstlearnError(
            f"--ignore takes marks, alone or on a letter as in á; not {refused[0]!r}"
        )
    return Normalization(keep_case, locale or "", letters.replace("’", "'"), folds=folds)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Learning makes millions of tuples and few cycles; looking for them would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if not gc.get_freeze_count():
                # This moves them to the oldest generation, so the next collection skips them too.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
