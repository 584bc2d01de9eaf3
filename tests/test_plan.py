"""The plan says what training uses, and leaves alone what the user gave."""

from dataclasses import dataclass

import pytest
import torch

import shyre
from shyre import configs
from shyre.component.auto import is_auto
from shyre.datasets import Synthetic
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.observations import CandidateSettings
from shyre.observations.node_counts.features import NodeCountFeatures
from shyre.planning.schedule import Schedule
from tests.tiny import QUERY, TRAIN, quick

LARGE = [(i, i + 1) for i in range(40_000)]
FEW = Synthetic(40, 60).halves()[0]


def leaves(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from leaves(item)
    else:
        yield value


@pytest.mark.parametrize("train", [LARGE, TRAIN, FEW], ids=["large", "rewired", "few"])
def test_what_is_given_stays_and_nothing_is_left_auto(train):
    head = {"learning_rate": 0.01, "weight_decay": 0.5, "batch_size": 8000, "jitter": 0.4}
    head |= {"members": 3}
    schedule, views = {"steps_per_epoch": 25, "patience": 6}, {"enough": 600_000, "rewiring": 1.5}
    parts = {"schedule": Schedule(**schedule), "preparation": CandidateSettings(**views)}
    given = shyre.Reconstructor(GNNHead(**head), **parts).plan_for(train).config()
    for key, values in {"model": head, "trainer": schedule, "preparation": views}.items():
        assert values.items() <= given[key].items()
    left = shyre.Reconstructor(GNNHead(members=3)).plan_for(train).config()
    assert left != given and not any(is_auto(v) or v == "auto" for v in leaves(left))


def test_the_rules_for_a_large_hypergraph():
    plan = shyre.Reconstructor().plan_for(LARGE)
    assert plan.head.weight_decay == pytest.approx(0.5 * (1000 / 40_000) ** 0.5)
    assert (plan.head.batch_size, plan.schedule.steps_per_epoch, plan.start) == (2000, 30, None)
    assert (plan.preparation.rewiring, plan.preparation.enough) == (0, 300_000)
    assert list(plan.stages) == ["screen", "head"]


@pytest.mark.parametrize(
    ("people", "weights", "steps"), [(200, None, 50), (25, None, 20), (25, "multiplicity", 50)]
)
def test_graphs_whose_edges_lie_in_many_hyperedges_train_briefly(people, weights, steps):
    train = Synthetic(people, 200).halves()[0]
    plan = shyre.Reconstructor(weights=weights, start=None).plan_for(train)
    assert plan.schedule.steps_per_epoch == steps


def test_the_start_depends_on_the_network_and_not_on_how_it_is_optimised(notes):
    for settings in ({}, {"learning_rate": 0.01}, {"learning_rate": 0.0101}, {"jitter": 0}):
        assert shyre.Reconstructor(GNNHead(**settings)).plan_for(FEW).start == "general"
    assert shyre.Reconstructor(GNNHead(hidden=9)).plan_for(FEW).start is None
    assert "has another head, so training starts from scratch" in notes.text


@pytest.mark.parametrize(
    "settings", [{}, {"start": None}, {"noisy": True}, {"noisy": True, "multiplicity": True}]
)
def test_a_plan_trains_the_same_model_again(settings):
    small = {"schedule": Schedule(max_epochs=1), "preparation": CandidateSettings(views=2)}
    first = shyre.Reconstructor(**small, **settings).fit(FEW)
    parts = configs.build(first.plan.config())
    head, schedule = parts.pop("model"), Schedule(**parts.pop("trainer"))
    again = shyre.Reconstructor(head, schedule=schedule, **parts).fit(FEW)
    assert again.plan.config() == first.plan.config() and first.model.scorer.head == first.plan.head
    weights = (model.model.scorer.ensemble.state_dict() for model in (first, again))
    torch.testing.assert_close(*weights, rtol=0, atol=0)


def test_a_loaded_model_has_the_parameters_that_were_given(tmp_path):
    quick(MLPHead(learning_rate=0.02), steps=2).fit(LARGE[:4000]).save(tmp_path / "m")
    loaded = shyre.load(tmp_path / "m")
    assert loaded.head == MLPHead(learning_rate=0.02)
    assert is_auto(loaded.head.weight_decay) and not is_auto(loaded.head.learning_rate)
    assert loaded.model.scorer.head.weight_decay == 0.75


def test_few_hyperedges_keep_the_bundled_repair_of_noisy_counts():
    model = shyre.Reconstructor(noisy=True, multiplicity=True)
    plan = model.plan_for(FEW)
    assert plan.start == "noisy-multiplicity" and list(plan.stages) == ["screen", "head"]
    assert list(model.plan_for(LARGE).stages) == ["pairs-1", "pairs-2", "screen", "head"]


def test_tuning_keeps_the_features_that_its_start_lacks():
    model = quick("gnn", weights="multiplicity", node_counts=True, start="multiplicity").fit(FEW)
    assert model.plan.start == "multiplicity"
    start = shyre.load("multiplicity").model.scorer
    for scorer in (model.model.scorer, model.model.scorer.screen):
        first_layer = next(scorer.ensemble.parameters())
        assert NodeCountFeatures() in scorer.head.features
        assert first_layer[:, start.scaling.width :].abs().max() > 0
    assert model.score(QUERY) > 0.7


@dataclass
class OwnRule(MLPHead):
    def for_size(self, hyperedges):
        return OwnRule(self.features, hidden=hyperedges // 1000)


def test_a_head_may_have_its_own_rule():
    assert shyre.Reconstructor(OwnRule()).plan_for(LARGE).head.hidden == 40


def test_a_stage_takes_its_own_values():
    schedule = Schedule(stages={"screen": {"steps_per_epoch": 7, "patience": "auto"}})
    screen, head = shyre.Reconstructor(schedule=schedule).plan_for(LARGE).stages.values()
    assert (screen.steps_per_epoch, screen.patience, head.steps_per_epoch) == (7, 6, 30)


@pytest.mark.parametrize(
    "stages",
    [
        3,
        {"screem": {}},
        {"screen": {"steps": 1}},
        {"screen": {"patience": 0}},
        {"screen": {"head": 3}},
    ],
)
def test_wrong_stages_are_refused(stages):
    with pytest.raises(shyre.ShyreError, match="must be"):
        Schedule(stages=stages)
