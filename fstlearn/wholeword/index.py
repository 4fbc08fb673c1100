"""Finding the edits that fit a word, without trying them all."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from fstlearn.model.edit import Edit
from fstlearn.model.symbols import AGAIN, LETTER

_Pattern = tuple[str, Edit | None, list[int]]
"""A pattern has three parts here: the letters of its ending that are still to be matched, the
pattern itself (None if it asks only for that ending), and the numbers of the edits that have it."""


class _Node(dict[str, "_Node"]):
    """The patterns that agree with a word's last letters. A branch grows when it is first used."""

    def __init__(self, patterns: list[_Pattern]) -> None:
        self.ended = [(pattern, numbers) for ending, pattern, numbers in patterns if not ending]
        self.longer = [found for found in patterns if found[0]]

    def __missing__(self, letter: str) -> "_Node":
        fitting = [(x[:-1], a, b) for x, a, b in self.longer if x[-1] in (letter, LETTER)]
        return self.setdefault(letter, _Node(fitting))


class Index:
    """A trie of how the edits' patterns end, read from the right.

    >>> plurals = [Edit(("", "y"), ("", "ies"), (0,)), Edit(("", "x"), ("", "xes"), (0,))]
    >>> Index(plurals).numbers("city")
    [0]
    """

    def __init__(self, edits: Iterable[Edit]) -> None:
        alike = defaultdict(list)
        for number, edit in enumerate(edits):
            ending = "".join([old for old, _ in edit.tail]).replace(AGAIN, LETTER)
            alike[ending, None if edit.old == ("", ending) else edit.pattern].append(number)
        self._root = _Node([(*key, numbers) for key, numbers in alike.items()])

    def numbers(self, word: str) -> list[int]:
        return [number for own, _ in self(word) for number in own]

    def __call__(self, word: str) -> Iterator[tuple[list[int], list[str]]]:
        """For each pattern that fits: the numbers of its edits, and the values of its variables."""
        node = self._root
        for end in range(len(word), 0, -1):
            for pattern, numbers in node.ended:
                if not pattern:
                    yield numbers, [word[:end]]
                elif word.startswith(pattern.old[0]) and (values := pattern.match(word)):
                    yield numbers, values
            if not node.longer:
                return
            node = node[word[end - 1]]
