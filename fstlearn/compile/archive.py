"""Putting a model's transducers together as an OpenFst archive."""

import json
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pynini

from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.analyzer import analyzer
from fstlearn.compile.generator import copied_letters, generator, missing_words
from fstlearn.compile.lemmatizer import Lemmatizer
from fstlearn.compile.speller import speller
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.morphotactics.cascade import model_cascade
from fstlearn.morphotactics.grammar import Grammar, model_grammar
from fstlearn.morphotactics.sides import analysis_side, is_aligned, segment_side
from fstlearn.processes import WORTH_FORKING, on_another_core
from fstlearn.progress import Progress, Step
from fstlearn.runtime.archive import FORMAT, meta_checksum
from fstlearn.runtime.openfst import StoredFst, pack_far
from fstlearn.wholeword import strategy_settings
from fstlearn.wholeword.forms import KnownForms

_STEPS = 5

Keys = dict[str, StoredFst]


def compile_archive(model: ModelData, progress: Progress) -> Iterator[bytes]:
    """Each graph is stored as soon as it is built, so that few are held at once."""
    rules, known = model_cascade(model), KnownForms(model)
    alphabet, forks = copied_letters(model, rules), len(model.analyses) in WORTH_FORKING
    known.generator.stems  # noqa: B018  Both processes need them.
    with (
        on_another_core(partial(_generators, known, alphabet), forks) as wait,
        on_another_core(partial(_readers, known, alphabet), forks) as wait_for_lemmas,
    ):
        progress(Step("compiling", 0, _STEPS))
        grammar = model_grammar(model)
        # Finding the exceptions to spelling is mostly the kernel's work, which needs no GIL.
        with ThreadPoolExecutor(1) as pool:
            spell = pool.submit(lambda: speller(model, grammar, rules).stored())
            progress(Step("compiling", 1, _STEPS))
            stored = _analyzers(model, grammar) | {"spell": spell.result()}
        progress(Step("compiling", 3, _STEPS))
        lemmas = wait_for_lemmas()
        progress(Step("compiling", 4, _STEPS))
        meta: dict[str, object] = {}
        for keys, facts in (lemmas, wait()):
            stored, meta = stored | keys, meta | facts
    meta |= {
        "format": FORMAT,
        "normalization": model.lexicon.normalization._asdict(),
        "settings": model.settings,
        "blocking": strategy_settings(model).blocking,
        "aligned": is_aligned(grammar.graph),
        "checksums": {key: zlib.crc32(fst.body) for key, fst in stored.items()},
    }
    text = json.dumps(meta | {"checksum": meta_checksum(meta)}, sort_keys=True, ensure_ascii=False)
    stored["meta"] = StoredFst.parse(pynini.accep(pynini.escape(text)).write_to_string())
    return pack_far(stored)


def _analyzers(model: ModelData, grammar: Grammar) -> Keys:
    both, sides = (
        analyzer(model, grammar.graph),
        {"analyze": analysis_side, "segment": segment_side},
    )
    return {key: to_bytes(side(both), grammar.alphabet).stored() for key, side in sides.items()}


def _readers(known: KnownForms, alphabet: list[str]) -> tuple[Keys, dict[str, object]]:
    """Where no word has a tag, `lemmatize` would only repeat `lemma`."""
    lemmatizer = Lemmatizer(known, alphabet)
    keys = {"lemma": lemmatizer.lemmas().stored()}
    if any(tag != NO_TAG for own in known.model.lexemes.values() for _, tag, _ in own):
        keys["lemmatize"] = to_bytes(lemmatizer.readings(), alphabet).stored()
    return keys, {"inflections": sorted(lemmatizer.inflections)}


def _generators(known: KnownForms, alphabet: list[str]) -> tuple[Keys, dict[str, object]]:
    keys = {
        "generate": to_bytes(generator(known, alphabet), alphabet).stored(),
        "missing": to_bytes(missing_words(known.cells), ()).stored(),
    }
    return keys, {
        "tags": sorted(known.tags),
        "affixes": sorted(known.affixes),
        "classes": known.generator.classes,
        "unlisted_cells": known.cells.rest,
        "has_word_list": known.model.lexicon.has_word_list,
    }
