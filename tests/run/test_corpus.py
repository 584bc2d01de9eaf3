import csv

import pytest
import yaml

import shyre
from shyre.datasets import Data, Synthetic, data
from shyre.hypergraphs import Domains
from shyre.report import write_report
from shyre.run.folder import Record, write_json
from tests.run.jobs import TINY, in_this_process, scores

QUERY = Synthetic(40, 80).halves()[1].distinct()


def run(tmp_path, name, *overrides):
    assert in_this_process(tmp_path, f"hydra.run.dir={tmp_path / 'runs' / name}", *overrides) == 0
    return tmp_path / "runs" / name


@pytest.mark.parametrize("model", ["count", "max-clique"])
def test_known_groups_count_for_nothing_in_the_score(tmp_path, model):
    folder = run(tmp_path, "known", f"model={model}", "data.known=10")
    query = QUERY.over(sorted(QUERY.labels, key=lambda label: (len(str(label)), str(label))))
    parts = (
        shyre.read_hypergraph(folder / "reconstruction.txt", format="lines"),
        query,
        Data("", Synthetic(), known=10).known_of(query, 0),
    )
    found, truth, known = ({frozenset(map(str, g)) for g in part.groups()} for part in parts)
    assert len(known) == 10 and known <= truth and (known <= found or model == "max-clique")
    expected = len((found & truth) - known) / len((found | truth) - known)
    assert scores(folder)["test/jaccard"] == pytest.approx(expected)


def test_too_many_known_groups_are_refused(tmp_path):
    ending = in_this_process(tmp_path, f"hydra.run.dir={tmp_path / 'run'}", "data.known=9000")
    assert "data.known must be under the query's" in ending


def test_a_run_starts_from_general_only_if_that_never_saw_the_family(tmp_path, monkeypatch):
    monkeypatch.setattr("tests.run.jobs.TINY", [word for word in TINY if word != "start=null"])
    folders = (run(tmp_path, name, f"data.family={name}") for name in ("coauthorship", "unseen"))
    plans = (yaml.safe_load((folder / "plan.yaml").read_text()) for folder in folders)
    assert [plan["start"] for plan in plans] == [None, "general"]


def test_a_model_of_many_domains_is_trained_once_for_all_runs(tmp_path, monkeypatch):
    domains = Domains.side_by_side(Synthetic(50, 90).halves())
    monkeypatch.setattr(data, "general_domains", lambda *_, **__: domains)
    first, second, third = (
        run(tmp_path, name, "model=count", "data.train=others", *more)
        for name, more in (("a", []), ("b", []), ("c", ["model.hidden=9"]))
    )
    assert [(folder / "checkpoints").exists() for folder in (first, second, third)] == [1, 0, 1]
    assert (first / "plan.yaml").read_text() == (second / "plan.yaml").read_text()
    assert scores(first) == scores(second) and "test/expected_jaccard" not in scores(second)


def test_the_report_ranks_the_methods_that_share_their_data_sets(tmp_path):
    def scored(method, name, jaccard, seed=0, *variant):
        folder = tmp_path / "runs" / f"{method}{name}{seed}{len(variant)}"
        folder.mkdir(parents=True)
        status = "timed out" if jaccard is None else "finished"
        Record(method, name, list(variant), seed, status=status).write(folder)
        write_json(folder / "metrics.json", {"test/jaccard": jaccard})

    for method, row in {"a": (0.5, 0.3), "b": (0.4, 0.6), "slow": (0.9, None)}.items():
        for name, jaccard in zip("xy", row, strict=True):
            scored(method, name, jaccard)
            scored(method + "2", name, 1.0, 0, f"data.known={len(method) + ord(method[0])}")
    scored("b", "x", 0.6, 1), scored("b", "y", 0.6, 1), scored("partial", "x", 1.0)
    written = write_report([tmp_path / "runs"], tmp_path / "report.html")
    (table,) = (path for path in written if path.match("ranking*.csv"))
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [(row["method"], float(row["mean"])) for row in rows] == [("b", 55), ("a", 40)]
    assert float(rows[0]["deviation"]) == pytest.approx(50**0.5)
    assert [float(row["mean rank"]) for row in rows] == [1.25, 1.75]
    assert "finished run: partial on y; slow on y." in (tmp_path / "report.html").read_text("utf-8")
