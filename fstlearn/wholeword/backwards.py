"""Strategies from a form back to its lemma, and an index of those that fit a word."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fstlearn.model.strategy import Frame, fill
from fstlearn.model.symbols import AGAIN, LETTER
from fstlearn.wholeword.differences import Difference, edge_difference, merge_differences

_MOST_INNER = 800
"""Strategies that change more than the ending. Each needs two lemmas."""

Pieces = tuple[tuple[str, str], ...]


class Backward(NamedTuple):
    """A difference, cut at its variable of any length. LETTER is a letter that is kept."""

    difference: Difference
    head: Pieces
    """What the form and the lemma have, piece by piece, before that variable; or nothing."""
    body: Pieces
    """The same after it, up to the endings."""
    ending: str
    lemma_ending: str

    @classmethod
    def of(cls, difference: Difference) -> "Backward":
        (constants, sizes), target = difference
        pieces = [
            piece
            for old, new, size in zip(constants, target, sizes, strict=False)
            for piece in ((old, new), *[(LETTER, LETTER)] * size)
        ]
        free = sum(sizes[: sizes.index(0)]) + sizes.index(0) + 1
        head, body = (tuple(filter(any, part)) for part in (pieces[:free], pieces[free:]))
        return cls(difference, head, body, constants[-1], target[-1])

    def first_kept(self, form: str) -> str:
        """The first letter of a form that the lemma has too."""
        return form[len(self.difference.frame.constants[0])]

    def closing(self, context: str) -> Pieces:
        """The end of a form's stem, whose last letters are `context`, and of its lemma."""
        pieces = [("", self.lemma_ending)]
        for old, new in reversed(self.body):
            pieces.append((context[-1], context[-1]) if old == LETTER and context else (old, new))
            context = context[: max(len(context) - len(old), 0)]
        return ((context, context), *reversed(pieces))


def reverse_strategies(pairs: Iterable[tuple[str, str]]) -> dict[tuple[str, str], Difference]:
    """For each lemma and form that has one worth keeping."""
    distinct = list(dict.fromkeys(pairs))
    found = {}
    for (lemma, form), merged in zip(distinct, merge_differences(distinct), strict=True):
        if merged:
            target = tuple([part.replace(AGAIN, lemma[-1]) for part in merged.target])
            found[lemma, form] = Difference(
                Frame(target, merged.frame.sizes), merged.frame.constants
            )
    lemmas = Counter(d for _, d in dict.fromkeys((lemma, d) for (lemma, _), d in found.items()))
    inner = [d for d, n in lemmas.most_common() if n > 1 and not _only_ending(d)]
    kept = set(inner[:_MOST_INNER])
    for (lemma, form), difference in list(found.items()):
        if difference not in kept and not _only_ending(difference):
            del found[lemma, form]
            if (edge := edge_difference(form, lemma)) and _only_ending(edge):
                found[lemma, form] = edge
    return found


def _only_ending(difference: Difference) -> bool:
    (prefix, *rest), _ = difference.frame
    return len(rest) == 1 and not prefix and not difference.target[0]


class Index:
    """A trie of how the forms end, read from the right."""

    def __init__(self, strategies: Sequence[Backward]) -> None:
        self._strategies = strategies
        self._next: list[dict[str, int]] = [{}]
        self._plain: list[list[tuple[int, str]]] = [[]]
        self._others: list[list[tuple[int, str]]] = [[]]
        for number, strategy in enumerate(strategies):
            node = 0
            for letter in reversed("".join([old for old, _ in strategy.body]) + strategy.ending):
                node = self._next[node].setdefault(letter, len(self._next))
                if node == len(self._next):
                    self._next.append({})
                    self._plain.append([])
                    self._others.append([])
            if strategy.head or strategy.body:
                self._others[node].append((number, strategy.difference.frame.constants[0]))
            else:
                self._plain[node].append((number, strategy.lemma_ending))

    def __call__(self, word: str) -> Iterator[tuple[int, str]]:
        """Each strategy that fits, with its lemma."""
        nodes = [0]
        for end in range(len(word), 0, -1):
            for node in nodes:
                for number, added in self._plain[node]:
                    yield number, word[:end] + added
                for number, prefix in self._others[node]:
                    frame, target = self._strategies[number].difference
                    if word.startswith(prefix) and (values := frame.match(word)):
                        yield number, fill(target, values)
            keys = word[end - 1], LETTER
            nodes = [self._next[n][key] for n in nodes for key in keys if key in self._next[n]]
            if not nodes:
                return
