import csv
from collections import defaultdict
from functools import partial
from pathlib import Path

import networkx as nx
import pytest

from shyre.planning.schedule import Schedule

LOG = """source,target,date
a,b,2020-01-02
b,c,2020-01-02
a,c,2020-01-02
c,d,2020-01-03
c,d,2020-02-20
"""


@pytest.fixture(autouse=True)
def log(shyre):
    Path("log.csv").write_text(LOG)


def rows(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def test_groups_and_events(shyre):
    done = shyre("reconstruct log.csv -o out.csv --events events.csv --json")
    assert (done.json["hyperedges"], done.json["events"], done.json["periods"]) == (2, 3, 3)
    assert "'date' as the time" in done.err
    spans = {row["node"]: (row["count"], row["first"], row["last"]) for row in rows("out.csv")}
    assert spans["d"] == ("2", "2020-01-03", "2020-02-20") and spans["a"][0] == "1"
    assert list(rows("events.csv")[0]) == ["time", "hyperedge", "node", "probability"]
    assert shyre("view out.csv --graph log.csv -o page.html").status == 0


def test_contacts_with_exact_times_give_each_moments_cliques(shyre, inputs_dir):
    moments = defaultdict(nx.Graph)
    for time, u, v in map(str.split, (inputs_dir / "workplace.dat").read_text().splitlines()):
        moments[time].add_edge(u, v)
    cliques = ((time, c) for time, graph in moments.items() for c in nx.find_cliques(graph))
    Path("truth.txt").write_text("".join(f"{time} {' '.join(c)}\n" for time, c in cliques))
    assert not shyre("reconstruct -o out.csv --events e.csv", inputs_dir / "workplace.dat").status
    found = shyre("evaluate e.csv truth.txt --time 1 --json").json
    assert found["jaccard"] > 0.97 and found["jaccard_3plus"] > 0.8


def test_rows_that_repeat_within_a_period_are_its_counts(shyre):
    Path("log.csv").write_text(LOG + "c,d,2020-01-04\n")
    done = shyre("reconstruct log.csv --period 1mo -o out.csv --events events.csv")
    counts = [(row["time"], row["count"]) for row in rows("events.csv") if row["node"] == "d"]
    assert counts == [("2020-01-01", "2"), ("2020-02-01", "1")] and "--model periods" in done.err
    shyre("reconstruct log.csv --period 1mo -o out.csv --model periods")
    assert [row["count"] for row in rows("out.csv") if row["node"] == "d"] == ["2"]


@pytest.mark.parametrize(
    "flags",
    ["--time none", "--columns 1,2", "--model general", "--model noisy", "--baseline edges"],
)
def test_old_commands_keep_their_meaning(shyre, flags):
    Path("bare.csv").write_text("".join(line.rpartition(",")[0] + "\n" for line in LOG.split()))
    done = shyre(f"reconstruct log.csv -o timed.csv {flags}")
    shyre(f"reconstruct bare.csv -o plain.csv {flags}")
    assert rows("timed.csv") == rows("plain.csv")
    assert "ignore" in done.err or "not used: 'date'" in done.err


def test_the_default_for_noisy_graphs_reads_the_times(shyre):
    assert shyre("reconstruct log.csv -o out.csv --noisy --json").json["periods"] > 1


def test_a_baseline_runs_on_each_period_if_asked(shyre):
    done = shyre("reconstruct log.csv --baseline max-clique -o out.csv --events events.csv --json")
    assert (done.json["hyperedges"], done.json["events"]) == (2, 3)


def test_from_a_log_of_messages_to_a_model_and_a_score(shyre, monkeypatch):
    monkeypatch.setattr("shyre.estimator.Schedule", partial(Schedule, 2, 15))
    sent = (f"s{i % 7},{to}{i % 7},{86_400 * i}\n" for i in range(60) for to in "xy")
    Path("mail.csv").write_text("sender,recipient,time\n" + "".join(sent))
    assert "times are ignored" in shyre("project mail.csv -o summed.txt").err
    assert not shyre("project mail.csv --period 7d -o weeks.txt").status
    assert not shyre("fit mail.csv --period 7d --head count -o weeks.shyre").status
    assert shyre("info weeks.shyre --json").json["times"]
    assert not shyre("reconstruct weeks.txt --model weeks.shyre -o out.txt --events e.tsv").status
    assert len(Path("out.txt").read_text().splitlines()) == 7
    assert shyre("evaluate e.tsv mail.csv --period 7d --json").json["jaccard"] == 1
    assert shyre("evaluate e.tsv mail.csv --time none --json").json["jaccard"] == 1
    assert shyre("evaluate e.tsv mail.csv").refused("give the --period")
    assert shyre("reconstruct summed.txt --model weeks.shyre -o out.txt").refused("--time")
    assert "found as a star" in shyre("reconstruct mail.csv -o out.txt").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("unclear.csv", "unclear.csv, line 2: the date '01/02/2020' may be day-first"),
        ("acts.csv --period 7d", "acts.csv: --period 7d does not apply: the times are labels"),
        ("log.csv --period soon", "--period is a length such as"),
        ("log.csv --time when", "log.csv: has no single column 'when' for --time"),
        ("log.csv --time none --period 7d", "--time none turns off"),
        ("graph.txt --events events.csv", "graph.txt: has no column that is plainly a time"),
        ("log.csv --events events.csv --model general", "needs a model that is trained with times"),
        ("log.csv --events out.csv", "is also the output"),
        ("log.csv --history strangers.txt", "strangers.txt: the history shares no node"),
        ("log.csv --known apart.txt", "apart.txt: known group 1 is no clique in any one period"),
    ],
)
def test_bad_input(shyre, line, cause):
    Path("unclear.csv").write_text("source,target,date\na,b,01/02/2020\n")
    Path("acts.csv").write_text("source,target,act\na,b,first\n")
    Path("strangers.txt").write_text("x y z\n" * 9)
    Path("apart.txt").write_text("a c d\n")
    assert shyre(f"reconstruct -o out.csv {line}").refused(cause)
    assert not Path("out.csv").exists() and not Path("events.csv").exists()
