"""The parameters of the weighted learner."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WeightedSettings:
    """One set for all languages, and most of it for the derivations. docs/learners.md explains it.

    The fields that have no effect are accepted for programs written against 0.1.0.
    """

    frequent: int = 45_000
    """The commonest words, which are studied closely. The HMM estimated from them does the rest."""
    sampled: int = 20_000
    """Rarer words that are studied too, since they are built differently."""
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
    accident: float = 0.02
    """How often a root is some word followed by chance letters, as carlo is carl and o."""
    root_weight: float = 1.5
    """The bias towards leaving a word whole."""
    common_share: float = 2e-4
    """Has no effect."""
    rarer_base: float = 2.0
    """Cost in nats for each e-fold, after the first, by which a base is rarer than its word."""
    unseen_base: float = 0.5
    """What an unlisted base counts, when derived, beside a listed one; 0 allows none."""
    bound_stems: float = 0.6
    """How far a base's other derived forms support it, when it is not listed."""
    ending_prior: float = 1.5
    """Imagined pairs that hold a transform's rate after an ending to its usual rate; 0 for no
    conditioning on endings."""
    main_weight: float = 3.0
    """Has no effect."""
    one_letter_weight: float = 0.5
    strip_weight: float = 0.6
    prefix_weight: float = 0.5
    compound_weight: float = 0.5
    """These four hold back the derivations that arise most easily by chance."""

    missing_bases: bool = True
    """Has no effect."""
    split_suffixes: bool = True
    """Whether an affix that is a run of two others is split."""
    fuse_suffixes: bool = True
    """Has no effect."""
    allomorphs: bool = True
    """Whether affixes that are alike and in complementary distribution get one label."""
    weights: tuple[tuple[str, float], ...] = ()
    """Names and values that replace the scorer's own, which are in weights.tsv."""
