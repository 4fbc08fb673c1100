"""The report's list of morphemes, as data for its script."""

import json
from collections import defaultdict

from fstlearn.model.glossed import joined
from fstlearn.model.model import ModelData

EXAMPLES_OF_A_GLOSS = 3
"""The page shows so many phrases for each gloss of a morpheme."""
WORDS_ON_EACH_SIDE = 4
"""It shows so many words on each side of the one in question."""


def morpheme_lines(model: ModelData) -> list[str]:
    """A line of JSON for each sense, the commonest first: form, gloss, count, allomorphs, and
    examples. An example is its word's place, each word's three tiers, and a translation."""
    examples: dict[tuple[str, str], dict[str, object]] = defaultdict(dict)
    for words, translation in sorted(
        model.lexicon.phrases, key=lambda x: abs(len(x.words) - WORDS_ON_EACH_SIDE)
    ):
        for place, word in enumerate(words):
            for own in (examples[morph] for morph in word.morphs):
                if len(own) < EXAMPLES_OF_A_GLOSS and word.cut not in own:
                    start = max(place - WORDS_ON_EACH_SIDE, 0)
                    shown = words[start : place + WORDS_ON_EACH_SIDE + 1]
                    tiers = [(x.text, x.cut, joined(x.glosses)) for x in shown]
                    own[word.cut] = place - start, tiers, translation
    senses = sorted(model.morphemes, key=lambda sense: -sense.tokens)
    return [json.dumps([*x, list(examples[x[:2]].values())], ensure_ascii=False) for x in senses]
