"""Putting a model's transducers together as an OpenFst archive."""

import json
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pynini

from fstlearn.automata.graph import Graph
from fstlearn.automata.utf8 import to_bytes
from fstlearn.compile.analyzer import analyzer, miscut
from fstlearn.compile.generator import generator
from fstlearn.compile.lemmatizer import Lemmatizer
from fstlearn.compile.letters import Letters
from fstlearn.compile.missing import missing_words
from fstlearn.compile.speller import speller
from fstlearn.compile.worked_out import WorkedOut, worked_out
from fstlearn.context.training import has_lessons, lessons
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Form
from fstlearn.morphotactics.cascade import Cascade, model_cascade
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.morphotactics.sides import analysis_side, is_aligned, segment_side
from fstlearn.processes import WORTH_FORKING, on_another_core
from fstlearn.progress import Progress, Step
from fstlearn.runtime.archive import FORMAT, KEYS, meta_checksum
from fstlearn.runtime.openfst import StoredFst, pack_far
from fstlearn.wholeword import strategy_settings
from fstlearn.wholeword.forms import KnownForms

_STEPS = 3
_APOSTROPHES = 0.005
"""The share of such words that there may be."""
_ROW = 50
"""A row of a small table is the work of so many words."""

Keys = dict[str, StoredFst]
Meta = dict[str, object]
Compiled = tuple[Keys, Meta]


def compile_archive(model: ModelData, keys: Collection[str], progress: Progress) -> Iterator[bytes]:
    """Each graph is stored as soon as it is built, so that few are held at once.

    Where no word has a tag, `lemmatize` would only repeat `lemma`, which stands in for it.
    `annotate` needs one of them, and with no sentences is nothing more.
    """
    forks = _work(model) in WORTH_FORKING
    standing = {key: key if model.has_tags or key != "lemmatize" else "lemma" for key in KEYS}
    standing |= {} if has_lessons(model) else {"annotate": standing["lemmatize"]}
    keys = {standing[key] for key in keys} | (
        {standing["lemmatize"]} if "annotate" in keys else set()
    )
    with on_another_core(partial(_choosers, model, keys), forks and "annotate" in keys) as choosers:
        stored, meta = _transducers(model, keys, forks, progress)
        stored |= choosers()
    meta |= {
        "format": FORMAT,
        "normalization": model.lexicon.normalization.for_lookup(model.lexicon.counts)._asdict(),
        "elision": _parts_words(model),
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


def _transducers(model: ModelData, keys: set[str], forks: bool, progress: Progress) -> Compiled:
    rules, known = model_cascade(model), KnownForms(model)
    letters = Letters(model, rules)
    known.generator.stems, known.inflections  # noqa: B018  Several processes need them.
    with (
        on_another_core(
            partial(worked_out, known, letters), forks and "generate" in keys
        ) as any_base,
        on_another_core(partial(_lookups, known, rules, letters, keys), forks) as lookups,
    ):
        progress(Step("compiling", 0, _STEPS))
        stored, meta = _generators(known, letters, keys, any_base, progress)
        progress(Step("compiling", 2, _STEPS))
        more, facts = lookups()
    return stored | more, meta | facts


def _parts_words(model: ModelData) -> bool:
    """Whether an apostrophe does. It is a letter if many words are no word on either side of it."""
    words = model.lexicon.counts
    pieces = (word.split("'") for word in words if "'" in word)
    whole = sum([max(own, key=len) not in words for own in pieces if all(own)])
    return "'" not in model.lexicon.normalization.letters and whole <= _APOSTROPHES * len(words) + 2


def _work(model: ModelData) -> int:
    """In words of a list."""
    return len(model.analyses) + _ROW * min(len(model.lexicon.inflections), WORTH_FORKING.start)


def _choosers(model: ModelData, keys: set[str]) -> Keys:
    return {"annotate": lessons(model).stored()} if "annotate" in keys else {}


def _lookups(
    known: KnownForms, rules: Cascade | None, letters: Letters, keys: set[str]
) -> Compiled:
    (stored, meta), (more, facts) = (
        _analyzers(known.model, rules, keys),
        _readers(known, letters, keys),
    )
    return stored | more, meta | facts


def _analyzers(model: ModelData, rules: Cascade | None, keys: set[str]) -> Compiled:
    if keys.isdisjoint(("analyze", "segment", "spell")):
        return {}, {"aligned": False}
    grammar = model_grammar(model)
    aligned = is_aligned(grammar.graph)

    def stored(key: str) -> StoredFst:
        if key == "spell":
            return speller(model, grammar, rules).stored()
        # Lookup finds segments quickly in `analyze`, if that is aligned.
        listed = miscut(model, grammar) if key == "segment" and aligned else None
        side = segment_side if key == "segment" else analysis_side
        return to_bytes(side(analyzer(model, grammar.graph, listed)), grammar.alphabet).stored()

    wanted = [key for key in ("segment", "spell", "analyze") if key in keys]
    # Finding the exceptions to the grammar is mostly the kernel's work, which needs no GIL.
    with ThreadPoolExecutor(2) as pool:
        return dict(zip(wanted, pool.map(stored, wanted), strict=True)), {"aligned": aligned}


def _compacted(graph: Graph, known: KnownForms) -> StoredFst:
    """A network is minimal already but for its loops and links. A long word list has few of those,
    and would gain a hundredth of its size for a tenth of its time."""
    gains = known.generator.uses or len(known.model.analyses) < WORTH_FORKING.start
    if gains and graph.start >= 0:
        graph = graph.minimized().bypassed().minimized()
    return graph.bypassed().stored()


def _readers(known: KnownForms, letters: Letters, keys: set[str]) -> Compiled:
    lemmatizer, stored = Lemmatizer(known, letters), {}
    if "lemma" in keys:
        stored["lemma"] = _compacted(lemmatizer.lemmas(), known)
    if "lemmatize" in keys:
        stored["lemmatize"] = _compacted(to_bytes(lemmatizer.readings(), letters.alphabet), known)
    return stored, {"inflections": sorted(known.inflections)}


def _generators(
    known: KnownForms,
    letters: Letters,
    keys: set[str],
    any_base: Callable[[], WorkedOut],
    progress: Progress,
) -> Compiled:
    """Only these keys need the tags, which take 28 bytes a letter in `meta`."""
    meta: Meta = {"tags": [], "affixes": [], "classes": {}, "unlisted_cells": 1.0}
    stored: Keys = {}
    left_out: set[Form] = set()
    if "generate" in keys:
        stored["generate"] = _compacted(
            to_bytes(generator(known, any_base), letters.alphabet), known
        )
    progress(Step("compiling", 1, _STEPS))
    if "missing" in keys:
        missing, left_out = missing_words(known)
        stored["missing"] = _compacted(to_bytes(missing, ()), known)
    if stored:
        tags, classes = sorted(known.tags), defaultdict(list)
        for number, tag in enumerate(tags):
            if tag in known.generator.classes:
                classes[known.generator.classes[tag]].append(number)
        meta |= {"tags": tags, "affixes": sorted(known.affixes), "classes": classes}
        meta["unlisted_cells"] = known.cells.rest
        if lacking := {found.tag for found in left_out}:
            meta["unlisted_missing"] = {
                "from": min(found.confidence for found in left_out),
                "to": max(found.confidence for found in left_out),
                "tags": [number for number, tag in enumerate(tags) if tag in lacking],
            }
    return stored, meta
