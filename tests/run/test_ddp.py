import json
import os
import socket
from concurrent.futures import ThreadPoolExecutor
from functools import wraps

import pytest
import torch

from shyre.planning.schedule import Schedule
from shyre.run.experiment import experiment
from shyre.training.trainer import build_trainer, run_trainer
from tests.run.jobs import in_new_process, in_this_process, records, scores

ONE_THREAD = {"OMP_NUM_THREADS": "1"}
WATCHED = ["trainer=ddp", "+callbacks.listening._target_=tests.listening.Listening"]


def hosts_listened_on(folder):
    """By both of the processes that trained."""
    lists = [json.loads((folder / f"listening-{rank}.json").read_text()) for rank in (0, 1)]
    return {host for addresses in lists for host, _ in addresses}


@pytest.mark.parametrize("strategy", ["ddp", "ddp_spawn"])
def test_two_processes_share_the_training(tmp_path, strategy):
    folder = tmp_path / "run"
    job = [*WATCHED, f"trainer.strategy={strategy}", "model=gnn", "hydra.run.dir=run"]
    done = in_new_process(tmp_path, *job, **ONE_THREAD)
    assert done.returncode == 0, done.stderr
    assert hosts_listened_on(tmp_path) == {"127.0.0.1"}
    assert done.stdout.count("Files:") == 1
    assert [record["status"] for record in records(tmp_path).values()] == ["finished"]
    assert scores(folder)["test/jaccard"] > 0
    for name in ("screen", "head"):
        checkpoint = torch.load(folder / f"checkpoints/{name}.ckpt", weights_only=True)
        assert checkpoint["global_step"] == 3 * 4 // 2  # each took half of the batches


def slurm(task, tasks, **more):
    names = {"JOB_ID": 7, "JOB_NAME": "ddp", "NODEID": 0, "NODELIST": "127.0.0.1", "NTASKS": tasks}
    names |= {"PROCID": task, "LOCALID": task}
    return {f"SLURM_{name}": str(value) for name, value in names.items()} | ONE_THREAD | more


@pytest.mark.parametrize(
    "tasks",
    [[slurm(0, 1)], [slurm(0, 2), slurm(1, 2)], [slurm(0, 2, ENVIRONMENT="BATCH")]],
    ids=["one task", "two tasks", "a batch script without srun"],
)
def test_under_slurm_two_processes_share_the_training(tmp_path, tasks):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])

    def start(variables):
        return in_new_process(tmp_path, *WATCHED, "model=count", MASTER_PORT=port, **variables)

    with ThreadPoolExecutor() as pool:
        ends = list(pool.map(start, tasks))
    assert [end.returncode for end in ends] == [0] * len(tasks), ends
    assert hosts_listened_on(tmp_path) == {"127.0.0.1"}
    (folder,) = tmp_path.glob("runs/*/*")
    assert records(tmp_path)[folder]["status"] == "finished"
    assert torch.load(folder / "checkpoints/head.ckpt")["global_step"] == 3 * 4 // 2


@pytest.mark.parametrize("nodes", [1, 2])
def test_under_torchrun_the_processes_meet_at_its_store(tmp_path, nodes):
    """The test stands in for torchrun, whose own store would listen on every interface."""
    listener = socket.create_server(("127.0.0.1", 0))
    port = listener.getsockname()[1]
    store = torch.distributed.TCPStore(
        "127.0.0.1", port, is_master=True, master_listen_fd=listener.detach()
    )
    shared = {"MASTER_ADDR": "127.0.0.1", "MASTER_PORT": port, "WORLD_SIZE": 2} | ONE_THREAD
    shared |= {"TORCHELASTIC_RUN_ID": "test", "TORCHELASTIC_USE_AGENT_STORE": True}
    shared |= {"TORCHELASTIC_RESTART_COUNT": 0, "LOCAL_WORLD_SIZE": 2 // nodes}
    if nodes > 1:  # shyre then leaves the choice of the interface to the user
        shared["GLOO_SOCKET_IFNAME"] = socket.if_indextoname(1)
    job = [*WATCHED, "model=count", f"trainer.devices={2 // nodes}", f"+trainer.num_nodes={nodes}"]

    def start(rank):
        node, local = divmod(rank, 2 // nodes)
        own = shared | {"RANK": rank, "GROUP_RANK": node, "LOCAL_RANK": local}
        variables = {name: str(value) for name, value in own.items()}
        return in_new_process(tmp_path, *job, "hydra.run.dir=run", **variables)

    keys = store.num_keys()
    with ThreadPoolExecutor() as pool:
        ends = list(pool.map(start, range(2)))
    assert [end.returncode for end in ends] == [0, 0], ends
    assert store.num_keys() > keys and hosts_listened_on(tmp_path) == {"127.0.0.1"}
    assert torch.load(tmp_path / "run/checkpoints/head.ckpt")["global_step"] == 3 * 4 // 2


@pytest.mark.parametrize(
    ("schedule", "variables", "on_loopback"),
    [
        ({"devices": 1}, {}, True),
        ({"devices": 2}, {"MASTER_PORT": "1", "GLOO_SOCKET_IFNAME": "fast0"}, True),
        ({"devices": 1, "num_nodes": 2}, slurm(0, 2), False),
        ({"devices": 2}, slurm(0, 2, SLURM_STEP_NUM_NODES="2"), False),
    ],
    ids=["one process", "the user's own variables", "two nodes", "tasks on two nodes"],
)
def test_only_a_fit_on_one_machine_is_kept_to_loopback_and_only_while_it_lasts(
    monkeypatch, schedule, variables, on_loopback
):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    trainer, during = build_trainer(Schedule(strategy="ddp", **schedule), [], logger=False), {}
    monkeypatch.setattr(trainer, "fit", lambda *_, **__: during.update(os.environ))
    before = dict(os.environ)
    run_trainer(trainer, None, None, None)
    assert os.environ == before
    if on_loopback:
        assert during["GLOO_SOCKET_IFNAME"] == socket.if_indextoname(1)
        socket.create_connection(("127.0.0.1", int(during["MASTER_PORT"]))).close()
    else:
        assert during == before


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
