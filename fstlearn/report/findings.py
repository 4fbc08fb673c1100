"""What only the report shows. It takes the compiled grammar to find these."""

import math
from collections import Counter
from itertools import islice
from typing import NamedTuple

from fstlearn.automata.utf8 import searchable
from fstlearn.grammar.check import fitted_coverage
from fstlearn.grammar.parser import model_file
from fstlearn.lexemes.suggest import words_to_annotate
from fstlearn.model.analysis import Kind
from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Form
from fstlearn.model.transform import SAMPLES
from fstlearn.morphotactics.cascade import Cascade
from fstlearn.morphotactics.grammar import model_grammar
from fstlearn.morphotactics.sides import analysis_side
from fstlearn.report.tables import Row, Table
from fstlearn.wholeword.forms import known_forms
from fstlearn.wholeword.generalization import Generalization

COVERAGE = "Coverage of the grammar"
_PLOTTED = 24
"""So many affixes are plotted."""
_FREQUENT = 3000
"""Doubtful analyses are sought among so many of the commonest words."""
_DOUBTS = 100
"""So many of them are shown."""
_SUGGESTED = 50
"""So many words are suggested for annotation."""
_UNSEEN = 300
"""So many missing words are shown."""


class Share(NamedTuple):
    affix: str
    words: float
    """The share of the lexicon that has this affix."""
    added: float
    """The share that has it, and none of those before it."""


class Findings(NamedTuple):
    shares: list[Share]
    tables: list[Table]
    annotations: str
    """The words most worth annotating, as an annotations file."""


def find(known: Generalization) -> Findings:
    model = known.model
    rules = known.ruled.rules
    doubts, suggested = _doubts(model), _suggested(model)
    tables = [_firings(model, rules)] if rules else []
    tables += _coverage(model) if model.grammar.words else ()
    annotations = "".join(f"{word}\t{analysis}\n" for word, _, analysis in suggested.rows)
    return Findings(
        _shares(model),
        [*tables, _unseen(known_forms(known).missing), doubts, suggested],
        annotations,
    )


def _shares(model: ModelData) -> list[Share]:
    kinds = (Kind.PREFIX, Kind.SUFFIX)
    having = Counter(
        frozenset([p[:2] for p in a if p.kind in kinds]) for a in model.analyses.values()
    )
    totals: Counter[tuple[str, Kind]] = Counter()
    for affixes, count in having.items():
        totals.update(dict.fromkeys(affixes, count))
    size, shares = len(model.analyses), []
    for (form, kind), total in sorted(totals.items(), key=lambda item: (-item[1], item[0]))[
        :_PLOTTED
    ]:
        added = sum(having.pop(affixes) for affixes in list(having) if (form, kind) in affixes)
        shares.append(
            Share(f"+{form}" if kind is Kind.SUFFIX else f"{form}+", total / size, added / size)
        )
    return shares


def _firings(model: ModelData, rules: Cascade) -> Table:
    obeying = [model.analyses[word] for word in rules.obeyed_by(model.analyses)]
    rows: list[Row] = [
        (name, len(words), " ".join(words[:SAMPLES])) for name, words in rules.firings(obeying)
    ]
    note = f"Of {len(model.analyses):,} words, {len(obeying):,} are spelled as the rules say."
    return Table("Rewrite rules", note, ("rule", "words changed", "examples"), rows)


def _coverage(model: ModelData) -> list[Table]:
    ruled = {word: model.analysis(word) for word in model.grammar.words}
    file, counts = model_file(model.grammar.text), model.lexicon.parts
    found = fitted_coverage(file, model.lexicon, model.grammar, ruled, model.analyses)
    note = f"The grammar covers {found.words:.1%} of the words, and {found.tokens:.1%} of the text."
    note += " Below are the commonest words that it does not." * bool(found.uncovered)
    note += f" No word has {' '.join(found.unused)}." * bool(found.unused)
    rows: list[Row] = [(word, counts[word], str(model.analysis(word))) for word in found.uncovered]
    lacking = "The learner finds these in words that the grammar does not fit."
    return [
        Table(COVERAGE, note, ("word", "count", "analysis"), rows),
        Table(
            "Affixes that the grammar lacks", lacking, ("affix", "words", "word"), [*found.missing]
        ),
    ]


def _unseen(missing: list[Form]) -> Table:
    first = {found.form: found for found in reversed(missing)}
    best = islice((found for found in missing if first[found.form] is found), _UNSEEN)
    rows: list[Row] = [(f.form, f.base, f.tag, round(f.confidence, 2)) for f in best]
    note = "Words that the lexicon lacks but its patterns predict."
    return Table("Likeliest unseen words", note, ("word", "from", "tag", "confidence"), rows)


def _doubts(model: ModelData) -> Table:
    grammar = model_grammar(model)
    machine = searchable(analysis_side(grammar.graph), grammar.alphabet)
    doubts = []
    for word, analysis in islice(model.analyses.items(), _FREQUENT):
        odds = {text.decode(): math.exp(-cost) for text, cost in machine.nbest(word.encode(), 4)}
        own = odds.pop(str(analysis), 0)
        if sum(odds.values()) and word not in model.annotated:
            certainty = round(own / (own + sum(odds.values())), 2)
            doubts.append(
                (word, model.lexicon.parts.get(word, 0), str(analysis), next(iter(odds)), certainty)
            )
    rows: list[Row] = list(sorted(doubts, key=lambda row: row[-1])[:_DOUBTS])
    note = "Frequent words whose analysis the grammar finds least likely beside the alternatives."
    return Table(
        "Least certain analyses",
        note,
        ("word", "count", "analysis", "alternative", "certainty"),
        rows,
    )


def _suggested(model: ModelData) -> Table:
    words = islice(words_to_annotate(model), _SUGGESTED)
    rows: list[Row] = [(w, model.lexicon.counts[w], str(model.analysis(w))) for w in words]
    note = "Their morphs are in many other words, and in few that you have analyzed."
    return Table("Worth annotating next", note, ("word", "count", "analysis"), rows)
