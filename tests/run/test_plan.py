"""What a run logs and writes is what it trained."""

import csv

import pytest
import yaml
from hydra import compose, initialize_config_module
from hydra.utils import instantiate
from pytorch_lightning import LightningDataModule, Trainer

import shyre
from shyre.datasets import Synthetic
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.models.module import HyperedgeClassifier
from tests.run import jobs

SMALL = ["data.source.people=40", "data.source.emails=60", "preparation.views=2"]
MEASURED = [f"data.graph={jobs.ROOT}/examples/network.tsv", "data=measured", "callbacks=default"]
MEASURED += [f"data.groups={jobs.ROOT}/examples/complexes.txt", "preparation.views=1"]


@pytest.mark.parametrize(
    "overrides",
    [SMALL, [*SMALL, "model=count", "data.multiplicity=true", "data.missing=0.1"], MEASURED],
    ids=["tuned", "noise and counts", "measured"],
)
def test_a_run_from_the_plan_is_the_same_run(overrides, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "TINY", [])
    first, again = tmp_path / "first", tmp_path / "again"
    given = [*overrides, "trainer.max_epochs=2", "model.weight_decay=0.3"]
    assert jobs.in_this_process(tmp_path, *given, f"hydra.run.dir={first}") == 0
    plan = yaml.safe_load((first / "plan.yaml").read_text())
    logged = yaml.safe_load((first / "logs/version_0/hparams.yaml").read_text())
    assert logged == {key: value for key, value in plan.items() if key != "hydra"}
    used = shyre.load(first / "model.shyre").model.scorer.head
    assert (used.learning_rate, used.weight_decay) == (plan["model"]["learning_rate"], 0.3)
    with (first / "logs/version_0/metrics.csv").open() as file:
        epochs = [row["epoch"] for row in csv.DictReader(file) if row["val/jaccard"]]
    assert epochs == ["0", "1", ""]  # then that of the finished model

    from_plan = ["--config-path", str(first), "--config-name", "plan", f"hydra.run.dir={again}"]
    assert jobs.in_this_process(tmp_path, *from_plan) == 0
    assert jobs.scores(again) == jobs.scores(first)
    assert yaml.safe_load((again / "plan.yaml").read_text()) == plan


@pytest.mark.parametrize("head", [MLPHead(), GNNHead(hidden=8, rounds=1)])
def test_data_is_a_datamodule_for_any_trainer(head, tmp_path):
    with initialize_config_module("shyre.configs", version_base="1.3"):
        data = instantiate(compose("train", [*SMALL, "data.multiplicity=true"]).data)
    assert isinstance(data, LightningDataModule)
    module = HyperedgeClassifier(head)
    trainer = Trainer(max_epochs=2, default_root_dir=tmp_path, accelerator="cpu", devices=1)
    trainer.fit(module, data)
    assert 0 < trainer.callback_metrics["val/jaccard"] <= 1
    model = shyre.Reconstructor.from_lightning(module, data)
    assert model.multiplicity and model.score(Synthetic(40, 60).halves()[1]) > 0.5


def test_a_search_suits_its_space_to_the_head_and_its_objective_to_the_data(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "TINY", ["trainer.max_epochs=1", "trainer.steps_per_epoch=4"])
    (tmp_path / "model").mkdir()
    (tmp_path / "model/linear.yaml").write_text("_target_: tests.tiny.LinearHead")
    search = ["sweep=optuna", "hydra.sweeper.n_trials=1", f"hydra.sweep.dir={tmp_path}/s"]
    assert (
        jobs.in_this_process(
            tmp_path, f"--config-dir={tmp_path}", "model=linear", *MEASURED, *search
        )
        == 0
    )
    best = yaml.safe_load((tmp_path / "s/optimization_results.yaml").read_text())
    assert set(best["best_params"]) == {"+model.learning_rate", "+model.weight_decay"}
    (folder,) = jobs.records(tmp_path / "s")
    assert best["best_value"] == jobs.scores(folder)["val/matching_f1"]
