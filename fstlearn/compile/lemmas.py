"""The transducer behind `lemma`."""

from functools import partial

from fstlearn.automata.graph import Graph
from fstlearn.automata.network import FINAL, Network
from fstlearn.model.letters import shared_start
from fstlearn.wholeword.families import Lemmas


def lemma_table(lemmas: Lemmas) -> Graph:
    """A listed word to its lemma. A tab may follow the word, so that lookup can tell a miss."""
    network = Network()
    network.add_all("start", map(partial(_path, network), lemmas.table.items()), "end")
    network.add("end", "", FINAL)
    network.add("end", network.pair("\t", ""), FINAL)
    return network.build("start")


def _path(network: Network, entry: tuple[str, str]) -> str:
    """Letters that stay are copied, so that words share their endings even if a prefix goes."""
    word, lemma = entry
    start = 0 if shared_start(word, lemma) > 1 else max(word.find(lemma[:3]), 0)
    return network.pair(word[:start], "") + network.pair(word[start:], lemma)
