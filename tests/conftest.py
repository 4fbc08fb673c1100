import os

import pytest
import wordfreq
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
def english_counts():
    words = [word for word in wordfreq.top_n_list("en", 22_000) if word.replace("'", "").isalpha()]
    counts = {word: round(wordfreq.word_frequency(word, "en") * 1e8) for word in words}
    return counts | dict.fromkeys([*ODD_WORDS, "punk-rock-singing", "well-zzyzx"], 100)


@pytest.fixture(scope="session")
def english(english_counts):
    return fstlearn.learn(english_counts)


@pytest.fixture(scope="session")
def english_far(english, tmp_path_factory):
    path = tmp_path_factory.mktemp("english") / "eng.far"
    english.export(path, model_path=path.with_suffix(".model"))
    return path


@pytest.fixture(scope="session")
def analyzer(english_far):
    return fstlearn.Analyzer(english_far)


@pytest.fixture(scope="session")
def toy_counts():
    return paradigm_counts(stems(150), ["s", "ed", "ing"])


@pytest.fixture(scope="session")
def toy_far(toy_counts, tmp_path_factory):
    path = tmp_path_factory.mktemp("toy") / "toy.far"
    fstlearn.learn(toy_counts).export(path, model_path=path.with_suffix(".model"))
    return path


@pytest.fixture
def write(tmp_path):
    def write(content, name="input.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write
