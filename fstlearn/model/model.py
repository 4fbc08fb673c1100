"""Everything that was learned."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import Any, NamedTuple, TypeVar

from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.glossed import Sense
from fstlearn.model.harmony import Harmony
from fstlearn.model.lexemes import Lexemes, Reading, untagged
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.stems import Fitted
from fstlearn.model.strategy import Affixation, Strategy
from fstlearn.model.tags import NO_TAG
from fstlearn.model.transform import Derivation, TransformUse, derivations

PAIRED = 120_000
"""So many of the commonest words are paired with their bases."""
COMMON_BASES = 6000
"""A rarer word is paired too, if it is built on one of so many of the commonest."""


class Paradigm(NamedTuple):
    """Stems that take just these suffixes; the empty suffix is the bare stem."""

    suffixes: tuple[str, ...]
    stems: tuple[str, ...]

    @property
    def name(self) -> str:
        return " ".join(f"-{suffix}" if suffix else "ε" for suffix in self.suffixes)


@dataclass(frozen=True, repr=False)
class ModelData:
    """The archive's weights are not kept: they are estimated from these when it is compiled."""

    lexicon: Lexicon
    analyses: dict[str, Analysis]
    """Of the lexicon's `parts`, commonest first, and of any whole word that has its own."""
    annotated: frozenset[str] = frozenset()
    """The words whose analyses the user gave."""
    settings: dict[str, str] = field(default_factory=dict)
    transforms: tuple[TransformUse, ...] = ()
    paradigms: tuple[Paradigm, ...] = ()
    strategies: tuple[Strategy, ...] = ()
    vowels: frozenset[str] = frozenset()
    """What the strategies mean by a vowel."""
    rules: str = ""
    """The text of the rule file."""
    cells: tuple[Affixation, ...] = ()
    """Of a table, those that share a stem. The strategies make any other cell's whole form."""
    harmony: Harmony = field(default_factory=Harmony)
    """What the archiphonemes of those cells and of the strategies stand for."""
    lexemes: Lexemes = field(default_factory=dict)
    morphemes: tuple[Sense, ...] = ()
    """Those of the glossed phrases, with any edits."""
    grammar: Fitted = field(default_factory=Fitted)
    exceptions: frozenset[str] = frozenset()
    """The words whose analyses the user gave only for themselves, so that they teach nothing."""

    def analysis(self, word: str) -> Analysis:
        """The learner's analysis of a normalized word of the lexicon."""
        if word in self.analyses:
            return self.analyses[word]
        parts = hyphen_parts(word)
        return Analysis.hyphenate(self.analyses.get(p) or Analysis.whole(p) for p in parts)

    def readings(self, word: str) -> tuple[Reading, ...]:
        """The lemmas and tags of a normalized word of the lexicon, best first."""
        return self.lexemes.get(word) or untagged(word)

    def lemma(self, word: str) -> str:
        """The first reading's."""
        return own[0].lemma if (own := self.lexemes.get(word)) else word

    @cached_property
    def has_tags(self) -> bool:
        """Whether any word is read with one."""
        return any(tag != NO_TAG for own in self.lexemes.values() for _, tag, _ in own)

    @cached_property
    def words(self) -> list[str]:
        """All that have readings of their own: the parts, commonest first, and then any other."""
        parts = self.lexicon.parts
        others = filterfalse(parts.__contains__, chain(self.lexicon.counts, self.lexemes))
        return [*parts, *sorted(set(others))]

    @cached_property
    def derivations(self) -> list[Derivation]:
        """Of the commonest words, and of any whose first root is very common. The rest would add
        time, and errors, but no new patterns."""
        common, words = set(islice(self.analyses, COMMON_BASES)), iter(self.analyses.items())
        paired = dict(islice(words, PAIRED))
        paired |= {w: a for w, a in words if a[1:] and (a[0].form in common or a[1].form in common)}
        return list(derivations(paired))


M = TypeVar("M", bound=ModelData)


def copy_as(kind: type[M], model: ModelData, **changes: Any) -> M:
    """A copy with some fields changed, which keeps the derivations while they still hold."""
    copy = kind(**{f.name: getattr(model, f.name) for f in fields(model)} | changes)
    if copy.analyses is model.analyses and "derivations" in vars(model):
        vars(copy)["derivations"] = model.derivations
    return copy
