"""Putting a model's transducers together as an OpenFst archive."""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pynini

from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.analyzer import analyzer, miscut
from fstlearn.compile.generator import generator
from fstlearn.compile.lemmatizer import Lemmatizer
from fstlearn.compile.letters import Letters
from fstlearn.compile.missing import missing_words
from fstlearn.compile.speller import speller
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.morphotactics.cascade import Cascade, model_cascade
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.morphotactics.sides import analysis_side, is_aligned, segment_side
from fstlearn.processes import WORTH_FORKING, on_another_core
from fstlearn.progress import Progress, Step
from fstlearn.runtime.archive import FORMAT, KEYS, meta_checksum
from fstlearn.runtime.openfst import StoredFst, pack_far
from fstlearn.wholeword import strategy_settings
from fstlearn.wholeword.forms import KnownForms

_STEPS = 5

Keys = dict[str, StoredFst]
Meta = dict[str, object]
Compiled = tuple[Keys, Meta]


def compile_archive(model: ModelData, keys: Collection[str], progress: Progress) -> Iterator[bytes]:
    """Each graph is stored as soon as it is built, so that few are held at once.

    Where no word has a tag, `lemmatize` would only repeat `lemma`, which stands in for it.
    """
    rules, known = model_cascade(model), KnownForms(model)
    letters, forks = Letters(model, rules), len(model.analyses) in WORTH_FORKING
    has_tags = any(tag != NO_TAG for own in model.lexemes.values() for _, tag, _ in own)
    standing = {key: key if has_tags or key != "lemmatize" else "lemma" for key in KEYS}
    keys = {standing[key] for key in keys}
    known.generator.stems  # noqa: B018  Both processes need them.
    with (
        on_another_core(partial(_generators, known, letters, keys), forks) as wait,
        on_another_core(partial(_readers, known, letters, keys), forks) as wait_for_lemmas,
    ):
        stored, meta = _analyzers(model, rules, keys, progress)
        for step, result in enumerate((wait_for_lemmas, wait), 3):
            progress(Step("compiling", step, _STEPS))
            more, facts = result()
            stored, meta = stored | more, meta | facts
    meta |= {
        "format": FORMAT,
        "normalization": model.lexicon.normalization._asdict(),
        "settings": model.settings,
        "blocking": strategy_settings(model).blocking,
        "has_word_list": model.lexicon.has_word_list,
        "left_out": sorted(set(standing.values()) - keys),
        "checksums": {key: zlib.crc32(fst.body) for key, fst in stored.items()},
    }
    meta["checksum"] = meta_checksum(meta)
    text = json.dumps(meta, sort_keys=True, ensure_ascii=False, separators=(",", ":"))
    stored["meta"] = StoredFst.parse(pynini.accep(pynini.escape(text)).write_to_string())
    return pack_far(stored)


def _analyzers(
    model: ModelData, rules: Cascade | None, keys: set[str], progress: Progress
) -> Compiled:
    if keys.isdisjoint(("analyze", "segment", "spell")):
        return {}, {"aligned": False}
    progress(Step("compiling", 0, _STEPS))
    grammar = model_grammar(model)
    aligned = is_aligned(grammar.graph)

    def stored(key: str) -> StoredFst:
        if key == "spell":
            return speller(model, grammar, rules).stored()
        # Lookup finds segments quickly in `analyze`, if that is aligned.
        listed = miscut(model, grammar) if key == "segment" and aligned else None
        side = segment_side if key == "segment" else analysis_side
        return to_bytes(side(analyzer(model, grammar.graph, listed)), grammar.alphabet).stored()

    progress(Step("compiling", 1, _STEPS))
    wanted = [key for key in ("segment", "spell", "analyze") if key in keys]
    # Finding the exceptions to the grammar is mostly the kernel's work, which needs no GIL.
    with ThreadPoolExecutor(2) as pool:
        return dict(zip(wanted, pool.map(stored, wanted), strict=True)), {"aligned": aligned}


def _readers(known: KnownForms, letters: Letters, keys: set[str]) -> Compiled:
    lemmatizer, stored = Lemmatizer(known, letters), {}
    if "lemma" in keys:
        stored["lemma"] = lemmatizer.lemmas().compacted().stored()
    if "lemmatize" in keys:
        stored["lemmatize"] = to_bytes(lemmatizer.readings(), letters.alphabet).compacted().stored()
    return stored, {"inflections": sorted(lemmatizer.inflections)}


def _generators(known: KnownForms, letters: Letters, keys: set[str]) -> Compiled:
    """Only these keys need the tags, which take 28 bytes a letter in `meta`."""
    meta: Meta = {"tags": [], "affixes": [], "classes": {}}
    meta |= {"unlisted_cells": 1.0, "unlisted_missing": 0.0}
    stored: Keys = {}
    if "generate" in keys:
        stored["generate"] = (
            to_bytes(generator(known, letters), letters.alphabet).compacted().stored()
        )
    if "missing" in keys:
        missing, meta["unlisted_missing"] = missing_words(known)
        stored["missing"] = to_bytes(missing, ()).stored()
    if stored:
        tags, classes = sorted(known.tags), defaultdict(list)
        for number, tag in enumerate(tags):
            if tag in known.generator.classes:
                classes[known.generator.classes[tag]].append(number)
        meta |= {"tags": tags, "affixes": sorted(known.affixes), "classes": classes}
        meta["unlisted_cells"] = known.cells.rest
    return stored, meta
