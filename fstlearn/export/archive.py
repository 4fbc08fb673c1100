"""From a model to an archive, or to one of its transducers as AT&T text.

Each part fits what it needs, and hands that to compile/. The parts share only the generalization,
so they run on different cores where that pays.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import TypeVar

from fstlearn.automata.utf8 import searchable, to_bytes
from fstlearn.compile import att
from fstlearn.compile.analyzer import analyzer_keys, behind
from fstlearn.compile.any_base import AnyBase, any_base
from fstlearn.compile.archive import Part, compacted, packed, tag_facts
from fstlearn.compile.generator import generator
from fstlearn.compile.lemmatizer import Lemmatizer
from fstlearn.compile.letters import Letters
from fstlearn.compile.missing import missing_words
from fstlearn.context.training import train_choosers
from fstlearn.context.training.tagger import ReaderWithout
from fstlearn.export.grammar import WithGrammar
from fstlearn.grammar.parser import model_file
from fstlearn.grammar.senses import loose_morphemes
from fstlearn.model.lexemes import Reading
from fstlearn.model.model import ModelData, copy_as
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.processes import WORTH_FORKING, on_another_core
from fstlearn.progress import Progress, Step
from fstlearn.runtime.archive import KEYS
from fstlearn.runtime.costs import BY_GRAMMAR, GUESSED
from fstlearn.runtime.readings import quick_readings
from fstlearn.wholeword.forms import known_forms
from fstlearn.wholeword.generalization import Generalization, generalize, with_stems, without_stems
from fstlearn.wholeword.known_lemmas import irregular_stems, known_stems
from fstlearn.wholeword.pruning import pruned_strategies
from fstlearn.wholeword.unlisted import UnlistedReader

T = TypeVar("T")
WORDS_FOR_A_ROW = 50
"""A row of a small table takes as long to export as so many words of a list."""


def archive_chunks(model: ModelData, asked: Collection[str], progress: Progress) -> Iterator[bytes]:
    """Where no word has a tag, `lemma` stands in for `lemmatize`, which would only repeat it.
    `annotate` needs one of the two, and with no sentences it is nothing more."""
    progress(Step("compiling", 0, 3))
    grammar = _grammar(model)
    standing = {
        key: key if model.has_tags or grammar or key != "lemmatize" else "lemma" for key in KEYS
    }
    if not (model.lexicon.sentences or model.morphemes):
        standing["annotate"] = standing["lemmatize"]
    keys = {standing[key] for key in (*asked, *["lemmatize"] * ("annotate" in asked))}
    rows = min(len(model.lexicon.inflections), WORTH_FORKING.start)
    forks = len(model.words) + WORDS_FOR_A_ROW * rows in WORTH_FORKING
    with ExitStack() as stack:

        def started(work: Callable[[], T], forks: bool, can_wait: bool = False) -> Callable[[], T]:
            return stack.enter_context(on_another_core(work, forks, can_wait))

        analyzed = started(partial(_analyzers, model, grammar, keys), forks, can_wait=True)
        known = without_stems(grammar.rest if grammar else model)
        letters = Letters(known.model, known.ruled.rules)
        choosers = started(partial(_choosers, known, letters, grammar, keys), forks)
        known = with_stems(known, may_fork=not (forks and model.lexicon.sentences))
        shared = known, letters, grammar, keys
        readers = started(partial(_readers, *shared), forks, can_wait=model.lexicon.has_word_list)
        rest = started(partial(_any_base, known, letters), forks and "generate" in keys)
        progress(Step("compiling", 1, 3))
        generators = _generators(*shared, rest)
        progress(Step("compiling", 2, 3))
        parts = [generators, analyzed(), readers(), choosers()]
    parts += [Part({"cells": grammar.facts().stored()}, {})] if grammar else []
    return packed(model, parts, set(standing.values()) - keys)


def att_chunks(model: ModelData, key: str) -> Iterator[bytes]:
    grammar = _grammar(model)
    listed, rest = (grammar.listed, grammar.rest) if grammar else (model, model)
    if key == "analyze":
        learned = model_grammar(rest, loose_morphemes(model), backs_off=False)
        return att.analyzer_text(listed, behind(learned, grammar.keys) if grammar else learned)
    known = generalize(rest)
    letters = Letters(rest, known.ruled.rules)
    if key == "lemmatize":
        lemmatizer = _lemmatizer(known, letters)._replace(model=listed)
        graph = lemmatizer._replace(ruled=grammar.keys if grammar else None).readings(listed.words)
    else:
        forms = grammar.with_forms(known_forms(known)) if grammar else known_forms(known)
        graph = generator(rest, forms, lambda: _any_base(known, letters))
    if not grammar:
        return att.text(graph, letters.alphabet)
    own, cost = (
        (grammar.keys.forms(), BY_GRAMMAR)
        if key == "generate"
        else (grammar.keys.readings(), GUESSED)
    )
    return att.text(*grammar.keys.united(own, graph, letters.alphabet, (cost, 0)))


def _grammar(model: ModelData) -> WithGrammar | None:
    return (
        WithGrammar(model)
        if model.grammar.text and model_file(model.grammar.text).classes
        else None
    )


def _analyzers(model: ModelData, grammar: WithGrammar | None, keys: set[str]) -> Part:
    if not (wanted := [key for key in ("segment", "spell", "analyze") if key in keys]):
        return Part({}, {"aligned": False})
    learned = model_grammar(grammar.rest if grammar else model, loose_morphemes(model))
    if grammar:
        return analyzer_keys(grammar.listed, learned, wanted, grammar.keys)
    return analyzer_keys(model, learned, wanted)


def _readers(
    known: Generalization, letters: Letters, grammar: WithGrammar | None, keys: set[str]
) -> Part:
    model, part = known.model, Part({}, {"inflections": sorted(known.inflections)})
    if keys.isdisjoint(("lemma", "lemmatize")):
        return part
    lemmatizer = _lemmatizer(known, letters)
    if grammar and "annotate" in keys and model.lexicon.sentences:
        part.keys["guess"] = compacted(
            to_bytes(lemmatizer.readings(model.words), letters.alphabet), model
        )
    if grammar:
        model = grammar.listed
        lemmatizer = lemmatizer._replace(model=model, ruled=grammar.keys)
    if "lemma" in keys:
        part.keys["lemma"] = compacted(lemmatizer.lemmas(known.inflections), model)
    if "lemmatize" in keys:
        graph = to_bytes(lemmatizer.readings(model.words), letters.alphabet)
        graph = grammar.keys.beside(graph, grammar.keys.readings()) if grammar else graph
        part.keys["lemmatize"] = compacted(graph, model)
        if grammar and ("guess" in part.keys or not grammar.keys.has_ordered_tags):
            part.keys["parse"] = compacted(grammar.keys.in_bytes(grammar.keys.parses()), model)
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
    known: Generalization,
    letters: Letters,
    grammar: WithGrammar | None,
    keys: set[str],
    rest: Callable[[], AnyBase],
) -> Part:
    """Only these keys need the tags, which take 28 bytes a letter in `meta`."""
    if keys.isdisjoint(("generate", "missing")):
        return Part({}, {"tags": [], "affixes": [], "classes": {}, "unlisted_cells": 1.0})
    model, forms, stored = known.model, known_forms(known), {}
    forms = grammar.with_forms(forms) if grammar else forms
    missing, left_out = missing_words(forms, known) if "missing" in keys else (None, [])
    if missing:
        stored["missing"] = compacted(to_bytes(missing, ()), model)
    if "generate" in keys:
        graph = to_bytes(generator(model, forms, rest), letters.alphabet)
        if grammar:
            graph = grammar.keys.beside(graph, grammar.keys.forms(), BY_GRAMMAR)
        stored["generate"] = compacted(graph, model)
    return Part(stored, tag_facts(forms, known.generator.cells.class_of, left_out))


def _choosers(
    known: Generalization, letters: Letters, grammar: WithGrammar | None, keys: set[str]
) -> Part:
    if "annotate" not in keys:
        return Part({}, {})
    without: ReaderWithout = partial(reader_without, known, letters)
    without = grammar.reading_too(without) if grammar else without
    return Part({"annotate": train_choosers(known.model, without).stored()}, {})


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
