import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from shyre.hypergraphs import hypergraph


def test_evaluate(shyre):
    Path("found.txt").write_text("c b a\nc d e\na c\nc d\nf\n")
    scores = shyre("evaluate found.txt groups.txt --json").json
    keys = ("jaccard", "precision", "recall", "error_1", "error_2", "other")
    assert [scores[key] for key in keys] == pytest.approx(
        [3 / 8, 3 / 5, 3 / 6, 1 / 8, 3 / 8, 1 / 8]
    )
    assert "0.3750" in shyre("evaluate found.txt groups.txt").out


def test_evaluate_warns_of_labels_that_do_not_match(shyre):
    Path("found.txt").write_text("1 2 3\n3 a\n")
    assert "3 of the 4 nodes" in shyre("evaluate found.txt groups.txt").err


def test_evaluate_scores_a_truth_that_is_too_large_to_project(shyre, monkeypatch):
    monkeypatch.setattr(hypergraph, "MAX_PROJECTED_PAIRS", 2)
    outcome = shyre("evaluate groups.txt groups.txt --json")
    assert (outcome.json["jaccard"], outcome.json["error_1"]) == (1, None)
    assert "not split by kind" in outcome.err


def test_report_hands_over_the_runs_and_prints_what_was_written(shyre, monkeypatch):
    writer = SimpleNamespace(write_report=lambda runs, output: [output, *runs])
    monkeypatch.setitem(sys.modules, "shyre.report", writer)
    Path("runs").mkdir()
    assert shyre("report runs .").out == "report.html\nruns\n.\n"
