"""Many files, on a real cluster of local processes."""

import gzip
import os
import random
import re

import pytest

import fstlearn
from fstlearn.cluster import rewrite_files
from tests.support import ROOT, output

pytestmark = pytest.mark.filterwarnings("ignore:Sending large graph")
DYING = """
import os, fstlearn.cluster as cluster
real = cluster.write_files
def write_files(contents):
    (target,) = contents
    if target.name == "5.txt" and not os.path.exists(FLAG):
        open(FLAG, "w").close()
        os._exit(1)
    real(contents)
cluster.write_files = write_files
"""


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    if not hasattr(os, "fork"):
        pytest.skip("Dask itself needs what this stand-in lacks")
    from distributed import Client, LocalCluster

    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        "local_directory": tmp_path_factory.mktemp("dask"),
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as own, Client(own) as client:
        yield client


def test_a_cluster_gives_what_one_process_does_though_a_worker_dies(
    client, toy_counts, write, tmp_path
):
    chance, words = random.Random(0), [*toy_counts, "Zorbaking,", "über-cats.\r\n"]
    paths = [write(" ".join(chance.choices(words, k=900)), f"in/{n}.txt") for n in range(10)]
    page, recipe = (ROOT / "docs/cluster.md").read_text(), {}
    exec(re.findall(r"```python\n(.*?)```", page, re.S)[0], recipe)
    client.run(exec, DYING, {"FLAG": str(tmp_path / "died")})
    inputs, far = [*paths, write("", "in/empty.txt")], tmp_path / "many.far"
    written = recipe["lemmatize_corpus"](client, inputs, tmp_path / "new" / "out", far)

    fstlearn.learn(paths).export(tmp_path / "one.far")
    assert far.read_bytes() == (tmp_path / "one.far").read_bytes()
    lemmas = output("analyze", far, "--text", "--format", "lemma", "--input", tmp_path / "in")
    assert "".join(path.read_text() for path in written) == lemmas
    assert (tmp_path / "died").exists()


def test_files_of_one_name_stay_apart_and_may_be_compressed(client, toy_far, write, tmp_path):
    analyzer = fstlearn.Analyzer(toy_far)
    paths = [write("zorbaking", "a/x.txt"), write(gzip.compress(b"Glopaks!"), "b/x.txt.gz")]
    written = rewrite_files(client, analyzer, paths, tmp_path / "out")
    assert written == [tmp_path / "out" / name / "x.txt" for name in "ab"]
    assert [path.read_text() for path in written] == ["zorbak", "glopak!"]
    _, second = rewrite_files(client, analyzer, paths, tmp_path / "out", "conllu")
    assert (second.name, second.read_text()) == ("x.txt.conllu", analyzer.annotate("Glopaks!"))


def test_nothing_is_overwritten(toy_far, write, tmp_path):
    analyzer, paths = fstlearn.Analyzer(toy_far), [write("a", "x.txt"), write("b", "x.txt.gz")]
    with pytest.raises(fstlearn.FstlearnError, match="would overwrite the result of"):
        rewrite_files(None, analyzer, paths, tmp_path / "out")
    with pytest.raises(fstlearn.FstlearnError, match="would overwrite the input"):
        rewrite_files(None, analyzer, paths[:1], tmp_path)


def test_only_words_are_rewritten_and_never_tags_or_glosses(client, toy_far, write, tmp_path):
    row = "1\tzorbaking\t{}\tVERB\t_\tVerbForm=Ger\t0\troot\t_\t_\n\n".format
    tiers = "\\tx {}\n\\ge Walking\n".format
    paths = [write(row("_"), "a.conllu"), write(tiers("zorbaking"), "b.txt")]
    written = rewrite_files(client, fstlearn.Analyzer(toy_far), paths, tmp_path / "out", "lemma")
    assert [path.read_text() for path in written] == [row("zorbak"), tiers("zorbak")]
