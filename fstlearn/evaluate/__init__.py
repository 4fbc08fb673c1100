"""Scores against gold files."""

from typing import NamedTuple

from fstlearn.analyzer import Analyzer
from fstlearn.files import StrPath


class Score(NamedTuple):
    """In percent."""

    precision: float
    recall: float

    @property
    def f(self) -> float:
        total = self.precision + self.recall
        return 2 * self.precision * self.recall / total if total else 0.0


class Mistake(NamedTuple):
    word: str
    predicted: str
    gold: str


class Evaluation(NamedTuple):
    scores: dict[str, Score]
    """By name: those that suit the gold file."""
    mistakes: list[Mistake]
    """The worst first."""
    words: int


def evaluate(
    predicted: StrPath | Analyzer,
    gold: StrPath,
    *,
    gold_format: str | None = None,
    encoding: str | None = None,
) -> Evaluation:
    """Score an archive, or a file of any tool's predictions.

    `gold_format` is labels, segments, lemmas, conllu, unimorph or interlinear; by default the
    contents decide.
    """
    from fstlearn.corpus.source import Source
    from fstlearn.evaluate.files import read_gold, read_predictions
    from fstlearn.evaluate.glosses import glossed_layout, score_glosses
    from fstlearn.evaluate.metrics import score
    from fstlearn.evaluate.readings import score_readings, tagged_layout

    source = Source(gold, encoding)
    if layout := glossed_layout(source, gold_format):
        return score_glosses(predicted, source, layout, encoding)
    if layout := tagged_layout(source, gold_format):
        return score_readings(predicted, source, layout, encoding)
    standard = read_gold(source, gold_format)
    return score(standard, read_predictions(predicted, standard, encoding))
