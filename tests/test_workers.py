"""What goes to Dask's workers and comes back, and what is said when that fails."""

import os
import subprocess
import sys
import threading
from types import ModuleType

import psutil
import pytest

from shyre import ShyreError
from shyre.system import workers
from shyre.system.workers import on_workers, results_of
from tests.listening import addresses, programs
from tests.run.jobs import ROOT


@pytest.fixture(scope="module")
def local():
    """The client of one local worker, and the addresses that were opened for it."""
    before, earlier = addresses(os.getpid()), psutil.Process().children(recursive=True)
    with on_workers(1):
        started = [p.pid for p in psutil.Process().children(recursive=True) if p not in earlier]
        client, opened = workers._client.get(), set(addresses(os.getpid(), *started)) - set(before)
        yield client, opened


def run(code):
    """As a notebook runs it: in a ``__main__`` that no other process can import."""
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)


def test_local_workers_listen_on_free_ports_of_loopback(local):
    hosts, ports = zip(*local[1], strict=True)
    assert set(hosts) == {"127.0.0.1"} and 8787 not in ports


@pytest.mark.parametrize("kind", [FileNotFoundError, TimeoutError, ShyreError, KeyError])
def test_a_tasks_own_error_comes_back_as_it_is(local, kind):
    def fail(text):
        raise kind(text)

    with pytest.raises(kind, match="its own"), on_workers(scheduler=local[0]):
        list(results_of(fail, ["its own"]))


def test_what_cannot_reach_a_worker_is_named(local, monkeypatch):
    monkeypatch.setitem(sys.modules, "only_here", module := ModuleType("only_here"))
    exec("def same(item): return item", vars(module))
    with on_workers(scheduler=local[0]):
        with pytest.raises(ShyreError, match=r"a worker cannot import .*only_here"):
            list(results_of(module.same, [1]))
        with pytest.raises(ShyreError, match=r"cannot be sent to workers: .*lock"):
            list(results_of(str, [threading.Lock()]))


NOTEBOOK = """
from dataclasses import dataclass
import torch
import shyre.fitted.pieces
from shyre.models.head import Head
from tests.tiny import QUERY, TRAIN, quick

class Network(torch.nn.Linear):
    def forward(self, batch):
        return super().forward(batch.x)

@dataclass
class OwnHead(Head):
    def network(self, width):
        return Network(width, 1)

@dataclass(frozen=True)
class Person:
    copy: int
    name: object

groups = ([Person(copy, node) for node in group] for copy in (0, 1) for group in QUERY.groups())
graph, model = shyre.Hypergraph.of(groups).project(), quick(OwnHead(), start=None).fit(TRAIN)
shyre.fitted.pieces.PIECE_EDGES = graph.n_edges // 2
assert len(shyre.fitted.pieces.deal(graph)) > 1
alone = model.predict(graph).hyperedges
assert alone and model.predict(graph, scheduler={address!r}).hyperedges == alone
"""


def test_a_notebooks_own_head_and_labels(local):
    done = run(NOTEBOOK.format(address=local[0].scheduler.address))
    assert done.returncode == 0, done.stderr


LOSS = """
import os, signal, sys
from shyre import ShyreError
from shyre.progress import log
from shyre.system import workers

def end_the_scheduler(record):
    print(record.getMessage())
    os.kill({scheduler}, signal.SIGKILL)

def items():
    os.kill({worker}, signal.SIGKILL)
    yield 1

log.addFilter(end_the_scheduler)
workers.CHECK_SECONDS, workers.CONNECT_SECONDS = 0.1, 5
try:
    with workers.on_workers(scheduler={address!r}):
        list(workers.results_of(str, items()))
except ShyreError as error:
    sys.exit(str(error))
"""


def test_a_lost_last_worker_and_then_a_lost_scheduler_get_a_line_each():
    with programs(workers=1) as (client, (scheduler, worker)):
        address = client.scheduler.address
        client.close()
        done = run(LOSS.format(scheduler=scheduler.pid, worker=worker.pid, address=address))
    assert done.stdout == "the scheduler has no workers; the work waits until one joins\n"
    assert done.stderr == "the connection to the scheduler was lost\n"
