from dataclasses import replace

import numpy as np
import pytest

from shyre.decoding import explained
from shyre.hypergraphs import Hypergraph, Sets


@pytest.mark.parametrize("seed", range(10))
def test_equals_its_definition(seed, random_hypergraph):
    graph, rng = random_hypergraph(seed).project(multiplicity=True), np.random.default_rng(seed)
    groups = [set(rng.choice(graph.n_nodes, 5).tolist()) for _ in range(6)]
    counts = rng.integers(1, 3, 6)
    covers = np.array([counts[[{u, v} <= g for g in groups]].sum() for u, v in graph.edges])
    result = Hypergraph(Sets.of(groups), graph.labels, counts)
    share = {"edges_explained": np.mean(covers > 0)}
    assert explained(graph.unweighted(), result) == share
    assert explained(graph, result) == share | {"weights_met": np.mean(covers == graph.weights)}


def test_set_too_large_to_project():
    path = Hypergraph.of([i, i + 1] for i in range(20_000))
    half = replace(path, hyperedges=Sets.of([range(10_001)]))
    assert explained(path.project(), half) == {"edges_explained": 0.5}


def test_nothing_to_explain_and_nothing_explained():
    empty, pair = Hypergraph.of([], nodes="ab"), Hypergraph.of(["ab"])
    assert explained(empty.project(True), empty) == {"edges_explained": 1, "weights_met": 1}
    assert explained(pair.project(True), empty) == {"edges_explained": 0, "weights_met": 0}
