import logging

import numpy as np
import pytest

import shyre
from shyre.datasets import Synthetic
from shyre.decoding import explained
from shyre.fitted import pieces
from shyre.hypergraphs import Graph, Hypergraph
from shyre.observations.noise.corruption import with_noise
from tests.tiny import TRAIN, quick


@pytest.fixture(scope="module")
def truth():
    groups = Synthetic(150, 90).halves()[0].distinct().groups()
    return Hypergraph.of([(copy, node) for node in group] for copy in range(4) for group in groups)


def in_two(monkeypatch, graph):
    monkeypatch.setattr(pieces, "PIECE_EDGES", graph.n_edges // 2)
    assert len(pieces.deal(graph)) == 2


def test_pieces_are_whole_components_whatever_the_order_of_nodes(truth, monkeypatch):
    graph = truth.project()
    in_two(monkeypatch, graph)
    dealt = [
        [set(g.among(nodes).labels) for nodes in pieces.deal(g)] for g in (graph, graph.scrambled())
    ]
    assert dealt[0] == dealt[1] and sum(map(len, dealt[0])) == graph.n_nodes
    assert sum(graph.among(nodes).n_edges for nodes in pieces.deal(graph)) == graph.n_edges


def test_one_component_is_one_piece(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_EDGES", 2)
    path = Graph.from_pairs(np.arange(20).repeat(2)[1:-1], range(20))
    assert len(pieces.deal(path)) == 1


@pytest.mark.parametrize("weights", [None, "multiplicity", "fractional"])
def test_pieces_give_one_result_like_that_of_the_whole(truth, weights, monkeypatch, caplog):
    graph = truth.project(weights=weights, node_counts=weights is not None)
    whole = shyre.reconstruct(graph, weights=weights)
    in_two(monkeypatch, graph)
    with caplog.at_level(logging.INFO, "shyre"):
        caplog.clear()
        found = shyre.reconstruct(graph, weights=weights)
    assert sum("withheld" in note for note in caplog.messages) == 1
    assert len(set(found.hyperedges) & set(whole.hyperedges)) > 0.95 * max(len(whole), len(found))
    assert (np.diff(found.probabilities) <= 0).all() and found.only_fit == whole.only_fit
    assert np.isnan(found.expected_jaccard)
    for name, share in explained(graph, found.hypergraph).items():
        assert getattr(found, name) == pytest.approx(share)
    assert sum(found.against_cliques[:2]) == len(found)


def test_doubtful_edges_keep_their_nodes(truth, monkeypatch):
    graph = with_noise(truth.project(), 0.1, 0, np.random.default_rng(0))
    in_two(monkeypatch, graph)
    missing = shyre.reconstruct(graph, noisy=True).missing_edges
    given, clean = (
        {frozenset(g.labels[v] for v in edge) for edge in g.edges} for g in (graph, truth.project())
    )
    pairs = {frozenset(edge[:2]) for edge in missing}
    assert not pairs & given and len(pairs & clean) > 0.6 * len(pairs)
    assert {u[0] for u, _, _ in missing} == {0, 1, 2, 3}


def test_pieces_expect_the_score_of_the_whole(truth, monkeypatch):
    model, graph = quick().fit(TRAIN), truth.project()
    whole = model.predict(graph).expected_jaccard
    in_two(monkeypatch, graph)
    assert model.predict(graph).expected_jaccard == pytest.approx(whole, abs=0.02)
