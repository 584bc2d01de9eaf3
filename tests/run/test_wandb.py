import json
import struct
from unittest import mock

import pytest
import wandb
import yaml
from wandb.proto.wandb_internal_pb2 import Record

from tests.run.jobs import ROOT, in_this_process, records, scores

BLOCK, HEADER = 32768, 7


@pytest.fixture(autouse=True)
def _offline(monkeypatch):
    monkeypatch.setenv("WANDB_MODE", "offline")
    yield
    wandb.teardown()


def logged(folder, kind):
    """The records of one kind in a folder's only offline run, which is a LevelDB log."""
    (path,) = folder.glob("wandb/offline-run-*/*.wandb")
    data, at, message, found = path.read_bytes(), HEADER, b"", []
    while at + HEADER <= len(data):
        _, length, part = struct.unpack_from("<IHB", data, at)
        message += data[at + HEADER : at + HEADER + length]
        at += HEADER + length
        at += -at % BLOCK if -at % BLOCK < HEADER else 0
        if part in (1, 4):  # whole, or the last piece
            found.append(Record.FromString(message))
            message = b""
    return [getattr(record, kind) for record in found if record.HasField(kind)]


def history(folder):
    items = (item for row in logged(folder, "history") for item in row.item)
    return {item.key or item.nested_key[0]: json.loads(item.value_json) for item in items}


def test_each_job_is_its_own_run_and_a_failed_one_shows_as_failed(tmp_path):
    # Jobs fail while reading the data, and after that; the last one finishes.
    grid = ["data.label_fraction=0,1", "sampler.budget=0,50", f"hydra.sweep.dir={tmp_path}/sweep"]
    assert "error" in in_this_process(tmp_path, "-m", "logger=wandb", "model=count", *grid)
    wandb.teardown()
    runs = records(tmp_path / "sweep")
    assert sorted(record["status"] for record in runs.values()) == ["failed"] * 3 + ["finished"]
    assert len({logged(folder, "run")[0].run_id for folder in runs}) == 4
    for folder, record in runs.items():
        assert logged(folder, "run")[0].display_name.startswith("count synthetic")
        assert [end.exit_code for end in logged(folder, "exit")] == [record["status"] == "failed"]
        if record["status"] == "finished":
            assert history(folder)["test/jaccard"] == scores(folder)["test/jaccard"]
            assert "train/loss" in history(folder)


def test_the_sweep_file_runs_and_logs_its_metric(tmp_path):
    sweep = yaml.safe_load((ROOT / "examples/wandb-sweep.yaml").read_text())
    fixed = [word for word in sweep["command"] if "=" in word and not word.startswith("data=")]
    drawn = [
        f"{key}={p.get('values', [p.get('max')])[0]}" for key, p in sweep["parameters"].items()
    ]
    assert in_this_process(tmp_path, *fixed, *drawn, f"hydra.run.dir={tmp_path}/run") == 0
    wandb.teardown()
    assert sweep["metric"] == {"name": "val/jaccard", "goal": "maximize"}
    assert "val/jaccard" in history(tmp_path / "run")


def test_no_account_is_one_line(tmp_path):
    with mock.patch("wandb.init", side_effect=wandb.errors.UsageError("No API key")):
        message = in_this_process(tmp_path, "logger=wandb", f"hydra.run.dir={tmp_path}/run")
    assert message.startswith("error: wandb: No API key")
