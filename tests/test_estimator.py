import logging
from dataclasses import dataclass
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from torch_geometric.data import Batch

import shyre
from shyre import configs
from shyre.baselines import BASELINES
from shyre.features import Features, OriginFeatures
from shyre.hypergraphs import Hypergraph, maximal_cliques
from shyre.planning.schedule import Schedule
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, QUERY, TRAIN, LinearHead, answer, quick

HEADS = sorted(set(configs.options("model")) - set(BASELINES))


def pairs(groups):
    return {frozenset(pair) for group in groups for pair in combinations(group, 2)}


@pytest.fixture(scope="module")
def model():
    return quick("gnn").fit(TRAIN)


@pytest.mark.parametrize(("head", "sampler"), list(product(HEADS, configs.options("sampler"))))
def test_any_head_works_with_any_sampler_and_decoder(head, sampler, tmp_path):
    fitted = quick(head, steps=4, sampler=sampler).fit(TRAIN)
    graph = nx.Graph([*map(tuple, pairs(QUERY.groups())), ("x", "y")])
    graph.add_node("alone")
    for decoder in configs.options("decoder"):
        fitted.decoder = configs.build(configs.named("decoder", decoder))
        result = fitted.predict(graph)
        believed = dict(zip(result.hyperedges, result.probabilities, strict=True))
        assert len(believed) == len(result) and all(0 <= p <= 1 for p in believed.values())
        assert believed[frozenset("xy")] == believed[frozenset(["alone"])] == 1
        assert pairs(believed) <= pairs(graph.edges)
        assert decoder != "exact-cover" or pairs(believed) == pairs(graph.edges)
        fitted.save(tmp_path / "model.shyre")
        again = shyre.load(tmp_path / "model.shyre").predict(graph)
        assert again.hyperedges == result.hyperedges
        assert again.probabilities.tolist() == result.probabilities.tolist()


@pytest.mark.parametrize("head", HEADS)
def test_every_head_beats_max_clique_and_gains_from_multiplicities(head):
    cliques = Hypergraph(maximal_cliques(GRAPH), GRAPH.labels)
    plain = quick(head).fit(TRAIN).predict(GRAPH)
    weighted = quick(head, multiplicity=True).fit(TRAIN)
    found = [cliques, plain.hypergraph, weighted.predict(QUERY.project(True)).hypergraph]
    worst, middle, best = (scores(hypergraph, QUERY)["jaccard"] for hypergraph in found)
    assert worst + 0.05 < middle < best - 0.05
    assert weighted.predict(QUERY.project(True), exact_cover=True).weights_met == 1
    with pytest.raises(shyre.ShyreError, match="trained with multiplicities"):
        weighted.predict(GRAPH)


def test_repeats_give_counts():
    result = quick(repeats=True).fit(TRAIN).predict(QUERY.project(repeats=True))
    once = Hypergraph(result.hypergraph.hyperedges, result.hypergraph.labels)
    assert scores(result.hypergraph, QUERY)["multi_jaccard"] > scores(once, QUERY)["multi_jaccard"]


def test_the_seed_decides_the_result_and_the_order_of_lines_does_not(model):
    backwards = [Hypergraph.of(g[::-1] for g in h.groups()[::-1]) for h in (TRAIN, QUERY)]
    first, same = (
        model.predict(GRAPH),
        quick("gnn").fit(backwards[0]).predict(backwards[1].project()),
    )
    assert first.hyperedges == same.hyperedges
    assert first.probabilities.tolist() == same.probabilities.tolist()
    other = quick("gnn", seed=1).fit(TRAIN).predict(GRAPH)
    assert first.probabilities.tolist() != other.probabilities.tolist()


def test_relabelling_leaves_the_score(model):
    renamed = Hypergraph(
        QUERY.hyperedges, np.random.default_rng(0).permutation(500)[: QUERY.n_nodes].tolist()
    )
    before, after = (scores(model.predict(h.project()).hypergraph, h) for h in (QUERY, renamed))
    assert after["jaccard"] == pytest.approx(before["jaccard"], abs=0.02)


@pytest.mark.parametrize("head", HEADS)
@pytest.mark.parametrize("train", [["a", "b"], ["ab"], ["ab", "a", "b"], ["abc", "def"]])
def test_tiny_and_one_class_training_sets_still_answer(head, train):
    fitted = quick(head, steps=4).fit(map(list, train))
    result = fitted.predict(nx.disjoint_union(nx.complete_graph(30), nx.path_graph(2)))
    assert frozenset([30, 31]) in result.hyperedges and np.isfinite(result.expected_jaccard)


def test_a_result_converts_to_pyg_and_xgi(model):
    result = model.predict(GRAPH)
    nodes, numbers = result.to_pyg()
    first = frozenset(GRAPH.labels[v] for v in nodes[numbers == 0].tolist())
    assert first == result.hyperedges[0] and numbers.max() == len(result) - 1
    assert list(map(frozenset, result.to_xgi().edges.members())) == result.hyperedges


def test_a_result_as_pygs_data_batches(model):
    result = model.predict(GRAPH)
    batch = Batch.from_data_list([result.to_pyg_data()] * 2)
    assert batch.edge_index.amax(dim=1).tolist() == [2 * GRAPH.n_nodes - 1, 2 * len(result) - 1]
    assert batch.hyperedge_weight.tolist() == pytest.approx([*result.probabilities] * 2)


def test_the_python_api_takes_what_the_command_takes(model):
    result, scored = model.predict_with_candidates(nx.complete_graph(4))
    assert result.hyperedges == model.predict(nx.complete_graph(4)).hyperedges
    assert len(scored.candidates) > len(result)
    seeded = shyre.load("general").set_params(seed=5).predict(GRAPH).probabilities.tolist()
    assert shyre.reconstruct(GRAPH, seed=5).probabilities.tolist() == seeded
    assert shyre.reconstruct(GRAPH).probabilities.tolist() != seeded


def test_an_exact_cover_keeps_the_decoders_settings():
    model = shyre.load("general").set_params(decoder__sure=0.5)
    probabilities = model.predict(GRAPH, exact_cover=True).probabilities
    assert probabilities.min() < 0.5 and set(probabilities[probabilities >= 0.5]) == {1}


@dataclass
class Signed(Features):
    factor: float = 1.0

    def compute(self, candidates):
        return -3.0 * self.factor * candidates.sets.sizes[:, None] * candidates.maximal[:, None]


def test_features_may_be_negative_and_weights_need_not_be_contiguous(tmp_path):
    model = quick(LinearHead([Signed(), OriginFeatures()], learning_rate=0.1)).fit(TRAIN)
    model.save(tmp_path / "m")
    assert answer(shyre.load(tmp_path / "m")) == answer(model) and model.score(QUERY) > 0.4
    with pytest.raises(shyre.ShyreError, match="column 0 of the features has a value that is not"):
        quick(LinearHead([Signed(float("nan"))])).fit(TRAIN)


def test_empty_graphs_and_isolated_nodes(model):
    assert model.predict(nx.Graph()).hyperedges == []
    assert set(model.predict(nx.empty_graph(2)).hyperedges) == {frozenset([0]), frozenset([1])}


def test_a_clique_larger_than_any_in_training_is_found(model):
    assert frozenset(range(40)) in model.predict(nx.complete_graph(40)).hyperedges


def test_notes_on_weights_and_on_dense_and_unlike_graphs(model, caplog):
    with caplog.at_level(logging.INFO, "shyre"):
        model.predict(QUERY.project(multiplicity=True))
        assert "ignores the weights" in caplog.text and "unlike" not in caplog.text
        dense = nx.complete_multipartite_graph(*[3] * 12)
        assert model.predict(dense, exact_cover=True, clique_limit=100).edges_explained == 1
    assert "is dense" in caplog.text and "unlike the model's training graph" in caplog.text


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: shyre.Reconstructor("nope"), "there is no model 'nope'"),
        (lambda: shyre.Reconstructor("demon"), "is not a head"),
        (lambda: shyre.Reconstructor(seed=-1), "seed must be"),
        (lambda: quick().predict(GRAPH), "call fit first"),
        (lambda: quick().fit([]), "no hyperedges"),
    ],
)
def test_mistakes_get_a_message(call, message):
    with pytest.raises(shyre.ShyreError, match=message):
        call()


def test_the_configs_and_the_classes_have_the_same_defaults():
    default = shyre.Reconstructor()
    for part in (default.head, default.sampler, default.decoder):
        assert part == type(part)()
    assert configs.build(configs.named("trainer", "default")) == Schedule()
