"""Where the pieces of a large graph are worked on: in this process, or on Dask's workers."""

import logging
import os
import pickle
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from logging.handlers import BufferingHandler
from typing import Any, TypeVar

from shyre.errors import ShyreError
from shyre.kernels import thread_count
from shyre.progress import log
from shyre.system.process import start_and_end_quickly

T = TypeVar("T")
R = TypeVar("R")

CONNECT_SECONDS = 10
CHECK_SECONDS = 5
_client: ContextVar[Any] = ContextVar("client", default=None)


def results_of(function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """Yield ``function(item)`` for each item in order, on Dask inside :func:`on_workers`.

    Items are taken lazily, so few are in memory at a time. A task holds all that it needs, so
    Dask can run it again if a worker is lost.
    """
    if (client := _client.get()) is None:
        yield from map(function, items)
        return
    remote, waiting = _portable(), deque[Any]()
    version = remote(None, None)
    for item in items:
        work = _packed((_with_notes, function, item))
        with _connection(client), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            waiting.append(client.submit(remote, version, work, pure=False))
            room = 2 * max(sum(client.nthreads().values()), 1)
        while len(waiting) > room:
            yield _result(client, waiting.popleft())
    while waiting:
        yield _result(client, waiting.popleft())


@contextmanager
def on_workers(workers: int | None = None, scheduler: Any = None) -> Iterator[None]:
    """Make :func:`results_of` run on Dask within the block, if either argument is given.

    Args:
        workers: how many processes to start on this machine. They listen on loopback only.
        scheduler: the address of a running scheduler, or a Dask ``Client`` or cluster.
    """
    if workers is None and scheduler is None:
        yield
        return
    if workers is not None and scheduler is not None:
        raise ShyreError("give either --workers or --scheduler, not both")
    if workers is not None and not (isinstance(workers, int) and workers > 0):
        raise ShyreError(f"--workers must be a whole number from 1, not {workers!r}")
    with ExitStack() as stack:
        client = _connected(stack, workers, scheduler)
        if scheduler is not None:
            with _connection(client):
                _check_workers(client)
        stack.callback(_client.reset, _client.set(client))
        yield


def _connected(stack: ExitStack, workers: int | None, scheduler: Any) -> Any:
    try:
        import dask
        from distributed import Client, LocalCluster
    except ImportError:
        raise ShyreError("workers need Dask: pip install 'shyre[dask]'") from None
    for logger in map(logging.getLogger, ("distributed", "distributed.client")):
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)  # what matters is raised here
    if isinstance(scheduler, Client):
        return scheduler
    if workers is not None:
        # By default Dask sets the threads of this process too, and has its own limits on memory.
        settings = {
            "distributed.nanny.pre-spawn-environ": {},
            "distributed.worker.profile.enabled": False,
            "distributed.admin.tick.interval": "500ms",
            "distributed.admin.system-monitor.interval": "5s",
            "distributed.admin.system-monitor.gil.enabled": False,
            "distributed.scheduler.work-stealing-interval": "1s",
        }
        stack.enter_context(dask.config.set(settings))
        for name in {"PYTHONHASHSEED", "__DASK_PARENT_PID"} - os.environ.keys():
            stack.callback(os.environ.pop, name, None)
        cluster = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            memory_limit=0,
            host="127.0.0.1",
            processes=True,
            dashboard_address=None,
            # With no dashboard, the scheduler would still serve HTTP, on port 8787.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
            env={"OMP_NUM_THREADS": str(max(thread_count() // workers, 1))},
        )
        scheduler = stack.enter_context(cluster)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Mismatched versions")
            client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = "no scheduler answers there" if isinstance(error, OSError) else error
        advice = "give the address that `dask scheduler` printed, as in tcp://HOST:8786"
        raise ShyreError(f"--scheduler {scheduler}: {cause}; {advice}") from None
    stack.callback(client.close)
    if workers is not None:  # those processes are shyre's own
        client.run(start_and_end_quickly)
    return client


def _check_workers(client: Any) -> None:
    remote = _portable()
    versions, ours = client.run(remote, None, None), remote(None, None)
    for address, version in sorted(versions.items()):
        if version != ours:
            raise _other_version(f"the worker {address}", version, ours)


def _other_version(who: str, theirs: str, ours: str) -> ShyreError:
    return ShyreError(f"{who} has {theirs}, but this process has {ours}; install the same on all")


def _portable() -> Callable[[str | None, bytes | None], Any]:
    """Return a function ``remote(wanted, work)`` to run on a worker.

    It is sent as code, so it runs even where shyre is missing or differs. If the worker's version
    of shyre is ``wanted``, it runs the pickled ``work`` and returns the result. Otherwise, or if
    ``work`` is None, it returns that version as text.
    """

    def remote(wanted: str | None, work: bytes | None) -> Any:
        import hashlib
        import importlib
        import pathlib
        import pickle

        try:
            packages = [
                importlib.import_module(f"shyre{p}") for p in ("", ".models", ".datamodules")
            ]
        except ImportError:
            return "no shyre"
        known = vars(packages[0])
        if "_digest" not in known:  # kept, since the files may change while the process runs
            folders = (pathlib.Path(package.__path__[0]) for package in packages)
            files = {file.resolve() for folder in folders for file in folder.rglob("*.py")}
            texts = sorted(file.read_bytes().replace(b"\r", b"") for file in files)
            known["_digest"] = hashlib.sha256(b"".join(texts)).hexdigest()[:8]
        version = f"shyre {known['__version__']} (code {known['_digest']})"
        if work is None or version != wanted:
            return version
        function, *arguments = pickle.loads(work)
        return function(*arguments)

    return remote


def _packed(value: Any) -> bytes:
    """Pickle a value, with the code of any class that cannot be imported, such as a notebook's."""
    import cloudpickle

    try:
        return cloudpickle.dumps(value)
    except (pickle.PicklingError, TypeError) as error:
        raise ShyreError(f"the model and the graph cannot be sent to workers: {error}") from None


def _with_notes(function: Callable[[T], R], item: T) -> bytes:
    notes, level = BufferingHandler(10**6), log.level
    log.addHandler(notes)
    log.setLevel(logging.INFO)
    try:
        return _packed((function(item), notes.buffer))
    finally:
        log.removeHandler(notes)
        log.setLevel(level)


def _result(client: Any, future: Any) -> Any:
    from distributed import KilledWorker

    with _connection(client):
        error = _error_when_done(client, future)
        answer = future.result() if error is None else b""
    if isinstance(error, KilledWorker):
        cause = "one piece of the graph ended several workers in turn"
        raise ShyreError(f"{cause}; they may need more memory")
    if isinstance(error, ImportError):
        raise ShyreError(f"a worker cannot import what it needs ({error}); install that on all")
    if error is not None:
        raise error
    if isinstance(answer, str):
        raise _other_version("a worker that joined later", answer, _portable()(None, None))
    result, notes = pickle.loads(answer)
    for note in notes:
        if log.isEnabledFor(note.levelno):
            log.handle(logging.makeLogRecord(vars(note) | {"thread": threading.get_ident()}))
    return result


def _error_when_done(client: Any, future: Any) -> BaseException | None:
    """Wait for a task, and return what it raised. Warn when no worker is there to run it."""
    warned = False
    while True:
        with suppress(TimeoutError):
            return future.exception(CHECK_SECONDS)
        if not warned and (warned := not client.nthreads()):
            log.warning("the scheduler has no workers; the work waits until one joins")


@contextmanager
def _connection(client: Any) -> Iterator[None]:
    """Raise a ``ShyreError`` if the connection to the scheduler is lost within the block.

    A task's own error must be raised outside the block, or it could be mistaken for that.
    """
    try:
        yield
    except Exception as error:
        if isinstance(error, CancelledError | OSError) or client.status != "running":
            raise ShyreError("the connection to the scheduler was lost") from None
        raise
