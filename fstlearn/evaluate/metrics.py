"""The measures, and each word's part in what they count against a prediction."""

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import reduce
from itertools import accumulate
from operator import or_

from fstlearn.errors import require
from fstlearn.evaluate import Evaluation, Mistake, Score
from fstlearn.evaluate.files import Gold

Predicted = Mapping[str, list[str]]


def score(gold: Gold, predicted: Predicted) -> Evaluation:
    if gold.kind == "lemmas":
        scores, faults = _stem_relation(gold, predicted)
    else:
        scores = _morphoeval(gold, predicted)
        faults = (_boundary_faults if gold.kind == "segments" else _sharing_faults)(gold, predicted)
    mistakes = [
        Mistake(word, " ".join(predicted[word]), ", ".join(map(" ".join, gold.analyses[word])))
        for word in sorted(faults, key=lambda word: -faults[word])
        if faults[word] > 0
    ]
    return Evaluation(scores, mistakes, len(predicted))


def _morphoeval(gold: Gold, predicted: Predicted) -> dict[str, Score]:
    os.environ.setdefault("TQDM_DISABLE", "1")
    morphoeval = require("morphoeval", "scoring analyses")
    standard, guessed = morphoeval.AnalysisSet(), morphoeval.AnalysisSet()
    for word, alternatives in gold.analyses.items():
        guessed.add(word, predicted[word])
        for alternative in alternatives:
            standard.add(word, alternative)
    names = ["bpr"] if gold.kind == "segments" else ["comma", "emma2"]
    return {
        name: Score(*(100 * x for x in getattr(morphoeval, name)(standard, guessed)))
        for name in names
    }


def _stem_relation(gold: Gold, predicted: Predicted) -> tuple[dict[str, Score], dict[str, float]]:
    """Two words are related if they share a stem, however it is spelled (Snover et al., 4.2.1)."""
    both = {w: (" ".join(found[0]), " ".join(predicted[w])) for w, found in gold.analyses.items()}
    agreed = Counter(both.values())
    true, guessed = (Counter(stems[side] for stems in both.values()) for side in (0, 1))
    hits = _pairs(agreed.values())
    scores = Score(*(100 * hits / max(1, _pairs(sizes.values())) for sizes in (guessed, true)))
    return {"stems": scores}, {
        w: true[a] + guessed[b] - 2 * agreed[a, b] for w, (a, b) in both.items()
    }


def _pairs(sizes: Iterable[int]) -> int:
    return sum(n * (n - 1) // 2 for n in sizes)


def _boundary_faults(gold: Gold, predicted: Predicted) -> dict[str, float]:
    """Boundaries missed or invented, against the nearest alternative."""

    def cuts(segments: list[str]) -> set[int]:
        return set(accumulate(map(len, segments)))

    return {
        w: min(len(cuts(a) ^ cuts(predicted[w])) for a in found)
        for w, found in gold.analyses.items()
    }


def _sharing_faults(gold: Gold, predicted: Predicted) -> dict[str, float]:
    """Other words that share a morpheme with this one on one side only."""

    def relatives(morphemes: Mapping[str, Iterable[Hashable]]) -> list[int]:
        having: dict[Hashable, int] = {}
        for number, own in enumerate(morphemes.values()):
            for morpheme in own:
                having[morpheme] = having.get(morpheme, 0) | 1 << number
        return [
            reduce(or_, (having[morpheme] for morpheme in own), 0) for own in morphemes.values()
        ]

    true = relatives({w: [m for a in found for m in a] for w, found in gold.analyses.items()})
    guessed = relatives({word: predicted[word] for word in gold.analyses})
    return {w: (a ^ b).bit_count() for w, a, b in zip(gold.analyses, true, guessed, strict=True)}
