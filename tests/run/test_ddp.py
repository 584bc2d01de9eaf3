import torch

from tests.run.jobs import in_new_process, in_this_process, records, scores


def test_two_processes_train_the_screen_and_the_gnn(tmp_path):
    folder = tmp_path / "run"
    loopback = {"MASTER_ADDR": "127.0.0.1", "GLOO_SOCKET_IFNAME": "lo", "OMP_NUM_THREADS": "1"}
    done = in_new_process(tmp_path, "trainer=ddp", "model=gnn", "hydra.run.dir=run", **loopback)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("Files:") == 1
    assert [record["status"] for record in records(tmp_path).values()] == ["finished"]
    assert scores(folder)["test/jaccard"] > 0
    for name in ("screen", "head"):
        checkpoint = torch.load(folder / f"checkpoints/{name}.ckpt", weights_only=True)
        assert checkpoint["global_step"] == 3 * 4 // 2  # each process took half of the batches


def test_a_sweep_refuses_ddp(tmp_path):
    sweep = ["-m", "trainer=ddp", "seed=0,1", f"hydra.sweep.dir={tmp_path}"]
    assert "cannot sweep" in in_this_process(tmp_path, *sweep)
