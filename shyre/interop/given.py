"""Python objects as input, with messages that name arguments and rows, not flags and lines."""

import re
from dataclasses import dataclass
from typing import Any

from shyre.errors import FileError
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options
from shyre.files.tables.time_column import TimeChoice

# The readers' messages name flags. These patterns, applied in order, make them name arguments.
_REWORDINGS = {
    r"name their column as .*? --columns": "give the edges a weight",
    r"is a table of memberships, .*": "a hypergraph was given where a graph is needed: project it",
    r"use --format (messages|lines), .*": "name two of them group and node, or give columns=",
    r"(a table of them or a map file with )?--node-counts": "node_counts=",
    r"--format \w+ ": "",
    r"--time none": "time=False",
    r"--weights (?=[mrf]|conf|norm|none)(\w+)": r"weights='\1'",
    r"--projection (star, biclique or line|keeps)": r"projection= \1",
    r"--projection (\w+)": r"projection='\1'",
    r"--time-format ([\w-]+)": r"time_format='\1'",
    r"--(where|columns|time) (\"[^\"]*\"|'[^']*')": r"\1=\2",
    r"--(columns|time) (\S+)(?= reads| --|, or|$| if)": r"\1='\2'",
    r"--member-separator": "member_separator=",
    r"--(weights|columns|timezone|time|where)": r"\1=",
    r" on line ": " in row ",
}


@dataclass(frozen=True, kw_only=True)
class Given(Input):
    """An ``Input`` for a Python object, whose messages name keyword arguments in place of flags.

    An error names the edge that it is about if ``listing`` is set, or the row if ``columns`` is.
    """

    listing: Listing | None = None

    def note(self, message: str) -> None:
        super().note(_as_arguments(message))

    def warn(self, message: str) -> None:
        super().warn(_as_arguments(message.partition("; if it has")[0]))

    def error(self, cause: str, line: int | None = None) -> FileError:
        if line and self.listing:
            ends = tuple(self.listing.labels[end] for end in self.listing.pairs[line - 1])
            return FileError(f"{self.path}, edge {quoted(ends)}", _as_arguments(cause))
        return super().error(_as_arguments(cause), line)


def options_of(
    time: Any = None,
    *,
    columns: str | None = None,
    where: str | None = None,
    member_separator: str | None = None,
    time_format: str | None = None,
    timezone: str | None = None,
    period: Any = None,
    projection: str | None = None,
) -> Options:
    """Return the options for reading an object, from the keyword arguments that files take too."""
    choice = TimeChoice(time, time_format, timezone, period)
    return Options(None, columns, None, None, member_separator, choice, where, projection)


def _as_arguments(message: str) -> str:
    for about_flags, about_arguments in _REWORDINGS.items():
        message = re.sub(about_flags, about_arguments, message)
    return message
