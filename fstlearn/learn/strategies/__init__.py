"""Where 0.1.0 had StrategySettings. The strategies themselves are in `fstlearn.wholeword`."""

from fstlearn.wholeword.settings import StrategySettings

__all__ = ["StrategySettings"]
