"""From a lemma and a cell to its forms by the grammar alone, with no list to choose among them."""

from collections.abc import Sequence
from itertools import combinations

from fstlearn.grammar.candidates import Finder
from fstlearn.grammar.entries import MOST_RULES
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.syntax import GivenForm
from fstlearn.model.cells import Cell, main_class


def parses(
    relation: Relation, words: Sequence[str], stems: Sequence[tuple[str, str]]
) -> list[list[Parse]]:
    """All that each word has, with these stems and classes or with any others. A parse stands once
    for each choice of the optional rules that the word does not show."""
    finder, found = Finder(relation, words), [list[Parse]() for _ in words]
    columns = [column.tolist() for column in finder.plain(stems)]
    names, shapes = list(finder.stems), list(finder.shapes)
    for word, stem, shape, applied, resisted in zip(*columns, strict=True):
        free = [1 << n for n in range(len(relation.optional)) if not (applied | resisted) >> n & 1]
        choices = (sum(x) for size in range(MOST_RULES + 1) for x in combinations(free, size))
        found[word] += [Parse(shapes[shape], names[stem], applied + rules) for rules in choices]
    return found


def cells_of(relation: Relation, form: GivenForm) -> list[Cell]:
    """Those with just these features. A name without a dot stands for its inflection classes."""
    cells = relation.cells.with_tag(form.tag, 0)
    return [x for x in cells if form.word_class in (x.word_class, main_class(x.word_class))]


def regular_forms(relation: Relation, lemma: Sequence[Parse], cells: Sequence[Cell]) -> set[str]:
    """What the patterns and rules make of a lemma that has these parses."""
    shapes = {relation.shape(cell.word_class, cell.labels) for cell in cells}
    cited = [(shape, relation.cited[relation.class_of(shape)]) for shape in sorted(shapes)]
    forms = (x._replace(shape=shape) for shape, own in cited for x in lemma if x.shape == own)
    return set(relation.words(forms))
