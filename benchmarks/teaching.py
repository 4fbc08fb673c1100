"""The linguist's loop: drafts of grammars, dictionaries, and a grammar's spell checker."""

import gzip
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

import fstlearn
from benchmarks.common import arguments, columns, heading, language_folders, row
from benchmarks.grammars import GRAMMARS, list_folder
from benchmarks.panel import boundary_f, through_archive
from benchmarks.speller import LISTED, typos
from fstlearn.grammar.inflecting import parses
from fstlearn.grammar.irregular import given_stems
from fstlearn.grammar.parser import model_file
from fstlearn.grammar.relation import relation_for
from fstlearn.model.glossed import GlossedWord, bare
from fstlearn.model.orthography import Orthography
from fstlearn.processes import shared_out

FIRST_SENTENCES = 100
"""So many are glossed, beside the dictionary."""


def with_own_draft(folder: Path) -> dict[str, float]:
    gold, words = columns(folder / "test.tsv"), folder / "words.txt.gz"
    first = fstlearn.learn(words)
    with tempfile.TemporaryDirectory() as work:
        Path(work, "x.grammar").write_text(first.draft_grammar(), "utf-8")
        again = through_archive(fstlearn.learn(words, grammar=Path(work, "x.grammar")))
    return {
        "the list": boundary_f(gold, (first.analysis(word) for word, _ in gold)),
        "with its draft": boundary_f(gold, again.analyze_many(word for word, _ in gold)),
    }


def glossed_words(model: fstlearn.Model) -> list[GlossedWord]:
    return [word for phrase in model.lexicon.phrases for word in phrase.words if word.morphs]


def draft_of_texts(folder: Path) -> dict[str, float]:
    """Only the draft's own stems count, and none that it would have to guess."""
    model = fstlearn.learn(folder / "train.txt.gz")
    text, normalize = model.draft_grammar(), model.lexicon.normalization
    spelling = Orthography.of(model.lexicon)
    seen = {morph for word in glossed_words(model) for morph in word.morphs}
    tokens = Counter(
        (spelling.key(x.text), " ".join([normalize(bare(form)) for form, _ in x.morphs]))
        for x in glossed_words(fstlearn.learn(folder / "test.txt.gz"))
        if seen.issuperset(x.morphs) and spelling.core(x.text)
    )
    relation = relation_for(model_file(text), model.lexicon)
    stems, right, analyses = given_stems(relation, normalize), 0, 0
    known = {(relation.stem(stem), relation.file.classes.index(name)) for stem, name in stems}
    found = parses(relation, [word for word, _ in tokens], stems)
    for ((_, cut), count), own in zip(tokens.items(), found, strict=True):
        cuts = {relation.analysis(x) for x in own if (x.stem, relation.class_of(x.shape)) in known}
        right += count * (cut in {x.replace("+", "") for x in cuts})
        analyses += count * len(cuts)
    return {
        "tokens with the right cut": 100 * right / tokens.total(),
        "analyses of a token": analyses / tokens.total(),
        "lines": text.count("\n"),
    }


def dictionary_rows(model: fstlearn.Model) -> Iterator[str]:
    """Each morpheme with its glosses, the commonest first. There are no counts, and no slots."""
    yield "form\tgloss\n"
    for sense in sorted(model.morphemes, key=lambda sense: (sense.form, -sense.tokens)):
        yield f"{sense.form}\t{sense.gloss}\n" if '"' not in sense.form + sense.gloss else ""


def with_dictionary(folder: Path, scored: str = "test.txt.gz") -> dict[str, float]:
    text = gzip.decompress((folder / "train.txt.gz").read_bytes()).decode()
    whole, found = fstlearn.learn(folder / "train.txt.gz"), {}
    with tempfile.TemporaryDirectory() as work:
        few, entries, far = (Path(work, name) for name in ("x.txt", "x.tsv", "x.far"))
        few.write_text("\n\n".join(re.split(r"\n\s*\n", text)[:FIRST_SENTENCES]), "utf-8")
        entries.write_text("".join(dictionary_rows(whole)), "utf-8")
        for name, model in (
            (f"{FIRST_SENTENCES} sentences", fstlearn.learn(few)),
            ("and a dictionary", fstlearn.learn(few, lexicon=entries)),
            ("all sentences", whole),
        ):
            model.export(far)
            found[name] = fstlearn.evaluate(far, folder / scored).scores["words"].f
    return found


def slips(folder: Path) -> dict[str, float]:
    """Every second listed word is left out. A slip is no word of the whole list."""
    counts, found = fstlearn.count_words(folder / "words.txt.gz"), {}
    words = [word for word in counts if word.isalpha()]
    listed, others = words[::2], words[1::2]
    wrong = typos(listed[:LISTED], set(words))
    for name, grammar in ((", no grammar", None), ("", GRAMMARS[folder.name])):
        with tempfile.TemporaryDirectory() as work:
            model = fstlearn.learn({word: counts[word] for word in listed}, grammar=grammar)
            model.export(Path(work, "x.dic"), "hunspell")
            command = ["hunspell", "-i", "UTF-8", "-G", "-d", f"{work}/x"]
            text = "\n".join([*others, *wrong, ""])
            good = set(subprocess.check_output(command, input=text, encoding="utf-8").split())
        found[f"unlisted words{name}"] = 100 * len(good.intersection(others)) / len(others)
        found[f"slips{name}"] = 100 * len(good & wrong) / len(wrong)
    return found


if __name__ == "__main__":
    tasks = {x.__name__: x for x in (with_own_draft, draft_of_texts, with_dictionary, slips)}
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=tasks, default=tasks)
    options = parser.parse_args()
    for task in options.tasks:
        folders = {
            "with_own_draft": language_folders(options.data, "segments", ["panel"]),
            "slips": [list_folder(options.data, language) for language in GRAMMARS],
        }.get(task, sorted((options.data / "glossed").iterdir()))
        results = shared_out(tasks[task], folders, True)
        heading("", *(folder.name for folder in folders), "mean")
        for name in results[0]:
            row(name, *(own[name] for own in results), fmean(own[name] for own in results))
