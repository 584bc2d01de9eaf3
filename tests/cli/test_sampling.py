from pathlib import Path

import pytest

from shyre.files import read_graph, read_hypergraph
from tests.run.jobs import ROOT


def test_a_file_for_each_sample_and_statistics_with_ranges(shyre):
    done = shyre("sample graph.txt -n 3 -o drawn --json")
    files = sorted(Path("drawn").iterdir())
    assert [file.name for file in files] == [f"sample-0{i}.txt" for i in (1, 2, 3)]
    graph = read_graph("graph.txt")
    groups = [read_hypergraph(file).over(graph.labels) for file in files]
    assert all(each.project().edges.tolist() == graph.edges.tolist() for each in groups)
    count = done.json["groups"]
    assert count["mean"] == sum((each.hyperedges.sizes > 1).sum() for each in groups) / 3
    assert count["low"] < count["mean"] < count["high"] and "warning: " in done.err
    assert "share nested" in shyre("sample graph.txt -n 3 -o drawn").out


def test_with_times_the_events_lie_beside_each_sample(shyre):
    assert shyre("sample -n 1 -o drawn --period 7d", ROOT / "examples/met.csv").status == 0
    events = read_hypergraph("drawn/sample-01.csv")
    assert 4 <= len(set(events.times.tolist())) <= 5
    assert len(read_hypergraph("drawn/sample-01.txt")) == len(events.distinct())


def test_nothing_is_lost_or_mixed(shyre):
    Path("drawn").mkdir()
    Path("drawn/sample-04.txt").write_text("a b\n")
    assert shyre("sample graph.txt -n 3 -o drawn").refused("holds sample-04.txt")
    assert shyre("sample drawn/sample-04.txt -n 4 -o drawn").refused("is also an input")
    assert shyre("sample graph.txt -o groups.txt").refused("is a file")
    assert shyre("sample graph.txt -o no/where").refused("does not exist")
    assert shyre("sample absent.txt -o new").refused("absent.txt") and not Path("new").exists()


def test_the_sizes_come_as_a_table_and_a_figure(shyre):
    done = shyre("sample graph.txt -n 5 -o drawn --size-table s.csv --size-figure s.svg --json")
    header, *rows = (line.split(",") for line in Path("s.csv").read_text().splitlines())
    assert header == ["size", "groups", "low", "high"] and [row[0] for row in rows] == ["2", "3"]
    assert sum(float(row[1]) for row in rows) == pytest.approx(done.json["groups"]["mean"])
    assert done.json["sizes"].keys() == {"2", "3"} and "Members" in Path("s.svg").read_text()
    assert shyre("sample graph.txt -o drawn --size-figure s.txt").refused("a figure is written as")


def test_the_events_of_earlier_samples_do_not_stay(shyre):
    shyre("sample -n 1 -o drawn --period 7d", ROOT / "examples/met.csv")
    assert not shyre("sample graph.txt -n 1 -o drawn").status
    assert [file.name for file in Path("drawn").iterdir()] == ["sample-01.txt"]


def test_an_error_names_the_sample_and_no_hidden_folder(shyre):
    Path("heavy.txt").write_text("source,target,count\na,b,200000000\n")
    done = shyre("sample heavy.txt --weights repeats -n 1 -o drawn")
    assert done.refused("drawn/sample-01.txt") and ".shyre-" not in done.err
