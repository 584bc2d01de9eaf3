"""Answers from a file or from Python's objects."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from shyre.files.answers import Answer, answers_in, read_answers, verdict
from shyre.files.input import quoted
from shyre.files.sources import open_source
from shyre.interop.given import Given
from shyre.interop.objects import frame_columns, is_frame

_FORMS = "a group and its answer, and perhaps a time"


def as_answers(given: Any) -> list[Answer]:
    """Convert the user's answers to a list of ``Answer``, leaving out blank ones.

    ``given`` is a table's path, a list of such paths, a data frame, a mapping from groups to
    answers, or rows of a group, its answer and perhaps its time.

    A directed group is a pair of tails and heads, and a line is a sequence of its nodes.

    >>> [(each.sides, each.yes) for each in as_answers({("a", "b"): "Y", ("a", "c"): None})]
    [((['a', 'b'],), True)]
    """
    if isinstance(given, str | PathLike):
        return read_answers(open_source(Path(given).expanduser(), None, None, quiet=False))
    source = Given("answers", b"", columns={})
    if is_frame(given):
        columns = frame_columns(given)
        rows = [list(columns), *zip(*columns.values(), strict=True)]
        return answers_in(source, rows, range(len(rows)))
    if not isinstance(given, Iterable):
        raise source.error(f"must be a table, or rows of {_FORMS}")
    answers = []
    for line, row in enumerate(given.items() if isinstance(given, Mapping) else given, 1):
        if isinstance(row, str | PathLike):
            answers += as_answers(row)
            continue
        if not (isinstance(row, Sequence) and len(row) in (2, 3) and _is_group(row[0])):
            raise source.error(f"{quoted(row)} is not {_FORMS}", line)
        if (yes := verdict(source, row[1], line)) is not None:
            answers.append(Answer(source, line, yes, (list(row[0]),), *row[2:]))
    return answers


def _is_group(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
