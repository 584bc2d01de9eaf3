import json
from itertools import combinations

import pytest

from shyre import configs
from shyre.datasets import Synthetic
from shyre.files import read_hypergraph, write_hypergraph
from shyre.hypergraphs import Hypergraph
from shyre.metrics import scores
from tests.run import jobs

PAPER_FLOORS = {("count", "foursquare"): 0.72, ("motif", "hschool"): 0.529}


@pytest.fixture
def train(tmp_path, monkeypatch):
    """Runs train.py on real settings; gives its exit and its folder."""
    monkeypatch.setattr(jobs, "TINY", [])

    def run(*overrides, name="run"):
        folder = tmp_path / name
        return jobs.in_this_process(tmp_path, f"hydra.run.dir={folder}", *overrides), folder

    return run


def test_the_main_job_writes_its_folder_and_repeats_itself(data_dir, train, capsys):
    settings = ("model=motif", "data=enron", "trainer.max_epochs=2", "preparation.views=2")
    (status, folder), (_, again) = train(*settings), train(*settings, name="again")
    metrics = json.loads((folder / "metrics.json").read_text())
    names = ["jaccard", "precision", "recall", "f1", "candidate_recall", "edges_explained"]
    assert status == 0 and metrics["time/train"] > 0 and (folder / "model.shyre").is_file()
    assert all(0 < metrics[key] < 1 for key in ["val/jaccard", *(f"test/{n}" for n in names[:5])])
    assert list(folder.glob("logs/*/metrics.csv")) and (folder / "config.yaml").is_file()
    files = (folder / "reconstruction.txt", data_dir / "enron" / "test.txt")
    assert scores(*map(read_hypergraph, files))["jaccard"] == metrics["test/jaccard"] > 0.15
    assert files[0].read_bytes() == (again / "reconstruction.txt").read_bytes()
    out = capsys.readouterr().out
    assert "4.19" in out and "16.02" in out and str(folder) in out


@pytest.mark.parametrize(("model", "data"), PAPER_FLOORS)
def test_the_papers_recipe_reaches_the_papers_scores(data_dir, train, model, data):
    _, folder = train("experiment=paper", f"model={model}", f"data={data}")
    assert jobs.scores(folder)["test/jaccard"] > PAPER_FLOORS[model, data]


def test_only_the_projection_of_the_query_matters(train, tmp_path):
    known, query = Synthetic(60, 120).halves()
    groups = query.groups()[::-1]
    as_pairs = [pair for group in groups for pair in list(combinations(group, 2)) or [group]]
    outputs = []
    for name, hypergraph in (("true", query), ("pairs", Hypergraph.of(as_pairs))):
        write_hypergraph(known, tmp_path / "known.txt")
        write_hypergraph(hypergraph, tmp_path / f"{name}.json")
        files = (f"data.train={tmp_path}/known.txt", f"data.query={tmp_path}/{name}.json")
        _, folder = train("data=files", *files, "trainer.max_epochs=1", name=name)
        outputs.append((folder / "reconstruction.txt").read_text())
    assert outputs[0] == outputs[1] != ""


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("data=nope", "Could not find 'data/nope'"),
        ("model.nope=1", "nope"),
        ("sampler.budget=0", "budget must be a number from 1"),
        ("model.hidden=wide", "hidden must be a whole number"),
        ("data.label_fraction=0", "label_fraction must be over 0"),
        ("data=files", "needs two hypergraphs"),
        ("data.query=nowhere", "nowhere: no such file, and no data set"),
        ("data.train={}/empty.txt", "empty.txt"),
        ("data.train={}/broken.json", "broken.json, line 1"),
        ("objective=test/jaccard", "for scoring only"),
    ],
)
def test_bad_input_gets_one_line(train, tmp_path, overrides, message):
    (tmp_path / "empty.txt").touch()
    (tmp_path / "broken.json").write_text('{"incidences": [')
    status, _ = train(overrides.format(tmp_path))
    assert status.startswith("error: ") and message in status and "\n" not in status


@pytest.mark.parametrize("method", ["experiment=paper", "model=max-clique"])
def test_methods_that_need_every_clique_stop_on_a_dense_graph(train, inputs_dir, method):
    status, _ = train(method, f"data.query={inputs_dir}/hyperedges-senate-committees.txt")
    assert "limit of 200,000" in status and "clique_limit=" in status


def test_the_default_model_answers_on_the_senate_graph(train, inputs_dir):
    senate = f"data.query={inputs_dir}/hyperedges-senate-committees.txt"
    status, folder = train(senate, "trainer.max_epochs=1", "preparation.views=1")
    assert status == 0 and len(read_hypergraph(folder / "reconstruction.txt")) > 0


@pytest.mark.parametrize("group", ["data", "model", "sampler", "decoder", "trainer", "experiment"])
def test_every_config_composes_and_builds(group):
    from hydra import compose, initialize_config_module

    for name in sorted(set(configs.options(group)) - {"files"}):
        with initialize_config_module("shyre.configs", version_base="1.3"):
            config = compose("train", [f"{group}={name}"])
        for part in ("data", "model", "sampler", "decoder", "trainer", "preparation"):
            built = configs.build(config[part])
            assert type(built).__name__ == config[part]._target_.rpartition(".")[2]
