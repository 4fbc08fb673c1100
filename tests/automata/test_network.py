import numpy as np
import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstlearn.automata.graph import ARC, Graph, union
from fstlearn.automata.network import FINAL, Network
from fstlearn.automata.sharing import with_shared_arcs
from fstlearn.automata.utf8 import searchable, to_bytes
from fstlearn.model.symbols import OTHER
from fstlearn.runtime.engine import ALL, load_machine

WORDS = st.text("abé語😀", min_size=1, max_size=6)


@given(st.dictionaries(WORDS, WORDS, min_size=1))
def test_a_network_over_bytes_maps_just_its_pairs(pairs):
    network = Network()
    network.add_all("start", [network.pair(*pair) for pair in pairs.items()], FINAL)
    fst = Graph.from_fst(to_bytes(network.build("start"), ()).fst()).fst()
    assert sorted(item[:2] for item in fst.paths().items()) == sorted(pairs.items())


@given(st.sets(st.text("abc", min_size=1, max_size=7), min_size=1))
def test_a_network_is_as_small_as_pyninis_minimal_automaton(words):
    network = Network()
    network.add_all("start", [network.pair(word, word) for word in words], FINAL)
    built = network.build("start").fst().connect()
    assert built.num_states() == pynini.string_map(words).optimize().num_states()


@given(st.characters(min_codepoint=32, codec="utf-8"))
def test_other_is_any_character_outside_the_alphabet(letter):
    network = Network()
    network.add("start", network.pair(OTHER, OTHER), FINAL)
    machine = searchable(network.build("start"), "aé語")
    assert machine.nbest(letter.encode(), 2) == [(letter.encode(), 0)] or letter in "aé語"
    assert not any(machine.nbest(known.encode(), 1) for known in "aé語")


@given(st.dictionaries(st.text("abc", min_size=1, max_size=5), st.integers(0, 400), min_size=1))
def test_costs_are_kept_exactly_and_pushed_as_pynini_pushes_them(costs):
    network = Network()
    for word, cost in costs.items():
        network.add("start", network.pair(word, word), FINAL, cost / 8 + 1)
        network.add("start", network.pair(word, word), FINAL, cost / 8)
    built = network.build("start")
    for graph in (built, union((built, 0)).bypassed(), built.minimized()):
        assert {word: 8 * float(cost) for word, _, cost in graph.fst().paths().items()} == costs
    lines = [(word, word, str(cost / 8)) for word, cost in costs.items()]
    assert built.fst().connect().num_states() <= pynini.string_map(lines).optimize().num_states()


ARCS = st.tuples(
    st.integers(0, 6), *[st.sampled_from([0, 0, 97, 98])] * 2, st.integers(0, 3), st.integers(1, 3)
)


@given(st.lists(ARCS, max_size=14), st.sets(st.integers(0, 9), min_size=1, max_size=3))
def test_bypassing_states_keeps_what_each_pair_of_strings_costs(arcs, ends):
    def costs(graph):
        found = {}
        for read, written, cost in graph.fst().connect().paths().items():
            found[read, written] = min(float(cost), found.get((read, written), np.inf))
        return found

    finals = np.array([n / 4 if n in ends else np.inf for n in range(10)], np.float32)
    graph = Graph(np.array([(*arc[:4], arc[0] + arc[4]) for arc in arcs], ARC), finals, 0)
    assert costs(graph.bypassed()) == costs(graph)


def test_an_arc_that_reads_and_the_next_that_writes_become_one():
    network = Network()
    network.add(
        "start", network.pair("a", "") + network.pair("", "b") + network.pair("c", "c"), FINAL
    )
    arcs = network.build("start").bypassed().arcs
    assert sorted(arcs[["input", "output"]].tolist()) == [(97, 98), (99, 99)]


def test_links_join_graphs_and_a_path_with_no_continuation_is_dropped():
    first, rest = Network(), Network()
    for link, word in enumerate(("a", "b", "c")):
        first.add("start", first.pair(word, word) + first.link(None, link), FINAL, link)
    for link, word in ((0, "x"), (0, "y"), (2, "z")):
        rest.add("start", rest.link(link, None) + rest.pair(word, word), FINAL, 0.5)
    paths = first.build("start").continued(rest.build("start")).fst().paths().items()
    assert {word: float(cost) for word, _, cost in paths} == {"ax": 0.5, "ay": 0.5, "cz": 2.5}


@pytest.mark.parametrize("copies_all", [True, False])
def test_a_loop_over_bytes_copies_just_the_letters_that_it_names_or_lacks(copies_all):
    network = Network()
    for letter in ("a", "é", OTHER, *["ж"] * copies_all):
        network.add("start", network.pair(letter, letter), "start")
    network.add("start", "", FINAL)
    machine = searchable(network.build("start"), "abéж")
    accepted = {word for word in ("aéü語", "жa", "b", "a\t") if machine.nbest(word.encode(), 9)}
    assert accepted == ({"aéü語", "жa"} if copies_all else {"aéü語"})
    assert machine.nbest("aéü語".encode(), 9) == [("aéü語".encode(), 0)]


def test_shared_arcs_leave_every_path_and_its_cost():
    chance, size = np.random.RandomState(0), 40
    rows = [
        (
            state,
            letter,
            letter,
            letter / 8,
            chance.randint(size) if chance.rand() < 0.1 else letter % 3,
        )
        for state in range(size)
        for letter in range(97, 123)
    ]
    graph = Graph(np.array(rows, ARC), np.arange(size, dtype=np.float32), 5)
    shared = with_shared_arcs(graph)
    assert len(shared.arcs) < 0.6 * len(graph.arcs)
    words = [bytes(chance.randint(97, 123, 6).tolist()) for _ in range(300)]
    old, new = (load_machine(own.stored()) for own in (graph, shared))
    assert [new.nbest(word, ALL) for word in words] == [old.nbest(word, ALL) for word in words]
