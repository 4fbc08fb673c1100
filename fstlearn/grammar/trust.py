"""What the user has said of words and stems, as a factor for each link between the two."""

from collections.abc import Mapping, Sequence

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.grammar.derivations import without_bases
from fstlearn.grammar.entries import NO_CLASS, Entries
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.model.analysis import Analysis
from fstlearn.model.cells import STEM
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.tags import NO_TAG

GIVEN_STEM = 10.0
"""A stem that the user gave has this many times its usual claim to a word."""
AGREEING = 1e4
"""A link gains this factor for each thing that the user said of its word and it agrees with."""
DISAGREEING = 1e-30
"""A link that goes against the user's lemma or analysis keeps this share of its claim."""


class Trust:
    def __init__(
        self,
        relation: Relation,
        lexicon: Lexicon,
        words: Sequence[str],
        analyses: Mapping[str, Analysis],
        stems: Sequence[tuple[str, str]],
    ) -> None:
        """The `analyses`, and the `stems` with their classes, are the user's."""
        self._relation, self._lexicon, self._stems = relation, lexicon, stems
        self._numbers = numbers = {word: number for number, word in enumerate(words)}
        self._analyses = {numbers[word]: own for word, own in analyses.items() if word in numbers}

    def given_entries(self, entries: Entries, numbers: Mapping[str, int]) -> Bools:
        """Those of the given stems, which have these `numbers`; those of the irregular forms'
        lemmas; and those forms' own, so that no stem is made up for them."""
        file, normalize = self._relation.file, self._lexicon.normalization
        classes = {name: number for number, name in enumerate(file.classes)}
        stems = [(numbers.get(stem), classes[name]) for stem, name in self._stems]
        cited = [(self._numbers.get(normalize(x.word)), NO_CLASS) for x in file.forms]
        cited += [
            (self._numbers.get(normalize(form.lemma)), classes[name])
            for form in file.forms
            for name in file.meant(form.word_class)
        ]
        is_named = _among(entries.stem, entries.word_class, stems)
        return is_named | _among(entries.cited, entries.word_class, cited)

    def factors(
        self, entries: Entries, stems: Sequence[str], shapes: Sequence[str], is_given: Bools
    ) -> Floats:
        file, numbers, word = self._relation.file, self._numbers, entries.word
        closed = [
            number for number, name in enumerate(file.classes) if name not in file.open_classes
        ]
        # The stem of a closed class is a whole word, of which the user has said what it is.
        of_stem = np.where(np.isin(entries.word_class, closed), AGREEING, GIVEN_STEM)
        trust: Floats = np.where(is_given, of_stem, 1)[entries.entry]

        # A lemma that is not in the list agrees with any entry whose lemma is not.
        lemmas = [(numbers.get(y), numbers.get(x, -1)) for x, y, _ in self._lexicon.inflections]
        has_lemma = np.isin(word, [x for x, _ in lemmas if x is not None]) & ~entries.is_unfitted
        agrees = _among(word, entries.cited[entries.entry], lemmas)
        trust[has_lemma] *= np.where(agrees[has_lemma], AGREEING, DISAGREEING)
        trust[self._with_tags(entries, shapes)] *= AGREEING

        chosen = np.flatnonzero(np.isin(entries.candidates.word, list(self._analyses)))
        best = np.zeros(len(word))
        np.maximum.at(best, entries.link[chosen], self._by_analyses(entries, chosen, stems, shapes))
        trust[best > 0] *= best[best > 0]
        return trust

    def _with_tags(self, entries: Entries, shapes: Sequence[str]) -> Ints:
        """The links by which a word has its given tag."""
        relation, lexicon = self._relation, self._lexicon
        numbers = {shape: n for n, shape in enumerate(shapes)}
        wanted = [
            (
                self._numbers.get(word),
                numbers.get(relation.shape(x.word_class, x.labels)),
            )
            for word, tag in (*(row[1:] for row in lexicon.inflections), *lexicon.tagged)
            for x in (relation.cells.with_tag(tag, 0) if tag != NO_TAG else ())
        ]
        found: Ints = entries.link[
            _among(entries.candidates.word, entries.candidates.shape, wanted)
        ]
        return found

    def _by_analyses(
        self, entries: Entries, chosen: Ints, stems: Sequence[str], shapes: Sequence[str]
    ) -> list[float]:
        """For some candidates. Each affix must be one of the analysis's outer morphemes, by its
        label or by its letters."""
        relation, factors = self._relation, []
        word, stem, shape, applied, _ = (x.tolist() for x in entries.candidates.where(chosen))
        roots = (without_bases(stems[number]) for number in stem)
        parses = list(map(Parse, map(shapes.__getitem__, shape), roots, applied))
        for number, parse, text in zip(word, parses, relation.segmented(parses), strict=True):
            given, labels = self._analyses[number].morphemes, relation.shape_labels(parse.shape)
            at, pieces = labels.index(STEM.label), text.split()
            places = [*range(at), *range(at + 1 - len(labels), 0)]
            agrees = len(places) < len(given) and all(
                labels[n] == str(given[n]) or pieces[n:][:1] == [given[n].surface] for n in places
            )
            is_same = relation.analysis(parse) == str(Analysis(given))
            factors.append(AGREEING ** (len(places) + is_same) if agrees else DISAGREEING)
        return factors


def _among(first: Ints, second: Ints, pairs: Sequence[tuple[int | None, int | None]]) -> Bools:
    """Whether the two numbers at each place are one of the pairs."""
    keys = [(a << 32) + b for a, b in pairs if a is not None and b is not None]
    found: Bools = np.isin((first << 32) + second, keys)
    return found
