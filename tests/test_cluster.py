"""The manual's recipe, on a real cluster of local processes."""

import os
import random
import re

import pytest
from distributed import Client, LocalCluster

import fstlearn
from tests.support import ROOT, output


def dying_once(stem_file, flag):
    def run(analyzer, path, folder):
        with open(f"{flag}.loads", "a") as loads:
            loads.write(f"{os.getpid()} {id(analyzer._archive)}\n")
        if str(path).endswith("5.txt") and not os.path.exists(flag):
            open(flag, "w").close()
            os._exit(1)
        return stem_file(analyzer, path, folder)

    return run


@pytest.mark.filterwarnings("ignore:Sending large graph")
def test_a_cluster_gives_what_one_process_does_though_a_worker_dies(toy_counts, write, tmp_path):
    chance, words = random.Random(0), [*toy_counts, "Zorbaking,", "über-cats.\r\n"]
    paths = [write(" ".join(chance.choices(words, k=900)), f"in/{n}.txt") for n in range(10)]
    recipe = {"__name__": "recipe"}
    exec(
        re.findall(r"```python\n(.*?)```", (ROOT / "docs/cluster.md").read_text(), re.S)[0], recipe
    )
    scope = {"__name__": "dying", "os": os}
    wrap = type(dying_once)(
        dying_once.__code__, scope
    )  # By value: workers cannot import the tests.
    recipe["stem_file"] = wrap(recipe["stem_file"], str(tmp_path / "died"))
    (tmp_path / "out").mkdir()
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, local_directory=tmp_path, **options
        ) as cluster,
        Client(cluster) as client,
    ):
        written = recipe["stem_files"](client, paths, tmp_path / "out", tmp_path / "many.far")

    fstlearn.learn(paths).export(tmp_path / "one.far")
    assert (tmp_path / "many.far").read_bytes() == (tmp_path / "one.far").read_bytes()
    stems = output(
        "analyze", tmp_path / "one.far", "--text", "--format", "stem", "--input", tmp_path / "in"
    )
    assert "".join(path.read_text() for path in written) == stems
    loads = set((tmp_path / "died.loads").read_text().splitlines())
    assert (tmp_path / "died").exists()
    assert len(loads) == len({line.split()[0] for line in loads})
