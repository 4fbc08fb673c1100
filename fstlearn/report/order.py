"""The order of the affixes, as a chart of position classes for each part of speech."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fstlearn.draft.slots import find_slots, places
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.cells import Affix, tag_parts
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG

STUDIED_WORDS = 50_000
"""The order is that of so many of the commonest words."""
MOST_CHARTS = 5
"""So many parts of speech get a chart."""
MOST_AFFIXES = 40
"""A chart has so many on each side of the stem."""
LEAST_SHARE = 0.005
"""An affix needs this share of the chart's words in a slot to be shown there."""

Slot = list[tuple[str, int]]
"""Its affixes, each with its number of words, the commonest first."""


class Chart(NamedTuple):
    name: str
    words: int
    prefixes: list[Slot]
    suffixes: list[Slot]


def order_charts(model: ModelData) -> list[Chart]:
    """Words with no tag share one chart, which has no name."""
    members = defaultdict[str, list[Analysis]](list)
    for word in model.words[:STUDIED_WORDS]:
        tag = model.readings(word)[0].tag
        members["" if tag == NO_TAG else tag_parts(tag)[0]].append(model.analysis(word))
    charts = (
        Chart(name, len(own), _slots(own, Kind.PREFIX), _slots(own, Kind.SUFFIX))
        for name, own in sorted(members.items(), key=lambda item: -len(item[1]))
    )
    return [chart for chart in charts if chart.prefixes or chart.suffixes][:MOST_CHARTS]


def _slots(analyses: Sequence[Analysis], kind: Kind) -> list[Slot]:
    runs = Counter(tuple([Affix(str(x), ()) for x in own if x.kind is kind]) for own in analyses)
    uses = Counter(affix for run in runs.elements() for affix in run)
    common = dict(uses.most_common(MOST_AFFIXES))
    runs = Counter(tuple(filter(common.__contains__, run)) for run in runs.elements())
    slots = find_slots(runs)
    found = [Counter[str]() for _ in slots]
    for run, words in runs.items():
        for affix, place in zip(run, places(run, slots) or (), strict=False):
            found[place][affix.label] += words
    least = LEAST_SHARE * len(analyses)
    shown = ([item for item in slot.most_common() if item[1] >= least] for slot in found)
    return list(filter(None, shown))
