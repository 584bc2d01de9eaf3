"""SciPy's HiGHS, kept off standard output."""

import ctypes
import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

_LOCK = threading.Lock()


def milp(costs: Any, *, constraints: tuple, **settings: Any) -> Any:
    """Call ``scipy.optimize.milp``, with ``constraints`` as ``(matrix, lower, upper)``.

    HiGHS prints a stray line at times, which would spoil ``--json``. It runs in the calling
    thread, since a process that ends while another thread is in HiGHS aborts. Ctrl-C is heard when
    it returns, so keep each program small.
    """
    from scipy import optimize  # it loads slowly, and plain graphs do without

    settings["constraints"] = optimize.LinearConstraint(*constraints)
    with _LOCK, _filtered_output():
        return optimize.milp(costs, **settings)


@contextmanager
def _filtered_output() -> Iterator[None]:
    """Hold back standard output, and then pass on what other threads wrote to it."""
    with ExitStack() as undo:
        with suppress(OSError, AttributeError, TypeError):  # no such stream, or no C library
            flush, held = ctypes.CDLL(None).fflush, undo.enter_context(tempfile.TemporaryFile())
            undo.callback(os.close, saved := os.dup(1))
            undo.callback(_pass_on, held, saved)
            undo.callback(os.dup2, saved, 1)
            undo.callback(flush, None)
            os.dup2(held.fileno(), 1)
        yield


def _pass_on(held: IO[bytes], descriptor: int) -> None:
    held.seek(0)
    for line in held:
        if not line.startswith(b"Highs"):
            os.write(descriptor, line)
