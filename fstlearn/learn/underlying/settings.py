"""The parameters of the search for underlying morphemes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RefineSettings:
    """Names follow Tepper and Xia (2008), and Creutz and Lagus (2004) whom they follow."""

    rounds: int = 1
    """Of proposing, estimating and resegmenting, in each EM stage."""
    split: bool = False
    """Whether the split stage and the second EM stage run. They can lower the score."""
    threshold: float = 100.0
    """b: the perplexity of its neighbours at which a morph is as likely an affix as not."""
    split_affixes: bool = False
    """Whether that stage splits affixes too, as suits an agglutinative language."""
    stem_length: float = 3.5
    """The length at which a morph is as likely a stem as not."""
    contexts: int = 24
    """Occurrences of each affix that the rules are run backwards on."""
