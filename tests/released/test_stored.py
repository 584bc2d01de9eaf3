"""What users stored with a release opens whole, and stored models give what they gave.

``fixtures/run-1`` was written by commit c628a71, and the others by the commits of their names.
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
THIRD = RUN.with_name("b8b8e81")
OUTCOMES = {
    (folder, case): outcome
    for folder in (SECOND, THIRD)
    for case, outcome in json.loads((folder / "outcomes.json").read_text()).items()
}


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


@pytest.mark.parametrize("folder", [RUN, SECOND / "run", THIRD / "run"])
def test_the_folder_is_read_and_reported(folder, tmp_path):
    shutil.copytree(folder, tmp_path / "run")
    (run,) = load_runs([tmp_path / "run"])
    metrics = json.loads((folder / "metrics.json").read_text())
    assert run.metrics == metrics and run.setting("model", "hidden") == 6
    write_report([tmp_path / "run"], tmp_path / "report.html")
    assert f"{100 * metrics['test/jaccard']:.2f}" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(("folder", "case"), OUTCOMES)
def test_a_stored_model_predicts_as_it_did(folder, case, tmp_path):
    # NumPy sorts ties differently with AVX-512. The release itself finds 121 groups in the measured
    # graph on such a processor, and 120 on others.
    released = pytest.approx(OUTCOMES[folder, case], rel=0.01 if case == "measured" else 1e-4)
    shyre.load(folder / f"{case}.shyre").save(tmp_path / "again.shyre")
    for path in (folder / f"{case}.shyre", tmp_path / "again.shyre"):
        assert seeded.outcome(shyre.load(path), case) == released


@pytest.mark.parametrize("case", [path.parent.name for path in THIRD.glob("*/head.ckpt")])
def test_a_fit_goes_on_from_its_checkpoint(case):
    resumed = seeded.fitted(case, ckpt_path=THIRD / case / "head.ckpt").model.scorer.ensemble
    stored = shyre.load(THIRD / f"{case}.shyre").model.scorer.ensemble.state_dict()
    assert all(value.equal(stored[name]) for name, value in resumed.state_dict().items())


@pytest.mark.parametrize("release", [SECOND, THIRD])
def test_a_run_goes_on_from_its_checkpoint(release, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "TINY", [])
    overrides = yaml.safe_load((release / "run/.hydra/overrides.yaml").read_text())
    start = [f"ckpt_path={release}/run/checkpoints/head.ckpt", f"hydra.run.dir={tmp_path}/run"]
    assert jobs.in_this_process(tmp_path, *overrides, *start) == 0
    found = (folder / "run/reconstruction.txt" for folder in (release, tmp_path))
    assert len({path.read_text() for path in found}) == 1


@pytest.mark.parametrize(
    "path", [SECOND / "run/config.yaml", THIRD / "run/config.yaml", THIRD / "run/plan.yaml"]
)
def test_its_config_runs_again(path, tmp_path):
    stored = OmegaConf.load(path)
    stored.pop("hydra", None)
    metrics = experiment(stored, *configs.build(stored.data).load(0), tmp_path)
    then = json.loads(path.with_name("metrics.json").read_text())
    assert metrics["test/candidate_recall"] == then["test/candidate_recall"]
    assert shyre.load(tmp_path / "model.shyre").head.hidden == 6
