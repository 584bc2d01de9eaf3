"""Writing a file all at once or not at all."""

import os
import shutil
import signal
import stat
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from shyre.errors import FileError, ShyreError

PathLike = str | os.PathLike[str]
STDOUT = Path("/dev/stdout")
_STREAMS = {STDOUT.as_posix(): 1, "/dev/stderr": 2}
_INPUTS: ContextVar[tuple[Path, ...]] = ContextVar("inputs", default=())


def is_stream(path: PathLike) -> bool:
    """Return True if ``path`` is a pipe or a device, which must be written to, never replaced."""
    if Path(path).as_posix() in _STREAMS:  # by name, as Windows has no such files
        return True
    try:
        mode = Path(path).stat().st_mode
    except (OSError, ValueError):
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


@contextmanager
def protecting(inputs: Iterable[Path]) -> Iterator[None]:
    """Within the block, refuse to write over these files, by whatever name or link."""
    token = _INPUTS.set(tuple(inputs))
    try:
        yield
    finally:
        _INPUTS.reset(token)


def check_no_input(path: PathLike) -> None:
    """Raise a ``FileError`` if ``path`` is one of the inputs given to :func:`protecting`."""
    for each in () if is_stream(path) else _INPUTS.get():
        with suppress(OSError):  # such as a path that does not exist yet
            if each.is_file() and each.samefile(path):
                raise FileError(path, "is also an input; choose another name for the output")


def check_writable(path: PathLike) -> None:
    """Raise a ``FileError`` if ``path`` cannot be written, so as to fail before long work."""
    if is_stream(path):
        return
    check_no_input(path)
    with file_errors(path, "written"):
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise FileError(path, "is a folder, not a file")
        if not target.parent.is_dir():
            raise FileError(path, f"the folder {target.parent} does not exist")
        if not os.access(target.parent, os.W_OK) or (
            target.exists() and not os.access(target, os.W_OK)
        ):
            raise FileError(path, "cannot be written: permission denied")


@contextmanager
def file_errors(path: PathLike, verb: str) -> Iterator[None]:
    """Turn an ``OSError`` into a one-line error about ``path``."""
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise FileError(path, f"cannot be {verb}: {cause}") from error


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path to write to, which replaces ``path`` if the block raises no error.

    A symbolic link is followed, and a file that exists keeps its permissions.
    """
    check_writable(path)
    target, stream = Path(os.path.realpath(path)), is_stream(path)
    # In a folder of its own the file keeps its name, which some writers read the format from.
    with (
        _cleaning_up_at_termination(),
        file_errors(path, "written"),
        tempfile.TemporaryDirectory(prefix=".shyre-", dir=None if stream else target.parent) as own,
    ):
        temporary = Path(own, Path(path).name)
        try:
            yield temporary
        except ShyreError as error:  # a writer that was given the temporary path names that
            if (cause := str(error).removeprefix(f"{temporary}: ")) == str(error):
                raise
            raise FileError(path, cause) from error.__cause__
        if stream:
            descriptor = _STREAMS.get(Path(path).as_posix())
            sink = os.fdopen(os.dup(descriptor), "wb") if descriptor else Path(path).open("wb")  # noqa: SIM115
            with sink, temporary.open("rb") as source:
                shutil.copyfileobj(source, sink)
            return
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)


class _Terminated(BaseException):
    """SIGTERM came while a file was being written."""


@contextmanager
def _cleaning_up_at_termination() -> Iterator[None]:
    """On SIGTERM, run the block's clean-up code before the process ends.

    This does nothing outside the main thread, or if SIGTERM already has a handler.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return

    def unwind(*_: object) -> None:
        raise _Terminated

    signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    except _Terminated:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)
        raise
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 atomically, with line ends as given."""
    with atomic_path(path) as temporary:
        temporary.write_bytes(text.encode())
