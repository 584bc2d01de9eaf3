from shyre.report import write_report
from shyre.report.learning import calibration_curve, loss_curves
from shyre.report.runs import load_runs
from shyre.report.scores import score_table


def test_training_curves_and_calibration(make_run, tmp_path):
    bins = {"candidates": 50, "probability": 0.35, "true": 0.3}
    metrics = {f"calibration/3/{key}": value for key, value in bins.items()}
    folder = make_run(metrics=metrics | {"calibration/9/candidates": 2})
    log = folder / "logs/version_0/metrics.csv"
    log.parent.mkdir(parents=True)
    log.write_text(
        "step,screen/train/loss,train/loss,val/loss\n4,9,,\n4,,0.5,\n4,,,0.6\n9,,0.4,nan\n"
    )
    (run,) = load_runs([folder])
    assert loss_curves(run) == {"train/loss": [(4, 0.5), (9, 0.4)], "val/loss": [(4, 0.6)]}
    assert calibration_curve(run) == [(0.35, 0.3)]
    names = {path.name for path in write_report([folder], tmp_path / "r.html")}
    assert {"training.svg", "calibration.svg"} <= names
    log.write_text("step,train/loss\nx,1\n")
    assert loss_curves(run) == {}


def test_the_best_is_marked_among_methods_that_were_given_the_same(make_run, tmp_path):
    for method, variant, score in [
        ("count", [], 0.5),
        ("gnn", [], 0.6),
        ("gnn", ["data.multiplicity=true"], 0.9),
    ]:
        for seed in (0, 1):
            make_run(method, variant, seed, {"test/jaccard": score})
    table = score_table(load_runs([tmp_path]), "test/jaccard", "scores", "")
    assert [table.rows[row][column].text for row, column in table.best] == ["60.00 ± 0.00"]
    assert "**60.00" in table.markdown() and table.html().count("class=best") == 1
