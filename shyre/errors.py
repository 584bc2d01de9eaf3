"""The errors that are the input's fault. Entry points print them as one line."""

from collections.abc import Iterator
from contextlib import contextmanager


class ShyreError(ValueError):
    """Input or settings that shyre cannot work with."""


class FileError(ShyreError):
    """A file that cannot be read or written. The message names the file, place and cause."""

    def __init__(self, path: object, cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        place = "" if self.line is None else f", line {self.line}"
        return f"{self.path}{place}: {self.cause}"


class LimitError(ShyreError):
    """Work that would pass a stated limit. The message names the limit."""


class TimeLimitError(LimitError):
    """A method ran out of the time that it was given."""


class KnownGroupError(ShyreError):
    """A known group cannot be a hyperedge of the graph."""


@contextmanager
def blamed_on(path: object, kind: type[ShyreError] = ShyreError) -> Iterator[None]:
    """Re-raise an error of type ``kind`` from the block as a ``FileError`` about ``path``.

    An error that is a ``FileError`` already passes unchanged.
    """
    try:
        yield
    except kind as error:
        if isinstance(error, FileError):
            raise
        raise FileError(path, str(error)) from None
