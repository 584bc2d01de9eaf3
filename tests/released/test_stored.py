"""What users stored with a release opens whole. ``run-1`` was written by commit c628a71."""

import json
import shutil
from pathlib import Path

import pytest

import shyre
from shyre.datasets import Synthetic
from shyre.metrics import scores
from shyre.report import load_runs, write_report

RUN = Path(__file__).parents[1] / "fixtures" / "run-1"
METRICS = json.loads((RUN / "metrics.json").read_text())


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


def test_the_folder_is_read_and_reported(tmp_path):
    shutil.copytree(RUN, tmp_path / "run")
    (run,) = load_runs([tmp_path / "run"])
    assert run.metrics == METRICS and run.setting("model", "hidden") == 6
    write_report([tmp_path / "run"], tmp_path / "report.html")
    assert f"{100 * METRICS['test/jaccard']:.2f}" in (tmp_path / "report.html").read_text()
