import socket
from concurrent.futures import ThreadPoolExecutor
from functools import wraps

import pytest
import torch

from shyre.run.experiment import experiment
from tests.run.jobs import in_new_process, in_this_process, records, scores

LOOPBACK = {"MASTER_ADDR": "127.0.0.1", "GLOO_SOCKET_IFNAME": "lo", "OMP_NUM_THREADS": "1"}


@pytest.mark.parametrize(
    ("strategy", "head", "stages"),
    [("ddp", "gnn", ["screen", "head"]), ("ddp_spawn", "count", ["head"])],
)
def test_two_processes_share_the_training(tmp_path, strategy, head, stages):
    folder = tmp_path / "run"
    job = ["trainer=ddp", f"trainer.strategy={strategy}", f"model={head}", "hydra.run.dir=run"]
    done = in_new_process(tmp_path, *job, **LOOPBACK)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("Files:") == 1
    assert [record["status"] for record in records(tmp_path).values()] == ["finished"]
    assert scores(folder)["test/jaccard"] > 0
    for name in stages:
        checkpoint = torch.load(folder / f"checkpoints/{name}.ckpt", weights_only=True)
        assert checkpoint["global_step"] == 3 * 4 // 2  # each took half of the batches


def slurm(task, tasks, **more):
    names = {"JOB_ID": 7, "JOB_NAME": "ddp", "NODEID": 0, "NODELIST": "127.0.0.1", "NTASKS": tasks}
    names |= {"PROCID": task, "LOCALID": task}
    return {f"SLURM_{name}": str(value) for name, value in names.items()} | LOOPBACK | more


@pytest.mark.parametrize(
    "tasks",
    [[slurm(0, 1)], [slurm(0, 2), slurm(1, 2)], [slurm(0, 2, ENVIRONMENT="BATCH")]],
    ids=["one task", "two tasks", "a batch script without srun"],
)
def test_under_slurm_two_processes_share_the_training(tmp_path, tasks):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])

    def start(variables):
        return in_new_process(tmp_path, "trainer=ddp", "model=count", MASTER_PORT=port, **variables)

    with ThreadPoolExecutor() as pool:
        ends = list(pool.map(start, tasks))
    assert [end.returncode for end in ends] == [0] * len(tasks), ends
    (folder,) = tmp_path.glob("runs/*/*")
    assert records(tmp_path)[folder]["status"] == "finished"
    assert torch.load(folder / "checkpoints/head.ckpt")["global_step"] == 3 * 4 // 2


def test_a_further_task_does_not_wait_for_a_run_that_will_not_train(tmp_path, monkeypatch):
    job = ["model=max-clique", "trainer=ddp", f"hydra.run.dir={tmp_path}/run"]
    assert in_this_process(tmp_path, *job) == 0
    for name, value in slurm(1, 2).items():
        monkeypatch.setenv(name, value)
    calls = []
    monkeypatch.setattr(
        "shyre.run.job.experiment", wraps(experiment)(lambda c, *_, **__: calls.append(c.resume))
    )
    assert in_this_process(tmp_path, *job) == 0 and not calls
    assert in_this_process(tmp_path, *job, "decoder=threshold") == 0 and calls == [False]
    (tmp_path / "run/metrics.json").write_text("mine")
    assert "did not write" in in_this_process(tmp_path, *job) and len(calls) == 1


def test_slurm_tasks_are_separate_runs_without_ddp_and_must_match_with_it(tmp_path, monkeypatch):
    for name, value in slurm(2, 3).items():
        monkeypatch.setenv(name, value)
    job = ["model=count", f"hydra.run.dir={tmp_path}/run"]
    assert in_this_process(tmp_path, *job) == 0
    assert scores(tmp_path / "run") and list(tmp_path.glob("run/logs/*/metrics.csv"))
    assert "Slurm started 3 tasks" in in_this_process(tmp_path, *job, "trainer=ddp")


def test_a_sweep_refuses_ddp(tmp_path):
    sweep = ["-m", "trainer=ddp", "seed=0,1", f"hydra.sweep.dir={tmp_path}"]
    assert "cannot sweep" in in_this_process(tmp_path, *sweep)
