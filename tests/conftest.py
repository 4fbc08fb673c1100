import os
import pickle

import pytest
import wordfreq
from filelock import FileLock
from hypothesis import HealthCheck, settings

import fstlearn
from tests.support import ODD_WORDS, paradigm_counts, stems

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The workers already fill the cores.

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """`once(name, fill)` gives a folder that the first worker to ask has filled for them all."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root

    def once(name, fill):
        folder, done = root / name, root / f"{name}.done"
        with FileLock(root / f"{name}.lock"):
            if not done.exists():
                folder.mkdir(exist_ok=True)
                fill(folder)
                done.touch()
        return folder

    return once


@pytest.fixture(scope="session")
def learned_once(once):
    """`learned_once(name, inputs)` gives an archive. Beside it are the model, and the same pickled,
    which has not been through the text format."""

    def learned_once(name, inputs):
        def fill(folder):
            model = fstlearn.learn(inputs)
            (folder / f"{name}.pickle").write_bytes(pickle.dumps(model))
            model.export(folder / f"{name}.far", model_path=folder / f"{name}.model")

        return once(name, fill) / f"{name}.far"

    return learned_once


@pytest.fixture(scope="session")
def english_counts():
    words = [word for word in wordfreq.top_n_list("en", 22_000) if word.replace("'", "").isalpha()]
    counts = {word: round(wordfreq.word_frequency(word, "en") * 1e8) for word in words}
    return counts | dict.fromkeys([*ODD_WORDS, "punk-rock-singing", "well-zzyzx"], 100)


@pytest.fixture(scope="session")
def english_far(english_counts, learned_once):
    return learned_once("eng", english_counts)


@pytest.fixture(scope="session")
def english(english_far):
    return pickle.loads(english_far.with_suffix(".pickle").read_bytes())


@pytest.fixture(scope="session")
def analyzer(english_far):
    return fstlearn.Analyzer(english_far)


@pytest.fixture(scope="session")
def toy_counts():
    return paradigm_counts(stems(150), ["s", "ed", "ing"])


@pytest.fixture(scope="session")
def toy_far(toy_counts, learned_once):
    return learned_once("toy", toy_counts)


@pytest.fixture
def write(tmp_path):
    def write(content, name="input.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write
