"""What users stored with a release opens whole, and seeded fits give what they gave.

``fixtures/run-1`` was written by commit c628a71, and ``fixtures/ea424cb`` by that commit.
"""

import json
import shutil
from pathlib import Path

import pytest
import yaml
from omegaconf import OmegaConf

import shyre
from shyre import configs
from shyre.datasets import Synthetic
from shyre.metrics import scores
from shyre.report import load_runs, write_report
from shyre.run.experiment import experiment
from tests.released import seeded
from tests.run import jobs

RUN = Path(__file__).parents[1] / "fixtures" / "run-1"
METRICS = json.loads((RUN / "metrics.json").read_text())
SECOND = RUN.with_name("ea424cb")
OUTCOMES = json.loads((SECOND / "outcomes.json").read_text())


def as_released(case, tolerance):
    # NumPy sorts ties differently with AVX-512. The release itself finds 121 groups in the measured
    # graph on such a processor, and 120 on others.
    return pytest.approx(OUTCOMES[case], rel=0.01 if case == "measured" else tolerance)


def test_its_model_gives_its_reconstruction(tmp_path):
    query = Synthetic(40, 80).halves()[1].project(multiplicity=True)
    stored = shyre.read_hypergraph(RUN / "reconstruction.txt")
    shyre.load(RUN / "model.shyre").save(tmp_path / "again.shyre")
    for path in (RUN / "model.shyre", tmp_path / "again.shyre"):
        model = shyre.load(path)
        result = model.predict(query)
        assert scores(result.hypergraph, stored)["jaccard"] == 1
        assert result.expected_jaccard == pytest.approx(METRICS["test/expected_jaccard"], abs=1e-4)
        assert model.validation["jaccard"] == METRICS["val/jaccard"]


@pytest.mark.parametrize("folder", [RUN, SECOND / "run"])
def test_the_folder_is_read_and_reported(folder, tmp_path):
    shutil.copytree(folder, tmp_path / "run")
    (run,) = load_runs([tmp_path / "run"])
    metrics = json.loads((folder / "metrics.json").read_text())
    assert run.metrics == metrics and run.setting("model", "hidden") == 6
    write_report([tmp_path / "run"], tmp_path / "report.html")
    assert f"{100 * metrics['test/jaccard']:.2f}" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("case", seeded.CASES)
def test_a_stored_model_predicts_as_it_did(case, tmp_path):
    shyre.load(SECOND / f"{case}.shyre").save(tmp_path / "again.shyre")
    for path in (SECOND / f"{case}.shyre", tmp_path / "again.shyre"):
        assert seeded.outcome(shyre.load(path), case) == as_released(case, 1e-4)


@pytest.mark.parametrize("case", seeded.CASES)
def test_a_seeded_fit_gives_what_it_gave(case):
    assert seeded.outcome(seeded.fitted(case), case) == as_released(case, 1e-3)


def test_training_goes_on_from_its_checkpoint(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "TINY", [])
    overrides = yaml.safe_load((SECOND / "run/.hydra/overrides.yaml").read_text())
    start = [f"ckpt_path={SECOND}/run/checkpoints/head.ckpt", f"hydra.run.dir={tmp_path}/run"]
    assert jobs.in_this_process(tmp_path, *overrides, *start) == 0
    found = (folder / "run/reconstruction.txt" for folder in (SECOND, tmp_path))
    assert len({path.read_text() for path in found}) == 1


def test_its_config_runs_again(tmp_path):
    stored = OmegaConf.load(SECOND / "run/config.yaml")
    metrics = experiment(stored, *configs.build(stored.data).load(0), tmp_path)
    then = json.loads((SECOND / "run/metrics.json").read_text())
    assert metrics["test/candidate_recall"] == then["test/candidate_recall"]
    assert shyre.load(tmp_path / "model.shyre").head.hidden == 6
