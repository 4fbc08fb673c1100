"""From a Lexicon to a model, in three stages that each run once.

1. Cut: a learner analyzes the words, and any rules and annotations correct that.
2. Group: each word gets its lemma and its tags (lexemes/), which correct its cuts in turn.
3. Generalize: strategies are learned from the analyses and the lexemes (wholeword/).

A grammar file's stems are found before all that (grammar/). The stages get the words it leaves.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any, TypeVar

from fstlearn.errors import FstlearnError, notice
from fstlearn.grammar.answers import Answers
from fstlearn.grammar.fitting import fit_grammar
from fstlearn.grammar.parser import model_file
from fstlearn.grammar.rest import learner_model, unfitted
from fstlearn.grammar.senses import known_senses
from fstlearn.grammar.syntax import GrammarFile
from fstlearn.learn.annotations import annotate
from fstlearn.learn.conventions import mark_affixes
from fstlearn.learn.corrections import with_exceptions
from fstlearn.learn.greedy import GreedySettings, learn_greedy
from fstlearn.learn.guiding import (
    hinted_analyses,
    with_stated_parts,
    with_whole_stems,
    without_affixes,
)
from fstlearn.learn.kinds import settle_kinds
from fstlearn.learn.merging import with_grammar
from fstlearn.learn.paradigms import ParadigmSettings, learn_paradigms
from fstlearn.learn.result import Learned
from fstlearn.learn.underlying import RefineSettings, refine, start_from
from fstlearn.learn.underlying.obeying import obeying, tell_of_contradictions
from fstlearn.learn.weighted import WeightedSettings, learn_weighted
from fstlearn.lexemes import with_lexemes
from fstlearn.lexemes.given import merged
from fstlearn.model.given import Given
from fstlearn.model.lexemes import Lexemes, Reading
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData, copy_as
from fstlearn.model.origins import ANALYSES, origins
from fstlearn.model.stems import Fitted
from fstlearn.model.tags import NO_TAG
from fstlearn.morphotactics.cascade import cascade_for
from fstlearn.morphotactics.vowels import find_vowels
from fstlearn.processes import WORTH_FORKING, on_another_core
from fstlearn.progress import Progress
from fstlearn.rules.ruleset import RuleSet
from fstlearn.wholeword.inflections import inflecting_affixes
from fstlearn.wholeword.learning import affix_strategies, draft_generator, with_tag_strategies
from fstlearn.wholeword.settings import StrategySettings, strategy_settings

LEARNERS: dict[str, tuple[Callable[[Lexicon, Any, Progress], Learned], type]] = {
    "weighted": (learn_weighted, WeightedSettings),
    "greedy": (learn_greedy, GreedySettings),
    "paradigms": (learn_paradigms, ParadigmSettings),
}
THIN = 1000
"""With fewer words than this, only the commonest affixes can be found."""

LEAST_ROWS_TO_FORK = 500
"""The paradigms of fewer rows are filled faster in the same process."""
T = TypeVar("T")


def pick(kind: type[T], settings: Iterable[object]) -> T:
    """The settings of this kind that were given, or else the defaults."""
    return next((given for given in settings if isinstance(given, kind)), None) or kind()


def learn_model(
    lexicon: Lexicon,
    method: str,
    settings: Sequence[object],
    *,
    rules: RuleSet | None,
    refining: bool,
    start: Mapping[str, Sequence[str]] | None,
    given: Mapping[str, Given],
    progress: Progress,
    grammar: GrammarFile | None = None,
    exceptions: Mapping[str, Given] | None = None,
) -> ModelData:
    if method not in LEARNERS:
        raise FstlearnError(f"the method is one of {', '.join(LEARNERS)}, not {method!r}")
    learner, kind = LEARNERS[method]
    for unused in settings:
        if not isinstance(unused, kind | RefineSettings | StrategySettings):
            raise FstlearnError(f"{type(unused).__name__} are not settings of the {method} method")
    if grammar and grammar.loose_affixes and (method != "weighted" or start):
        notice(f"{grammar.rules.name}: only the weighted method heeds affix lines", warning=True)
    files = {word: own.file for word, own in {**given, **(exceptions or {})}.items()}
    lexicon = merged(lexicon)
    if files:
        lexicon = replace(lexicon, origins=lexicon.origins + origins(ANALYSES, files))
    if given:
        lexicon = replace(lexicon, counts=dict.fromkeys(given, 1) | lexicon.counts)
    whole, fit = lexicon, None
    if grammar and grammar.classes:
        progress("finding stems")
        fit = fit_grammar(grammar, lexicon, {word: own.analysis for word, own in given.items()})
        read = fit[1].lexemes
        lexicon = lexicon if given or start else unfitted(lexicon, read, lambda x: read[x][0].lemma)
    elif len(lexicon.counts) < THIN:
        size = len(lexicon.counts)
        notice(f"the data is thin: {size} words show only the commonest affixes", warning=True)
    own: Any = pick(kind, settings)
    if not lexicon.parts:
        learned = Learned({})
    elif start is not None:
        learned = Learned(start_from(start, lexicon, pick(RefineSettings, settings)))
    else:
        hints = hinted_analyses(grammar, lexicon) if grammar and grammar.loose_affixes else {}
        taught = (
            partial(learn_weighted, given=given, hints=hints) if method == "weighted" else learner
        )
        learned = taught(lexicon, own, progress)
    recorded = {"method": "start"} if start else {"method": method} | _recorded(method, own)
    model = ModelData(
        lexicon,
        learned.analyses,
        settings=recorded,
        transforms=learned.transforms,
        paradigms=learned.paradigms,
        morphemes=known_senses(lexicon, grammar),
        grammar=Fitted(grammar.text if grammar else ""),
    )
    model = complete(model, settings, rules, refining or start is not None, given, progress, {})
    model = with_grammar(model, whole, *fit) if fit else model
    return with_exceptions(model, mark_affixes(exceptions, model.analyses)) if exceptions else model


def complete(
    model: ModelData,
    settings: Sequence[object],
    rules: RuleSet | None,
    refining: bool,
    given: Mapping[str, Given],
    progress: Progress,
    edits: Lexemes,
) -> ModelData:
    """All that follows the learner, which new rules can also redo for a saved model."""
    lexicon, analyses, recorded = model.lexicon, model.analyses, dict(model.settings)
    cascade = cascade_for(rules, lexicon.counts) if rules else None
    if (rules or refining) and lexicon.parts:
        refinement = pick(RefineSettings, settings)
        parts = {part: model.analysis(part) for part in lexicon.parts}
        analyses = refine(parts, lexicon, cascade, refinement, progress)
        recorded |= _recorded("refine", refinement)
    if recorded.get("method") == "weighted":
        analyses = settle_kinds(analyses)
    if given:
        analyses = annotate(analyses, mark_affixes(given, analyses), lexicon.parts)
    if cascade:
        analyses = obeying(analyses, lexicon, cascade, given)
        tell_of_contradictions(cascade.rules.file, lexicon)
    progress("finding lexemes and strategies")
    model = ModelData(
        lexicon,
        analyses,
        frozenset(given),
        recorded | _recorded("strategies", pick(StrategySettings, settings)),
        model.transforms,
        model.paradigms,
        vowels=find_vowels(lexicon.parts),
        rules=rules.file.text if rules else "",
        morphemes=model.morphemes,
        grammar=model.grammar,
    )
    draft = draft_generator(model)
    with on_another_core(
        draft.sample_paradigms, len(lexicon.teaching) >= LEAST_ROWS_TO_FORK
    ) as sampled:
        model, voted = with_lexemes(model, draft), sampled()
    if model.grammar.text:
        file = model_file(model.grammar.text)
        model = with_whole_stems(without_affixes(with_stated_parts(model), file.never), file)
    model = copy_as(ModelData, model, lexemes=model.lexemes | edits)
    forks = bool(model.derivations) and len(analyses) in WORTH_FORKING
    with on_another_core(partial(affix_strategies, model), forks) as affixed:
        model = with_tag_strategies(model, draft, voted)
        typos = {form: (Reading(lemma, tag, 1.0),) for lemma, form, tag in lexicon.typos}
        lexemes, strategies = typos | model.lexemes, model.strategies + affixed()
        return copy_as(ModelData, model, lexemes=lexemes, strategies=strategies)


def apply_rules(model: ModelData, rules: RuleSet, progress: Progress) -> ModelData:
    """The model with these rules. A word keeps its readings if they have tags, or disagree with its
    analysis, as only an edit makes them do. The words that a grammar fits stay as they are."""
    if exceptions := {word: model.analysis(word) for word in sorted(model.exceptions)}:
        plain = copy_as(ModelData, model, exceptions=frozenset())
        return with_exceptions(apply_rules(plain, rules, progress), exceptions)
    if fitted := model.grammar.words:
        read = {word: own for word, own in model.lexemes.items() if word in fitted}
        cut = {word: model.analyses[word] for word in read if word in model.analyses}
        rest = apply_rules(learner_model(model, is_needed=True), rules, progress)
        return with_grammar(rest, model.lexicon, model.grammar, Answers(cut, read))
    given = {word: Given(model.analyses[word], True) for word in sorted(model.annotated)}
    inflections, lemma, parts = inflecting_affixes(model), model.lemma, model.lexicon.parts
    kept = [
        word
        for word, own in model.lexemes.items()
        if own[0].tag != NO_TAG or model.analysis(word).stem != model.analysis(lemma(word)).stem
    ]
    kept += [
        word
        for base, word, affix in model.derivations
        if base in parts and str(affix) in inflections and lemma(word) != lemma(base)
    ]
    edits = {word: model.readings(word) for word in kept}
    return complete(model, [strategy_settings(model)], rules, False, given, progress, edits)


def _recorded(prefix: str, settings: Any) -> dict[str, str]:
    return {f"{prefix}.{name}": str(value) for name, value in asdict(settings).items()}
