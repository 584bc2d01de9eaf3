from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shyre.features import TextureFeatures
from shyre.features.texture import clique_texture, weight_texture
from shyre.hypergraphs import Graph, Hypergraph, Projection
from shyre.sampling import CoverSampler


def projection_of(groups, **weights):
    return Projection.of(Hypergraph.of(groups).project(**weights), np.random.default_rng(0))


@pytest.mark.parametrize("seed", range(4))
def test_against_the_definitions(seed, random_hypergraph):
    groups = random_hypergraph(seed, 30, 25).groups()
    projection = projection_of(groups, weights="repeats")
    peer = nx.Graph()
    for (u, v), weight in zip(projection.graph.edges, projection.graph.weights, strict=True):
        peer.add_edge(u, v, weight=weight)
    cliques = list(map(set, nx.find_cliques(peer)))
    on_edge = np.array([sum({u, v} <= clique for clique in cliques) for u, v in peer.edges])
    bare = np.array([not nx.common_neighbors(peer, u, v) for u, v in peer.edges])
    closed = [nx.clustering(peer, node) == 1 for node in peer if peer.degree[node] > 1]
    assert clique_texture(projection)[4:10] == pytest.approx(
        [
            np.log(on_edge).mean(),
            len(cliques) / len(peer.edges),
            bare.mean(),
            ((on_edge == 1) & ~bare).mean(),
            np.mean([degree == 1 for _, degree in peer.degree]),
            np.mean(closed),
        ]
    )
    around = [[w for *_, w in peer.edges(node, "weight")] for node in peer]
    tied = [weights.count(weight) > 1 for weights in around for weight in weights]
    assert weight_texture(projection)[5] == pytest.approx(np.mean(tied))


def test_ties_among_heavy_edges():
    star = Graph.from_pairs(np.array([(0, v) for v in range(1, 7)]), range(7), [1, 1, 3, 4, 4, 9])
    *_, tied, heavy_and_tied, _ = weight_texture(Projection.of(star, None))
    assert (tied, heavy_and_tied) == (4 / 12, 2 / 6)


@pytest.mark.parametrize("weights", [None, "repeats", "fractional"])
def test_two_copies_of_a_graph_have_its_texture(weights, random_hypergraph):
    groups = random_hypergraph(0, 30, 25).groups()
    copies = [*groups, *([(node,) for node in group] for group in groups)]
    rows = []
    for each in (groups, copies):
        candidates = (
            CoverSampler()
            .for_any_domain()
            .sample(projection_of(each, weights=weights), np.random.default_rng(0))
        )
        rows.append(TextureFeatures().compute(candidates))
    assert rows[1] == pytest.approx(np.tile(rows[0][0], (len(rows[1]), 1)))


@pytest.mark.parametrize("groups", [["a"], ["ab"], list(combinations("abcd", 2))])
def test_the_smallest_graphs_have_finite_measures(groups):
    projection = projection_of(groups, weights="repeats")
    assert np.isfinite([*clique_texture(projection), *weight_texture(projection)]).all()
