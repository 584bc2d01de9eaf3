"""Telling the user how each column was read, and warning of unused ones that may matter."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from shyre.files.roles import Roles
from shyre.files.roles.signs import determines, share_recurring
from shyre.files.roles.times import RECURRING
from shyre.files.tables import names
from shyre.files.tables.dates import MISSING, is_clock, is_date, mostly
from shyre.files.tables.layout import Options
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import are_moments, values_of
from shyre.hypergraphs.times import is_off

_LATEST: ContextVar[dict[str, Any]] = ContextVar("account")
_NO_MEASURE = re.compile(
    r"(?i)(.*[\W_])?(@?id|index|key|no|number|row|code|taxid)([\W_].*)?|.*id.?"
)


@contextmanager
def account_of_read() -> Iterator[dict[str, Any]]:
    """Yield a dict that records how a table is read within the ``with`` block.

    Its ``columns`` maps each role to column names, and ``unused_columns`` lists the other names.
    """
    account: dict[str, Any] = {"columns": {}, "unused_columns": []}
    token = _LATEST.set(account)
    try:
        yield account
    finally:
        _LATEST.reset(token)


def give_account(sheet: Sheet, roles: Roles, options: Options, of_edges: bool) -> None:
    """Log one line with the role of each column, and warn of unused ones that may matter."""
    by_role = {"ends" if of_edges else "members": roles.node_columns}
    if roles.sent:
        by_role = {
            "sender": roles.nodes[0],
            "recipients": roles.node_columns[len(roles.nodes[0]) :],
        }
    by_role |= {"group": roles.group, "weight": roles.weight, "time": roles.time}
    by_role |= {"end time": roles.end, **{name: [at] for name, at in roles.values.items()}}
    used = {column for columns in by_role.values() for column in columns}
    by_role["condition"] = [column for column in sheet.filtered if column not in used]
    by_role = {role: columns for role, columns in by_role.items() if columns}
    unused = [c for c in range(sheet.width) if c not in used and c not in sheet.filtered]

    def as_named(columns: list[int]) -> list[str]:
        return ["".join(sheet.header[c : c + 1]) or str(c + 1) for c in columns]

    columns = {role.replace(" ", "_"): as_named(found) for role, found in by_role.items()}
    _LATEST.get({}).update(columns=columns, unused_columns=as_named(unused))
    if sheet.nodes is not None:
        del by_role["ends"]
    elif not sheet.header and len(by_role) == 1:
        by_role = by_role if unused else {}  # with nothing but nodes, nothing was chosen
    if by_role or unused:
        said = ", ".join(f"{sheet.called(found)} as the {role}" for role, found in by_role.items())
        parts = [said and f"read {said}", unused and f"not used: {sheet.called(unused)}"]
        sheet.source.note(f"{'; '.join(filter(None, parts))}; --columns and --time change that")  # type: ignore[arg-type]
    doubts = defaultdict(list)
    for column in unused:
        if doubt := _doubt(sheet, roles, options, of_edges, column):
            doubts[doubt[0]].append((column, doubt[1]))
    for kind, found in doubts.items():
        alike = [column for column, _ in found]
        verb = "is not used, but looks" if len(found) == 1 else "are not used, but each looks"
        sheet.source.warn(f"{sheet.called(alike)} {verb} like {kind}; {found[0][1]}")


def _doubt(
    sheet: Sheet, roles: Roles, options: Options, of_edges: bool, at: int
) -> tuple[str, str] | None:
    """Check whether the unused column ``at`` may matter.

    Returns:
        What it looks like, such as ``"a time"``, and advice with the flag that would use it. None
        if it is harmless.
    """
    column, name = sheet[at], sheet.name(at)
    texts = {text for text in column.distinct() if text.lower() not in MISSING}
    if not texts or (len(texts) == 1 and column.cells.all()):
        return None
    values, ends = values_of(column), [sheet.joined(node) for node in roles.nodes[:2]]
    dated = mostly(is_date, column) or mostly(is_clock, column)
    dated |= at in roles.unused_time or names.has_time_word(name)
    if values is not None and not (dated or sheet.header) and of_edges and not roles.time:
        dated = are_moments(values) or share_recurring(ends[0], ends[1], column) > RECURRING
    if dated:
        known = roles.time and determines(sheet.joined(roles.time).cells, column.cells)
        if is_off(options.time.time) or (known and not _is_part_of_time(sheet, at)):
            return None
        return "a time", f"--time {shlex.quote(_time_flag(sheet, roles, at))} reads it"
    quoted = f"column_{name}" if name.isdecimal() else name if name.isidentifier() else f'"{name}"'
    if texts == {"+", "-"} or (values is not None and values.min() < 0 < values.max()):
        condition = f"{quoted} = '+'" if values is None else f"{quoted} > 0"
        flag = f'"{condition}"' if quoted.isidentifier() else shlex.quote(condition)
        return "a sign", f"--where {flag} keeps only the positive rows"
    nodes = [list(node) for node in roles.nodes]
    for pair in names.numbered_pairs(sheet.header) if of_edges and len(nodes) == 2 else ():
        if at in pair and [nodes[0][0], nodes[1][0]] in names.numbered_pairs(sheet.header):
            if determines(ends[pair.index(at)].cells, column.cells):
                return None
            nodes = [[*node, part] for node, part in zip(nodes, pair, strict=True)]
            return "a part of the nodes' names", _columns_flag(sheet, roles, nodes, of_edges)
    labels = {text for end in ends for text in end.distinct()}
    pieces = {piece.strip() for text in texts for piece in re.split("[;,|]", text)} | texts
    if 2 * len(labels & pieces) > len(texts) and (
        values is None or names.is_node(name.rstrip("0123456789_ "))
    ):
        return "more nodes", _columns_flag(sheet, roles, [*nodes, [at]], of_edges)
    if values is None or not of_edges or values.min() < 0 or _NO_MEASURE.fullmatch(name):
        return None
    of_a_node = any(
        determines(end.cells, column.cells) and 2 * len(end.distinct()) < len(sheet) for end in ends
    )
    if names.weight_column([name]) is None and (roles.weight or of_a_node or len(ends) < 2):
        return None
    flag = _columns_flag(sheet, roles, nodes, of_edges, at)
    return "a weight", f"{flag}, so that a row with 0 is no edge" if np.any(values == 0) else flag


def _is_part_of_time(sheet: Sheet, at: int) -> bool:
    """Return whether a column is named as an end time.

    Such a column matters even if each start has only one end.
    """
    return names.spell_columns(["start", sheet.name(at)]) == [0, 1]


def _time_flag(sheet: Sheet, roles: Roles, at: int) -> str:
    """Return the value of ``--time`` that would use the column ``at``.

    It adds the column to the current time as a further part or as its end, or else names it alone.
    """
    present = ",".join(map(sheet.name, roles.time))
    if at in roles.unused_time:
        return ",".join(map(sheet.name, roles.unused_time))
    if present and _is_part_of_time(sheet, at):
        return f"{present}..{sheet.name(at)}"
    units = ("year", "date", "month", "week", "day", "hour", "minute", "second", "time")
    named = [name.lower() for name in sheet.header]
    parts = [named.index(unit) for unit in units if unit in named]
    together = present and at in parts and roles.time[0] in parts
    return ",".join(map(sheet.name, parts)) if together else sheet.name(at)


def _columns_flag(
    sheet: Sheet, roles: Roles, nodes: list[list[int]], of_edges: bool, weight: int | None = None
) -> str:
    """Return advice with the flags that read these nodes and weight, and keep the other roles."""

    def spelled(columns: list[int]) -> str:
        named = ((sheet.name(column), str(column + 1)) for column in columns)
        return ":".join(number if re.search("[,:+]", name) else name for name, number in named)

    first, rest = (nodes[0], nodes[1:]) if of_edges or roles.sent else (roles.group, nodes)
    entries = [spelled(first), "+".join(map(spelled, rest))]
    entries.append(spelled(roles.weight if weight is None else [weight]))
    time = "..".join(",".join(map(sheet.name, side)) for side in (roles.time, roles.end) if side)
    flags = (
        "--format messages " * roles.sent
        + f"--columns {shlex.quote(','.join(filter(None, entries)))}"
    )
    return flags + f" --time {shlex.quote(time)}" * bool(time) + " reads it"
