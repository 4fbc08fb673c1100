import os
import random
import subprocess
import sys
import sysconfig

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import fstlearn
from fstlearn.automata.graph import ARC, Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.utf8 import to_bytes
from fstlearn.runtime.engine import best_outputs, load_machine
from fstlearn.runtime.fallback import PyniniMachine
from fstlearn.runtime.openfst import StoredFst, unpack_far
from tests.support import ROOT, need


@pytest.fixture(autouse=True)
def _kernel_is_built():
    need(fstlearn.ENGINE == "kernel", "the C kernel")


def stored(path, key):
    return StoredFst.parse(unpack_far(memoryview(path.read_bytes()))[key])


@pytest.mark.parametrize("key", ["analyze", "segment"])
def test_the_kernel_gives_pyninis_shortest_path(english_far, english_counts, key):
    chance, words = random.Random(0), list(english_counts)
    joined = [
        chance.choice(words) + chance.choice([*words[:5000:50], "s", "ing", "-like"])
        for _ in range(2500)
    ]
    noise = ["".join(chance.choices("aeinrstl", k=chance.randint(1, 14))) for _ in range(1000)]
    queries, fst = words[::40] + joined + noise + ["ab" * 100, "ab" * 101], stored(english_far, key)
    assert best_outputs(load_machine(fst), queries, 200) == best_outputs(
        PyniniMachine(fst), queries, 200
    )


@settings(max_examples=200)
@given(st.integers(0, 10**6), st.text("ab", max_size=5))
@example(600, "")
@example(653, "bbb")
@example(264155, "a")
def test_both_searches_match_pynini_on_random_machines(seed, word):
    chance = random.Random(seed)
    arcs = [
        (
            a,
            chance.choice([97, 98] + [0] * (a < b)),
            chance.choice([0, 120, 121]),
            chance.uniform(0, 0.6),
            b,
        )
        for a, b in (
            (chance.randrange(6), chance.randrange(6)) for _ in range(chance.randint(5, 40))
        )
    ]
    finals = np.array([chance.choice([np.inf, chance.random()]) for _ in range(6)], np.float32)
    fst = Graph(np.array(arcs, ARC), finals, 0).stored()
    kernel, oracle = load_machine(fst), PyniniMachine(fst)
    costs = [[cost for _, cost in machine.nbest(word.encode(), 4)] for machine in (kernel, oracle)]
    assert costs[0] == pytest.approx(costs[1], abs=0.01)
    # The same loops in another order cost the same, and either may win.
    if len(costs[1]) < 2 or costs[1][1] - costs[1][0] > 1e-4:
        assert best_outputs(kernel, [word]) == best_outputs(oracle, [word])
    every = kernel.nbest(word.encode(), 1 << 20, 9)
    assert len(every) > 99_999 or dict(every) == dict(kernel.nbest(word.encode(), 99_999, 9))


@given(st.sets(st.text("aé", max_size=3)), st.sets(st.text("aé", max_size=3), min_size=1))
def test_a_search_within_an_acceptor_keeps_just_its_words(written, accepted):
    outputs, words = Network(), Network()
    for cost, text in enumerate(sorted(written)):
        outputs.add("start", outputs.pair("x", f"{text}\t{cost}"), FINAL, cost)
    words.add_all("start", [words.pair(word, word) for word in accepted], FINAL)
    fsts = [to_bytes(network.build("start"), ()).stored() for network in (outputs, words)]
    plain = [(f"{w}\t{n}".encode(), n) for n, w in enumerate(sorted(written)) if w in accepted]
    for load in (load_machine, PyniniMachine):
        assert load(fsts[0]).within(b"x", load(fsts[1])) == plain


@pytest.mark.parametrize("load", [load_machine, PyniniMachine])
def test_an_epsilon_cycle_is_refused(load):
    cycle = Graph(np.array([(0, 0, 97, 0, 1), (1, 0, 0, 0, 0)], ARC), np.zeros(2, np.float32), 0)
    with pytest.raises(ValueError, match="epsilon cycle"):
        load(cycle.stored())


MUTATE = """
import random, sys
from _kernel import Machine
body, states, start = open(sys.argv[1], "rb").read(), int(sys.argv[2]), int(sys.argv[3])
chance, loaded, tuple_type = random.Random(0), 0, type("Pieces", (tuple,), {"__slots__": ()})
for trial in range(1500):
    data = bytearray(body)
    for _ in range(chance.choice([1, 1, 2, 8])):
        at = chance.randrange(len(data) // 4) * 4 + chance.choice([0, 0, 1, 3])
        data[at] = chance.choice([0, 1, 97, 127, 255])
    size, more = chance.choice([None] * 9 + [trial]), chance.choice([0] * 9 + [-1, 1 << 40])
    try:
        machine = Machine(bytes(data[:size]), states + more, start)
    except ValueError:
        continue
    loaded += 1
    machine.best(b"walked\\n\\nzorbing-cats\\n\\xff\\0\\n" + b"a" * 300, 200, b"one line")
    machine.best(b"walked\\n\\nzorbing-cats\\na b\\n\\xff\\n", 200, None, machine)
    machine.within(b"walk\\t", machine)
    machine.nbest(b"walking", 5)
    machine.nbest(b"walk", 1 << 20, 9)
    machine.forms(b"walk\\t", "walk", 40, 0.5, (tuple_type, machine, bool, 1.4, frozenset(["+s"])))
    words = ["walked", "zorbing-cats", "-", "", "a b", "é" * 200, "\\ud800"]
    machine.analyses(words, (tuple_type, tuple_type, 0, 1, 2, 3)), machine.stems(words)
    for word in words:
        machine.stem(word, trial % 2 == 0), machine.listed(word)
        machine.lemma(word, trial % 2 == 0)
    machine.text(b"(Walked) zorbing-cats, a--b \\xff\\0 " + b"a" * 300 + b"\\n", trial % 2)
print(loaded)
"""


@pytest.fixture(scope="module")
def sanitized(tmp_path_factory):
    """A folder with the kernel in it, and the library that must be loaded first."""
    runtime = subprocess.run(
        ["gcc", "-print-file-name=libasan.so"], capture_output=True, text=True
    ).stdout.strip()
    need(os.path.isabs(runtime), "AddressSanitizer")
    flags = "-shared -fPIC -O1 -g -Wall -Werror -fsanitize=address,undefined"
    flags += " -fno-sanitize-recover=all -o _kernel.so"
    sources = sorted((ROOT / "fstlearn" / "runtime").glob("*.c"))
    folder, include = tmp_path_factory.mktemp("asan"), f"-I{sysconfig.get_path('include')}"
    subprocess.run(["gcc", *flags.split(), include, *sources], cwd=folder, check=True)
    return folder, runtime


@pytest.mark.parametrize("key", ["analyze", "generate"])
def test_mutated_machines_are_refused_or_searched_safely_under_asan(key, sanitized):
    folder, runtime = sanitized
    fst = stored(ROOT / "tests" / "fixtures" / "v1.far", key)
    (folder / "body").write_bytes(fst.body)
    done = subprocess.run(
        [sys.executable, "-c", MUTATE, "body", str(fst.states), str(fst.start)],
        cwd=folder,
        env=os.environ
        | {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert 50 < int(done.stdout) < 1500
