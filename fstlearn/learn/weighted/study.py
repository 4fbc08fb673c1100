"""Choosing the words to study closely, and gathering the evidence about them."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats
from fstlearn.fitting.weights import Evidence
from fstlearn.learn.weighted.derivations import Derived, derive
from fstlearn.learn.weighted.evidence import Opinions, gather
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.morphs import PLAIN, SLOTTED, Design, MorphModel
from fstlearn.learn.weighted.script import unpack
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.model.lexicon import Lexicon
from fstlearn.progress import Progress

LONGEST_STUDIED = 48
"""The work grows as the square of a word's length."""


class Study(NamedTuple):
    lattice: Lattice
    evidence: Evidence
    model: MorphModel
    derived: Derived
    counts: dict[str, int]
    """Of all the lexicon's parts, unpacked as the lattice's words are."""


def choose_words(
    lexicon: Lexicon, settings: WeightedSettings, given: Iterable[str] = ()
) -> list[str]:
    words, room = list(lexicon.parts), settings.frequent + settings.sampled
    if len(words) > room and lexicon.has_counts:
        rest = words[settings.frequent :]
        words = words[: settings.frequent] + rest[:: len(rest) // max(settings.sampled, 1)]
    elif len(words) > room:
        words = lexicon.families(room)
    return [
        word for word in dict.fromkeys([*words, *given]) if len(unpack(word)) <= LONGEST_STUDIED
    ]


def study(
    words: Sequence[str], lexicon: Lexicon, settings: WeightedSettings, progress: Progress
) -> Study:
    lattice = Lattice([unpack(word) for word in words])
    counts = lexicon.parts
    if unpack(text := "".join(counts)) != text:
        counts = {unpack(word): count for word, count in counts.items()}
    # Their loops release the GIL, so the morph models are fitted on another core meanwhile.
    with ThreadPoolExecutor(1) as pool:
        slotted = pool.submit(_fitted, lattice, SLOTTED)
        plain = pool.submit(lambda: _fitted(lattice, PLAIN)[1])
        derived = derive(lattice, counts, lexicon.has_counts, settings, progress)
        progress("finding morphs")
        model, gaps = slotted.result()
        opinions = Opinions(gaps, plain.result(), derived)
    progress("weighing the evidence")
    evidence = gather(lattice, np.array([counts[word] for word in lattice.words], float), opinions)
    return Study(lattice, evidence, model, derived, counts)


def _fitted(lattice: Lattice, design: Design) -> tuple[MorphModel, Floats]:
    return (model := MorphModel(lattice, design)), model.fit()
