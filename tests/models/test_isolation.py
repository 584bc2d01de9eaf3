"""A fit depends on its data, settings and seed, and on nothing around it."""

import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import torch
from pytorch_lightning.callbacks import LambdaCallback

import shyre
from tests.tiny import QUERY, TRAIN, answer, quick


@pytest.fixture(scope="module")
def alone():
    return answer(quick("gnn", 8).fit(TRAIN))


@pytest.mark.parametrize(
    ("earlier", "data"),
    [({}, QUERY), ({"seed": 1}, TRAIN), ({"trainer": {"gradient_clip_val": 1e-3}}, TRAIN)],
)
def test_another_fits_checkpoints_are_not_resumed(tmp_path, alone, earlier, data):
    folders = {"checkpoints": str(tmp_path / "saved"), "cache": str(tmp_path / "cache")}
    assert answer(quick("gnn", 8, **earlier).fit(data, **folders)) != alone
    assert answer(quick("gnn", 8).fit(TRAIN, **folders)) == alone
    steps = []
    count = LambdaCallback(on_train_batch_end=lambda *_: steps.append(1))
    assert answer(quick("gnn", 8).fit(TRAIN, callbacks=[count], **folders)) == alone and not steps


@pytest.mark.parametrize(
    "save", [lambda p: p.write_text("mine"), lambda p: torch.save({"a": 1}, p)]
)
def test_someone_elses_checkpoint_is_not_overwritten(tmp_path, save):
    save(tmp_path / "head.ckpt")
    before = (tmp_path / "head.ckpt").read_bytes()
    with pytest.raises(shyre.ShyreError, match="not a checkpoint of shyre's"):
        quick().fit(TRAIN, checkpoints=tmp_path, resume=False)
    assert (tmp_path / "head.ckpt").read_bytes() == before


def test_fits_in_threads_are_as_alone_and_leave_the_random_state(alone, tmp_path):
    other, before = answer(quick("gnn", 8, seed=1).fit(TRAIN)), torch.get_rng_state()

    def fit(seed):
        quick("gnn", 8, seed=seed).fit(TRAIN).save(tmp_path / str(seed))
        return answer(shyre.load(tmp_path / str(seed)))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(fit, [0, 1])) == [alone, other]
    assert torch.get_rng_state().equal(before)


@contextmanager
def doubles():
    torch.set_default_dtype(torch.float64)
    try:
        yield
        assert torch.get_default_dtype() == torch.float64
    finally:
        torch.set_default_dtype(torch.float32)


@pytest.mark.parametrize(
    "setting",
    [
        doubles,
        torch.no_grad,
        torch.inference_mode,
        lambda: torch.autocast("cpu"),
        lambda: torch.device("meta"),
    ],
)
def test_the_callers_torch_settings_do_not_matter(alone, setting, tmp_path):
    with setting():
        quick("gnn", 8).fit(TRAIN).save(tmp_path / "m")
        assert answer(shyre.load(tmp_path / "m")) == alone


@pytest.mark.parametrize("task", ["0", "3"])
def test_slurms_variables_and_leftovers_do_not_matter(alone, tmp_path, monkeypatch, task):
    monkeypatch.chdir(tmp_path)
    quick("gnn", 8, seed=1).fit(QUERY, checkpoints="other")
    shutil.copy("other/head.ckpt", "hpc_ckpt_1.ckpt")
    for name, value in {"NTASKS": "4", "PROCID": task, "JOB_ID": "7", "JOB_NAME": "fit"}.items():
        monkeypatch.setenv(f"SLURM_{name}", value)
    handlers = []
    look = LambdaCallback(on_train_end=lambda *_: handlers.append(signal.getsignal(signal.SIGUSR1)))
    assert answer(quick("gnn", 8).fit(TRAIN, callbacks=[look])) == alone
    assert handlers == [signal.getsignal(signal.SIGUSR1)]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["hpc_ckpt_1.ckpt", "other"]
    with pytest.raises(shyre.ShyreError, match="would be resumed under Slurm"):
        quick(trainer={"default_root_dir": "."}).fit(TRAIN)


def test_the_callers_handler_decides_what_sigterm_does(alone):
    heard = []
    before = signal.signal(signal.SIGTERM, lambda *_: heard.append(1))
    send = LambdaCallback(on_train_epoch_start=lambda *_: os.kill(os.getpid(), signal.SIGTERM))
    try:
        assert answer(quick("gnn", 8).fit(TRAIN, callbacks=[send])) == alone and len(heard) == 2
    finally:
        signal.signal(signal.SIGTERM, before)
