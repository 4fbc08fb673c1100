import math
import multiprocessing
import random
import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fstlearn
from fstlearn.runtime.analyses import by_two_searches
from fstlearn.runtime.engine import ENGINE
from fstlearn.runtime.forms import CellReader
from fstlearn.runtime.openfst import STATE, StoredFst, unpack_far
from tests.support import ROOT, error, exported, output, run, without

SMALL = ROOT / "tests" / "fixtures" / "v1.far"
WORDS = ["cities", "Walked", "zorbs", "unfriending"]


def test_threads_may_share_an_analyzer(english_far, english_counts):
    analyzer, batches = (
        fstlearn.Analyzer(english_far),
        [[w + "ing" for w in list(english_counts)[n::16]] for n in range(8)],
    )
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(analyzer.analyze_many, batches)) == list(
            map(analyzer.analyze_many, batches)
        )


def test_an_analyzer_runs_in_a_process_pool_without_its_file(toy_far, tmp_path):
    analyzer = fstlearn.Analyzer(shutil.copy(toy_far, tmp_path / "gone.far"))
    (tmp_path / "gone.far").unlink()
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(analyzer.analyze, WORDS)) == analyzer.analyze_many(WORDS)


def test_alternatives_are_distinct_and_start_with_the_best(analyzer):
    found = analyzer.nbest("unfriending", 4)
    assert found[0] == analyzer.analyze("unfriending")
    assert len(set(map(str, found))) == 4


def test_lookup_needs_neither_pynini_nor_numpy(toy_far, write, tmp_path):
    lean = without("pynini", "pywrapfst", "numpy", "regex")
    for command in ("analyze", "generate"):
        assert output(command, toy_far, "zorbs", prelude=lean) == output(command, toy_far, "zorbs")
    assert "pip install pynini==2.1.7" in error(
        "learn", write("cat\n"), "-o", tmp_path / "x.far", prelude=lean
    )


def test_without_the_kernel_lookup_falls_back_and_says_so_once(toy_far):
    slow = without("fstlearn.runtime._kernel")
    for command in (["analyze", "--format", "jsonl"], ["generate"]):
        done = run(*command, toy_far, *WORDS, prelude=slow)
        assert done.stdout == output(*command, toy_far, *WORDS)
        assert done.stderr.count("uses Pynini") == 1
    assert "Pynini" in output("--version", prelude=slow)


def test_a_damaged_archive_gives_an_error_or_the_same_answers(write):
    data, chance, refused = SMALL.read_bytes(), random.Random(0), 0
    expected = fstlearn.Analyzer(SMALL).analyze_many(WORDS)
    for trial in range(400):
        damaged = bytearray(data[: chance.randrange(len(data))] if trial % 4 == 0 else data)
        # Headers and the index are at the two ends.
        for _ in range(trial % 4):
            damaged[
                chance.choice(
                    [chance.randrange(100), -chance.randrange(100), chance.randrange(len(data))]
                )
            ] ^= 1 << chance.randrange(8)
        try:
            assert (
                fstlearn.Analyzer(write(bytes(damaged), "bad.far")).analyze_many(WORDS) == expected
            )
        except fstlearn.FstlearnError as fault:
            assert "bad.far: not a usable fstlearn archive" in str(fault)
            refused += 1
    assert refused > 300


def test_a_foreign_archive_is_named_as_such(tmp_path):
    with pynini.Far(str(tmp_path / "other.far"), "w") as far:
        far["analyze"] = pynini.accep("cat")
    with pytest.raises(fstlearn.FstlearnError, match="it has no meta key"):
        fstlearn.Analyzer(tmp_path / "other.far")


def test_a_newer_archive_asks_for_a_newer_fstlearn(tmp_path):
    with pynini.Far(str(tmp_path / "new.far"), "w") as far:
        far["meta"] = pynini.accep('{"format": 99}')
    with pytest.raises(fstlearn.FstlearnError, match="format 99 needs a newer fstlearn"):
        fstlearn.Analyzer(tmp_path / "new.far")


def test_a_long_repetitive_word_has_alternatives(analyzer):
    found = analyzer.nbest("ha" * 100, 10)
    assert len(set(found)) == 10
    assert {analysis.word for analysis in found} == {"ha" * 100}


def test_half_a_surrogate_pair_is_a_clear_error(analyzer):
    for ask in (analyzer.analyze, analyzer.stem, analyzer.lemma, analyzer.generate, analyzer.spell):
        with pytest.raises(fstlearn.FstlearnError, match="U\\+D800, which is half"):
            ask("cat\ud800")


def test_a_list_archive_is_refused_for_what_it_is(tmp_path):
    with pynini.Far(str(tmp_path / "x.far"), "w", far_type="stlist") as far:
        far["analyze"] = pynini.accep("a")
    with pytest.raises(fstlearn.FstlearnError, match="an OpenFst archive of type STList"):
        fstlearn.Analyzer(tmp_path / "x.far")


@given(
    st.lists(
        st.text("abcdeginsté-+ \n", max_size=12)
        | st.sampled_from(
            ["cities", "punk-rock-singing", "well-zzyzx", "cats-cats", "zorbities", "zorb's"]
        ),
        max_size=6,
    )
)
def test_the_shortcuts_agree_with_two_plain_searches(analyzer, words):
    machines = map(analyzer.archive.machine, ("analyze", "segment"))
    plain = by_two_searches(words, *machines)
    assert analyzer.meta["aligned"]
    assert analyzer.analyze_many(words) == plain
    assert analyzer.stem_many(words) == list(map(analyzer.stem, words)) == [a.stem for a in plain]
    lemmas = [analyzer.lemma_many([word])[0] for word in words]
    assert analyzer.lemma_many(words) == list(map(analyzer.lemma, words)) == lemmas
    capitals = [word.upper() for word in words]
    assert list(map(analyzer.lemma, capitals)) == lemmas
    assert list(map(analyzer.stem, capitals)) == [a.stem for a in plain]


@given(
    st.text("abdeginsté- ", max_size=9) | st.sampled_from(["walk", "go", "stop", "city"]),
    st.sampled_from(["", "+ed\t"]),
    st.sampled_from([16, 34, math.inf]),
    st.sampled_from([0.3, 1]),
    st.booleans(),
)
def test_the_kernel_reads_forms_as_python_does(analyzer, base, tag, bound, kept, blocking):
    reader, query = (
        CellReader(analyzer.archive, frozenset(analyzer.tags), blocking),
        f"{base}\t{tag}",
    )
    machine = analyzer.archive.machine("generate")
    quick = machine.forms(query.encode(), "Shown", bound, kept, reader._for_kernel)
    assert quick == (reader._read(query, "Shown", bound, kept) if ENGINE == "kernel" else None)


def test_rules_that_move_a_boundary_get_two_searches(toy_counts, write, tmp_path):
    analyzer = exported(fstlearn.learn(toy_counts, rules=write("k + -> + k / _ s\n")), tmp_path)
    assert not analyzer.meta["aligned"]
    assert analyzer.segment("zorbaks") == ["zorba", "ks"]
    assert analyzer.segment("zorbaking") == ["zorbak", "ing"]


@given(
    st.lists(
        st.text("aSdé'-.,:/@\"( \r\n", max_size=9)
        | st.sampled_from(["Cities", "cats-cats", "www.", "unhappinesses" * 2]),
        max_size=12,
    )
)
def test_the_kernel_rewrites_text_as_the_tokenizer_does(analyzer, chunks):
    for many in (analyzer.stem_many, analyzer.lemma_many):
        plain = analyzer.rewrite_words(chunks, partial(many))
        assert "".join(analyzer.rewrite_words(chunks, many)) == "".join(plain)


def test_a_changed_weight_is_noticed_though_the_transducer_is_sound(toy_far, write):
    data = toy_far.read_bytes()
    body = bytes(unpack_far(memoryview(data))["analyze"])
    at = data.index(body) + len(body) - len(StoredFst.parse(body).body) + STATE.size + 8
    with pytest.raises(fstlearn.FstlearnError, match="analyze is corrupt: its checksum"):
        fstlearn.Analyzer(write(data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :], "x.far"))
