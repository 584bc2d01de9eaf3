import os
import signal
import threading
from contextlib import contextmanager
from unittest import mock

import optuna
import pytest
from filelock import FileLock
from pytorch_lightning import Trainer

from shyre.models.module import HyperedgeClassifier
from shyre.run.entry import folder_name
from tests.run.jobs import in_new_process, in_this_process, records, scores

SEARCH = ["sweep=optuna", "model=count", "hydra.sweeper.n_trials=3"]


@contextmanager
def training_steps(stop_at=None, stop=None):
    """Counts the training steps, and presses Ctrl-C (or calls ``stop``) at one of them."""
    taken, step = [], HyperedgeClassifier.training_step

    def counted(module, labelled, index):
        taken.append(index)
        if len(taken) == stop_at:
            if stop is None:
                raise KeyboardInterrupt
            stop()
        return step(module, labelled, index)

    interrupt = signal.getsignal(signal.SIGINT)
    try:
        with mock.patch.object(HyperedgeClassifier, "training_step", counted):
            yield taken
    finally:
        signal.signal(signal.SIGINT, interrupt)


def statuses(folder):
    return sorted(record["status"] for record in records(folder).values())


def trials(folder):
    url = f"sqlite:///{folder}/optuna.db"
    (study,) = optuna.get_all_study_summaries(url)
    return optuna.load_study(study_name=study.study_name, storage=url).trials


@pytest.mark.parametrize("launcher", ["joblib", "slurm-local"])
def test_a_launcher_runs_two_jobs_and_shows_the_one_that_failed(tmp_path, launcher):
    grid = ["model=count", "data.label_fraction=0,1", f"hydra.sweep.dir={tmp_path}/sweep"]
    done = in_new_process(tmp_path, f"sweep={launcher}", *grid)
    lines = done.stderr.splitlines()
    errors = [line for line in lines if not (line.endswith(" ...") or line.startswith("note: "))]
    assert done.returncode == 1
    assert len(errors) == 1 and errors[0].startswith("error: ") and "label_fraction" in errors[0]
    assert statuses(tmp_path / "sweep") == ["failed", "finished"]
    # Another launcher finds the same folders, and does not redo the finished run.
    with training_steps() as taken:
        assert "label_fraction" in in_this_process(tmp_path, "-m", *grid)
    assert not taken and len(records(tmp_path / "sweep")) == 2


def test_parallel_jobs_share_cliques_and_agree_with_a_lone_job(tmp_path):
    done = in_new_process(tmp_path, "sweep=joblib", "model=count", "model.hidden=8,9")
    assert done.returncode == 0, done.stderr
    cached = {p: p.stat().st_mtime_ns for p in (tmp_path / "shyre_cache/cliques").iterdir()}
    assert len(cached) == 2  # the training graph's and the query's
    alone = tmp_path / "alone"
    assert in_this_process(tmp_path, "model=count", "model.hidden=8", f"hydra.run.dir={alone}") == 0
    assert cached == {p: p.stat().st_mtime_ns for p in (tmp_path / "shyre_cache/cliques").iterdir()}
    assert scores(next(iter(records(tmp_path / "runs")))) == pytest.approx(scores(alone), abs=1e-4)


def test_a_stopped_sweep_goes_on(tmp_path):
    sweep = ["-m", "model=count", "seed=0,1", f"hydra.sweep.dir={tmp_path}/sweep"]
    with training_steps(stop_at=12 + 6):
        assert in_this_process(tmp_path, *sweep) == 130
    assert statuses(tmp_path / "sweep") == ["finished", "interrupted"]
    with training_steps() as taken:
        assert in_this_process(tmp_path, *sweep) == 0
    assert len(taken) == 8  # the second job's last two epochs
    assert statuses(tmp_path / "sweep") == ["finished", "finished"]


@pytest.mark.parametrize(
    ("head", "stop_at", "saved"), [("count", 10, 8), ("gnn", 6, 4), ("gnn", 18, 16)]
)
def test_a_stopped_run_resumes_to_the_same_result(tmp_path, head, stop_at, saved):
    whole, stopped = tmp_path / "whole", tmp_path / "stopped"
    with training_steps() as all_steps:
        assert in_this_process(tmp_path, f"model={head}", f"hydra.run.dir={whole}") == 0
    with training_steps(stop_at):
        assert in_this_process(tmp_path, f"model={head}", f"hydra.run.dir={stopped}") == 130
    with training_steps() as rest:
        assert in_this_process(tmp_path, f"model={head}", f"hydra.run.dir={stopped}") == 0
    assert len(rest) == len(all_steps) - saved
    assert scores(stopped) == scores(whole)
    assert (stopped / "reconstruction.txt").read_text() == (
        whole / "reconstruction.txt"
    ).read_text()


def test_a_terminated_run_exits_as_such_and_outlives_a_damaged_checkpoint(tmp_path):
    run = ["model=count", f"hydra.run.dir={tmp_path}/run"]
    with training_steps(6, lambda: os.kill(os.getpid(), signal.SIGTERM)):
        assert in_this_process(tmp_path, *run) == 130
    checkpoint = tmp_path / "run/checkpoints/head.ckpt"
    checkpoint.write_bytes(checkpoint.read_bytes()[:500])
    with training_steps() as taken:
        assert in_this_process(tmp_path, *run) == 0
    assert len(taken) == 12


def test_a_reused_folder_keeps_nothing_of_another_config(tmp_path):
    folder = tmp_path / "run"
    assert in_this_process(tmp_path, "model=count", f"hydra.run.dir={folder}") == 0
    before = records(folder), scores(folder)
    assert "nowhere" in in_this_process(tmp_path, "data.query=nowhere", f"hydra.run.dir={folder}")
    assert (records(folder), scores(folder)) == before
    assert "budget" in in_this_process(tmp_path, "sampler.budget=0", f"hydra.run.dir={folder}")
    assert statuses(folder) == ["failed"]
    left = {path.name for path in folder.rglob("*")}
    assert not left & {"metrics.json", "reconstruction.txt", "model.shyre", "head.ckpt"}


def test_checkpoints_of_other_programs_are_left_alone(tmp_path):
    theirs = tmp_path / "run/checkpoints/last.ckpt"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("mine")
    for _ in range(2):
        assert "another folder" in in_this_process(tmp_path, f"hydra.run.dir={tmp_path}/run")
    assert theirs.read_text() == "mine"


def test_a_job_waits_for_another_in_its_folder(tmp_path):
    lock = FileLock(tmp_path / "run/.lock", thread_local=False)
    held, seen = threading.Event(), []

    def other_job():
        lock.acquire()
        held.set()

    def on_note(note):
        seen.append((note.split()[0], records(tmp_path)))
        lock.release()

    threading.Thread(target=other_job).start()
    held.wait()
    with mock.patch("shyre.run.job.log", info=on_note):
        assert in_this_process(tmp_path, "model=max-clique", f"hydra.run.dir={tmp_path}/run") == 0
    assert seen == [("waiting", {})]


def test_a_search_maximises_validation_and_goes_on_after_a_stop(tmp_path):
    folder = tmp_path / "search"
    search = [*SEARCH, f"hydra.sweep.dir={folder}"]
    with training_steps(stop_at=12 + 6):
        assert in_this_process(tmp_path, *search) == 130
    with training_steps() as taken:
        assert in_this_process(tmp_path, *search) == 0
        assert in_this_process(tmp_path, *search) == 0
    assert len(taken) == 8 + 12
    assert statuses(folder) == ["finished"] * 3
    validation = [scores(run)["val/jaccard"] for run in records(folder)]
    assert sorted(trial.value for trial in trials(folder)) == sorted(validation)


def test_a_search_survives_failed_trials_and_says_so(tmp_path):
    folder = tmp_path / "search"
    search = [*SEARCH, f"hydra.sweep.dir={folder}"]
    assert "2 of 3 trials failed" in in_this_process(tmp_path, *search, "model.hidden=choice(0,8)")
    assert [trial.state.name for trial in trials(folder)] == ["FAIL", "COMPLETE", "FAIL"]
    assert statuses(folder) == ["failed", "failed", "finished"]
    assert (folder / "optimization_results.yaml").exists()
    with mock.patch.object(Trainer, "fit", side_effect=AssertionError("must not train")) as fit:
        assert "3 of 3" in in_this_process(tmp_path, *search, "objective=test/jaccard")
    assert not fit.called


def test_a_search_takes_a_launcher_and_slurm_composes(tmp_path, capsys):
    assert in_this_process(tmp_path, "--cfg", "hydra", "sweep=[optuna,slurm]") == 0
    shown = capsys.readouterr().out
    assert "OptunaSweeper" in shown and "SlurmLauncher" in shown


def test_folder_names_are_safe_short_and_distinct():
    texts = ["", "a=../b", "a=.._b", "a=" + "é" * 300, "a=" + "é" * 301]
    names = [folder_name(text) for text in texts]
    assert len(set(names)) == len(texts)
    assert all(0 < len(name.encode()) < 255 and "/" not in name for name in names)
