"""Settings for a process that is shyre's own. As a library, shyre leaves them alone."""

import atexit
import gc
import signal
import sys
import threading
from typing import Any


def start_and_end_quickly() -> None:
    """Spare the garbage collector its walks over the million objects that imports leave.

    They find nothing, and take a third of the start-up and most of the exit.
    """
    gc.set_threshold(500_000)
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
