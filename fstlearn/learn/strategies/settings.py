"""The module that pickles made by 0.1.0 name for StrategySettings."""

from fstlearn.wholeword.settings import StrategySettings

__all__ = ["StrategySettings"]
