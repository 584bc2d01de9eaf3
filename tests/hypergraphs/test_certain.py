from collections import defaultdict
from itertools import combinations, product

import numpy as np
import pytest

from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.certain import certain_hyperedges

PAIRS = list(combinations(range(4), 2))
GROUPS = [group for size in (2, 3, 4) for group in combinations(range(4), size)]


@pytest.mark.parametrize(
    ("weighted", "most"), [(False, 1), (True, 1), (True, 2)], ids=["plain", "weighted", "repeats"]
)
def test_certain_pairs_are_in_every_hypergraph_on_four_nodes(weighted, most):
    counts = np.array(list(product(range(most + 1), repeat=len(GROUPS))))
    weights = counts @ np.array([[set(p) <= set(group) for p in PAIRS] for group in GROUPS])
    always = defaultdict(lambda: -1)  # by projection, the bits of the groups that it always has
    bits = (counts > 0) @ (1 << np.arange(len(GROUPS)))
    for key, held in zip((weights if weighted else weights > 0).tolist(), bits, strict=True):
        always[tuple(key)] &= held
    # All the projections side by side, each on four nodes of its own.
    rows, held = np.array(list(always)), list(always.values())
    pairs = (np.array(PAIRS) + 4 * np.arange(len(rows))[:, None, None])[rows > 0]
    graph = Graph.from_pairs(pairs, range(4 * len(rows)), rows[rows > 0] if weighted else None)
    certain = set(certain_hyperedges(graph))
    isolated = {(node,) for node in np.flatnonzero(graph.degrees == 0).tolist()}
    assert isolated <= certain and len(certain - isolated) > 50
    assert all(held[u // 4] >> GROUPS.index((u % 4, v % 4)) & 1 for u, v in certain - isolated)


@pytest.mark.parametrize("mode", [{}, {"multiplicity": True}, {"repeats": True}])
def test_certain_hyperedges_are_true_in_larger_hypergraphs(mode, random_hypergraph):
    marked = 0
    for seed in range(50):
        distinct = random_hypergraph(seed, largest=3)
        truth = distinct.take(np.random.default_rng(seed).integers(len(distinct), size=20))
        certain = certain_hyperedges(truth.compact().project(**mode))
        assert certain.isin(truth.compact().hyperedges).all()
        marked += len(certain)
    assert marked > 50


def test_weights_prove_a_pair_inside_a_triangle():
    truth = Hypergraph.of(["abc", "ab"])
    assert list(certain_hyperedges(truth.project())) == []
    assert list(certain_hyperedges(truth.project(multiplicity=True))) == [(0, 1)]
