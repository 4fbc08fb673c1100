"""A model's words, each as a stem between affixes that have names."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeVar

from fstlearn.grammar.writing import feature
from fstlearn.model.analysis import Kind, Morpheme
from fstlearn.model.cells import STEM, Affix, tag_parts
from fstlearn.model.glossed import UNKNOWN, bare, is_lexical, is_prefix, is_suffix
from fstlearn.model.model import ModelData
from fstlearn.model.orthography import Orthography, surfaces
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.inflections import inflecting_affixes

MOST_WORDS = 60_000
"""So many of the commonest words are looked at, beside those of glossed texts."""
LEAST_WORDS_FOR_DERIVATION = 12_000
"""The lemmas of a shorter list are too unsure to tell derivation from inflection."""
LEAST_TAGGED_WORDS = 4
"""Tags name an affix once so many tagged words have it."""
FEATURE_SHARE = 0.75
"""An affix has a feature if this share of its tagged words do."""
FEATURE_RATIO = 1.5
"""The feature must also be so many times commoner in those than in their whole class."""
LEAST_HOST_SHARE = 0.2
"""A grammatical morpheme is a stem if it bears affixes in this share of its tokens."""

Key = TypeVar("Key", bound=Hashable)


class Piece(NamedTuple):
    form: str
    kind: Kind
    surface: str
    features: tuple[str, ...]
    """A root's one feature is its gloss."""
    derives: bool = False
    """Whether it belongs to a derived stem, as a derivational affix or as a further root."""

    @property
    def affix(self) -> Affix:
        label = str(Morpheme(self.form, self.kind, ""))
        return STEM if self.kind is Kind.ROOT else Affix(label, self.features)


class Example(NamedTuple):
    word: str
    tokens: int
    pieces: tuple[Piece, ...]
    word_class: str
    """The first part of its tag, if it has one."""
    is_glossed: bool = False

    @property
    def root(self) -> Piece:
        return next(x for x in self.pieces if x.kind is Kind.ROOT and not x.derives)

    @property
    def stem(self) -> tuple[str, ...]:
        """The forms of its morphemes."""
        return tuple([x.form for x in self.pieces if x.derives or x.kind is Kind.ROOT])

    @property
    def inflections(self) -> tuple[Affix, ...]:
        return self.side(Kind.PREFIX) + self.side(Kind.SUFFIX)

    def side(self, kind: Kind) -> tuple[Affix, ...]:
        return tuple(
            [piece.affix for piece in self.pieces if piece.kind is kind and not piece.derives]
        )

    def gloss_of(self, root: str) -> str:
        return next("".join(x.features) for x in self.pieces if x[:2] == (root, Kind.ROOT))

    def __str__(self) -> str:
        return "-".join([piece.surface for piece in self.pieces if piece.surface])


def grouped(
    words: Iterable[Example], keys: Callable[[Example], Iterable[Key]]
) -> dict[Key, list[Example]]:
    """Each word stands under all its keys. The largest group is first."""
    found = defaultdict[Key, list[Example]](list)
    for word in words:
        for key in dict.fromkeys(keys(word)):
            found[key].append(word)
    return dict(sorted(found.items(), key=lambda item: -len(item[1])))


def examples(model: ModelData) -> list[Example]:
    """The commonest first. A word has one for each way in which it was glossed."""
    glossed = list(_glossed(model))
    words = {example.word for example in glossed}
    found = (x for x in (*glossed, *_learned(model)) if x.is_glossed or x.word not in words)
    fitting = (x for x in found if _is_letters(x.word.replace("-", ""), model))
    fitting = (x for x in fitting if all(_is_letters(y.form, model) for y in x.pieces))
    return sorted(_with_true_roots(list(fitting)), key=lambda example: -example.tokens)


def _with_true_roots(words: list[Example]) -> Iterator[Example]:
    """A glossed word may have only grammatical morphemes, one of which was taken for its root. If
    that one is mostly an affix or a word, it would make a stem that fits in countless others."""
    hosts, tokens = Counter[str](), Counter[str]()
    for word in (word for word in words if word.is_glossed):
        tokens.update({piece.form: word.tokens for piece in word.pieces})
        hosts[word.root.form] += word.tokens * bool(word.inflections)
    for word in words:
        form, _, _, gloss, _ = word.root
        is_doubtful = word.is_glossed and word.inflections and not any(map(is_lexical, gloss))
        if not is_doubtful or hosts[form] >= LEAST_HOST_SHARE * tokens[form]:
            yield word


def _is_letters(text: str, model: ModelData) -> bool:
    letters = "'" + model.lexicon.normalization.letters
    return bool(text) and all(unicodedata.category(x)[0] in "LM" or x in letters for x in text)


def _glossed(model: ModelData) -> Iterator[Example]:
    """Of two roots, the second stands as a suffix. A morpheme with no letters is left out."""
    spelling, normalize = Orthography.of(model.lexicon), model.lexicon.normalization
    words = (word for phrase in model.lexicon.phrases for word in phrase.words if word.morphs)
    for (word, morphs), tokens in Counter((spelling.key(x), y) for x, y in words).items():
        keys = tuple([spelling.morpheme_key(form) for form, _ in morphs])
        is_affix = [is_prefix(form) or is_suffix(form) for form, _ in morphs]
        root, pieces = is_affix.index(False) if False in is_affix else 0, []
        for n, (key, surface) in enumerate(zip(keys, surfaces(word, keys), strict=True)):
            gloss = bare(morphs[n].gloss).replace(UNKNOWN, "")
            if n == root:
                pieces.append(Piece(key, Kind.ROOT, surface, (gloss,) * bool(gloss)))
            elif surface:
                kind = Kind.PREFIX if n < root else Kind.SUFFIX
                pieces.append(Piece(key, kind, surface, (feature(gloss or key.upper()),)))
        readings = model.readings(normalize(word))
        yield Example(word, tokens, tuple(pieces), _class_of(readings[0].tag), True)


def _class_of(tag: str) -> str:
    name = re.sub(r"\W", "_", tag_parts(tag)[0]) if tag != NO_TAG else ""
    return name if name[:1].isalpha() else ""


def _learned(model: ModelData) -> Iterator[Example]:
    """An affix is named by its commonest gloss, by its words' tags, or else by its own letters.
    One that has a label for a form, such as +PAST, is written as it is spelled."""
    words = list(islice(model.lexicon.parts, MOST_WORDS))
    tags = {x: tag for x in words if (tag := model.readings(x)[0].tag) != NO_TAG}
    features, spelling = _tagged_features(model, tags), Orthography.of(model.lexicon)
    glosses = {
        (spelling.morpheme_key(x.form), is_prefix(x.form), is_suffix(x.form)): x.gloss
        for x in sorted(model.morphemes, key=lambda sense: sense.tokens)
        if x.gloss != UNKNOWN
    }
    inflections = inflecting_affixes(model) | _lost_by_lemmas(model, words)
    has_derivation = len(words) >= LEAST_WORDS_FOR_DERIVATION
    for word in words:
        morphemes, name = model.analysis(word).morphemes, _class_of(tags.get(word, NO_TAG))
        roots = [n for n, morpheme in enumerate(morphemes) if morpheme.kind is Kind.ROOT]
        root, pieces = max(roots, key=lambda n: len(morphemes[n].form), default=0), []
        inner = [n for n, x in enumerate(morphemes) if str(x) not in inflections]
        inner = inner if has_derivation and inner else [root]
        for n, (form, kind, surface) in enumerate(morphemes):
            derives = inner[0] <= n <= inner[-1] and n != root
            if kind is Kind.ROOT and n != root and not derives:
                kind = Kind.PREFIX if n < root else Kind.SUFFIX
            gloss = glosses.get((form, n < root, n > root), "")
            named = features.get((name, str(morphemes[n]))) or (feature(form.upper()),)
            own = (
                (gloss,) * bool(gloss)
                if kind is Kind.ROOT
                else (feature(gloss),)
                if gloss
                else named
            )
            pieces.append(
                Piece(form if form == form.lower() else surface, kind, surface, own, derives)
            )
        if roots and "".join([piece.surface for piece in pieces]) == word:
            yield Example(word, model.lexicon.parts[word], tuple(pieces), name)


def _lost_by_lemmas(model: ModelData, words: list[str]) -> set[str]:
    """The affixes that most of their words' lemmas lack."""
    margins = Counter[str]()
    for word in words:
        kept = model.analysis(model.lemma(word)).labels
        for label in (str(x) for x in model.analysis(word) if x.kind is not Kind.ROOT):
            margins[label] += -1 if label in kept else 1
    return set(+margins)


def _tagged_features(
    model: ModelData, tags: dict[str, str]
) -> dict[tuple[str, str], tuple[str, ...]]:
    """By class and label."""
    seen = defaultdict[tuple[str, str], Counter[str]](Counter)
    for word, tag in tags.items():
        for label in dict.fromkeys(("", *model.analysis(word).labels)):
            seen[_class_of(tag), label].update(["", *tag_parts(tag)[1:]])

    def share(name: str, label: str, part: str) -> float:
        return seen[name, label][part] / seen[name, label][""]

    return {
        (name, label): tuple(
            [
                "=".join(map(feature, part.split("=")))
                for part in own
                if share(name, label, part)
                >= max(FEATURE_SHARE, FEATURE_RATIO * share(name, "", part))
            ]
        )
        for (name, label), own in seen.items()
        if own[""] >= LEAST_TAGGED_WORDS
    }
