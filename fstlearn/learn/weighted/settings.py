"""The parameters of the weighted learner."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WeightedSettings:
    """One set for all languages, chosen on four at once. docs/learners.md explains the model."""

    frequent: int = 45_000
    """The commonest words, which EM analyzes. The HMM estimated from them does the rest."""
    sampled: int = 20_000
    """Rarer words that EM studies too, since they are built differently."""
    rounds: int = 6
    """Of EM. Many more would start to spell roots with one-letter suffixes."""

    shortest_stem: int = 2
    longest_suffix: int = 7
    longest_strip: int = 2
    """Letters that a suffix may take off its base."""
    longest_prefix: int = 6
    shortest_member: int = 3
    """Of a compound, and of a base after a prefix."""
    candidates: int = 2500
    """Suffix transforms that EM starts with, and ten times the number of prefixes."""

    discount: float = 6.0
    """Taken off each transform's expected count in a full-sized study, to drop accidents."""
    accident: float = 0.08
    """How often a root is some word followed by chance letters, as carlo is carl and o."""
    root_weight: float = 2.0
    """The bias towards leaving a word whole."""
    common_share: float = 2e-4
    """A word with more than this share of the tokens is ever more likely to be a root."""
    rarer_base: float = 2.0
    """Cost in nats for each e-fold, after the first, by which a base is rarer than its word."""
    unseen_base: float = 0.5
    """What an unlisted base is worth, when derived, beside a listed one; 0 allows none."""
    bound_stems: float = 0.6
    """How far a base's other derived forms vouch for it, when it is not listed."""
    ending_prior: float = 0.8
    """Imagined pairs that hold a transform's rate after an ending to its usual rate; 0 for no
    conditioning on endings."""
    main_weight: float = 3.0
    """For a transform with a tenth of all suffixing, on a base commoner than the word. It keeps
    the weights below from leaving short plurals whole."""
    one_letter_weight: float = 0.5
    strip_weight: float = 0.4
    prefix_weight: float = 0.5
    compound_weight: float = 0.5
    """These four hold back the derivations that arise most easily by chance."""

    missing_bases: bool = True
    """Whether two derived forms imply their base: sagt and sagen give sag."""
    split_suffixes: bool = True
    """Whether a suffix that is two commoner ones in a row is split."""
    fuse_suffixes: bool = True
    """Whether a one-letter suffix is joined to one that it depends on."""
    allomorphs: bool = True
    """Whether suffixes that are alike and in complementary distribution get one label."""
