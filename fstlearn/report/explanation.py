"""Why a word got its answer, and what to write to change it."""

import math
import re
from collections.abc import Iterator
from itertools import islice

from fstlearn.bindings import pynini
from fstlearn.errors import notice
from fstlearn.grammar.parser import model_file
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.model import ModelData
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.model.origins import ANALYSES, ROWS, origin_of
from fstlearn.rules.ruleset import Step
from fstlearn.runtime.analyzer import WordAnalyzer
from fstlearn.runtime.costs import BEHIND_GRAMMAR, COPY, GRAMMAR
from fstlearn.runtime.engine import encoded

WEIGHED_PATHS = 200
"""An analysis's probability is its share among so many of the archive's best paths."""
SHOWN_RIVALS = 4
"""So many other analyses are shown, and as many other readings."""
SHOWN_RELATIVES = 8
"""So many words with the same roots are shown."""

Line = tuple[str, ...]
"""A topic, and what there is to say of it."""


class Explanation:
    def __init__(self, analyzer: WordAnalyzer, model: ModelData | None, typed: str) -> None:
        """With no `model`, or with one that disagrees, it says what the archive alone can."""
        self._analyzer, self._analysis = analyzer, analyzer.analyze(typed)
        self._word = word = self._analysis.word
        if model and word in model.analyses and str(model.analyses[word]) != str(self._analysis):
            notice(f"the model no longer agrees with the archive on {word}: export it again")
            model = None
        self._model, self._readings = model, analyzer.readings(typed, SHOWN_RIVALS + 1)
        self._costs = _unlisted_costs(analyzer, word)

    def lines(self) -> Iterator[Line]:
        word, own, (best, *others) = self._word, str(self._analysis), self._readings
        least = min(self._costs.values(), default=0)
        odds = {text: math.exp(least - cost) for text, cost in self._costs.items()} or {own: 1}
        shares = {text: f"{odds.get(text, 0) / sum(odds.values()):.2f}" for text in (*odds, own)}
        rivals = [text for text in shares if text != own and float(shares[text])][:SHOWN_RIVALS]
        yield "analysis", own, shares[own], self._source()
        yield "reading", *str(best).split("\t"), self._source_of_reading()
        yield from (("rival analysis", text, shares[text]) for text in rivals)
        yield from (("rival reading", *str(reading).split("\t")) for reading in others)
        yield from self._spelling()
        if self._model:
            yield from self._support(self._model)
        other = word if own != word else next(iter(rivals), own)
        yield "to change the analysis", "--exceptions or --annotations", word, other
        lemma, tag, _ = next(iter(others), best)
        yield "to change the reading", "--table", lemma, word, tag

    def _source(self) -> str:
        model, word = self._model, self._word
        if model and (word in model.annotated or word in model.exceptions):
            kind = "analysis" if word in model.annotated else "exception"
            return f"your {kind}" + _in_file(model, ANALYSES, word)
        if word in self._analyzer:
            if not model:
                return "the list, a grammar or you: only the .model can tell"
            return "the grammar" if word in model.grammar.words else "the list"
        least = min(self._costs.values(), default=math.inf)
        if self._analyzer.archive.has("cells") and least < BEHIND_GRAMMAR:
            return "the grammar, for a word that is not listed"
        return "a guess, for a word that is not listed"

    def _source_of_reading(self) -> str:
        model, word = self._model, self._word
        if model and any(
            row[-2] == word for row in (*model.lexicon.inflections, *model.lexicon.tagged)
        ):
            return "your row" + _in_file(model, ROWS, word)
        return self._source()

    def _spelling(self) -> Iterator[Line]:
        """The rules that fired; or else the changes of spelling that were learned."""
        model, before, steps = self._model, self._analysis.underlying, list[Step]()
        for text in filter(None, (model.grammar.text, model.rules) if model else ()):
            steps = steps or model_file(text).rule_set().derivation(before, self._word)
        for rule, (after,) in steps:
            yield "rule", rule, f"{before} → {after}"
            before = after
        for piece in self._analysis.morphemes if not steps else ():
            if piece.form != piece.surface:
                yield "spelling", f"{piece} → {piece.surface or '∅'}"

    def _support(self, model: ModelData) -> Iterator[Line]:
        counts, stem = model.lexicon.parts, self._analysis.stem
        roots = {x.form for x in self._analysis if x.kind is Kind.ROOT}
        for line in model.grammar.text.split("\n"):
            if roots.intersection(_named_in(line)) or line.startswith(f"form {self._word} "):
                yield "statement", line.strip()
        kin = [x for x, own in model.analyses.items() if own.stem == stem and x != self._word]
        given = model.annotated | model.exceptions
        for word in islice(sorted(kin, key=lambda x: x not in given), SHOWN_RELATIVES):
            source = ["given" + _in_file(model, ANALYSES, word)] * (word in given)
            yield "relative", word, str(model.analyses[word]), str(counts.get(word, 0)), *source
        for piece in self._analysis.morphemes:
            if piece.kind is not Kind.ROOT:
                size = sum([_has(own, piece.form, piece.kind) for own in model.analyses.values()])
                yield "affix", str(piece), f"in {size:,} listed words"


def _unlisted_costs(analyzer: WordAnalyzer, word: str) -> dict[str, float]:
    """Each analysis that the word could have if it were not listed, the cheapest first. The lookup
    engine gives only an analysis's best path, which for a listed word's own is the list's."""
    fst = analyzer.archive.parsed("analyze", lambda x: pynini.Fst.read_from_string(x.serialize()))
    text = "".join([f"[{byte}]" for byte in encoded(word)]) if len(word) <= LONGEST_WORD else ""
    paths, found = (
        pynini.shortestpath(pynini.compose(text, fst), nshortest=WEIGHED_PATHS).paths(),
        [],
    )
    while not paths.done():
        labels = bytes(filter(None, paths.olabels()))
        found.append((float(paths.weight()), labels.decode(errors="replace")))
        paths.next()
    costs: dict[str, float] = {}
    for cost, analysis in sorted(x for x in found if GRAMMAR <= x[0] < COPY):
        costs.setdefault(analysis, cost)
    return costs


def _named_in(line: str) -> list[str]:
    """The stems of a `stem` line, or of what may be its continuation."""
    code = re.sub(r'"[^"]*"|;.*', "", line) if re.match(r"stem |\s", line) else ""
    return code.rpartition("=")[2].replace(",", " ").split()


def _has(analysis: Analysis, form: str, kind: Kind) -> bool:
    return any(piece[:2] == (form, kind) for piece in analysis)


def _in_file(model: ModelData, kind: str, word: str) -> str:
    return f" in {name}" if (name := origin_of(model.lexicon.origins, kind, word)) else ""
