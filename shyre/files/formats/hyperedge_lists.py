"""Tables of groups: one in each row, one membership in each row, or a log of messages."""

import unicodedata
from dataclasses import replace

import numpy as np

from shyre.files.format import Format
from shyre.files.group_values import with_values
from shyre.files.input import Input, counted, quoted
from shyre.files.member_roles import places_of
from shyre.files.roles import Roles
from shyre.files.roles.account import give_account
from shyre.files.roles.groups import group_roles
from shyre.files.tables.doubts import (
    warn_of_missing_values,
    warn_of_odd_labels,
    warn_of_titles,
    warn_of_twins,
)
from shyre.files.tables.layout import Options
from shyre.files.tables.lists import member_splitter, recipient_splitter
from shyre.files.tables.moments import read_moments
from shyre.files.tables.sheet import Sheet, Split
from shyre.files.tables.table import Column, Table
from shyre.files.tables.where import rows_where
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.directed import POSITION, in_layers
from shyre.hypergraphs.ends import LINE
from shyre.hypergraphs.sets import offsets_of
from shyre.hypergraphs.times import Period, in_order

PADDING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "None", "NULL", "null")


def read_hyperedge_table(source: Input, options: Options) -> Hypergraph:
    """Read a table of groups, in the layout that the options or its header say."""
    sheet = Sheet.read(source, options)
    if not (sheet.declared or options.columns or options.format in ("memberships", "messages")):
        sheet.table = without_padding(source, sheet.table)
    return groups_of(sheet, options)


def groups_of(sheet: Sheet, options: Options, roles: Roles | None = None) -> Hypergraph:
    """Return the groups in a table, in order of first appearance.

    A group name that occurs at two times gives two groups.

    A member whose row has no name for its group is an isolated node.
    """
    sheet = rows_where(sheet, options.where, options.time)
    roles, source = roles or group_roles(sheet, options), sheet.source
    of_members, cells, keys, split = _memberships(sheet, roles, options)
    of_members, cells, places = places_of(sheet, roles, options, of_members, cells, split)
    members, labels = sheet.labelled(cells)
    if not sheet.typed:
        _warn_of_labels(sheet, roles, cells, labels)
    sizes = np.bincount(of_members, minlength=len(sheet))
    grouped = keys[0] > 0 if keys and not (roles.sent or roles.lists) else np.ones(len(sheet), bool)
    if not sizes.all():
        source.note(f"dropped {counted(int((sizes == 0).sum()), 'row')} with no members")
    if not (grouped.all() or _is_own(sheet)):
        source.note(f"read {counted((~grouped).sum(), 'row')} with no hyperedge as isolated nodes")
    rows, times = np.flatnonzero(grouped & (sizes > 0)), None
    if roles.time and (found := read_moments(sheet, roles, options.time, rows)):
        rows, times = rows[found.places], found.times
        if found.ends is not None and options.time.period is not None:
            spread, times = Period.parse(options.time.period).overlapped(times, found.ends)
            rows = rows[spread]
        else:
            roles.end = []
    elif roles.time and not roles.sent:
        roles.leave_time_unused()
    if roles.nodes or roles.time:
        give_account(sheet, roles, options, of_edges=False)
    each, owners = Sets(members, offsets_of(sizes)).take(rows), np.arange(len(rows))
    if keys:
        if times is None and roles.sent:  # even unread, the times tell messages apart
            keys.append(sheet.joined(roles.time).cells)
        keys = [key[rows] for key in keys] + ([] if times is None else [in_order(times)[1]])
        owners = _by_appearance(keys)
        times = None if times is None else times[np.unique(owners, return_index=True)[1]]
    if places is not None:
        places = places[Sets(np.arange(len(members)), offsets_of(sizes)).take(rows).members]
        lines = options.projection == LINE or POSITION in roles.values or places.max(initial=0) > 1
        groups = in_layers(owners[each.owners], each.members, places, labels, lines)
    elif keys:
        groups = Hypergraph.from_memberships(owners[each.owners], each.members, labels)
    else:
        groups = Hypergraph(Sets.from_sizes(each.members, each.sizes), labels)
    groups = replace(groups, times=times)
    return _with_values(sheet, roles, groups, rows, owners) if roles.values else groups


def _by_appearance(keys: list[np.ndarray]) -> np.ndarray:
    """Number the distinct combinations of these keys in the order in which they first appear."""
    numbers = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        _, first, numbers = np.unique(numbers << 32 | key, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[numbers]


def without_padding(source: Input, table: Table) -> Table:
    """Return the table without marks such as ``NA`` that only fill up short rows.

    The table is unchanged if a label ever comes after such a mark.
    """
    marks = [cell for cell in PADDING if cell in table.texts]
    if not marks or table.widths.min() < max(table.widths.max(), 3):
        return table
    padded = np.isin(table.cells.reshape(len(table), -1), list(map(table.texts.index, marks)))
    if not padded.any() or padded[:, 0].any() or (padded[:, :-1] > padded[:, 1:]).any():
        return table
    source.note(f"{quoted(marks[0])} at the end of a row is read as padding, and as no node")
    widths = (~padded).sum(axis=1, dtype=np.int32)
    return replace(table, cells=table.cells[~padded.ravel()], widths=widths)


def _memberships(
    sheet: Sheet, roles: Roles, options: Options
) -> tuple[np.ndarray, Column, list[np.ndarray], Split | None]:
    """Find the members in a table of groups.

    Returns:
        ``(rows, cells, keys, split)``. ``rows`` and ``cells`` have each member's row and cell.
        ``keys`` are arrays over the rows, in all of which the rows of one group agree; with none,
        each row is a group. ``split`` is the function that split cells into members, or None.
    """
    source, table, given = sheet.source, sheet.table, options.member_separator
    if not roles.nodes:
        rows, cells = np.repeat(np.arange(len(table), dtype=np.int32), table.widths), table.flat()
        kept = cells.cells > 0
        if roles.time:
            kept &= ~np.isin(table.places[:, 1], roles.time + roles.end)
        return *((rows, cells) if kept.all() else (rows[kept], cells.take(kept))), [], None
    columns, split = list(map(sheet.joined, roles.nodes)), None
    keys = [_composed(source, sheet.joined(roles.group)).cells] if roles.group else []
    if len(table) and (sheet.header or sheet.spaced) and not roles.sent:
        expected = len(sheet.header) or int(np.bincount(table.widths).argmax())
        cause = f"has more than {expected} fields; quote its labels or use --separator"
        columns[0].refuse(source, table.widths > expected, cause)
    if roles.sent:
        columns[0].refuse(source, columns[0].cells == 0, "the sender is missing")
        split = recipient_splitter(sheet, columns[0], columns[1:], given)
        keys = [*keys, columns[0].cells] if keys or not split else []
    elif roles.lists:
        split = member_splitter(sheet, roles.node_columns, given)
    elif len(columns) == 1:
        cause = f"the node is missing from {sheet.called(roles.nodes[0])}"
        columns[0].refuse(source, columns[0].cells == 0, cause)
    return *sheet.filled(columns, split), keys, split


def _warn_of_labels(sheet: Sheet, roles: Roles, cells: Column, labels: list[str]) -> None:
    source = sheet.source
    if roles.lists or roles.sent:
        warn_of_twins(source, labels)
    elif not (warn_of_odd_labels(source, cells, labels) or sheet.declared or _is_own(sheet)):
        warn_of_missing_values(source, cells, labels)
        if not roles.nodes and not roles.time:
            warn_of_titles(source, sheet.table)


def _is_own(sheet: Sheet) -> bool:
    return any(sheet.header[at : at + 2] == ("hyperedge", "node") for at in (0, 1))


def _with_values(
    sheet: Sheet, roles: Roles, found: Hypergraph, rows: np.ndarray, owners: np.ndarray
) -> Hypergraph:
    """Return the hypergraph with values such as probabilities, read from the table's columns.

    ``owners`` has the hyperedge of each of the ``rows``. All rows of one hyperedge must agree.
    """
    first, source = np.unique(owners, return_index=True)[1], sheet.source

    def shared(name: str) -> Column | None:
        if name not in roles.values:
            return None
        column = sheet[roles.values[name]].take(rows)
        differs = column.cells != column.cells[first][owners]
        column.refuse(source, differs, f"the {name} {{}} differs within one hyperedge")
        return column.take(first)

    return with_values(source, found, shared)


def _composed(source: Input, groups: Column) -> Column:
    """Merge the group names that differ only in how an accent or a wide digit is encoded."""
    cells, texts = groups.numbered()
    if unicodedata.is_normalized("NFKC", "".join(texts)):
        return groups
    merged = Column.of(unicodedata.normalize("NFKC", text) for text in texts)
    if len(np.unique(merged.cells)) < len(texts):
        source.note(
            "group names that differ only in the encoding of an accent or digit are read as one"
        )
    return Column(merged.cells[cells], merged.texts, groups.lines)


_TAKES = ("columns", "separator", "header", "time")
FORMATS = [
    Format("lines", hypergraph=read_hyperedge_table, takes=_TAKES),
    Format("memberships", hypergraph=read_hyperedge_table, takes=_TAKES),
    Format("messages", hypergraph=read_hyperedge_table, takes=(*_TAKES, "member_separator")),
]
