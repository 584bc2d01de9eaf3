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
    """Spare the garbage collector its walks over the million objects that imports leave.

    They find nothing, and take a third of the start-up and most of the exit.
    """
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)


def hear_every_interrupt() -> None:
    """Python drops a Ctrl-C that lands in a finaliser or in a callback from C. Send it again."""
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
    """An error that a library raises on its way out of a Ctrl-C is that Ctrl-C."""
    try:
        yield
    except Exception as error:
        earlier = error.__context__
        while isinstance(earlier, Exception):
            earlier = earlier.__context__
        if isinstance(earlier, KeyboardInterrupt):
            raise earlier from None
        raise
