"""Subclasses that were written against the contracts of earlier releases still take effect."""

from dataclasses import dataclass, replace

import numpy as np

import shyre
from shyre.decoding import ThresholdDecoder
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.observations import Counts, Noise, Observation, Plain
from tests.tiny import GRAPH, QUERY, TRAIN, answer, quick

STEPS = [
    *("training_data", "arranged", "graph_of", "prepare", "start", "head", "projections", "view"),
    *("holdout_keys", "further_scores", "projection", "cliques", "decoder", "known", "adapts_to"),
    *("result", "only_fit", "checked"),
]


def spy(base, called):
    def step(name):
        return lambda self, *arguments: called.add(name) or getattr(base, name)(self, *arguments)

    def graph_of(self, hypergraph, project):
        called.add("graph_of")
        return base.graph_of(self, hypergraph, project)

    steps = {name: step(name) for name in STEPS} | {"graph_of": graph_of}
    return dataclass(type(f"Spying{base.__name__}", (base,), steps | {"__module__": __name__}))()


def test_each_step_of_a_plain_is_called_and_by_default_changes_nothing():
    called, known = set(), QUERY.distinct().take(np.arange(5))
    model, usual = (
        quick(GNNHead(hidden=4), 6, observations=given).fit(TRAIN)
        for given in ([spy(Plain, called)], [Plain()])
    )
    assert (
        model.predict(GRAPH, known=known).hyperedges == usual.predict(GRAPH, known=known).hyperedges
    )
    assert called == set(STEPS)


def test_so_is_each_step_of_counts():
    called, graph = set(), QUERY.project(multiplicity=True)
    model = quick(GNNHead(hidden=4), 6, observations=[spy(Counts, called)]).fit(TRAIN)
    assert model.predict(graph, known=QUERY.take(np.arange(5))).weights_met > 0
    assert called == set(STEPS)


@dataclass
class SureOnes(Plain):
    def decoder(self, decoder):
        return ThresholdDecoder(0.8)

    def further_scores(self, found, truth):
        return {"found": len(found)}

    def result(self, found, graph):
        found = super().result(found, graph)
        return replace(found, hypergraph=found.hypergraph.take(np.arange(3)))


def test_a_plain_changes_the_result_also_once_it_is_stored(tmp_path):
    quick(observations=[SureOnes()]).fit(TRAIN).save(tmp_path / "model.shyre")
    model = shyre.load(tmp_path / "model.shyre")
    assert len(model.predict(GRAPH)) == 3 and "found" in model.validation
    assert model.observations == [SureOnes()]


def test_plain_itself_is_the_default(tmp_path):
    model = quick(observations=[Plain()]).fit(TRAIN)
    model.save(tmp_path / "model.shyre")
    assert answer(shyre.load(tmp_path / "model.shyre")) == answer(quick().fit(TRAIN))
    assert isinstance(Noise(), Plain) and not isinstance(Observation(), Plain)
    observed = quick(weights="repeats", noisy=True).preparation.observed
    assert (observed.edges, observed.lead) == (Counts(True), Noise())


@dataclass
class Patient(MLPHead):
    def for_size(self, hyperedges):
        return replace(super().for_size(hyperedges), learning_rate=1 / hyperedges)

    def epoch_factor(self, hyperedges):
        return 4


def test_a_heads_own_methods_adapt_it():
    plan = shyre.Reconstructor(Patient()).plan_for(TRAIN)
    assert plan.head.learning_rate == 1 / len(TRAIN.distinct())
    assert plan.schedule.steps_per_epoch == 100
    assert shyre.Reconstructor(Patient(learning_rate=0.3)).plan_for(TRAIN).head.learning_rate == 0.3


@dataclass
class Labelled(Observation):
    kind: str
    tag: str


def test_an_observation_may_have_fields_with_the_names_of_newer_members():
    model = quick(observations=[Labelled("any", "thing")]).fit(TRAIN)
    assert model.weights is None and model.predict(GRAPH).hyperedges
