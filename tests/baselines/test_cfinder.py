import networkx as nx
import pytest

from shyre.baselines import CFinder, cfinder
from shyre.hypergraphs import Hypergraph, maximal_cliques


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("k", [2, 3, 4, 5, 20])
def test_percolation_equals_networkx(random_hypergraph, monkeypatch, seed, k):
    monkeypatch.setattr(cfinder, "_STEP", 3)
    graph = random_hypergraph(seed, nodes=30, hyperedges=25, largest=6).project()
    expected = nx.community.k_clique_communities(nx.Graph(graph.edges.tolist()), k)
    found = cfinder.percolate(maximal_cliques(graph), k, lambda: None)
    assert set(map(frozenset, found)) == set(expected)


@pytest.mark.parametrize(
    ("train", "expected"),
    [(["ab", "cde", "fgh"], ["vwxyz"]), (["ab", "bcd", "def"], ["vwx", "xyz"])],
)
def test_k_is_what_suits_the_training_hypergraph(train, expected):
    found = CFinder().reconstruct(Hypergraph.of(["vwx", "xyz"]).project(), Hypergraph.of(train))
    assert sorted(map("".join, found.groups())) == expected
