"""The parts of an archive whose model has a grammar.

Each key has the listed words, then the grammar's relation, and then, at a far higher cost, what the
learner has generalized from the words that the grammar left to it.
"""

from collections.abc import Callable
from functools import cached_property

from fstlearn.compile.grammar import GrammarKeys
from fstlearn.context.training.tagger import ReaderWithout
from fstlearn.grammar.fitting import model_relation
from fstlearn.grammar.irregular import Irregular, stem_letters
from fstlearn.grammar.lexicon import WeightedLexicon
from fstlearn.grammar.missing import missing_forms
from fstlearn.grammar.rest import learner_model
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexemes import Reading, untagged
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.strategy import Form
from fstlearn.runtime.engine import Machine, load_machine
from fstlearn.runtime.grammar import GrammarFacts
from fstlearn.runtime.readings import grammar_readings
from fstlearn.wholeword.forms import KnownForms


class WithGrammar:
    def __init__(self, model: ModelData) -> None:
        relation = self._relation = model_relation(model)
        self._lexicon = WeightedLexicon(relation, model.grammar)
        self._irregular = Irregular(relation, model.lexicon.normalization)
        self.keys = GrammarKeys(self._lexicon)
        self.rest = learner_model(model, not self._lexicon.frames.fits_any_word())
        """The model that the learner's part of each key is made from."""
        shut_out = sorted(self._irregular.shut_out().difference(model.words))
        self.listed = copy_as(
            ModelData,
            model,
            analyses=model.analyses | {word: Analysis.whole(word) for word in shut_out},
            lexemes=model.lexemes | {word: untagged(word) for word in shut_out},
        )
        """The model with the words that irregular forms shut out, so that nothing reads them."""

    def irregular_forms(self) -> list[Form]:
        """Those that the model still reads as the grammar file does."""
        forms = ((x.lemma, x.word, self._irregular.tag(x)) for x in self._irregular.forms)
        return [
            Form(lemma, word, tag, 1.0, word in self.listed.lexicon.counts)
            for lemma, word, tag in dict.fromkeys(forms)
            if (lemma, tag) in (reading[:2] for reading in self.listed.readings(word))
        ]

    def with_forms(self, forms: KnownForms) -> KnownForms:
        """With the irregular forms, and those that the list lacks."""
        model, irregular = self.listed, self.irregular_forms()
        missing = missing_forms(
            self._relation, model.grammar, self._lexicon.endings, model.analyses
        )
        missing = [
            found for found in missing if (found.base, found.tag) not in self._irregular.cells
        ]
        missing += [found for found in forms.missing if found.form not in model.analyses]
        return forms._replace(
            listed=forms.listed + irregular,
            missing=sorted(missing, key=lambda found: -found.confidence),
            tags=forms.tags | {found.tag for found in irregular},
        )

    def reading_too(self, without: ReaderWithout) -> ReaderWithout:
        """The tagger weighs the grammar's readings of a word beside the learner's."""

        def reader(unseen: set[str]) -> Callable[[str], list[Reading]]:
            guess = without(unseen)
            return lambda word: grammar_readings(self._parser, word) + guess(word)

        return reader

    @cached_property
    def _parser(self) -> Machine:
        return load_machine(self.keys.in_bytes(self.keys.parses()).stored())

    def facts(self) -> GrammarFacts:
        relation, normalize = self._relation, self.listed.lexicon.normalization
        file = relation.file
        glosses = {
            x.label: x.gloss
            for x in (*file.affixes[::-1], *file.loose_affixes)
            if x.label and x.gloss
        }
        glosses |= {
            stem_letters(relation, normalize, x.letters): x.gloss
            for x in file.stems[::-1]
            if x.gloss
        }
        tags = dict.fromkeys([*self.keys.tags, *(found.tag for found in self.irregular_forms())])
        return GrammarFacts(
            relation.cells, list(tags), glosses, sorted(set(relation.labels.values()))
        )
