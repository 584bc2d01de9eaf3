import csv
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


def marked_groups(path, *further):
    """The rows of a table of matches, as (members, true, found, *further) for each group."""
    groups = {}
    for row in csv.DictReader(Path(path).read_text().splitlines()):
        marks = (int(row["true"]), int(row["found"]), *(row[name] for name in further))
        member = row["node"] + ">" * (row.get("role") == "tail")
        groups.setdefault((row["hyperedge"], *marks), []).append(member)
    return [("".join(sorted(members)), *key[1:]) for key, members in groups.items()]


def test_matches_list_each_group_of_either_side_once(shyre):
    Path("found.txt").write_text("c b a\nc d e\na b c\nc d\nz f\n")
    scores = shyre("evaluate found.txt groups.txt --json --matches m.csv").json
    both, missed, false = ["abc", "cd"], ["ab", "ce", "de", "f"], ["cde", "fz"]
    expected = [(g, 1, 1) for g in both] + [(g, 1, 0) for g in missed] + [(g, 0, 1) for g in false]
    assert sorted(marked_groups("m.csv")) == sorted(expected)
    assert scores["jaccard"] == len(both) / len(expected)


def test_matches_go_by_period_and_by_role(shyre):
    Path("true.csv").write_text(
        "sender,recipient,time\na,b,2024-03-01T09:00\na,c,2024-03-01T09:00\na,b,2024-03-02T09:00\n"
    )
    line = "evaluate found.csv true.csv --projection star --time time --period 1d"
    Path("found.csv").write_text(
        "hyperedge,node,role,time\n1,a,tail,2024-03-01\n1,b,head,2024-03-01\n1,c,head,2024-03-01\n"
        "2,b,tail,2024-03-02\n2,a,head,2024-03-02\n3,a,tail,2024-03-01\n3,b,head,2024-03-01\n"
    )
    assert shyre(f"{line} --matches m.csv --json").json["jaccard"] == 1 / 4
    assert marked_groups("m.csv", "time") == [
        ("a>bc", 1, 1, "2024-03-01"),
        ("a>b", 1, 0, "2024-03-02"),
        ("ab>", 0, 1, "2024-03-02"),
        ("a>b", 0, 1, "2024-03-01"),
    ]


def test_matches_are_a_table_and_never_replace_an_input(shyre):
    assert shyre("evaluate groups.txt groups.txt --matches m.txt").refused("a table is written as")
    Path("true.csv").write_text(kept := "hyperedge,node\n1,a\n1,b\n")
    assert shyre("evaluate groups.txt true.csv --matches true.csv").refused("true.csv")
    assert Path("true.csv").read_text() == kept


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
