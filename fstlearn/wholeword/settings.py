"""The parameters of strategy learning and of generation."""

from dataclasses import asdict, dataclass
from typing import Any

from fstlearn.model.model import ModelData


@dataclass(frozen=True)
class StrategySettings:
    """Neuvel and Fulop (2002) leave their thresholds open; these were chosen by measurement."""

    least_pairs: int = 3
    """Pairs that a difference needs to become a strategy, when the pairs are not given."""
    shortest_stem: int = 3
    """Letters that two words must share to be compared."""
    longest_difference: int = 6
    """Letters in which either of them may differ."""
    blocking: bool = True
    """Whether a filled cell of a paradigm shuts out other forms (section 5.3)."""
    cycles: int = 1
    """How many times strategies are applied, each time to the last round's new words too."""
    affixes: int = 60
    """Without tags: how many of the commonest affixes have their missing forms looked for."""
    cases: int = 1000
    """Without tags: pairs studied for each affix, commonest first."""
    listed_bases: int = 30_000
    """Without tags: bases whose cells the archive lists. Others are worked out at lookup."""
    listed_missing: int = 20_000
    """How many missing words the archive lists."""


def strategy_settings(model: ModelData) -> StrategySettings:
    """Those that the model was learned with, which compiling it needs again."""
    values: dict[str, Any] = {}
    for name, default in asdict(StrategySettings()).items():
        text = model.settings.get(f"strategies.{name}", str(default))
        values[name] = text == "True" if isinstance(default, bool) else int(text)
    return StrategySettings(**values)
