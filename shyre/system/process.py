"""Settings for a process that is shyre's own. As a library, shyre leaves them alone."""

import atexit
import gc
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


def start_and_end_quickly() -> None:
    """Make garbage collection rare, and skip it at exit, to speed up the process's start and end.

    Collections walk the million objects that imports leave and find nothing to free. They would
    take a third of the start-up and most of the exit.
    """
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)


def hear_every_interrupt() -> None:
    """Install a hook that sends a Ctrl-C again if Python dropped it.

    Python drops one that arrives in a finaliser or in a callback from C.
    """
    report = sys.unraisablehook

    def hook(lost: Any) -> None:
        if lost.exc_type is not KeyboardInterrupt:
            return report(lost)
        again = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
        again.daemon = True
        again.start()

    sys.unraisablehook = hook


@contextmanager
def interrupts_unmasked() -> Iterator[None]:
    """Re-raise the ``KeyboardInterrupt`` if the block raises another error while handling one."""
    try:
        yield
    except Exception as error:
        earlier = error.__context__
        while isinstance(earlier, Exception):
            earlier = earlier.__context__
        if isinstance(earlier, KeyboardInterrupt):
            raise earlier from None
        raise
