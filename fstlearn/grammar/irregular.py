"""The stems and forms that a grammar file lists. An irregular form shuts out the regular one."""

from fstlearn.grammar.answers import LEAST_CONFIDENCE, Answers
from fstlearn.grammar.inflecting import cells_of, parses, regular_forms
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.syntax import GivenForm
from fstlearn.model.analysis import Analysis, Kind, Morpheme, is_splittable
from fstlearn.model.lexemes import Lexemes, Reading
from fstlearn.model.normalization import Normalization

REGULAR_SHARE = 0.3
"""An irregular form's regular readings, such as the noun *saw*, keep this share of confidence."""


class Irregular:
    def __init__(self, relation: Relation, normalize: Normalization) -> None:
        self._relation, self._normalize = relation, normalize
        self.forms = list(map(self.normalized, relation.file.forms))
        self.words = {form.word for form in self.forms}
        self.cells = {(form.lemma, self.tag(form)) for form in self.forms}
        """The lemmas and tags that have no regular form."""

    def normalized(self, form: GivenForm) -> GivenForm:
        return form._replace(word=self._normalize(form.word), lemma=self._normalize(form.lemma))

    def tag(self, form: GivenForm) -> str:
        """With the features in the pattern's order, if any pattern has them."""
        return next((cell.tag for cell in cells_of(self._relation, form)), form.tag)

    def beside(self, found: Answers, regular: Lexemes) -> Answers:
        """With the irregular forms, which may also have some `regular` readings. A word whose
        likeliest reading is shut out is left to the learner."""
        lemmas, lexemes = {lemma for lemma, _ in self.cells}, dict(found.lexemes)
        for word, own in found.lexemes.items():
            if any(reading.lemma in lemmas for reading in own):
                lexemes[word] = self.allowed(own)
                if not lexemes[word] or lexemes[word][0].lemma != own[0].lemma:
                    del lexemes[word]
        analyses = {word: found.analyses[word] for word in lexemes}
        for word in dict.fromkeys(form.word for form in self.forms):
            forms = [form for form in self.forms if form.word == word]
            readings = {(form.lemma, self.tag(form)): 1.0 for form in forms}
            for lemma, tag, confidence in self.allowed(regular.get(word, ())):
                readings[lemma, tag] = round(confidence * REGULAR_SHARE, 2) or LEAST_CONFIDENCE
            lexemes[word] = tuple([Reading(*key, sure) for key, sure in readings.items()])
            analyses[word] = _analysis(forms[0])
        return Answers(analyses, lexemes)

    def allowed(self, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
        return tuple([reading for reading in readings if reading[:2] not in self.cells])

    def shut_out(self) -> set[str]:
        """The words that the patterns would put in the irregular forms' cells, such as *goed*."""
        relation, lemmas = self._relation, [form.lemma for form in self.forms]
        stems = given_stems(relation, self._normalize)
        return {
            word
            for form, own in zip(self.forms, parses(relation, lemmas, stems), strict=True)
            for word in regular_forms(relation, own, cells_of(relation, form))
            if word and self._normalize(word) == word and is_splittable(word)
        } - self.words


def _analysis(form: GivenForm) -> Analysis:
    """The lemma, and the features as a suffix that has no letters: *went* is `go +PST`."""
    suffix = Morpheme(".".join(form.features).replace("+", "_"), Kind.SUFFIX, "")
    is_inflected = bool(form.features) and form.word != form.lemma
    return Analysis([Morpheme(form.lemma, Kind.ROOT, form.word), *[suffix] * is_inflected])


def given_stems(relation: Relation, normalize: Normalization) -> list[tuple[str, str]]:
    """Each with a class that it may have."""
    return [
        (stem_letters(relation, normalize, stem.letters), name)
        for stem in relation.file.stems
        for name in relation.file.meant(stem.word_class)
    ]


def stem_letters(relation: Relation, normalize: Normalization, letters: str) -> str:
    """Normalized, but for archiphonemes. A first capital is taken for a name's or a noun's."""
    abstract = set(relation.stem_letters).difference(relation.written)
    if abstract.isdisjoint(letters[1:]):
        return normalize(letters)
    return "".join([a if a in abstract else normalize(a) for a in letters])
