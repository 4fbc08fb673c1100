"""A grammar's own tests, and how much of a list it covers."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from fstlearn.errors import nearest
from fstlearn.grammar.fitting import fit_grammar
from fstlearn.grammar.inflecting import cells_of, parses, regular_forms
from fstlearn.grammar.irregular import Irregular, given_stems
from fstlearn.grammar.relation import relation_for
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.normalization import Normalization
from fstlearn.model.stems import Fitted
from fstlearn.rules.ruleset import SHOWN_FORMS

SHOWN = 20
"""So many uncovered words are named, and as many missing affixes."""
LEAST_WORDS = 10
"""An affix of the learner's is missing if the grammar leaves it in the roots of so many words."""
LEAST_UNCUT_SHARE = 0.5
"""Those must also be this share of all its words."""


class Coverage(NamedTuple):
    """A word is covered if the grammar lists it, cuts it, or has other forms of its stem. Merely
    being a bare stem would cover anything."""

    words: float
    tokens: float
    """These two are shares."""
    uncovered: list[str]
    """The commonest words that are not."""
    unused: list[str]
    """The grammar's affixes that no word has."""
    missing: list[tuple[str, int, str]]
    """The learner's affixes that the grammar lacks, each with its words and the commonest."""


class GrammarCheck(NamedTuple):
    passed: int
    failures: list[str]
    coverage: Coverage | None


def run_tests(file: GrammarFile, normalize: Normalization) -> tuple[int, list[str]]:
    """How many pass, and a line for each that does not. The rules' own tests are among them."""
    tries_rules = file.rules.examples or not file.classes
    failures = file.rule_set().check(exactly=not file.words).failures if tries_rules else []
    failures += _failures(file, normalize) if file.classes else ()
    return len(file.rules.examples) + len(file.tests) - len(failures), failures


def _failures(file: GrammarFile, normalize: Normalization) -> Iterator[str]:
    words = [normalize(x) for test in (*file.tests, *file.forms) for x in (test.word, test.lemma)]
    relation = relation_for(file, Lexicon(dict.fromkeys(words, 1), normalize))
    irregular, stems = Irregular(relation, normalize), given_stems(relation, normalize)
    tests = list(map(irregular.normalized, file.tests))
    lemmas = parses(relation, [test.lemma for test in tests], stems)
    read = parses(relation, [test.word for test in tests], stems)
    for test, lemma, own in zip(tests, lemmas, read, strict=True):
        place, tag = f"{file.rules.name}:{test.line}", irregular.tag(test)
        listed = {
            x.word for x in irregular.forms if (x.lemma, irregular.tag(x)) == (test.lemma, tag)
        }
        cells = cells_of(relation, test)
        forms = sorted(listed or regular_forms(relation, lemma, cells))
        if not (listed or cells):
            known = sorted(relation.cells.features)
            hints = [
                f"; nearest to {x}: {nearest(x, known)}" for x in test.features if x not in known
            ]
            yield f"{place}: no pattern has the tag {tag}{''.join(hints[:1])}"
        elif not forms:
            yield f"{place}: {test.lemma} is not cited as a lemma of {test.word_class} is"
        elif test.word not in forms:
            gives = ", ".join(forms[:SHOWN_FORMS]) + " and more" * (len(forms) > SHOWN_FORMS)
            yield f"{place}: {test.lemma} {tag} gives {gives}, not {test.word}"
        elif not listed and test.lemma not in relation.lemmas(
            x for x in own if tag in relation.tags(x.shape)
        ):
            yield f"{place}: {test.word} is generated, but is not read as {test.lemma} {tag}"


def coverage(file: GrammarFile, lexicon: Lexicon, learned: Mapping[str, Analysis]) -> Coverage:
    """`learned` are the cuts that the learner makes without a grammar."""
    if not file.classes:
        return fitted_coverage(file, lexicon, Fitted(), {}, learned)
    fitted, (ruled, _) = fit_grammar(file, lexicon, {})
    return fitted_coverage(file, lexicon, fitted, ruled, learned)


def fitted_coverage(
    file: GrammarFile,
    lexicon: Lexicon,
    fitted: Fitted,
    ruled: Mapping[str, Analysis],
    learned: Mapping[str, Analysis],
) -> Coverage:
    """`ruled` are the analyses of the words that the grammar fits."""
    counts = lexicon.parts
    shown = {stem.morphemes for stem in fitted.stems if stem.words > 1 or stem.confidence == 1}
    shown |= {lexicon.normalization(form.word) for form in file.forms}
    covered = {x for x in counts if x in ruled and (x in shown or str(ruled[x]) != x)}
    used = {label for word in covered for label in ruled[word].labels}
    labels = dict.fromkeys(affix.label for affix in file.affixes if affix.label)
    named = {*labels, *file.never, *(affix.label for affix in file.loose_affixes)}
    return Coverage(
        len(covered) / max(len(counts), 1),
        sum(map(counts.__getitem__, covered)) / max(sum(counts.values()), 1),
        list(islice((word for word in counts if word not in covered), SHOWN)),
        [label for label in labels if label not in used],
        list(islice(_missing(learned, ruled, named), SHOWN)),
    )


def _missing(
    learned: Mapping[str, Analysis], ruled: Mapping[str, Analysis], named: Container[str]
) -> Iterator[tuple[str, int, str]]:
    """An affix is judged by where it stands, since the two may write it differently."""
    words, uncut, examples = Counter[str](), Counter[str](), dict[str, str]()
    for word, analysis in learned.items():
        own = ruled.get(word) or Analysis.whole(word)
        roots = [x for x, y in zip(own.spans, own.morphemes, strict=True) if y.kind is Kind.ROOT]
        for (start, end), piece in zip(analysis.spans, analysis.morphemes, strict=True):
            if piece.kind is not Kind.ROOT and (label := str(piece)) not in named:
                words[label] += 1
                if any(a <= start and end <= b and end - start < b - a for a, b in roots):
                    uncut[label] += 1
                    examples.setdefault(label, word)
    for label, count in uncut.most_common():
        if count >= max(LEAST_WORDS, LEAST_UNCUT_SHARE * words[label]):
            yield label, count, examples[label]
