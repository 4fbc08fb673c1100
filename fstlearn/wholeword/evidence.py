"""What speaks for each candidate for a cell: strategies, votes, its letters, and the list."""

from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from itertools import islice

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Affixation
from fstlearn.wholeword.choice import Candidate
from fstlearn.wholeword.letter_model import LetterModel
from fstlearn.wholeword.paradigms import Table
from fstlearn.wholeword.voters import Votes

_SPELLED = 10_000
"""Listed words, and about as many forms of rows, that the model of letters learns from."""
_LEAST_SUPPORT = 0.05
"""That a candidate needs, beside the most that any has."""


class Evidence:
    def __init__(
        self, model: ModelData, columns: Table, cells: Mapping[str, Sequence[Affixation]]
    ) -> None:
        """`columns` has the known forms by cell, and `cells` the tags that share each stem."""
        self._lexicon, self._columns, self._cells = model.lexicon, columns, cells
        self._shared = {cell.stem for cell in model.cells}
        self._spell = cache(model.harmony.spell)

    @cached_property
    def _letters(self) -> LetterModel:
        given = [form for _, form, _ in self._lexicon.teaching]
        listed = filter(self._lexicon.attested.__contains__, self._lexicon.parts)
        words = [*islice(listed, _SPELLED), *given[:: len(given) // _SPELLED + 1]]
        return LetterModel(dict.fromkeys(words))

    def __call__(
        self, base: str, cell: str, options: Mapping[str, float], votes: Votes | None
    ) -> dict[str, Candidate]:
        """A stem is judged as the form of its commonest tag. Texts spelled alike are one."""
        given, foreseen, exceptions = votes or Votes({}, {}, {})
        column = self._columns.get(cell, {})
        own = column.get(base, ()) if cell in self._cells else ()
        _, _, prefix, suffix = self._cells.get(cell, [Affixation(cell, cell)])[0]
        support = dict.fromkeys(own, 1.0)
        for tally in (options, given, foreseen):
            for text, x in tally.items():
                support[text] = support.get(text, 0) + x
        least = _LEAST_SUPPORT * max(support.values(), default=0)
        alike: dict[str, list[str]] = {}
        for text, x in support.items():
            if x >= least:
                alike.setdefault(prefix + self._spell(text + suffix), []).append(text)
        plain, surprise = prefix + self._spell(base + suffix), self._letters.surprise
        usual = surprise(plain)
        return {
            texts[0]: Candidate(
                max([options.get(text, 0) for text in texts]),
                sum([given.get(text, 0) for text in texts]),
                sum([foreseen.get(text, 0) for text in texts]),
                max([exceptions.get(text, 0) for text in texts]),
                not set(own[:1]).isdisjoint(texts),
                surprise(form) - usual,
                len(form) - len(plain),
                self.is_listed(base, cell, texts[0]),
                cell not in self._cells,
                len(column),
            )
            for form, texts in alike.items()
        }

    def is_listed(self, base: str, cell: str, text: str) -> bool:
        """No list would have a stem."""
        return text != base and text in self._lexicon.attested and cell not in self._shared
