"""The two hyperedge predictors, and the candidates that they rank."""

from itertools import pairwise

import numpy as np
import pytest
import torch

from shyre.baselines import HyperSAGNN, Task
from shyre.baselines.cmm import Factorisation
from shyre.baselines.ranking import Ranker, candidates
from shyre.baselines.sagnn import corrupted
from shyre.baselines.sagnn_network import Network
from shyre.hypergraphs import Hypergraph, Sets, maximal_cliques


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def dense(sets, universe):
    return np.array([np.isin(range(universe), row) for row in sets], float)


def test_candidates_are_edges_maximal_cliques_and_their_subsets(rng):
    graph = Hypergraph.of(["abcd", "de", "f"]).project()
    assert np.bincount(candidates(graph, maximal_cliques(graph), 0, rng).sizes).tolist() == [
        0,
        0,
        7,
        0,
        1,
    ]
    assert np.bincount(candidates(graph, maximal_cliques(graph), 99, rng).sizes).tolist() == [
        0,
        0,
        7,
        4,
        1,
    ]


def test_keeps_as_many_of_the_best_as_a_cover_needs():
    class Largest(Ranker):
        name = "largest"

        def rank(self, task, projection, sets):
            return sets.sizes

    found = Largest(subsets=0).reconstruct(Hypergraph.of(["abcd", "def"]).project())
    assert list(map("".join, found.groups())) == ["abcd", "def"]


@pytest.mark.parametrize("seed", range(5))
def test_cmm_lowers_the_loss_of_its_dense_definition(random_hypergraph, rng, seed):
    graph = random_hypergraph(seed).project()
    sets = candidates(graph, maximal_cliques(graph), 2, rng)
    a, u = dense(graph.neighbours, graph.n_nodes), dense(sets, graph.n_nodes).T
    model, losses = Factorisation(graph, sets, 3, rng), []
    for update in [model.update_factors, model.update_weights] * 20:
        update()
        error = a + u * model.weights @ u.T - model.factors @ model.factors.T
        np.fill_diagonal(error, 0)
        losses.append(np.square(error).sum())
        assert model.loss() == pytest.approx(losses[-1], abs=1e-3)
    assert all(after <= before + 1e-4 for before, after in pairwise(losses))
    assert losses[2] < losses[1] and losses[-1] < losses[-2]  # each kind of step gains
    assert model.factors.min() >= 0 and model.weights.min() >= 0 and 0 < model.weights.max() <= 1


def test_corrupted_sets_are_unknown_and_keep_their_size(rng):
    known = Sets.of([[0, 1, 2], [0, 1, 3]])
    rows = corrupted(np.tile([0, 1, 2], (200, 1)), 4, np.sort(known.hashes()), rng)
    assert set(map(tuple, rows.tolist())) == {(0, 2, 3), (1, 2, 3)}


def test_autoencoder_equals_its_dense_definition(random_hypergraph, rng):
    graph = random_hypergraph(0).project()
    network = Network.seeded(graph, 8, 2, rng)
    a = torch.nn.functional.normalize(torch.tensor(dense(graph.neighbours, graph.n_nodes)).float())
    error = (a - (a @ network.encoder).tanh() @ network.encoder.T).square() - a.square()
    found = network.reconstruction_error(network.encode(np.arange(graph.n_nodes)))
    assert found.item() == pytest.approx(error.sum(dim=1).mean().item(), abs=1e-5)


def test_sagnn_learns_which_nodes_belong_together(rng):
    graph = Hypergraph.of(np.arange(24).reshape(4, 6).tolist()).project()
    task = Task("hyper-sagnn", graph, None, rng, 100, None, 0.0)
    inside, across = [[0, 1], [7, 9], [12, 13, 14]], [[0, 6], [7, 20], [1, 8, 14]]
    baseline = HyperSAGNN(steps=150, width=32, batch_size=24, learning_rate=0.01)
    found = baseline.rank(task, task.projection(), Sets.of(inside + across))
    assert found[:3].min() > 0.5 > found[3:].max()
