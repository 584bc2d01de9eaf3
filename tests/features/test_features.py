"""Every feature against its definition, written the slow way."""

from itertools import combinations
from statistics import mean

import networkx as nx
import numpy as np
import pytest

from benchmarks.definitions import holding, motif_features, node_motifs, pair_motifs
from shyre import features
from shyre.datasets import Synthetic
from shyre.features.motif import motif_counts
from shyre.features.overlap import boundary, edge_overlaps, node_overlaps
from shyre.features.scaling import Scaling, best_columns
from shyre.files import read_hypergraph
from shyre.hypergraphs import Hypergraph, Projection
from shyre.observations.counts.features import edge_weights
from shyre.sampling import CoverSampler


@pytest.fixture(params=range(5))
def case(request, random_hypergraph):
    hypergraph, rng = random_hypergraph(request.param, nodes=14), np.random.default_rng(0)
    projection = Projection.of(hypergraph.project(multiplicity=True), rng)
    candidates = CoverSampler().fit(projection, hypergraph.hyperedges).sample(projection, rng)
    graph = nx.empty_graph(projection.graph.n_nodes)
    weighted = np.column_stack([projection.graph.edges, projection.graph.weights])
    graph.add_weighted_edges_from(weighted.tolist())
    return candidates, graph, list(map(set, nx.find_cliques(graph)))


def close(actual, expected):
    np.testing.assert_allclose(actual, np.array(expected, float), rtol=1e-5, atol=1e-5)


def test_count_features(case):
    candidates, graph, cliques = case
    expected = []
    for nodes in candidates.sets:
        on_pair = [len(holding(cliques, *pair)) for pair in combinations(nodes, 2)] or [0]
        expected.append(
            [
                len(nodes),
                mean(graph.degree[v] for v in nodes),
                mean(mean([graph.degree[z] for z in graph[v]] or [0]) for v in nodes),
                mean(len(holding(cliques, v)) for v in nodes),
                mean(on_pair),
                min(on_pair) > 1,
                mean(nx.clustering(graph, v) for v in nodes),
                mean(map(len, holding(cliques, *nodes))),
            ]
        )
    close(features.CountFeatures().compute(candidates), expected)
    close(features.CountFeatures([2, 8]).compute(candidates), np.delete(expected, [1, 7], axis=1))


def test_motif_features(case):
    candidates, _, cliques = case
    close(features.MotifFeatures().compute(candidates), motif_features(cliques, candidates.sets))


def test_motif_counts_around_hubs():
    rng = np.random.default_rng(0)
    groups = [[*rng.choice(2, 1 + i % 2), *rng.integers(2, 300, 2)] for i in range(260)]
    projection = Projection.of(Hypergraph.of(groups).project(), rng)
    assert projection.cliques_of_node.sizes.max() > 128  # so that both lists and bitsets are used
    cliques, edges = list(map(set, projection.cliques)), projection.graph.edges.tolist()
    nodes, pairs = map(np.column_stack, motif_counts(projection))
    assert nodes.tolist() == [node_motifs(cliques, v) for v in range(len(nodes))]
    assert pairs[::9].tolist() == [pair_motifs(cliques, *edge) for edge in edges[::9]]


def test_motif_counts_equal_the_reference(data_dir, reference_dir):
    graph = read_hypergraph(data_dir / "enron" / "test.txt").project()
    nodes, pairs = map(np.column_stack, motif_counts(Projection.of(graph, np.random.default_rng())))
    ids = np.array(graph.labels, int)
    for name, keys, counts in (("node", ids, nodes), ("pair", np.sort(ids[graph.edges]), pairs)):
        path = reference_dir / f"enron-{name}-motifs.csv"
        reference = np.loadtxt(path, int, delimiter=",", skiprows=1)
        assert sorted(np.column_stack([keys, counts]).tolist()) == sorted(reference.tolist())


def test_edge_overlaps_and_weights(case):
    candidates, graph, cliques = case
    overlaps, weights = [], []
    for u, v in candidates.projection.graph.edges.tolist():
        common, full = set(graph[u]) & set(graph[v]), holding(cliques, u, v)
        shared, w = len(common) + 1, graph[u][v]["weight"]
        overlaps.append(
            [
                *(np.log(len(full)), 1 / len(full), np.log(shared)),
                sum(1 / graph.degree[z] for z in common),
                *(shared / d for d in sorted(graph.degree[x] for x in (u, v))),
                *(len(full) / n for n in sorted(len(holding(cliques, x)) for x in (u, v))),
                np.log(max(map(len, full))),
            ]
        )
        spare = sum(min(graph[u][z]["weight"], graph[v][z]["weight"]) for z in common)
        heaviest = sorted(max(e["weight"] for e in graph[x].values()) for x in (u, v))
        weights.append(
            [
                *(np.log(w), w == 1, w == 2, w / (w + spare)),
                *(np.log1p(spare / max(len(common), 1)), w / (w + len(common))),
                *(w / most for most in heaviest),
            ]
        )
    close(edge_overlaps(candidates.projection), overlaps)
    close(edge_weights(candidates.projection), weights)


def test_twins_and_dominated_neighbours(case):
    candidates, graph, _ = case
    closed = {v: {v, *graph[v]} for v in graph}
    twins = [sum(closed[z] == closed[v] for z in graph[v]) for v in graph]
    inside = [sum(closed[z] <= closed[v] for z in graph[v]) for v in graph]
    close(node_overlaps(candidates.projection)[:, 4:6], np.log1p([twins, inside]).T)


def test_boundary(case):
    candidates, graph, _ = case
    closed, expected = {v: {v, *graph[v]} for v in graph}, []
    for nodes in candidates.sets:
        outside = set.intersection(*(set(graph[v]) for v in nodes))
        rarity = [1 / graph.degree[z] for z in outside]
        ties = [
            [len(closed[z] & closed[v]) / len(closed[z] | closed[v]) for v in nodes]
            for z in outside
        ]
        weak, strong = [0, *map(min, ties)], [0, *map(max, ties)]
        expected.append(
            [len(outside), sum(rarity), max([0, *rarity]), sum(weak), max(weak), max(strong)]
        )
    close(boundary(candidates), expected)


def test_threads_change_nothing(monkeypatch):
    hypergraph, tables = Synthetic(3000, 7000).halves()[0].distinct(), []
    for threads in ("1", "4"):
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        rng = np.random.default_rng(0)
        projection = Projection.of(hypergraph.project(), rng)
        candidates = CoverSampler().fit(projection, hypergraph.hyperedges).sample(projection, rng)
        sets = [features.MotifFeatures(), features.OverlapFeatures(), features.OriginFeatures()]
        tables.append(features.feature_table(sets, candidates))
    np.testing.assert_array_equal(*tables)


def test_chunks_change_nothing(case, monkeypatch):
    kinds = (features.OverlapFeatures, features.WeightFeatures, features.CrowdingFeature)
    sets = [kind() for kind in kinds]
    whole = features.feature_table(sets, case[0])
    monkeypatch.setattr("shyre.sampling.base._CHUNK_COST", 70)
    assert len(case[0].chunks()) > 3 and whole.min() >= 0
    np.testing.assert_array_equal(features.feature_table(sets, case[0]), whole)


def test_scaling_holds_a_query_within_the_training_range():
    table, maximal = np.array([[0, 5], [3, 5]], np.float32), np.zeros(2, bool)
    scaling = Scaling.fit(table, maximal, np.array([[0, 1]]), log=True)
    close(scaling(np.array([[0, 0], [900, 900]], np.float32), maximal), [[-1, 0], [1, 0]])


@pytest.mark.parametrize("log", [False, True])
def test_scaling_is_its_definition_for_each_kind_of_candidate(log):
    rng = np.random.default_rng(0)
    seen, table = rng.gamma(2, 5, (50, 4)), rng.gamma(2, 5, (5000, 4))
    maximal, columns = rng.random(5000) < 0.3, np.array([[0, 3], [2, 1]])
    scaled = Scaling.fit(seen, maximal[:50], columns, log)(table, maximal)
    for kind in (0, 1):
        basis, x = seen[maximal[:50] == kind], table[maximal == kind]
        if log:
            basis, x = np.log1p(basis), np.log1p(x.clip(basis.min(0), basis.max(0)))
        expected = ((x - basis.mean(0)) / basis.std(0))[:, columns[kind]]
        np.testing.assert_allclose(scaled[maximal == kind], expected, atol=1e-4)


def test_the_f_test_picks_the_telling_columns():
    labels = np.arange(200) % 2 == 0
    table = np.random.default_rng(0).random((200, 5)) + np.outer(labels, [0, -1, 0, 0.5, 0])
    assert best_columns(table, labels, 2).tolist() == [1, 3]


def test_kept_columns_stay_whatever_the_f_test_says():
    labels = np.array([0, 0, 1, 1])
    table = np.array([[1, 0, 1, 0], [0, 0, 1, 1], [0, 1, 1, 2]]).T
    assert best_columns(table, labels, 1).tolist() == [1]
    assert best_columns(table, labels, 2, kept=[0]).tolist() == [0, 1]
