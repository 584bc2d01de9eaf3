from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shyre.baselines import Demon
from shyre.baselines.demon import local_communities, merge
from shyre.hypergraphs import Hypergraph


@pytest.mark.parametrize("seed", range(10))
def test_each_neighbour_ends_with_its_commonest_label(random_hypergraph, seed):
    graph = random_hypergraph(seed, nodes=25, hyperedges=25).project()
    plain = nx.Graph(graph.edges.tolist())
    found = iter(local_communities(graph, np.random.default_rng(seed), lambda: None))
    for ego in sorted(plain):
        label = {}
        while len(label) < plain.degree(ego):
            community = next(found)
            assert ego in community and label.keys().isdisjoint(community)
            label.update({node: community for node in community if node != ego})
        assert label.keys() == set(plain[ego])
        for node in label:
            votes = Counter(label[other] for other in plain[node] if other in label)
            assert votes[label[node]] == max(votes.values(), default=0)
    assert next(found, None) is None


@pytest.mark.parametrize("seed", range(10))
def test_merging_leaves_no_close_pair(random_hypergraph, seed):
    given = random_hypergraph(seed, nodes=30).hyperedges
    merged = list(map(set, merge(given, 0.5, lambda: None)))
    assert all(2 * len(a & b) < min(len(a), len(b)) for a, b in combinations(merged, 2))
    for union in merged:
        assert union == {node for part in given if union.issuperset(part) for node in part}
    assert all(any(union.issuperset(part) for union in merged) for part in given)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, ["abcd", "defg", "gh"]),
        ({"min_size": 3}, ["abcd", "defg"]),
        ({"min_size": 9}, []),
        ({"epsilon": 0.5}, ["abcd", "defgh"]),
        ({"epsilon": 0.25}, ["abcdefgh"]),
    ],
)
def test_settings(settings, expected):
    found = Demon(**settings).reconstruct(Hypergraph.of(["abcd", "defg", "gh"]).project())
    assert sorted(map("".join, found.groups())) == expected


def test_a_community_inside_another_goes():
    found = Demon().reconstruct(Hypergraph.of(["abc", "bcd"]).project())
    assert found.groups() == [tuple("abcd")]
