import json

import pytest

from shyre.datasets import Data, Synthetic
from shyre.datasets.leaks import shared
from shyre.errors import ShyreError
from shyre.files import write_hypergraph
from shyre.hypergraphs import Hypergraph
from shyre.report import write_report
from tests.run import jobs

WARNING = "of the query's groups are also in the training hypergraph"


@pytest.fixture
def path(tmp_path):
    write_hypergraph(Synthetic(40, 80).halves()[0].distinct(), tmp_path / "groups.json")
    return str(tmp_path / "groups.json")


def test_one_file_is_split_in_the_same_way_under_either_key_and_any_seed(path):
    whole = Data("files", train=path, query=path).load(0)[0]
    halves = Data("files", train=path).load(0)
    assert sum(map(len, halves)) == len(whole) and abs(len(halves[0]) - len(halves[1])) <= 1
    again = Data("files", query=path).load(1)
    assert [half.groups() for half in again] == [half.groups() for half in halves]
    with pytest.raises(ShyreError, match="renames the nodes"):
        Data("files", train=path, inputs={"node_attributes": path}).load(0)


def test_pairs_that_recur_are_no_leak():
    query = Hypergraph.of(["ab", "bc", "abc", "bcd"])
    assert shared(Hypergraph.of(["ab", "bc", "dcb", "xyz"]), query) == 0.5
    assert shared(Hypergraph.of(["ba"]), Hypergraph.of(["ab", "bc"])) == 0.5


@pytest.mark.parametrize("leaks", [False, True])
def test_the_run_and_the_report_warn_of_a_query_that_was_trained_on(
    path, leaks, tmp_path, monkeypatch, capfd
):
    monkeypatch.setattr(jobs, "TINY", [])
    words = ["data=files", "model=max-clique", f"data.train={path}", f"hydra.run.dir={tmp_path}/r"]
    assert jobs.in_this_process(tmp_path, *words, *[f"data.query={path}"] * leaks) == 0
    assert (WARNING in "".join(capfd.readouterr())) == leaks
    assert json.loads((tmp_path / "r/metrics.json").read_text())["data/shared"] == leaks
    written = write_report([tmp_path / "r"], tmp_path / "r.html")
    assert ("trained on its query" in written[0].read_text("utf-8")) == leaks
    assert "errors.csv" in {each.name for each in written}
