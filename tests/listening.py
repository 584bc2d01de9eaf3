"""Servers that tests start, and the addresses on which a test's own processes listen."""

import json
import multiprocessing
import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import psutil
from pytorch_lightning import Callback


def addresses(*pids):
    """The host and port of each listening socket of these processes."""
    sockets = (each for pid in pids for each in psutil.Process(pid).net_connections("tcp"))
    return [tuple(each.laddr) for each in sockets if each.status == psutil.CONN_LISTEN]


@contextmanager
def programs(workers):
    """A Dask client, and a scheduler and workers as programs that share no folder with us."""
    from distributed import Client

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address, quiet = f"tcp://127.0.0.1:{port}", ["--host", "127.0.0.1", "--no-dashboard"]
    local = [*quiet, "--dashboard-address", "127.0.0.1:0"]
    commands = [
        ["scheduler", "--port", str(port), *local],
        *[["worker", address, "--nthreads", "1", "--no-nanny", *local]] * workers,
    ]
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": os.sep}
    started = [
        subprocess.Popen([sys.executable, "-m", "dask", *words], **silent) for words in commands
    ]
    try:
        with Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60)
            yield client, started
    finally:
        for process in started:
            process.kill()
            process.wait()


class Listening(Callback):
    """Writes those of each training process, and of the one that spawned it, to a file."""

    def on_train_start(self, trainer, _module):
        pids = [os.getpid(), *([os.getppid()] if multiprocessing.parent_process() else [])]
        Path(f"listening-{trainer.global_rank}.json").write_text(json.dumps(addresses(*pids)))
