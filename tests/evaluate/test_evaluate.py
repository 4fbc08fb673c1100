import json
import subprocess
import sys

import pytest

import fstlearn
from tests.support import SHARED, error, needs_shared, output


def test_the_stem_relation_counts_pairs(write):
    gold = write("cat\tcat\t5\ncats\tcat\t2\ncatted\tcat\t1\ndog\tdog\t3\n", "gold.tsv")
    result = fstlearn.evaluate(write("cat\tx\ncats\tx\ndog\tx\n"), gold)
    assert result.scores["stems"] == pytest.approx((100 / 3, 100 / 3))
    assert len(result.mistakes) == 4


def test_segments_get_boundary_scores_and_the_worst_mistake_first(write):
    gold = write("cats\tcat s\nunhappiness\tun happi ness\nwalked\twalk ed, walke d\n", "gold.tsv")
    record = json.loads(
        output("evaluate", write("cats\tcats\nwalked\twalke d\n"), gold, "--json", "--errors", 1)
    )
    assert record["scores"]["bpr"] == pytest.approx({"precision": 100, "recall": 100 / 3, "f": 50})
    assert record["errors"] == [
        {"word": "unhappiness", "predicted": "unhappiness", "gold": "un happi ness"}
    ]


def test_an_archive_is_scored_against_sigmorphon_gold(english_far, write):
    gold = write("cities\tcity @@s\t100\nbooks\tbook @@s\t100\nthe\tthe\t000\n")
    assert (
        output("evaluate", english_far, gold).splitlines()[0] == "comma\tP 100.0\tR 100.0\tF 100.0"
    )


def test_a_malformed_gold_line_is_named(toy_far, write):
    assert "input.txt:2: expected a word, a tab" in error(
        "evaluate", toy_far, write("a\tb\nc\nd\te\n")
    )


@needs_shared
@pytest.mark.parametrize(
    ("gold", "form", "scorer"),
    [
        ("gold/eng.labels.tsv", "analysis", "score"),
        ("gold/eng.segments.tsv", "segments", "score"),
        ("lemmas/eng.tsv", "stem", "score-stems"),
    ],
)
def test_figures_equal_the_reference_scorers(english_far, write, gold, form, scorer):
    gold = SHARED / "data" / gold
    predicted = write(
        output("analyze", english_far, "--format", form, stdin=gold.read_text("utf-8"))
    )
    theirs = subprocess.run(
        [sys.executable, SHARED / "tools" / scorer, gold, predicted], capture_output=True, text=True
    )
    for source in (english_far, predicted):
        assert sorted(output("evaluate", source, gold).splitlines()) == sorted(
            theirs.stdout.splitlines()
        )
