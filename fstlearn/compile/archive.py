"""Packing transducers as an OpenFst archive, with the facts that lookup needs in `meta`."""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

import pynini

from fstlearn.automata.graph import Graph
from fstlearn.automata.sharing import with_shared_arcs
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Form
from fstlearn.processes import WORTH_FORKING
from fstlearn.runtime.archive import FORMAT, meta_checksum
from fstlearn.runtime.openfst import StoredFst, pack_far
from fstlearn.wholeword.forms import KnownForms
from fstlearn.wholeword.settings import strategy_settings

PLAUSIBLE = 0.1
"""Unless it is asked for more, `generate` gives the affixed forms that have this confidence."""
APOSTROPHE_SHARE = 0.005
"""An apostrophe is a letter if this share of the words have one with no word on either side."""


class Part(NamedTuple):
    """Some of an archive's transducers, and what they add to `meta`."""

    keys: dict[str, StoredFst]
    facts: Mapping[str, object]


def packed(model: ModelData, parts: Collection[Part], left_out: Iterable[str]) -> Iterator[bytes]:
    stored, lexicon = {key: fst for part in parts for key, fst in part.keys.items()}, model.lexicon
    pieces = (word.split("'") for word in lexicon.counts if "'" in word)
    whole = sum([max(own, key=len) not in lexicon.counts for own in pieces if all(own)])
    is_letter = whole > APOSTROPHE_SHARE * len(lexicon.counts) + 2
    meta = {name: fact for part in parts for name, fact in part.facts.items()} | {
        "format": FORMAT,
        "normalization": lexicon.normalization.for_lookup(lexicon.counts)._asdict(),
        "elision": not is_letter and "'" not in lexicon.normalization.letters,
        "settings": model.settings,
        "blocking": strategy_settings(model).blocking,
        "has_word_list": lexicon.has_word_list,
        "left_out": sorted(left_out),
        "checksums": {key: zlib.crc32(fst.body) for key, fst in stored.items()},
    }
    meta["checksum"] = meta_checksum(meta)
    text = json.dumps(meta, sort_keys=True, ensure_ascii=False, separators=(",", ":"))
    stored["meta"] = StoredFst.parse(pynini.accep(pynini.escape(text)).write_to_string())
    return pack_far(stored)


def tag_facts(
    forms: KnownForms, class_of: Mapping[str, str], left_out: Collection[Form]
) -> dict[str, object]:
    """`left_out` are the missing words that only `generate` has. A tag is spelled out just once."""
    tags, classes = sorted(forms.tags), defaultdict(list)
    for number, tag in enumerate(tags):
        classes[class_of.get(tag)].append(number)
    facts: dict[str, object] = {
        "tags": tags,
        "affixes": sorted(forms.affixes),
        "classes": {name: own for name, own in classes.items() if name is not None},
        "unlisted_cells": forms.unlisted_share,
        "plausible": PLAUSIBLE,
    }
    if lacking := {form.tag for form in left_out}:
        confidences = [form.confidence for form in left_out]
        numbers = [number for number, tag in enumerate(tags) if tag in lacking]
        facts["unlisted_missing"] = {
            "from": min(confidences),
            "to": max(confidences),
            "tags": numbers,
        }
    return facts


def compacted(graph: Graph, model: ModelData, shows_cuts: bool = False) -> StoredFst:
    """A network is minimal already, but for its loops and links. A long word list has few of
    those, and would gain a hundredth of its size for a tenth of its time.

    If the graph `shows_cuts` by where it writes its spaces, those stay where they are.
    """
    if graph.start >= 0 and model.grammar.text:
        space = ord(" ") if shows_cuts else -1
        return with_shared_arcs(graph.bypassed(space).minimized().bypassed(space)).stored()
    if graph.start >= 0 and (model.has_tags or len(model.analyses) < WORTH_FORKING.start):
        graph = graph.bypassed().minimized()
    return graph.bypassed().stored()
