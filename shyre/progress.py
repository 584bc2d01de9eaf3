"""Stages of long work: timed, and shown on standard error when an entry point asks for it."""

import io
import logging
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from rich import progress
from rich.console import Console

log = logging.getLogger("shyre")
"""Notes for the user go here: INFO for what was assumed, WARNING for what may be wrong."""

_ANNOUNCE_AFTER = 3.0
_display: ContextVar[progress.Progress | None] = ContextVar("display", default=None)
_in_stage = ContextVar("in_stage", default=False)
_times: ContextVar[dict[str, float] | None] = ContextVar("times", default=None)


class _Notes(logging.Handler):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self.console = console

    def emit(self, record: logging.LogRecord) -> None:
        kind = "warning" if record.levelno >= logging.WARNING else "note"
        self.console.out(f"{kind}: {record.getMessage()}", highlight=False)


def tolerate_any_text() -> None:
    """Make standard output print a backslash escape for any character that it cannot encode."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def shown() -> Iterator[None]:
    """Within the block, show log messages and the progress of stages on standard error.

    A terminal gets progress bars. Anything else gets lines of text, and only for slow stages.
    """
    console = Console(stderr=True)
    display = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=console,
        transient=True,
        speed_estimate_period=3600,
        redirect_stdout=False,
        disable=not console.is_terminal,
    )
    notes, level = _Notes(console), log.level
    log.addHandler(notes)
    log.setLevel(logging.INFO)
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)
        log.removeHandler(notes)
        log.setLevel(level)


@contextmanager
def filtered(keeps: Callable[[logging.LogRecord], bool]) -> Iterator[None]:
    """Within the block, log only the notes and warnings for which ``keeps`` returns True."""
    log.addFilter(keeps)
    try:
        yield
    finally:
        log.removeFilter(keeps)


def each_note_once() -> AbstractContextManager[None]:
    """Return a context in which this thread logs at most one message from each line of code."""
    thread, seen = threading.get_ident(), Counter[tuple[str, int]]()

    def is_first(record: logging.LogRecord) -> bool:
        if record.thread != thread:
            return True
        seen[record.pathname, record.lineno] += 1
        return seen[record.pathname, record.lineno] == 1

    return filtered(is_first)


def silenced() -> AbstractContextManager[None]:
    """Drop the notes that this thread logs, such as those of a trial that the user never sees."""
    thread = threading.get_ident()

    return filtered(lambda record: record.thread != thread)


@contextmanager
def timed() -> Iterator[dict[str, float]]:
    """Yield a dict that collects the seconds spent in each :func:`stage` of the block, by name."""
    times: dict[str, float] = {}
    token = _times.set(times)
    try:
        yield times
    finally:
        _times.reset(token)


@contextmanager
def stage(name: str) -> Iterator[Callable[[float], None]]:
    """Time the block as the stage ``name``, and show its progress.

    It yields a function to call with the share of the work that is done, from 0 to 1. A stage
    inside another is neither timed nor shown.
    """
    if _in_stage.get():
        yield lambda _share: None
        return
    started, token = time.perf_counter(), _in_stage.set(True)
    try:
        with _bar(name) as advance:
            yield advance
    finally:
        _in_stage.reset(token)
        if (times := _times.get()) is not None:
            times[name] = times.get(name, 0.0) + time.perf_counter() - started


@contextmanager
def _bar(name: str) -> Iterator[Callable[[float], None]]:
    display = _display.get()
    if display is None:
        yield lambda _share: None
    elif display.disable:
        timer = threading.Timer(_ANNOUNCE_AFTER, display.console.out, [f"{name} ..."])
        timer.start()
        try:
            yield _lines(display.console, name)
        finally:
            timer.cancel()
    else:
        task = display.add_task(name, total=None)
        try:
            with display:
                yield lambda share: display.update(task, total=1.0, completed=share)
        finally:
            display.remove_task(task)


def _lines(console: Console, name: str) -> Callable[[float], None]:
    """Return a callback that prints the share done and the time left as lines, for a log file.

    The lines become less frequent as the stage goes on.
    """
    started = last = time.monotonic()

    def advance(share: float) -> None:
        nonlocal last
        now = time.monotonic()
        if 0 < share < 1 and now - last >= max(2 * _ANNOUNCE_AFTER, (last - started) / 8):
            left, last = (now - started) * (1 - share) / share, now
            spelled = f"{left:.0f} s" if left < 120 else f"{left / 60:.0f} min"
            console.out(f"{name} ... {share:.0%} done, about {spelled} left", highlight=False)

    return advance
