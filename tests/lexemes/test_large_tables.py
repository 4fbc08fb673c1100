"""A table with more rows than are learned from."""

import cProfile
import pstats
from itertools import islice, product

import fstlearn
from fstlearn.model import lexicon
from tests.support import exported, stems


def test_every_row_is_listed_though_a_sample_teaches(write, tmp_path, monkeypatch):
    monkeypatch.setattr(lexicon, "MOST_TRAINING_ROWS", 60)
    rows = [(a, a + x, tag) for a in stems(150) for x, tag in (("s", "N;PL"), ("um", "N;DAT"))]
    rows += [(a, b, "N;PL") for a, b in zip(stems(9, 1), stems(9, 2), strict=True)]
    rows += [("zuvok", "zuvokat", "N;ABL")]
    model = fstlearn.learn(write("".join("\t".join(row) + "\n" for row in rows)))
    analyzer = exported(model, tmp_path)
    assert len(model.lexicon.teaching) < 80
    assert [(*analyzer.readings(form)[0][:2], form) for _, form, _ in rows] == [
        (a, t, b) for a, b, t in rows
    ]
    assert [analyzer.generate(a, tag)[0].form for a, _, tag in rows] == [b for _, b, _ in rows]
    assert [analyzer.generate("zorb", tag)[0].form for tag in ("N;PL", "N;ABL")] == [
        "zorbs",
        "zorbat",
    ]
    model.save(tmp_path / "again.model")
    assert (
        fstlearn.Model.load(tmp_path / "again.model").lexicon.inflections
        == model.lexicon.inflections
    )


def test_work_grows_in_step_with_the_size_of_a_paradigm(write):
    """Calls are counted, in place of time."""

    def calls(size):
        cells = islice(product(*(stems(8, seed) for seed in range(4))), size)
        rows = [
            f"ev\tev{''.join(x[:2] for x in own)}\tN;{';'.join(own).upper()}\n" for own in cells
        ]
        with cProfile.Profile() as profile:
            fstlearn.learn(write("".join(rows)))
        return pstats.Stats(profile).total_calls

    assert calls(1200) < 5 * calls(300)
