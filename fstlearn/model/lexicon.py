"""What is known about a language before learning."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, filterfalse

from fstlearn.model.analysis import hyphen_parts, is_splittable
from fstlearn.model.glossed import Manner, Phrase
from fstlearn.model.normalization import Normalization
from fstlearn.model.origins import Origin
from fstlearn.model.sentences import Sentence
from fstlearn.model.tags import NO_TAG

Row = tuple[str, str, str]
"""Lemma, form and tag."""

MOST_TRAINING_ROWS = 40_000
"""Patterns are learned from about so many rows, however many were given."""
LEAST_ROWS_OF_A_TAG = 10
"""That sample has so many rows of every tag, if there are so many."""


@dataclass(frozen=True)
class Lexicon:
    """Normalized words with counts, and whatever tags and pairs came with them."""

    counts: dict[str, int]
    normalization: Normalization = field(default_factory=Normalization)
    tagged: tuple[tuple[str, str], ...] = ()
    """Word and tag."""
    inflections: tuple[Row, ...] = ()
    """The rows that give a lemma. One that gives no tag has NO_TAG."""
    uses: dict[tuple[str, ...], int] = field(default_factory=dict)
    """How often rows of those two occurred, where the input was a corpus."""
    typos: tuple[Row, ...] = ()
    """Rows whose forms are misspelled. Learning makes them readings, and nothing else."""
    sentences: tuple[Sentence, ...] = ()
    """A treebank's, from which the choice of readings in context is learned."""
    phrases: tuple[Phrase, ...] = ()
    """Those of interlinear texts that have any morphemes."""
    manner: Manner = field(default_factory=Manner)
    origins: tuple[Origin, ...] = field(default=(), compare=False)

    @cached_property
    def parts(self) -> dict[str, int]:
        """What learners see: words cut at their hyphens, commonest first."""
        counts = self.counts.copy()
        for word in list(filterfalse(is_splittable, counts)):
            count, pieces = counts.pop(word), hyphen_parts(word)
            for part in filter(is_splittable, pieces):
                counts[part] = counts.get(part, 0) + count
        # Where counts say nothing, short words are the likelier bases.
        order = sorted(counts)
        order.sort(key=len)
        order.sort(key=counts.__getitem__, reverse=True)
        return dict(zip(order, map(counts.__getitem__, order), strict=True))

    @cached_property
    def teaching(self) -> tuple[Row, ...]:
        """The `inflections` that patterns are learned from. Of very many, those of an even sample
        of the lemmas, with a corpus's commonest rows and a few of every tag."""
        if (stride := -(-len(self.inflections) // MOST_TRAINING_ROWS)) < 2:
            return self.inflections
        lemmas = set(list(dict.fromkeys(row[0] for row in self.inflections))[::stride])
        common = {row for row, _ in Counter(self.uses).most_common(MOST_TRAINING_ROWS // 2)}
        seen = Counter(row[2] for row in self.inflections if row[0] in lemmas)

        def is_needed(tag: str) -> bool:
            seen[tag] += 1
            return seen[tag] <= LEAST_ROWS_OF_A_TAG

        return tuple(
            [x for x in self.inflections if x[0] in lemmas or x in common or is_needed(x[2])]
        )

    @cached_property
    def has_counts(self) -> bool:
        """False for a bare list, even if folding case has merged a few of its words."""
        values = self.counts.values()
        return max(values, default=0) > 3 * min(values, default=0)

    @property
    def has_tags(self) -> bool:
        return any(row[-1] != NO_TAG for row in chain(self.tagged, self.inflections))

    @cached_property
    def attested(self) -> dict[str, int]:
        """The counts of the words that some list or text has, and not just a table."""
        tabled = {word for row in self.inflections if row not in self.uses for word in row[:2]}
        tabled |= {word for word, tag in self.tagged if (word, tag) not in self.uses}
        if not tabled:
            return self.counts
        return {word: n for word, count in self.counts.items() if (n := count - (word in tabled))}

    @cached_property
    def only_given(self) -> set[str]:
        """The words that came in rows, and in no list or text besides."""
        tokens: dict[str, int] = {}
        for row in chain(self.tagged, self.inflections):
            tokens[row[-2]] = tokens.get(row[-2], 0) + self.uses.get(row, 0)
        words = tokens.keys() | {lemma for lemma, _, _ in self.inflections}
        return {word for word in words if self.attested.get(word, 0) <= tokens.get(word, 0)}

    @cached_property
    def spare(self) -> set[str]:
        """Of those, the ones that do not teach. They are just listed, as their rows say."""
        if len(self.teaching) == len(self.inflections):
            return set()
        return self.only_given.difference(*(row[:-1] for row in (*self.teaching, *self.tagged)))

    @cached_property
    def has_word_list(self) -> bool:
        """Whether many of the words came without tags."""
        tagged = {row[-2] for row in (*self.tagged, *self.inflections)}
        return 2 * len(self.attested.keys() - tagged) > len(tagged)

    def families(self, size: int) -> list[str]:
        """About `size` of the parts, in alphabetical runs, which keep relatives together."""
        stride = -(-len(self.parts) // size)
        return [part for n, part in enumerate(sorted(self.parts)) if n // 64 % stride == 0]
