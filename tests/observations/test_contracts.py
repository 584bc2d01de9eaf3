"""A user's own observation reaches every step through its contract, and observations combine."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pytest

import shyre
from shyre.datamodules.graph import GraphDataModule
from shyre.datasets import Synthetic
from shyre.decoding import ThresholdDecoder
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.features.base import MINIMUM, summarise
from shyre.hypergraphs import Hypergraph, Sets
from shyre.observations import (
    Attributes,
    CandidateSettings,
    Counts,
    Evidence,
    Fractional,
    History,
    Measured,
    NodeCounts,
    Noise,
    Observations,
    Periods,
    Rewrite,
    Sizes,
)
from shyre.observations.noise.corruption import with_noise
from shyre.observations.periods.scores import by_period
from shyre.observations.periods.side_by_side import PERIOD, hypergraph_side_by_side
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, QUERY, TRAIN, quick


@dataclass
class AloneFeature(Features):
    def compute(self, candidates):
        alone = candidates.projection.graph.edge_data["alone"][:, None]
        return (
            summarise(alone, candidates.edges)[:, MINIMUM] * (candidates.sets.sizes == 2)[:, None]
        )


@dataclass
class MetAlone(Evidence):
    """Each edge says whether its ends ever met by themselves."""

    def recorded(self, graph, groups, kind):
        return replace(
            graph, edge_data={"alone": Sets.from_rows(graph.edges).isin(groups.hyperedges)}
        )

    def features(self, node_data):
        return [AloneFeature()]


def test_edge_data_reach_the_head_as_a_named_block():
    model = quick(steps=100, observations=[MetAlone()]).fit(TRAIN)
    found = model.predict(model.preparation.observed.graph_of(QUERY)).hyperedges
    true = set(map(frozenset, QUERY.groups()))
    assert {g for g in found if len(g) == 2} == {g for g in true if len(g) == 2}
    data = GraphDataModule(model.training_set(TRAIN), model.head)
    batch = data.draw(np.random.default_rng(0)).batch
    assert batch.blocks["AloneFeature"] == slice(batch.x.shape[1] - 1, batch.x.shape[1])


@pytest.mark.parametrize("seed", range(5))
def test_edge_data_follow_their_edges(random_hypergraph, seed):
    def names(graph):
        return np.array([sum(2 ** graph.labels[node] for node in edge) for edge in graph.edges])

    graph = random_hypergraph(seed).project()
    graph = replace(graph, edge_data={"name": names(graph)})
    parts = (graph.with_edges(names(graph) % 3 > 0), graph.among(np.arange(1, graph.n_nodes)))
    for changed in (graph.scrambled(), *parts):
        assert (changed.edge_data["name"] == names(changed)).all()
    noisy = with_noise(graph, 0.3, 0.3, np.random.default_rng(seed))
    old = graph.edge_ids(noisy.edges) >= 0
    assert (noisy.edge_data["name"] == names(noisy) * old).all() and not old.all()


def by_size(graph, sets):
    return Sets.from_rows(sets.sizes[:, None])


@dataclass
class SizeLinks(Evidence):
    def links(self):
        return {"ranks": by_size}


def test_the_graph_head_passes_messages_over_new_links(tmp_path):
    quick("gnn", start=None, observations=[SizeLinks()]).fit(TRAIN).save(tmp_path / "model.shyre")
    model = shyre.load(tmp_path / "model.shyre")
    before = model.predict_with_candidates(GRAPH)[1].probabilities
    model.model.scorer.ensemble.members[0].rounds[0].ranks.send.bias.data += 5
    assert not np.allclose(model.predict_with_candidates(GRAPH)[1].probabilities, before)


@dataclass
class Cautious(Evidence):
    def decoder(self, decoder):
        return ThresholdDecoder(0.9)


def test_prediction_uses_the_decoder_that_the_plan_logs():
    model = quick(observations=[Cautious()]).fit(TRAIN)
    assert model.plan.decoder == ThresholdDecoder(0.9)
    assert model.predict(GRAPH).probabilities.min() > 0.9
    assert quick().fit(TRAIN).predict(GRAPH).probabilities.min() < 0.9


@dataclass
class EveryNodeAlone(Evidence):
    KEYWORD, LEARNT = "every_node_alone", False

    def certain(self, projection):
        return Sets.from_rows(np.arange(projection.graph.n_nodes)[:, None])


def test_evidence_rules_sets_in():
    result = shyre.reconstruct(GRAPH, every_node_alone=True)
    assert sum(len(group) == 1 for group in result.hyperedges) == GRAPH.n_nodes


@dataclass
class WithoutTheClerk(Rewrite):
    """The clerk is in every group, and so says nothing of them."""

    def checked(self, graph):
        return graph.among(np.flatnonzero([label != "clerk" for label in graph.labels]))

    def result(self, found, graph):
        groups = Hypergraph.of([*group, "clerk"] for group in found.hypergraph.groups())
        return replace(found, hypergraph=replace(groups, probabilities=found.probabilities))


def test_a_rewrite_changes_the_graph_and_changes_the_result_back():
    graph = Hypergraph.of([*group, "clerk"] for group in QUERY.groups()).project()
    found = quick(observations=[WithoutTheClerk()]).fit(TRAIN).predict(graph).hyperedges
    without = quick(observations=[Rewrite()]).fit(TRAIN).predict(GRAPH).hyperedges
    assert set(found) == {group | {"clerk"} for group in without}


def test_only_real_rivals_are_refused_and_each_refusal_says_why():
    kinds = (Counts, Fractional, Measured, Noise, Periods, History, Attributes, Sizes)
    pairs = [[a(), b()] for a, b in combinations(kinds, 2)]
    refused = set()
    for given in [*pairs, *([Counts(), NodeCounts(), kind()] for kind in kinds[3:])]:
        try:
            CandidateSettings(observations=given)
        except ShyreError as error:
            assert "cannot combine, as " in str(error) and "\n" not in str(error)
            refused.add(" ".join(type(each).__name__ for each in given[-2:]))
    rivals = {"Counts Fractional", "Counts Measured", "Fractional Measured"}
    assert refused == rivals | {"Measured Noise", "Measured Periods"}


def recurring(seed):
    """A log in which most of an office's groups meet in each of six periods."""
    groups, rng = Synthetic(60, 60, seed).halves()[0].distinct(), np.random.default_rng(seed)
    times, rows = np.nonzero(rng.random((6, len(groups))) < 0.7)
    return replace(groups.take(rows), counts=None, times=times)


def test_a_false_edge_joins_two_nodes_of_one_period():
    graph = hypergraph_side_by_side(recurring(0)).scrambled().project()
    noisy = with_noise(graph, 0, 0.5, np.random.default_rng(0))
    first, second = noisy.node_data[PERIOD][noisy.edges].T
    assert noisy.n_edges == graph.n_edges + round(graph.n_edges / 2) and (first == second).all()


def test_noise_goes_with_periods(tmp_path):
    truth, observations = recurring(1), [Noise(0.15), Periods()]
    graph = Observations(observations).graph_of(truth, np.random.default_rng(0))
    quick(steps=100, observations=observations).fit(recurring(0)).save(tmp_path / "model.shyre")
    model, clean = shyre.load(tmp_path / "model.shyre"), quick(steps=100, observations=[Periods()])
    repaired, as_seen = (
        scores(*by_period(each.predict(graph).events, truth))["jaccard"]
        for each in (model, clean.fit(recurring(0)))
    )
    assert repaired > as_seen + 0.1
    result = model.predict(graph, known=truth.take(np.arange(25)), sizes="2-")
    assert result.events.known.sum() == 25 and result.missing_edges


def test_noise_goes_with_a_history():
    log = replace(recurring(0), times=None)
    earlier, truth = (
        log.take(np.arange(len(log) - 40)),
        log.take(np.arange(len(log) - 40, len(log))),
    )
    graph = with_noise(truth.compact().project(), 0.15, 0, np.random.default_rng(0))
    remembering = quick(steps=100, observations=[Noise(), History()]).fit(earlier)
    forgetting = quick(steps=100, noisy=True).fit(earlier)
    assert remembering.score(graph, truth, history=earlier) > forgetting.score(graph, truth) + 0.1


def test_fractional_weights_help_a_model_for_noise():
    weighted = quick(steps=200, observations=[Noise(0.05), Fractional()]).fit(TRAIN)
    plain = quick(steps=200, observations=[Noise(0.05)]).fit(TRAIN)
    graph = weighted.preparation.observed.graph_of(QUERY, np.random.default_rng(0))
    assert weighted.score(graph, QUERY) > plain.score(graph, QUERY) + 0.05
