"""How kernels are compiled and spread over cores, and the scalar helpers that they share.

Kernels release the GIL and work on a slice of their input, and plain threads run the slices.
Unlike ``parallel=True``, that compiles quickly, survives a fork, and leaves the main thread free
for Ctrl-C. They also avoid slice assignment and ``np.sort``, which take seconds each to compile.
"""

import functools
import hashlib
import os
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import intrinsic, is_jitted

T = TypeVar("T")
R = TypeVar("R")

_GRACE = 0.5  # seconds that an interrupted call waits for its threads
_OWN_SOURCE = hashlib.sha256(Path(__file__).read_bytes()).hexdigest()  # for ``popcount``


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Decorate a function so that Numba compiles it at its first call, to run without the GIL.

    The compiled code is kept on disk if any cache folder can be written.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        compiled: Any = numba.njit(cache=True, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)
    # Numba checks only the kernel's own file, but the kernels and constants that this file imports
    # are compiled into it too. Their stamps hold those of their own imports.
    if hasattr(compiled, "_cache"):  # not with NUMBA_DISABLE_JIT
        used, index = function.__globals__.values(), compiled._cache._cache_file
        imported = (v for v in used if is_jitted(v) and v.__module__ != function.__module__)
        stamps = [getattr(other, "stamp", None) for other in imported]
        constants = [value for value in used if type(value) in (int, float)]
        whole = repr([index._source_stamp, stamps, constants, _OWN_SOURCE])
        compiled.stamp = index._source_stamp = hashlib.sha256(whole.encode()).hexdigest()
    return compiled


def long_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Decorate a function as a :func:`kernel` whose call Ctrl-C can interrupt.

    Use it where one call can take seconds. The result is a Python function, so no other kernel
    can call it.
    """
    compiled = kernel(function)

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        return interruptibly(lambda: compiled(*arguments))

    return call


def interruptibly(work: Callable[[], R]) -> R:
    """Return ``work()``, and let Ctrl-C interrupt the wait even if ``work`` is compiled code.

    Compiled code does not handle signals, so the main thread hands it to a daemon thread. After
    Ctrl-C that thread runs on, but its result is dropped and it does not delay the exit.
    """
    if threading.current_thread() is not threading.main_thread():
        return work()
    return _in_workers(lambda _: work(), [None], 1)[0]


def thread_count() -> int:
    """Return the number of threads to use: ``OMP_NUM_THREADS``, as for torch, or else all cores."""
    setting = os.environ.get("OMP_NUM_THREADS", "")
    if setting.isdecimal():
        return max(int(setting), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(function: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Return ``[function(item) for item in items]``, computed in threads on all cores.

    A call from within one of those threads runs serially, as the cores are already in use.
    """
    items = list(items)
    count = min(thread_count(), len(items))
    if count <= 1 or isinstance(threading.current_thread(), _Worker):
        return [function(item) for item in items]
    return _in_workers(function, items, count)


class _Worker(threading.Thread):
    pass


def _in_workers(function: Callable[[T], R], items: list[T], count: int) -> list[R]:
    waiting, results = list(enumerate(items))[::-1], {}
    errors: dict[int, BaseException] = {}

    def work(done: threading.Event) -> None:
        with suppress(IndexError):  # nothing is waiting
            while not errors:
                position, item = waiting.pop()
                try:
                    results[position] = function(item)
                except BaseException as error:
                    errors[position] = error
        done.set()

    events = [threading.Event() for _ in range(count)]
    try:
        for done in events:
            _Worker(target=work, args=(done,), daemon=True).start()
        for done in events:
            while not done.wait(0.2):  # on Windows, a wait without end hears no signal either
                pass
    except BaseException:
        waiting.clear()
        deadline = time.monotonic() + _GRACE
        for done in events:
            done.wait(deadline - time.monotonic())
        raise
    if errors:
        raise errors[min(errors)]
    return [results[position] for position in range(len(items))]


def spans(costs: np.ndarray, limit: float) -> list[tuple[int, int]]:
    """Cut ``range(len(costs))`` into ``(start, stop)`` spans that cost about ``limit`` each."""
    total = np.cumsum(costs, dtype=np.float64)
    cuts = np.flatnonzero(np.diff(total // limit)) + 1
    return list(pairwise([0, *cuts.tolist(), len(costs)]))


def in_slices(function: Callable[..., R], count: int, *args: Any, step: int = 8192) -> list[R]:
    """Return ``function(start, stop, *args)`` for each slice of ``range(count)``, on all cores.

    The slices do not depend on the number of cores, so neither does the result.
    """
    starts = range(0, max(count, 1), step)
    return in_threads(lambda start: function(start, min(start + step, count), *args), starts)


@intrinsic
def _popcount(_context: Any, _word: Any) -> Any:
    """The number of set bits of a 64-bit word."""
    return numba.int64(numba.int64), lambda _c, builder, _s, args: builder.ctpop(args[0])


popcount: Callable[[Any], int] = _popcount  # type: ignore[assignment]


@kernel
def mix(value: int) -> int:
    """Hash an integer to 63 well-mixed bits, with SplitMix64.

    ``mix(seed + i)`` serves as the i-th number of a random stream.
    """
    z = np.uint64(value) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(0x632BE59BD9B4E019)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@kernel
def find(values: np.ndarray, start: int, stop: int, value: int) -> int:
    """Return the position of ``value`` in ``values``, or -1, by binary search.

    Only ``values[start:stop]`` is searched, and it must be sorted.
    """
    count = stop - start
    if count == 0:
        return -1
    while count > 1:
        half = count >> 1
        start += half if values[start + half] <= value else 0
        count -= half
    return start if values[start] == value else -1


@kernel
def seek(values: np.ndarray, start: int, stop: int, value: int) -> int:
    """Return the first position from ``start`` with an entry of at least ``value``, or ``stop``.

    ``values[start:stop]`` must be sorted. This suits lookups of ascending values, each starting
    where the last one ended, and is quickest if the answer is near ``start``.
    """
    for _ in range(4):
        if start == stop or values[start] >= value:
            return start
        start += 1
    count = stop - start
    while count > 0:
        half = (count + 1) >> 1
        start += half if values[start + half - 1] < value else 0
        count -= half
    return start


@kernel
def with_room(values: np.ndarray, needed: int) -> np.ndarray:
    """Return an int32 array of length ``2 * needed`` that starts with a copy of ``values``."""
    larger = np.empty(2 * needed, np.int32)
    for i in range(len(values)):
        larger[i] = values[i]
    return larger
