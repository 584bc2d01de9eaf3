from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.pairs import Pairs, near_pairs
from shyre.hypergraphs.triangles import triangles
from shyre.interop import as_graph
from shyre.observations.noise.corruption import with_noise
from shyre.observations.noise.dense_sets import dense_cover

SEEDS = pytest.mark.parametrize("seed", range(8))


def named(graph):
    return {frozenset(graph.labels[v] for v in edge) for edge in graph.edges.tolist()}


def noised(graph, missing, false, seed=0):
    return with_noise(graph, missing, false, np.random.default_rng(seed))


def test_noise_has_its_rates_and_keeps_every_node():
    graph = as_graph(nx.gnm_random_graph(300, 4000, seed=0), False)
    noisy = noised(graph, 0.1, 0.05)
    assert noisy.labels == graph.labels and len(named(noisy) - named(graph)) == 200
    assert 340 < len(named(graph) - named(noisy)) < 460
    assert named(noised(graph, 0.1, 0.05)) == named(noisy) != named(noised(graph, 0.1, 0.05, 1))


@SEEDS
def test_noise_does_not_depend_on_the_order_of_lines(seed, random_hypergraph):
    one = random_hypergraph(seed)
    other = Hypergraph.of(group[::-1] for group in one.groups()[::-1])
    assert named(noised(one.project(), 0.3, 0.3)) == named(noised(other.project(), 0.3, 0.3))


def test_the_extremes_give_the_complement_and_weights_stay():
    graph = as_graph(nx.gnm_random_graph(8, 20, seed=0), False)
    assert named(noised(graph, 1, 1)) == set(map(frozenset, combinations(range(8), 2))) - named(
        graph
    )
    weighted = Hypergraph.of(["abc", "ab", "d"]).project(multiplicity=True)
    assert sorted(noised(weighted, 0, 1).weights) == [1, 1, 1, 1, 1, 2]
    assert noised(Hypergraph.of([]).project(), 0.5, 0.5).n_edges == 0


@pytest.mark.parametrize("rate", [-0.1, 1.1, float("nan"), "0.1", None, True])
def test_a_rate_is_from_0_to_1(rate):
    with pytest.raises(ShyreError, match="false must be a number from 0 to 1"):
        noised(Hypergraph.of(["ab"]).project(), 0, rate)


@SEEDS
def test_near_pairs_are_the_best_by_resource_allocation(seed):
    peer = nx.gnm_random_graph(40, 90, seed=seed)
    pairs = near_pairs(as_graph(peer, False))
    for u in peer:
        others = [(u, v) for v in nx.non_neighbors(peer, u)]
        index = {v: s for _, v, s in nx.resource_allocation_index(peer, others) if s}
        best = sorted(index.values(), reverse=True)[: peer.degree[u] + 2]
        found = sorted((index[v] for v in pairs[pairs[:, 0] == u, 1]), reverse=True)
        assert found == pytest.approx(best, abs=1e-4)


@SEEDS
def test_triangle_sums_follow_their_definition(seed):
    graph, rng = (
        as_graph(nx.gnm_random_graph(14, 45, seed=seed), False),
        np.random.default_rng(seed),
    )
    weights, values = rng.random(45), rng.random((45, 1))
    w, t = np.zeros((2, 14, 14))
    for u, v in (graph.edges.T, graph.edges.T[::-1]):
        w[u, v], t[u, v] = weights, values[:, 0]
    pairs = np.column_stack(np.triu_indices(14, 1))
    sums, (u, v) = triangles(graph, pairs, weights, values), pairs.T
    q, weaker = w[u] * w[v], np.minimum(t[u], t[v])
    expected = [q.sum(1), (q / w.sum(1).clip(min=1)).sum(1), (q * weaker).sum(1)]
    expected += [(q * np.maximum(t[u], t[v])).sum(1), (q * weaker).max(1)]
    for found, wanted in zip(sums, expected, strict=False):
        assert found.ravel() == pytest.approx(wanted, abs=1e-5)


def test_density_among_common_neighbours():
    pair = np.array([[0, 1]])
    graphs = (nx.complete_graph(6), nx.complete_bipartite_graph(2, 4))
    densities = [triangles(as_graph(graph, False), pair).density[0] for graph in graphs]
    assert densities == pytest.approx([1, 0])


def cover(graph, scores, absent=-6):
    rng = np.random.default_rng(0)
    return dense_cover(graph, scores, absent, rng.permutation(graph.n_edges), rng)


@SEEDS
def test_a_dense_cover_of_sure_edges_is_a_clique_cover(seed, random_hypergraph):
    graph = random_hypergraph(seed, 20, 14, 6).project()
    for sets in cover(graph, np.ones(graph.n_edges), absent=-100):
        assert graph.edges_of(sets).degrees(graph.n_edges).min() >= 1


@SEEDS
def test_a_dense_cover_takes_doubted_pairs_only_inside_a_group(seed):
    groups = [tuple(range(30)), tuple(range(27, 45))]
    graph = Hypergraph.of([*groups, (0, 44)]).project()
    doubted = np.random.default_rng(seed).random(graph.n_edges) < 0.05
    scores = np.where(doubted | (graph.edges == [0, 44]).all(axis=1), -1.0, 3.0)
    assert sorted(cover(graph, scores)[1]) == groups


def test_pairs_hold_the_seen_edges_whatever_their_probability():
    pairs = Pairs.of(Hypergraph.of(["ab", "bc"]).project())
    assert pairs.graph.edges.tolist() == [[0, 1], [0, 2], [1, 2]]
    assert pairs.revised(np.array([0.5, 0.2, 1])).rates() == pytest.approx((0.1, 0.25))
    assert pairs.revised(np.zeros(3)).seen.tolist() == [True, True]
