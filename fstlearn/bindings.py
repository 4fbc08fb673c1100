"""Pynini, imported when it is first used, so that work which needs no transducer does without."""

from typing import TYPE_CHECKING

from fstlearn.errors import require

__all__ = ["pynini", "pywrapfst"]


class _Deferred:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        require("pynini", "building transducers")
        found = vars(self)[name] = getattr(require(self._module, "building transducers"), name)
        return found


if TYPE_CHECKING:
    import pynini
    import pywrapfst
else:
    pynini, pywrapfst = _Deferred("pynini"), _Deferred("pywrapfst")
