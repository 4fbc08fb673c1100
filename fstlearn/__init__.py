"""Learn a language's morphology from a word list, and export a finite-state analyzer."""

import importlib
from typing import TYPE_CHECKING

# Loading a subpackage sets the attribute of its name, so `learn` and `evaluate` must be loaded
# before the functions that share their names take their places.
importlib.import_module("fstlearn.learn")

from fstlearn.analyzer import Analyzer  # noqa: E402
from fstlearn.api import Model, check_grammar, count_words, learn  # noqa: E402
from fstlearn.errors import FstlearnError  # noqa: E402
from fstlearn.evaluate import Evaluation, Score, evaluate  # noqa: E402
from fstlearn.loading import load_rules  # noqa: E402
from fstlearn.model.analysis import Analysis, Kind, Morpheme  # noqa: E402
from fstlearn.model.lexemes import Reading  # noqa: E402
from fstlearn.model.strategy import Form  # noqa: E402
from fstlearn.runtime.engine import ENGINE  # noqa: E402
from fstlearn.version import VERSION as __version__  # noqa: E402

if TYPE_CHECKING:
    from fstlearn.learn.greedy import GreedySettings
    from fstlearn.learn.paradigms import ParadigmSettings
    from fstlearn.learn.underlying import RefineSettings
    from fstlearn.learn.weighted import WeightedSettings
    from fstlearn.wholeword.settings import StrategySettings

__all__ = [
    "ENGINE",
    "Analysis",
    "Analyzer",
    "Evaluation",
    "Form",
    "FstlearnError",
    "GreedySettings",
    "Kind",
    "Model",
    "Morpheme",
    "ParadigmSettings",
    "Reading",
    "RefineSettings",
    "Score",
    "StrategySettings",
    "WeightedSettings",
    "__version__",
    "check_grammar",
    "count_words",
    "evaluate",
    "learn",
    "load_rules",
]


def __getattr__(name: str) -> object:
    """The settings live with their learners, which need Pynini and NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'fstlearn' has no attribute {name!r}")
    return getattr(importlib.import_module("fstlearn.learn.pipeline"), name)
