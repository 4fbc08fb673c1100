"""Lemmas and tags, chosen in their sentences, against a treebank."""

from collections import Counter

from fstlearn.analyzer import Analyzer
from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.texts.conllu import treebank_sentences
from fstlearn.errors import FstlearnError, notice
from fstlearn.evaluate import Evaluation, Mistake, Score
from fstlearn.model.sentences import words_of
from fstlearn.model.tags import NO_TAG, ud_columns

_FIRST = 3
"""So many of a word's readings are searched for the right one."""


def score_in_context(analyzer: Analyzer, source: Source) -> Evaluation:
    """Every word counts, punctuation too, and so do a lemma's capitals and every feature."""
    ledger, words = Ledger(source.name), 0
    right, asked, mistakes = Counter[str](), Counter[str](), Counter[Mistake]()
    for gold in map(words_of, treebank_sentences(source, ledger)):
        words += len(gold)
        chosen = analyzer.annotator.tagging.tagger.ranked([word.form for word in gold])
        for (form, lemma, tag), own in zip(gold, chosen, strict=True):
            (best, _), columns = own[0], ud_columns(tag)
            both = [lemma in (NO_TAG, x.lemma) and ud_columns(x.tag) == columns for x, _ in own]
            outcomes = {"lemma": best.lemma == lemma} if lemma != NO_TAG else {}
            if tag != NO_TAG:
                outcomes |= {"lemma and tag": both[0], f"among {_FIRST}": any(both[:_FIRST])}
                outcomes["part of speech"] = ud_columns(best.tag)[:2] == columns[:2]
                outcomes["features"] = ud_columns(best.tag)[2] == columns[2]
            asked.update(outcomes.keys())
            right.update([name for name, is_right in outcomes.items() if is_right])
            if not all(outcomes.values()):
                mistakes[Mistake(form, f"{best.lemma} {best.tag}", f"{lemma} {tag}")] += 1
    ledger.settle(source.lines_read)
    if not asked:
        raise FstlearnError(f"{source.name}: there are no gold words in it")
    notice(f"{source.name}: gold readings in context, CoNLL-U, {source.encoding}: {words:,} words")
    scores = {name: Score(*[100 * right[name] / total] * 2) for name, total in asked.items()}
    return Evaluation(scores, [mistake for mistake, _ in mistakes.most_common()], words)
