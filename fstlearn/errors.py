"""How faults and notices reach the user."""

import importlib
from collections.abc import Iterable
from types import ModuleType

HOW_TO_TAG = "learn again with a table, a treebank or a tagged lexicon among the inputs"
_REMEDIES = {
    "numpy": "pip install numpy regex scipy",
    "pynini": "pip install pynini==2.1.7 (Linux x86-64) or conda install -c conda-forge pynini",
}


class FstlearnError(Exception):
    """A fault that the user can mend. Its message is one line: where, and why."""


class UnknownTag(FstlearnError):
    """A form was asked for by a tag, none of whose features the archive knows."""


def notice(message: str, *, warning: bool = False) -> None:
    """Log to the `fstlearn` logger, which the command prints on standard error."""
    import logging  # Lookup rarely has anything to say, so it does not pay for this at start-up.

    logging.getLogger("fstlearn").log(logging.WARNING if warning else logging.INFO, message)


def require(module: str, purpose: str) -> ModuleType:
    """Import a package that may be absent, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        remedy = _REMEDIES.get(module, f"pip install {module}")
        raise FstlearnError(f"{purpose} needs the {module} package: {remedy}") from None


def nearest(name: str, known: Iterable[str], most: int = 3) -> str:
    """The known names most like a mistyped one, for an error message."""
    import difflib

    spelled = {other.lower(): other for other in known}
    matches = difflib.get_close_matches(name.lower(), spelled, n=most, cutoff=0)
    return ", ".join(spelled[match] for match in matches) or "none"
