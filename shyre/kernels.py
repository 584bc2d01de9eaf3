"""How kernels are compiled and spread over cores, and the scalar helpers that they share.

Kernels release the GIL and work on a slice of their input, and plain threads run the slices.
Unlike ``parallel=True``, that compiles quickly, survives a fork, and lets Ctrl-C through between
slices. They also avoid slice assignment and ``np.sort``, which take seconds each to compile.
"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import intrinsic

T = TypeVar("T")
R = TypeVar("R")


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile at first call, and keep the result on disk if any cache folder can be written."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)


def thread_count() -> int:
    """The cores to use: ``OMP_NUM_THREADS`` if it is set, as for torch, or else all."""
    setting = os.environ.get("OMP_NUM_THREADS", "")
    if setting.isdecimal():
        return max(int(setting), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(function: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """``map`` on all cores, in order."""
    items = list(items)
    if len(items) <= 1 or thread_count() == 1:
        return [function(item) for item in items]
    pool = ThreadPoolExecutor(thread_count())
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def spans(costs: np.ndarray, limit: float) -> list[tuple[int, int]]:
    """Cut ``range(len(costs))`` into consecutive spans that cost about ``limit`` each."""
    total = np.cumsum(costs, dtype=np.float64)
    cuts = np.flatnonzero(np.diff(total // limit)) + 1
    return list(pairwise([0, *cuts.tolist(), len(costs)]))


def in_slices(function: Callable[..., R], count: int, *args: Any, step: int = 8192) -> list[R]:
    """Call ``function(start, stop, *args)`` over ``range(count)`` on all cores.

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
    """SplitMix64: 63 well-mixed bits. ``mix(seed + i)`` is the i-th number of a random stream."""
    z = np.uint64(value) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(0x632BE59BD9B4E019)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@kernel
def find(values: np.ndarray, start: int, stop: int, value: int) -> int:
    """The position of ``value`` in the sorted ``values[start:stop]``, or -1."""
    count = stop - start
    if count == 0:
        return -1
    while count > 1:
        half = count >> 1
        start += half if values[start + half] <= value else 0
        count -= half
    return start if values[start] == value else -1


@kernel
def with_room(values: np.ndarray, needed: int) -> np.ndarray:
    """A copy of the int32 ``values`` with room for ``needed`` entries and as many again."""
    larger = np.empty(2 * needed, np.int32)
    for i in range(len(values)):
        larger[i] = values[i]
    return larger
