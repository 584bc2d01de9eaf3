import csv
import itertools

import numpy as np
import pytest
import yaml
from scipy import stats

from shyre.report import load_runs, write_report
from shyre.report.comparisons import difference_table
from shyre.report.ranking import ranking_items
from shyre.report.scores import score_table
from shyre.report.significance import paired, signed_rank
from shyre.report.table import ReportTable
from shyre.run.folder import Record, write_json


@pytest.fixture
def scored(tmp_path):
    """Writes a run for each score, with seeds from 0, and returns all runs so far."""
    numbers = itertools.count()

    def write(method, scores, data="x", variant=(), config=None, start=None, val=None):
        for seed, score in enumerate(scores):
            (folder := tmp_path / "runs" / str(next(numbers))).mkdir(parents=True)
            Record(method, data, list(variant), seed, status="finished").write(folder)
            metrics = {"test/jaccard": score / 100} | ({"val/jaccard": val} if val else {})
            write_json(folder / "metrics.json", metrics)
            (folder / "plan.yaml").write_text(yaml.safe_dump({"start": start}))
            if config:
                (folder / "config.yaml").write_text(yaml.safe_dump({"data": config}))
        return load_runs([tmp_path])

    return write


def bold(runs):
    table = score_table(runs, "test/jaccard", "scores", "")
    return sorted(" ".join(table.rows[row][0][:2]).strip() for row, _ in table.best)


@pytest.mark.parametrize("seed", range(5))
def test_the_interval_is_that_of_the_paired_t_test(seed):
    one, other = np.random.default_rng(seed).normal(50, 3, (2, 2 + seed))
    found = paired(dict(enumerate(one)) | {99: 0.0}, dict(reversed(list(enumerate(other)))))
    assert found[2:] == pytest.approx(stats.ttest_rel(one, other).confidence_interval())
    assert found.seeds == len(one)


def test_the_signed_rank_test_leaves_out_ties():
    assert signed_rank([1, 2, 3, 4, 5, 6, 0, 1e-13]) == 2 / 2**6
    assert signed_rank([0, 0, 0]) == signed_rank([0, 3]) == 1


def test_a_lead_counts_only_if_it_holds_seed_by_seed(scored):
    scored("a", [30, 50, 70])
    assert bold(scored("b", [31, 51.1, 70.9])) == ["b"]
    assert bold(scored("lucky", [75, 50, 60])) == []


def test_one_seed_or_no_common_data_set_concludes_nothing(scored):
    scored("a", [10]), scored("b", [90, 90])
    runs, notes = scored("c", [50, 50], data="y"), []
    (record,) = difference_table(runs, notes.append).records
    assert (record["difference"], record["low"], record["ahead"]) == (-80, None, None)
    assert "a and c: no data set has both" in notes[0] and "no interval" in notes[1]
    assert bold(runs) == []


def test_an_experiment_that_changes_the_task_competes_apart(scored):
    scarce = {"variant": ["experiment=label-scarcity"], "config": {"label_fraction": 0.2}}
    whole = {"config": {"label_fraction": 1.0}, "val": 0.6}
    scored("gnn", [50, 50], **whole), scored("count", [40, 40], **whole)
    scored("count", [35, 35], val=0.5, **scarce)
    runs = scored("gnn", [30, 30], val=1.0, start="general", **scarce)
    assert bold(runs) == ["count experiment=label-scarcity", "gnn"]
    records = difference_table(runs, pytest.fail).records
    assert [(r["task"], r["difference"], r["other started from"]) for r in records] == [
        ("", -10, ""),
        ("data.label_fraction=0.2", 5, "general"),
    ]
    assert score_table(runs, "test/jaccard", "", "").markdown().count("tuned from general") == 1


def test_two_files_that_were_each_split_are_not_compared(scored):
    scored("a", [1, 1], "files", ["data.train=one.txt"])
    assert bold(scored("b", [2, 2], "files", ["data.train=other.txt"])) == []


def test_over_several_data_sets(scored, tmp_path):
    for number in range(8):
        scored("a", [50 + number, 52 + number], f"set{number}")
        scored("b", [40, 41], f"set{number}")
        runs = scored("c", [40 + (-1) ** number, 41 + (-1) ** number], f"set{number}")
    table, diagram = ranking_items(runs)
    assert [(r["method"], r["mean rank"], r["best on"]) for r in table.records] == [
        ("a", 1, 8),
        ("b", 2.5, 0),
        ("c", 2.5, 0),
    ]
    assert table.best == {(0, 1)} and diagram.name == "ranks-1"
    write_report([tmp_path / "runs"], tmp_path / "r.html")

    def rows(name):
        return list(csv.DictReader((tmp_path / "r_files" / name).read_text("utf-8").splitlines()))

    assert len(rows("runs.csv")) == 48 and rows("runs.csv")[1]["test/jaccard"] == "0.52"
    overall = [row for row in rows("differences.csv") if row["data"] == "all"]
    assert [(r["method"], r["other"], float(r["difference"]), r["ahead"]) for r in overall] == [
        ("a", "b", 14, "a"),
        ("a", "c", 14, "a"),
        ("b", "c", 0, ""),
    ]
    assert [float(row["corrected p"]) for row in overall] == [3 * 2 / 2**8, 3 * 2 / 2**8, 1]


def test_the_helpers_of_earlier_releases_still_work(scored):
    from shyre.report.ranking import ranking_tables
    from shyre.report.scores import task_of

    for method, data in itertools.product("ab", "xy"):
        runs = scored(method, [ord(method)], data, ["data.known=5", "data.label_fraction=0.2"])
    (table,) = ranking_tables(runs)
    table.mark_best(1, {0: 98.0, 1: 97.0})
    assert table.best == {(0, 1)} and task_of(runs[0]) == "data.known=5"


def test_latex_keeps_text_as_text():
    table = ReportTable.of("t", "", [{"a_b": r"[x] \input{y} 5% & $", "score": 1.0}])
    table.best.add((0, 1))
    assert table.latex().splitlines()[::2] == [
        r"\begin{tabular}{lr}",
        r"a\_b & score \\",
        r"{[}x{]} \textbackslash{}input\{y\} 5\% \& \$ & \textbf{1.00} \\",
        r"\end{tabular}",
    ]
