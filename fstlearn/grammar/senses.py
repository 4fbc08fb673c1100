"""A grammar's stems and affixes, as morphemes that the glosser and the learner's HMM also know."""

from collections.abc import Iterator

from fstlearn.grammar.parser import model_file
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.model.analysis import Kind, Morpheme, is_splittable
from fstlearn.model.cells import main_class
from fstlearn.model.glossed import UNKNOWN, Sense, dotted
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.orthography import Orthography, senses

FIRST_SENSE_TOKENS = 4
"""A dictionary gives the main sense first, so that counts as so many tokens."""


def known_senses(lexicon: Lexicon, file: GrammarFile | None) -> tuple[Sense, ...]:
    """Each that the grammar states counts as a token or a few. Only texts make a glosser."""
    spelling = Orthography.of(lexicon)
    found = {sense[:2]: sense for sense in senses(lexicon.phrases, spelling)}
    stated = list(dict.fromkeys(_stated(file))) if file and found else []
    first = dict(stated[::-1])
    for form, gloss in stated:
        own = found.get((form, gloss), Sense(form, gloss, 0))
        tokens = FIRST_SENSE_TOKENS if gloss == first[form] else 1
        found[form, gloss] = own._replace(tokens=own.tokens + tokens)
    return tuple(sorted(found.values(), key=lambda sense: spelling.morpheme_key(sense.form)))


def _stated(file: GrammarFile) -> Iterator[tuple[str, str]]:
    affixes = [x for x in (*file.affixes, *file.loose_affixes) if x.label and x.gloss]
    yield from ((affix.label.replace("+", "-"), affix.gloss) for affix in affixes)
    yield from ((x.letters, dotted(x.gloss) or UNKNOWN) for x in file.stems)


def loose_morphemes(model: ModelData) -> list[Morpheme]:
    """The affixes and stems that no pattern has, and that are spelled as they are written."""
    if not model.grammar.text:
        return []
    file, normalize = model_file(model.grammar.text), model.lexicon.normalization
    inflecting = set(map(main_class, file.open_classes))
    found = [
        (x.letters, Kind.ROOT) for x in file.stems if main_class(x.word_class) not in inflecting
    ]
    labels = (affix.label for affix in file.loose_affixes if affix.label)
    found += [(x.strip("+"), Kind.SUFFIX if x[0] == "+" else Kind.PREFIX) for x in labels]
    spelled = (x for x in dict.fromkeys(found) if normalize(x[0]) == x[0] and is_splittable(x[0]))
    return [Morpheme(form, kind, form) for form, kind in spelled]
