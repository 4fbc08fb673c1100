"""What every learner returns."""

from typing import NamedTuple

from fstlearn.model.analysis import Analysis
from fstlearn.model.model import Paradigm
from fstlearn.model.transform import TransformUse


class Learned(NamedTuple):
    analyses: dict[str, Analysis]
    """One for each of the lexicon's `parts`, in the same order."""
    transforms: tuple[TransformUse, ...] = ()
    """For a learner that selects transforms: those, in the order it chose them."""
    paradigms: tuple[Paradigm, ...] = ()
