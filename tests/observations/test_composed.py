"""The contract of observations, and how they combine."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import shyre
from shyre.datamodules.training_set import TrainingSet
from shyre.features import OriginFeatures
from shyre.hypergraphs import Graph
from shyre.hypergraphs.pairs import Pairs
from shyre.observations import (
    CandidateSettings,
    Cliques,
    Counts,
    Fractional,
    Measured,
    NodeCounts,
    Noise,
    Observation,
    Observations,
)
from shyre.observations.noise.corruption import with_noise
from tests.tiny import QUERY, TRAIN, quick


@pytest.mark.parametrize(
    ("flags", "observations"),
    [
        ({}, [Cliques()]),
        ({"multiplicity": True}, [Counts()]),
        ({"weights": "repeats", "node_counts": True}, [Counts(repeats=True), NodeCounts()]),
        ({"weights": "fractional"}, [Fractional()]),
        ({"noisy": True}, [Cliques(), Noise()]),
    ],
)
def test_the_flags_are_spellings(flags, observations):
    old, new = quick(steps=4, **flags), quick(steps=4, observations=observations[::-1])
    assert old.observations == new.observations == observations
    assert (old.weights, old.noisy, old.node_counts) == (new.weights, new.noisy, new.node_counts)
    graph = Observations(observations).graph_of(QUERY)
    one, other = (model.fit(TRAIN).predict(graph) for model in (old, new))
    assert one.probabilities.tolist() == other.probabilities.tolist()


@pytest.mark.parametrize(
    ("observations", "message"),
    [
        ([Counts(), Fractional()], r"Counts\(.*\) and Fractional\(\) cannot combine"),
        ([Noise(0.1), Noise(0.2)], "Noise.* and Noise.* cannot combine"),
        ([Noise(), Measured()], "noise and confidences cannot combine"),
        ([NodeCounts()], "node counts go with the weights"),
        (["counts"], "must be a list of observations"),
    ],
)
def test_those_that_cannot_combine_are_named(observations, message):
    with pytest.raises(shyre.ShyreError, match=message):
        shyre.Reconstructor("count", observations=observations)


@pytest.mark.parametrize("counts", [[Counts(), NodeCounts()], [Counts(repeats=True)]])
def test_noise_goes_with_counts(counts, tmp_path):
    observations = [*counts, Noise(0.1, 0.05)]
    model = quick(steps=100, observations=observations).fit(TRAIN)
    if not counts[0].repeats:  # which say little of which hyperedges there are
        alone = quick(steps=100, observations=observations[-1:]).fit(TRAIN)
        assert model.score(QUERY) > alone.score(QUERY) + 0.05
    model.save(tmp_path / "m")
    loaded = shyre.load(tmp_path / "m")
    assert loaded.observations == observations and loaded.score(QUERY) == model.score(QUERY)
    graph = Observations(observations).graph_of(QUERY, np.random.default_rng(0))
    for exact_cover in (False, True):
        result = loaded.predict(graph, exact_cover=exact_cover)
        assert result.missing_edges and 0.3 < result.weights_met < 1 and result.only_fit is None
        assert (result.counts.max() > 1) == counts[0].repeats


def weights_of(graph):
    ends = (frozenset(graph.labels[v] for v in edge) for edge in graph.edges.tolist())
    return dict(zip(ends, graph.weights.tolist(), strict=True))


@pytest.mark.parametrize("seed", range(5))
def test_weights_and_node_data_follow_their_edges_and_nodes(random_hypergraph, seed):
    whole, rng = random_hypergraph(seed, nodes=20), np.random.default_rng(seed)
    whole = replace(whole, node_data={"name": np.array(whole.labels)})
    part = whole.take(np.arange(6)).compact().scrambled()
    graph = part.project(multiplicity=True)
    noisy = with_noise(graph, 0.2, 0.2, rng)
    made = [
        noisy,
        noisy.scrambled(),
        noisy.among(np.arange(1, part.n_nodes)),
        Pairs.of(noisy).graph,
    ]
    for each in (part, graph.unweighted(), *made):
        assert each.node_data["name"].tolist() == list(each.labels)
    for each, source in zip(made, [graph, noisy, noisy, noisy], strict=True):
        assert all(weights_of(source).get(pair, 1) == w for pair, w in weights_of(each).items())


@dataclass
class Ranks(Observation):
    KEYWORD = "ranks"

    def attached(self, nodes, given, source):
        return replace(nodes, node_data={"rank": np.array([given(n) for n in nodes.labels])})


def test_a_new_observation_brings_its_own_keyword():
    settings = CandidateSettings(views=3)
    data = TrainingSet.of(TRAIN, [OriginFeatures()], None, settings, ranks=len)
    for view in data.views:
        graph = view.candidates.projection.graph
        assert graph.node_data["rank"].tolist() == list(map(len, graph.labels))
    model = quick(steps=4).fit(TRAIN, ranks=len)
    assert model.observations == [Cliques(), Ranks()] and model.get_params()["observations"] is None
    query = Graph.from_pairs(np.array([[0, 1]]), ["a", "bb"])
    assert frozenset(["a", "bb"]) in model.predict(query, ranks=len).hyperedges
    with pytest.raises(shyre.ShyreError, match="trained without ranks"):
        shyre.reconstruct(query, ranks=len)
    with pytest.raises(TypeError, match="'rank'"):
        model.predict(query, rank=len)
