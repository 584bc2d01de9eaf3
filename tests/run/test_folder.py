"""Nothing that shyre did not write is deleted or overwritten, and nothing stale is returned."""

import csv
import json
import shutil
import sys

import pytest

from tests.run.jobs import ROOT, in_this_process, records, scores

NAMES = [
    "run.json",
    "config.yaml",
    "metrics.json",
    "model.shyre",
    "reconstruction.txt",
    "checkpoints/head.ckpt",
    ".hydra/config.yaml",
]
BESIDE = ["checkpoints/best.ckpt", "logs/version_7/metrics.csv", "logs/version_0/notes.txt"]
RELEASED = ROOT / "tests" / "fixtures" / "run-1"


def put(folder, names, text='{"mine": 1}'):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def contents(folder):
    return {p: p.read_bytes() for p in folder.rglob("*") if p.is_file() and p.stat().st_size}


@pytest.fixture
def run(tmp_path):
    return lambda *more: in_this_process(tmp_path, f"hydra.run.dir={tmp_path}/run", *more)


@pytest.mark.parametrize("name", [*NAMES, "train.log", ".lock", ".written.json"])
def test_someone_elses_folder_is_refused_untouched(tmp_path, run, name):
    put(tmp_path / "run", [name, "logs/version_0/metrics.csv"])
    before = contents(tmp_path / "run")
    for _ in range(2):
        assert name in run("model=count")
    assert contents(tmp_path / "run") == before


@pytest.mark.parametrize("name", NAMES)
def test_a_file_that_the_user_put_in_a_run_folder_is_kept(tmp_path, run, name):
    assert run("model=max-clique") == 0
    put(tmp_path / "run", [name])
    before = contents(tmp_path / "run")
    assert name in run("model=count")
    assert contents(tmp_path / "run") == before


@pytest.mark.parametrize("released", [False, True])
def test_a_rerun_clears_only_its_own_files(tmp_path, run, released):
    folder = tmp_path / "run"
    if released:
        shutil.copytree(RELEASED, folder)
    else:
        assert run("model=count") == 0
    put(folder, BESIDE)
    assert run("model=max-clique") == 0
    assert all((folder / name).read_text() == '{"mine": 1}' for name in BESIDE)
    gone = ["model.shyre", "checkpoints/head.ckpt", "logs/version_0/metrics.csv"]
    assert not any((folder / name).exists() for name in gone)
    assert "model=max-clique" in (folder / ".hydra/overrides.yaml").read_text()


def test_a_killed_job_still_owns_its_files(tmp_path, run, monkeypatch):
    with monkeypatch.context() as killed:
        killed.setattr("shyre.run.ledger.Ledger.close", lambda *_, **__: None)
        assert run("model=count") == 0
    assert run("model=count", "seed=1") == 0
    assert [path.parent.name for path in tmp_path.glob("run/logs/*/metrics.csv")] == ["version_1"]


def test_a_released_checkpoint_goes_on_in_its_own_folder(tmp_path, monkeypatch, run):
    shutil.copytree(RELEASED, tmp_path / "run")
    variant = json.loads((RELEASED / "run.json").read_text())["variant"]
    monkeypatch.setattr("tests.run.jobs.TINY", [*variant, "trainer.max_epochs=4"])
    assert run(f"ckpt_path={tmp_path}/run/checkpoints/head.ckpt") == 0
    (log,) = tmp_path.glob("run/logs/*/metrics.csv")
    rows = list(csv.DictReader(log.read_text().splitlines()))
    assert {row["epoch"] for row in rows if row["train/loss"]} == {"3"}


def test_editing_a_heads_code_or_what_it_imports_runs_it_again(tmp_path, monkeypatch, capsys):
    head = (
        "from shyre.models.mlp import MLPHead\n"
        "from widths import WIDTH\n"
        "class Mine(MLPHead):\n"
        "    def network(self, width): return MLPHead(hidden=WIDTH).network(width)\n"
    )
    put(tmp_path, ["mine.py"], head)
    monkeypatch.syspath_prepend(tmp_path)
    seen = []
    for width, unrelated in [(2, "a = 1"), (2, "a = 2"), (20, "a = 2")]:
        put(tmp_path, ["widths.py"], f"WIDTH = {width}")
        put(tmp_path, ["unrelated.py"], unrelated)
        job = ["model=count", "model._target_=mine.Mine", f"hydra.run.dir={tmp_path}/run"]
        assert in_this_process(tmp_path, *job) == 0
        seen.append(("finished before" in capsys.readouterr().err, scores(tmp_path / "run")))
        for name in ("mine", "widths"):  # a new process would lack them
            sys.modules.pop(name, None)
    assert [skipped for skipped, _ in seen] == [False, True, False]
    assert seen[0][1] == seen[1][1] != seen[2][1] and len(records(tmp_path)) == 1
