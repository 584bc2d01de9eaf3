import csv

import pytest

from shyre import load
from shyre.report import write_report
from tests.run.jobs import in_this_process, records, scores


def test_the_noise_experiment_and_its_report(tmp_path):
    grid = ["data=synthetic", "model=count,repaired-cover", "data.missing=0,0.1", "data.false=0.05"]
    assert (
        in_this_process(tmp_path, "experiment=noise", *grid, f"hydra.sweep.dir={tmp_path}/s") == 0
    )
    write_report([tmp_path / "s"], tmp_path / "report.html")
    rows = list(csv.DictReader((tmp_path / "report_files/noise.csv").read_text().splitlines()))
    points = {
        (row["method"].split()[0], float(row["% missing"])): float(row["jaccard"]) for row in rows
    }
    assert set(points) == {(m, rate) for m in ("count", "repaired-cover") for rate in (0, 10)}
    assert points["repaired-cover", 10] < points["repaired-cover", 0]
    recorded = [100 * scores(folder)["test/jaccard"] for folder in records(tmp_path / "s")]
    assert sorted(points.values()) == pytest.approx(sorted(recorded), abs=0.01)
    assert (tmp_path / "report_files/noise.svg").is_file()


@pytest.mark.parametrize(("choice", "noisy"), [("noisy=null", True), ("noisy=false", False)])
def test_noise_in_the_data_trains_a_model_for_noise_unless_told_not_to(tmp_path, choice, noisy):
    job = ["model=count", "data.missing=0.1", choice, f"hydra.run.dir={tmp_path}/run"]
    assert in_this_process(tmp_path, *job) == 0
    assert load(tmp_path / "run/model.shyre").noisy is noisy
    assert in_this_process(tmp_path, *job, "seed=1") == 0  # all its checkpoints are its own


@pytest.mark.parametrize("setting", ["data.missing=2", "data.false=-1", "data.false=some"])
def test_a_rate_is_from_0_to_1(tmp_path, setting):
    message = in_this_process(tmp_path, setting, f"hydra.run.dir={tmp_path}/run")
    assert message.startswith(f"error: {setting.split('=')[0]} must be a number from 0 to 1")
