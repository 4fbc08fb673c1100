"""The commands that make and read models."""

import gc
import os
from enum import StrEnum
from functools import partial
from typing import Annotated

from typer import Argument, Option

import fstlearn
from fstlearn.cli.options import READING, Encoding, GlossLanguage, InputFormat, Language, in_group
from fstlearn.cli.reviewing import changes_from
from fstlearn.cli.terminal import as_typed, clear_progress, print_lines, show_progress
from fstlearn.errors import FstlearnError, notice, require
from fstlearn.export import LEAST_CONFIDENCE
from fstlearn.files import check_writable
from fstlearn.runtime.archive import Archive, is_archive

ModelPath = Annotated[str, Argument(metavar="X.model", help="A saved model.")]
Rules = Annotated[
    list[str] | None,
    Option(metavar="GRAMMAR", help="A .rules file, or the name of a shipped one."),
]


_known = partial(in_group, "What you already know")
_reading = partial(in_group, READING)
_spelling = partial(in_group, "Letters and capitals")
_cutting = partial(in_group, "How words are cut")
_generating = partial(in_group, "Generating new words")


class Method(StrEnum):
    weighted = "weighted"
    greedy = "greedy"
    paradigms = "paradigms"


class ExportFormat(StrEnum):
    far = "far"
    att = "att"
    stems = "stems"
    lemmas = "lemmas"
    hunspell = "hunspell"
    lexc = "lexc"


class SuggestFormat(StrEnum):
    annotations = "annotations"
    table = "table"


class Key(StrEnum):
    analyze = "analyze"
    lemmatize = "lemmatize"
    generate = "generate"


def learn(
    output: Annotated[
        str, Option("--output", "-o", help="X.far, with X.model beside it; or X.model alone.")
    ],
    inputs: Annotated[
        list[str] | None, Argument(help="Files, folders, - or wordfreq:LANG[:SIZE].")
    ] = None,
    grammar: Annotated[
        list[str] | None,
        _known(
            "Affixes and their order: a .grammar file, or a shipped one such as turkish.",
            metavar="FILE",
        ),
    ] = None,
    lexicon: Annotated[
        list[str] | None,
        _known(
            "A dictionary of stems and affixes: LIFT, Toolbox, CLDF or a table.", metavar="FILE"
        ),
    ] = None,
    rules: Annotated[
        list[str] | None,
        _known(
            "Spelling rules: a .rules file, or a shipped one such as english.", metavar="GRAMMAR"
        ),
    ] = None,
    table: Annotated[
        list[str] | None, _known("Forms with their lemmas, their tags or both.", metavar="FILE")
    ] = None,
    segments: Annotated[
        list[str] | None, _known("Words that you have cut, such as un-happi-ness.", metavar="FILE")
    ] = None,
    annotations: Annotated[
        list[str] | None, _known("Your own analyses, as analyze prints them.", metavar="FILE")
    ] = None,
    exceptions: Annotated[
        list[str] | None,
        _known("The same, for just those words and the words built on them.", metavar="FILE"),
    ] = None,
    encoding: Encoding = None,
    input_format: InputFormat = None,
    columns: Annotated[
        str | None,
        _reading(
            "What each column holds, such as lemma=1,form=Form,tag=3+4; also count, segments and "
            "gloss. They are those of --table, or else of every input.",
            metavar="ROLES",
        ),
    ] = None,
    language: Language = None,
    gloss_language: GlossLanguage = None,
    keep_case: Annotated[
        bool, _spelling("Keep capitals apart from small letters.", "--keep-case")
    ] = False,
    locale: Annotated[
        str | None,
        _spelling("With tr or az, the small I is ı, and the small İ is i.", metavar="CODE"),
    ] = None,
    letters: Annotated[
        str, _spelling("Further characters that count as letters, such as '.", metavar="CHARS")
    ] = "",
    ignore: Annotated[
        str, _spelling("Marks to drop, each alone or on a letter, such as āá.", metavar="MARKS")
    ] = "",
    method: Annotated[
        Method, _cutting("The learner. The default is the most accurate.")
    ] = Method.weighted,
    refine: Annotated[
        bool,
        _cutting(
            "Cut all the words again, as --rules does, by what the first cuts show.", "--refine"
        ),
    ] = False,
    start: Annotated[
        list[str] | None,
        _cutting("Refine another tool's cuts, such as Morfessor's.", metavar="FILE"),
    ] = None,
    split: Annotated[
        bool, _cutting("Refine, and try to cut each stem further.", "--split")
    ] = False,
    split_threshold: Annotated[
        float | None,
        _cutting(
            "With --split: a higher number cuts less. The default is 100.", min=1, metavar="N"
        ),
    ] = None,
    split_affixes: Annotated[
        bool, _cutting("With --split: cut affixes further too.", "--split-affixes")
    ] = False,
    blocking: Annotated[
        bool, _generating("Whether a known form shuts out others, as found does finded.")
    ] = True,
    cycles: Annotated[
        int,
        _generating(
            "From tagged words: make new words of the new words, so many times in all.",
            min=1,
            max=5,
            metavar="N",
        ),
    ] = 1,
) -> None:
    """Learn from word lists, text or interlinear text, and write an archive and its model.

    Each flag that names a file may be given more than once, but for --grammar.

    Example: fstlearn learn words.txt --rules english -o eng.far
    """
    stem, extension = os.path.splitext(output)
    model_path = stem + ".model" if extension == ".far" else output
    if extension not in (".far", ".model"):
        raise FstlearnError(f"{output}: the output must end in .far or .model")
    if not (inputs or table or lexicon):
        raise FstlearnError("there is nothing to learn from: give an input, or --table")
    if grammar and len(grammar) > 1:
        raise FstlearnError("--grammar takes one file: put all the statements in it")
    for path in (output, model_path):
        check_writable(path)
    if output != model_path:
        require("pynini", "an archive, unlike -o X.model,")
    require("numpy", "learning")
    gc.disable()  # For good: one collection after learning would walk millions of tuples.
    split = split or split_affixes or split_threshold is not None
    threshold = split_threshold or fstlearn.RefineSettings.threshold
    model = fstlearn.learn(
        inputs or [],
        method=method.value,
        rules=rules,
        grammar=grammar[0] if grammar else None,
        annotations=annotations,
        exceptions=exceptions,
        lexicon=lexicon,
        segments=segments,
        table=table or [],
        refine=refine or split,
        start=start,
        keep_case=keep_case,
        locale=locale,
        letters=as_typed(letters),
        encoding=encoding,
        input_format=input_format,
        columns=columns and as_typed(columns),
        ignore=as_typed(ignore),
        language=language,
        gloss_language=gloss_language,
        settings=[
            fstlearn.RefineSettings(split=split, threshold=threshold, split_affixes=split_affixes),
            fstlearn.StrategySettings(blocking=blocking, cycles=cycles),
        ],
        progress=show_progress,
    )
    changed = changes_from(model_path, model)
    if output == model_path:
        model.save(output)
    else:
        model.export(output, model_path=model_path, progress=show_progress)
    notice("wrote " + " and ".join(dict.fromkeys((output, model_path))))
    if changed:
        notice(changed)


def export(
    model: ModelPath,
    output: Annotated[str, Option("--output", "-o", help="The file to write.")],
    rules: Rules = None,
    format: Annotated[
        ExportFormat,
        Option(help="An archive, AT&T text, word<TAB>stem or lemma, X.dic with X.aff, or lexc."),
    ] = ExportFormat.far,
    key: Annotated[Key, Option(help="With --format att: which transducer.")] = Key.analyze,
    only: Annotated[
        str | None, Option(metavar="KEY,...", help="Write just these keys, such as lemma.")
    ] = None,
    min_confidence: Annotated[
        float | None,
        Option(
            min=0, max=1, help=f"For hunspell and lexc, in a generated form: {LEAST_CONFIDENCE}."
        ),
    ] = None,
    min_count: Annotated[
        int | None, Option(min=1, help="For hunspell and lexc: leave out rarer words.")
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Compile a saved, perhaps edited, model. For an archive, print each key's size.

    Example: fstlearn export eng.model --format stems -o stems.tsv
    """
    loaded = _load_for(model, output)
    show_progress("compiling")
    loaded = loaded.with_rules(rules, encoding) if rules else loaded
    loaded.export(
        output,
        format.value,
        key=key.value,
        progress=show_progress,
        only=only,
        min_confidence=min_confidence,
        min_count=min_count,
    )
    clear_progress()
    if format is ExportFormat.far and os.path.isfile(output):
        _print_sizes(output)


def suggest(
    model: ModelPath,
    top: Annotated[int, Option(min=1, help="How many words.")] = 20,
    format: Annotated[
        SuggestFormat, Option(help="A word and its analysis; or lemma, word and tag.")
    ] = SuggestFormat.annotations,
) -> None:
    """Print the words that would teach most, with today's answers, for --annotations or --table.

    Example: fstlearn suggest eng.model --top 50 > next.tsv
    """
    loaded = fstlearn.Model.load(model)
    rows = loaded.suggest_rows(top) if format is SuggestFormat.table else loaded.suggest(top)
    print_lines("\t".join(map(str, row)) for row in rows)


def inspect(
    model: Annotated[str, Argument(metavar="X.model|X.far", help="A saved model, or an archive.")],
    top: Annotated[int, Option(min=1, help="Rows of each table.")] = 30,
) -> None:
    """Print what was learned: transforms, alternations, paradigms and strategies.

    Of an archive, print each key's size.

    Example: fstlearn inspect eng.model --top 10
    """
    if is_archive(model):
        _print_sizes(model)
    else:
        print(fstlearn.Model.load(model).inspect(top), end="")


def report(
    model: ModelPath, output: Annotated[str, Option("--output", "-o", help="The page to write.")]
) -> None:
    """Show what was learned as one self-contained web page.

    Example: fstlearn report eng.model -o eng.html
    """
    _load_for(model, output).report(output)


def _print_sizes(path: str) -> None:
    """In bytes, and in round figures."""
    sizes = Archive.open(path).sizes() | {"total": os.path.getsize(path)}
    print_lines(f"{key}\t{size}\t{size / 1e6:.2f} MB" for key, size in sizes.items())


def _load_for(model: str, output: str) -> fstlearn.Model:
    check_writable(output, model=model)
    return fstlearn.Model.load(model)
