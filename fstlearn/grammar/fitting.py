"""What a grammar says of a lexicon's words, and the stems behind that."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, islice

from fstlearn.automata.graph import Graph
from fstlearn.automata.rewriting import without_silent_loops
from fstlearn.automata.utf8 import searchable
from fstlearn.grammar.answers import Answers, answers
from fstlearn.grammar.choices import Choices
from fstlearn.grammar.irregular import Irregular, given_stems
from fstlearn.grammar.learning import Learner
from fstlearn.grammar.lexicon import WeightedLexicon
from fstlearn.grammar.parser import model_file
from fstlearn.grammar.relation import Relation, relation_for
from fstlearn.grammar.symbols import is_letter
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.grammar.views import Views
from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.cells import main_class
from fstlearn.model.lexemes import Lexemes
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.stems import Fitted, Stem
from fstlearn.model.symbols import BOUNDARY
from fstlearn.processes import cores
from fstlearn.runtime.engine import best_outputs

STUDIED_WORDS = 80_000
"""The stems are found in so many of the commonest words. The rest are read as unseen words are."""
LONGEST_WORD = 60
"""A word with more letters is left to the learner."""
READ_OFF_CONFIDENCE = 0.7
"""That is about how often an unseen word's likeliest parse is right."""
WORDS_IN_A_BATCH = 20_000
"""A thread reads so many words off the relation at a time."""


def fit_grammar(
    file: GrammarFile, lexicon: Lexicon, given: Mapping[str, Analysis]
) -> tuple[Fitted, Answers]:
    """`given` are the user's analyses."""
    relation, normalize = relation_for(file, lexicon), lexicon.normalization
    irregular, stems = Irregular(relation, normalize), given_stems(relation, normalize)
    counts = words_to_fit(relation, lexicon)
    told = (*given, *(word for row in lexicon.teaching for word in row[:2]))
    studied = {x: counts[x] for x in (*islice(counts, STUDIED_WORDS), *told) if x in counts}
    if not studied:
        return Fitted(file.text, _with_given([], stems)), irregular.beside(Answers({}, {}), {})
    fit = Learner(relation, lexicon, studied, given, stems).fit()
    choices = Choices(relation, fit, list(studied))
    fitted = Fitted(file.text, _with_given(choices.stems(), stems), tuple(choices.shapes()))
    found = choices.answers()
    if rest := [word for word in counts if word not in studied]:
        more = read_off(relation, fitted, rest)
        found = Answers(found.analyses | more.analyses, found.lexemes | more.lexemes)
    analyses, lexemes = irregular.beside(found, choices.regular_answers(irregular.words).lexemes)
    return fitted, Answers(analyses, _of_hyphenated(lexicon, lexemes) | lexemes)


def words_to_fit(relation: Relation, lexicon: Lexicon) -> dict[str, int]:
    """The parts, commonest first; and whole words with hyphens, if the grammar writes any."""
    counts = lexicon.parts
    if "-" in relation.alphabet:
        counts = counts | {x: n for x, n in lexicon.counts.items() if hyphen_parts(x)[1:]}
    return {
        word: count
        for word, count in counts.items()
        if len(word) <= LONGEST_WORD and (word.isalpha() or all(map(is_letter, word)))
    }


def _with_given(learned: Iterable[Stem], given: Sequence[tuple[str, str]]) -> tuple[Stem, ...]:
    """Class by class, those with the most words first. A given stem is there even with no word."""
    wanted = set(given)
    stems = [stem._replace(confidence=1.0) if stem[:2] in wanted else stem for stem in learned]
    found = {(x.morphemes, main_class(x.word_class)) for x in stems if x.confidence == 1}
    stems += [
        Stem(x, name) for x, name in dict.fromkeys(given) if (x, main_class(name)) not in found
    ]
    return tuple(sorted(stems, key=lambda stem: (stem.word_class, -stem.words)))


def _of_hyphenated(lexicon: Lexicon, lexemes: Lexemes) -> Lexemes:
    """A word with hyphens is read by its last part."""
    words = (x.rpartition("-") for x in lexicon.counts if "-" in x and hyphen_parts(x)[1:])
    return {
        f"{start}-{last}": tuple([x._replace(lemma=f"{start}-{x.lemma}") for x in lexemes[last]])
        for start, _, last in words
        if last in lexemes
    }


def read_off(relation: Relation, fitted: Fitted, words: Sequence[str]) -> Answers:
    """Each word by its cheapest path through the weighted relation, if it has any."""
    graph = Graph.from_fst(Views(relation).whole(WeightedLexicon(relation, fitted).graph()))
    graph = graph.relabeled("input", relation.featureless | {BOUNDARY: " "})
    graph = without_silent_loops(graph.relabeled("output", {BOUNDARY: ""}).inverted())
    search = partial(
        best_outputs, searchable(graph.bypassed().minimized().bypassed(), relation.named)
    )
    batches = (words[n : n + WORDS_IN_A_BATCH] for n in range(0, len(words), WORDS_IN_A_BATCH))
    with ThreadPoolExecutor(cores()) as pool:  # The kernel searches without the GIL.
        paths = list(zip(words, chain.from_iterable(pool.map(search, batches)), strict=True))
    found = {word: relation.parse(lexical) for word, lexical in paths if lexical != word}
    known = {relation.stem(stem.morphemes) for stem in fitted.stems}
    shut = {relation.shape(*x[:2]) for x in fitted.shapes if not x.takes_new_stems}
    found = {word: x for word, x in found.items() if x.shape not in shut or x.stem in known}
    return answers(relation, list(found), list(found.values()), [READ_OFF_CONFIDENCE] * len(found))


def model_relation(model: ModelData) -> Relation:
    stems = (stem.morphemes for stem in model.grammar.stems if stem.confidence == 1)
    roots = (piece for stem in stems for piece in stem.split(" ") if "+" not in piece)
    return relation_for(model_file(model.grammar.text), model.lexicon, roots)
