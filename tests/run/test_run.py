import json
import re
from itertools import combinations, product
from unittest import mock

import pytest
import yaml
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

from shyre import configs
from shyre.configs import build
from shyre.datasets import Synthetic
from shyre.files import read_hypergraph, write_hypergraph
from shyre.hypergraphs import Hypergraph
from shyre.scoring.metrics import scores
from tests.run import jobs

PAPER_FLOORS = {
    ("count", "foursquare"): 0.72,
    ("motif", "hschool"): 0.529,
    ("motif", "hosts"): 0.423,
    ("motif", "foursquare"): 0.709,
}


@pytest.fixture
def train(tmp_path, monkeypatch):
    """Runs train.py on real settings; gives its exit and its folder."""
    monkeypatch.setattr(jobs, "TINY", [])

    def run(*overrides, name="run"):
        folder = tmp_path / name
        return jobs.in_this_process(tmp_path, f"hydra.run.dir={folder}", *overrides), folder

    return run


def test_loading_the_datas_classes_is_timed_as_import_and_not_as_reading(train, monkeypatch):
    clock = mock.Mock(**{"perf_counter.return_value": 0.0, "monotonic.return_value": 0.0})

    def slow_build(config):
        clock.perf_counter.return_value += 5
        return build(config)

    monkeypatch.setattr("shyre.progress.time", clock)
    monkeypatch.setattr("shyre.run.job.build", slow_build)
    status, folder = train("model=edges", "data.source.people=40", "data.source.emails=80")
    metrics = json.loads((folder / "metrics.json").read_text())
    assert (status, metrics["time/import"], metrics["time/read"]) == (0, 5, 0)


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
        ("+sed=1", "nothing reads the key 'sed'; did you mean seed?"),
        ("+callbacks.stop.patience=3", "nothing reads the key 'callbacks.stop'"),
        ("+callbacks.stop._target_=builtins.dict", "is not a Lightning callback"),
        ("+ckpt_path={}/empty.txt", "empty.txt: is not a checkpoint"),
        ("model=max-clique ckpt_path=x", "nothing reads the key 'ckpt_path'"),
        ("model.layer=gcn", "layer must be one of competition, gat, sage"),
        ("logger=tensorboard +logger.nope=1", "nope"),
        *(
            (f"model=max-clique +{section}.nope=1", "nope")
            for section in ("data", "sampler", "decoder", "preparation", "trainer", "logger")
        ),
    ],
)
def test_bad_input_gets_one_line(train, tmp_path, overrides, message):
    (tmp_path / "empty.txt").touch()
    (tmp_path / "broken.json").write_text('{"incidences": [')
    status, _ = train(*overrides.format(tmp_path).split())
    assert status.startswith("error: ") and message in status and "\n" not in status


def test_callbacks_tensorboard_and_trainer_arguments_come_from_the_config(tmp_path):
    habits = ["callbacks=default", "logger=tensorboard", "+trainer.gradient_clip_val=1"]
    shared = ["+rate=0.02", "model.learning_rate=${rate}", f"hydra.run.dir={tmp_path}/run"]
    assert jobs.in_this_process(tmp_path, *habits, *shared) == 0
    events = EventAccumulator(str(tmp_path / "run/logs/version_0")).Reload()
    assert {"val/loss", "screen/val/loss", "test/jaccard"} <= set(events.Tags()["scalars"])
    assert events.Scalars("lr-AdamW")[0].value == pytest.approx(0.02 * 4 / 10)  # warming up
    assert (tmp_path / "run/logs/version_0/checkpoints/last.ckpt").is_file()


def test_the_searches_hold_every_heads_default():
    optuna = configs.named("sweep", "optuna")["hydra"]["sweeper"]["params"]
    wandb = yaml.safe_load((jobs.ROOT / "examples/wandb-sweep.yaml").read_text())["parameters"]
    for head, key in product(
        ["count", "motif", "bipartite", "gnn"], ["learning_rate", "weight_decay"]
    ):
        default, space = (
            getattr(configs.build(configs.named("model", head)), key),
            wandb[f"model.{key}"],
        )
        low, high = map(float, re.findall(r"[\d.]+", optuna[f"model.{key}"]))
        assert low < default < high and space["min"] < default < space["max"]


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

    files = {
        "files": ["data.train=a", "data.query=b"],
        "measured": ["data.graph=a", "data.groups=b"],
    }
    for name in configs.options(group):
        with initialize_config_module("shyre.configs", version_base="1.3"):
            config = compose("train", [f"{group}={name}", *files.get(name, [])])
        for part in ("data", "model", "sampler", "decoder", "trainer", "preparation"):
            built = configs.build(config[part])
            assert type(built).__name__ == config[part]._target_.rpartition(".")[2]
