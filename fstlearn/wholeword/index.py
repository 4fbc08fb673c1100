"""Finding the edits that fit a word, without trying them all."""

from collections.abc import Iterable, Iterator
from typing import Any

from fstlearn.model.edit import Edit
from fstlearn.model.symbols import AGAIN, LETTER


class Index:
    """A trie of how the edits' patterns end, read from the right.

    >>> plurals = [Edit(("", "y"), ("", "ies"), (0,)), Edit(("", "x"), ("", "xes"), (0,))]
    >>> Index(plurals).numbers("city")
    [0]
    """

    def __init__(self, edits: Iterable[Edit]) -> None:
        self._trie: dict[str, Any] = {}
        """A node has a child for each letter. Under "" it has its patterns, each with its edits;
        None stands for the pattern that asks for nothing but the node's ending."""
        for number, edit in enumerate(edits):
            node, ending = self._trie, "".join([old for old, _ in edit.tail]).replace(AGAIN, LETTER)
            for letter in reversed(ending):
                node = node.setdefault(letter, {})
            pattern = None if edit.old == ("", ending) else edit.pattern
            node.setdefault("", {}).setdefault(pattern, []).append(number)

    def numbers(self, word: str) -> list[int]:
        return [number for own, _ in self(word) for number in own]

    def __call__(self, word: str) -> Iterator[tuple[list[int], list[str]]]:
        """For each pattern that fits: the numbers of its edits, and the values of its variables."""
        nodes = [self._trie]
        for end in range(len(word), 0, -1):
            for node in nodes:
                for pattern, numbers in node[""].items() if "" in node else ():
                    if not pattern:
                        yield numbers, [word[:end]]
                    elif word.startswith(pattern.old[0]) and (values := pattern.match(word)):
                        yield numbers, values
            keys = word[end - 1], LETTER
            if not (nodes := [node[key] for node in nodes for key in keys if key in node]):
                return
