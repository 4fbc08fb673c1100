"""From a model to an archive, or to one of its transducers as AT&T text.

Each part fits what it needs, and hands that to compile/. The parts share only the generalization,
so they run on different cores where that pays.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial

from fstlearn.automata.utf8 import searchable, to_bytes
from fstlearn.compile import att
from fstlearn.compile.analyzer import analyzer_keys
from fstlearn.compile.any_base import AnyBase, any_base
from fstlearn.compile.archive import Part, compacted, packed, tag_facts
from fstlearn.compile.generator import generator
from fstlearn.compile.lemmatizer import Lemmatizer
from fstlearn.compile.letters import Letters
from fstlearn.compile.missing import missing_words
from fstlearn.context.training import train_choosers
from fstlearn.model.lexemes import Reading
from fstlearn.model.model import ModelData, copy_as
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.processes import WORTH_FORKING, on_another_core
from fstlearn.progress import Progress, Step
from fstlearn.runtime.archive import KEYS
from fstlearn.runtime.readings import quick_readings
from fstlearn.wholeword.forms import known_forms
from fstlearn.wholeword.generalization import Generalization, generalize
from fstlearn.wholeword.known_lemmas import irregular_stems, known_stems
from fstlearn.wholeword.pruning import pruned_strategies
from fstlearn.wholeword.unlisted import UnlistedReader

WORDS_FOR_A_ROW = 50
"""A row of a small table takes as long to export as so many words of a list."""


def archive_chunks(model: ModelData, asked: Collection[str], progress: Progress) -> Iterator[bytes]:
    """Where no word has a tag, `lemma` stands in for `lemmatize`, which would only repeat it.
    `annotate` needs one of the two, and with no sentences it is nothing more."""
    standing = {key: key if model.has_tags or key != "lemmatize" else "lemma" for key in KEYS}
    if not (model.lexicon.sentences or model.morphemes):
        standing["annotate"] = standing["lemmatize"]
    keys = {standing[key] for key in (*asked, *["lemmatize"] * ("annotate" in asked))}
    rows = min(len(model.lexicon.inflections), WORTH_FORKING.start)
    forks = len(model.words) + WORDS_FOR_A_ROW * rows in WORTH_FORKING
    progress(Step("compiling", 0, 3))
    with on_another_core(partial(_analyzers, model, keys), forks, can_wait=True) as analyzers:
        known = generalize(model)
        letters = Letters(model, known.ruled.rules)
        with (
            on_another_core(partial(_choosers, known, letters, keys), forks) as choosers,
            on_another_core(
                partial(_readers, known, letters, keys), forks, can_wait=model.lexicon.has_word_list
            ) as readers,
            on_another_core(
                partial(_any_base, known, letters), forks and "generate" in keys
            ) as rest,
        ):
            progress(Step("compiling", 1, 3))
            generators = _generators(known, letters, keys, rest)
            progress(Step("compiling", 2, 3))
            parts = [generators, analyzers(), readers(), choosers()]
    return packed(model, parts, set(standing.values()) - keys)


def att_chunks(model: ModelData, key: str) -> Iterator[bytes]:
    if key == "analyze":
        return att.analyzer_text(model, model_grammar(model, backs_off=False))
    known = generalize(model)
    letters = Letters(model, known.ruled.rules)
    if key == "lemmatize":
        return att.text(_lemmatizer(known, letters).readings(model.words), letters.alphabet)
    graph = generator(model, known_forms(known), lambda: _any_base(known, letters))
    return att.text(graph, letters.alphabet)


def _analyzers(model: ModelData, keys: set[str]) -> Part:
    if wanted := [key for key in ("segment", "spell", "analyze") if key in keys]:
        return analyzer_keys(model, model_grammar(model), wanted)
    return Part({}, {"aligned": False})


def _readers(known: Generalization, letters: Letters, keys: set[str]) -> Part:
    model, part = known.model, Part({}, {"inflections": sorted(known.inflections)})
    if not keys.isdisjoint(("lemma", "lemmatize")):
        lemmatizer = _lemmatizer(known, letters)
        if "lemma" in keys:
            part.keys["lemma"] = compacted(lemmatizer.lemmas(known.inflections), model)
        if "lemmatize" in keys:
            graph = to_bytes(lemmatizer.readings(model.words), letters.alphabet)
            part.keys["lemmatize"] = compacted(graph, model)
    return part


def _lemmatizer(known: Generalization, letters: Letters) -> Lemmatizer:
    reader = UnlistedReader(known)
    stems = known_stems(known.model, reader), list(irregular_stems(known))
    return Lemmatizer(known.model, reader, *stems, letters)


def _any_base(known: Generalization, letters: Letters) -> AnyBase:
    # Beside a word list the strategies are little of the archive, so they stay whole.
    has_list = known.model.lexicon.has_word_list
    return any_base(
        known, known.model.strategies if has_list else pruned_strategies(known.generator), letters
    )


def _generators(
    known: Generalization, letters: Letters, keys: set[str], rest: Callable[[], AnyBase]
) -> Part:
    """Only these keys need the tags, which take 28 bytes a letter in `meta`."""
    if keys.isdisjoint(("generate", "missing")):
        return Part({}, {"tags": [], "affixes": [], "classes": {}, "unlisted_cells": 1.0})
    model, forms, stored = known.model, known_forms(known), {}
    missing, left_out = missing_words(forms, known) if "missing" in keys else (None, [])
    if missing:
        stored["missing"] = compacted(to_bytes(missing, ()), model)
    if "generate" in keys:
        stored["generate"] = compacted(
            to_bytes(generator(model, forms, rest), letters.alphabet), model
        )
    return Part(stored, tag_facts(forms, known.generator.cells.class_of, left_out))


def _choosers(known: Generalization, letters: Letters, keys: set[str]) -> Part:
    if "annotate" not in keys:
        return Part({}, {})
    return Part(
        {"annotate": train_choosers(known.model, partial(reader_without, known, letters)).stored()},
        {},
    )


def reader_without(
    known: Generalization, letters: Letters, unseen: set[str]
) -> Callable[[str], list[Reading]]:
    """The archive's guesser, as if these words were not known. It has no generated forms, since
    those would give the words away."""
    lexicon = known.model.lexicon
    rows = tuple(row for row in lexicon.inflections if row[1] not in unseen)
    hidden = unseen | lexicon.only_given.difference(*(row[:2] for row in rows))
    counts = {word: count for word, count in lexicon.counts.items() if word not in hidden}
    tagged = tuple(row for row in lexicon.tagged if row[0] in counts)
    model = copy_as(
        ModelData,
        known.model,
        lexicon=replace(lexicon, counts=counts, inflections=rows, tagged=tagged),
        lexemes={word: own for word, own in known.model.lexemes.items() if word in counts},
    )
    lemmatizer = _lemmatizer(
        known._replace(model=model, stems=[], inflections=frozenset()), letters
    )
    return partial(quick_readings, searchable(lemmatizer.readings(()), letters.alphabet))
