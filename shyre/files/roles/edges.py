"""Which columns of a table of edges are their ends, their weight and their time."""

from dataclasses import replace

import numpy as np

from shyre.files.input import quoted
from shyre.files.roles import Roles
from shyre.files.roles.signs import overlap, share_recurring
from shyre.files.roles.times import RECURRING, time_by_layout, time_columns
from shyre.files.tables import names
from shyre.files.tables.dates import is_date, mostly
from shyre.files.tables.layout import Options
from shyre.files.tables.numbers import is_number
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import are_moments, no_times, values_of

_LEAST_TIME = 1e7


def edge_roles(sheet: Sheet, options: Options, weighted: bool = False) -> Roles:
    """Return which columns are the ends, the weight and the time of the edges.

    The options decide first, then the header's names, and then the cells' contents.

    Args:
        weighted: whether weights are asked for, so that it matters if they look like times.
    """
    roles = named_roles(sheet, options)
    if not options.columns and (sheet.declared == "bip" or _lists_groups(sheet, roles)):
        raise sheet.source.error(
            "is a table of memberships, which is a hypergraph: make its graph with "
            "`shyre project`, or name two columns of nodes with --columns"
        )
    free = [c for c in range(max(sheet.width, 2)) if c not in roles.time + roles.end]
    if not roles.nodes and sheet.declared in ("graph", "sym", "asym"):
        roles = replace(roles, nodes=[free[:1], free[1:2]], weight=free[2:3])
    elif not options.columns:
        _check_widths(sheet, bool(roles.nodes))
        roles = roles if roles.nodes else _guessed(sheet, roles, free, weighted)
    if options.columns and not options.time.needed:
        roles.leave_time_unused()
    return roles


def named_roles(sheet: Sheet, options: Options) -> Roles:
    """Return the time columns, and any ends and weight that the options or the header name."""
    header, choice = sheet.header, options.time
    roles = Roles([])
    if options.columns is not None:
        entries = chosen_entries(sheet, options.columns)
        more = len(entries) > 2 and entries[2][0][0] in (names.message_columns(header) or ())
        roles.nodes = [node for entry in entries[: 2 + more] for node in entry]
        roles.weight = [column for entry in entries[2 + more :] for column in entry[0][:1]]
        if len(entries[0]) > 1 or (sheet.nodes and roles.nodes != [[0], [1]]):
            first = "source,target" if sheet.nodes else "one source; only the second entry takes +"
            raise sheet.source.error(f"--columns must begin with {first}")
    elif sheet.nodes is not None:
        roles.nodes = [[0], [1]]
    elif ends := names.end_columns(header):
        sent = names.message_columns(header) or []
        roles.nodes = [[column] for column in (sent if set(ends) <= set(sent) else ends)]
    taken = roles.node_columns + [0, 1] * bool(sheet.declared and not options.columns)
    weight = _weight(sheet, taken)
    if sheet.width > 2 or choice.needed:
        kept = taken + roles.weight + (weight if choice.column is None else [])
        roles.time, roles.end = time_columns(sheet, choice, kept)
        if roles.time and choice.column is None and not roles.nodes:
            left = sheet.width - len(kept) - len(roles.end)
            roles.time *= not _may_be_an_end(sheet, roles.time[0], left)
        if roles.time and not choice.needed and _may_be_durations(sheet, roles.time[0], taken):
            roles.leave_time_unused()
        elif not roles.time and sheet.width > 2 and sheet.declared != "graph":
            roles.time = [c for c in time_by_layout(sheet, bool(roles.nodes)) if c not in kept]
        roles.end *= bool(roles.time)
    if choice.needed and not roles.time:
        raise no_times(sheet.source)
    roles.weight = roles.weight or [column for column in weight if column not in roles.time]
    return roles


def chosen_entries(sheet: Sheet, columns: str, fewest: int = 2) -> list[list[list[int]]]:
    """Parse ``--columns`` into column positions, nested as ``[entry][node][column]``.

    Commas separate entries, ``+`` joins the nodes of an entry, and ``:`` the columns of a node. So
    ``1,2+3:4`` gives ``[[[0]], [[1], [2, 3]]]``.
    """

    def nodes(entry: str) -> list[list[int]]:
        whole = entry.casefold() in map(str.casefold, sheet.header)
        return [sheet.find(n, "--columns", ":") for n in ([entry] if whole else entry.split("+"))]

    entries = list(map(nodes, names.parse_columns(columns, fewest)))
    flat = [column for entry in entries for node in entry for column in node]
    if len(set(flat)) < len(flat):
        raise sheet.source.error(f"--columns {columns} names one column twice")
    return entries


def _weight(sheet: Sheet, taken: list[int]) -> list[int]:
    """Return ``[column]`` for the best-named weight column that is not ``taken``, or ``[]``.

    A column with a less clear name than ``weight`` or ``count``, such as ``score``, must hold a
    number.
    """
    header = [name * (column not in taken) for column, name in enumerate(sheet.header)]
    while (at := names.weight_column(header)) is not None:
        texts = [text for text in sheet[at].distinct() if text]
        if any(map(is_number, texts)) or (texts and header[at].lower() in ("weight", "count")):
            return [at]
        header[at] = ""
    return []


def _lists_groups(sheet: Sheet, roles: Roles) -> bool:
    named = names.membership_columns(sheet.header) or "members" in sheet.header
    return bool(named) and not roles.nodes


def _check_widths(sheet: Sheet, named: bool) -> None:
    """Refuse rows of uneven length, which mean that a label was split or this is no edge list."""
    widths, header = sheet.table.widths, sheet.header
    wide = widths > 1
    if not wide.any():
        if not named:
            raise sheet.source.error(
                "has no row with two fields; name the separator with --separator"
            )
        return
    usual = len(header) if named else int(np.bincount(widths[wide]).argmax())
    bad = (
        widths > len(header)
        if not sheet.spaced and len(header) >= usual
        else wide & (widths != usual)
    )
    if bad.any():
        raise sheet.source.error(
            f"has {widths[bad][0]} fields where {usual} are expected; if this is an edge "
            "list and not a hypergraph, quote its labels or use --separator or --columns; for an "
            "adjacency list, use --format adjlist",
            int(sheet.table.lines[bad][0]),
        )


def _guessed(sheet: Sheet, roles: Roles, free: list[int], weighted: bool) -> Roles:
    """Return the roles with the ends, and perhaps a weight, guessed among the ``free`` columns.

    The ends are a pair such as ``id1, id2``, or else the first two. If others look more like the
    ends, this warns or raises. A third column of numbers is the weight, unless it looks like times.
    """
    source, header, weight = sheet.source, sheet.header, roles.weight
    free = [column for column in free if column < sheet.table.width()]
    if len(free) < 2:
        raise source.error("has no two columns beside the time, for the ends of an edge")
    if pairs := [pair for pair in names.numbered_pairs(header) if set(pair) <= set(free)]:
        return replace(roles, nodes=[pairs[0][:1], pairs[0][1:]])
    roles = replace(roles, nodes=[free[:1], free[1:2]])
    if len(free) == 2 and weight and weight[0] in free:
        if len(header[weight[0]]) > 1:  # v and w are nodes
            source.warn(
                f"its column {quoted(header[weight[0]])} was read as an end of the edges, as there "
                "is no other; if those are weights or counts, this file is no edge list"
            )
        return replace(roles, weight=[])
    if len(free) == 2 or (roles.time == [0] and len(free) == 4 and not header):  # the ends' classes
        return roles
    if weight and weight[0] in free[:2]:
        raise source.error("has its weights first; name the ends and the weight with --columns")
    _check_first_are_ends(sheet, free[:3], bool(roles.time), weight == free[2:3])
    (a, b, c), texts = map(sheet.name, free[:3]), sheet[free[2]].distinct()
    texts = [text for text in texts if text]
    if weight or not all(map(is_number, texts)):
        return roles
    if not all(float(text.replace(",", ".")) >= _LEAST_TIME for text in texts):
        if not roles.time and share_recurring(*(sheet[i] for i in free[:3])) > 2 * RECURRING:
            cause = f"pairs recur with other values in {sheet.called(free[2:3])}"
            source.warn(f"{cause}, which is read as the weight; if it is a time, give --time {c}")
        return replace(roles, weight=free[2:3])
    if weighted:
        raise source.error(
            f"{sheet.called(free[2:3])} looks like times, such as {quoted(texts[0])}: use "
            f"--time {c}, or --columns {a},{b},{c} if it is a weight"
        )
    return roles


def _check_first_are_ends(
    sheet: Sheet, free: list[int], timed: bool, third_is_weight: bool
) -> None:
    """Refuse or warn, if the first two of these three columns are unlike the ends of edges."""
    source, table, (a, b, c) = sheet.source, sheet.table, (column + 1 for column in free)
    if not timed and "0" in table.texts and sheet.width > 3 and abs(sheet.width - len(table)) <= 1:
        for shift in (0, 1):
            diagonal = table.cells.take(table.starts + np.arange(len(table)) + shift, mode="clip")
            if (diagonal == table.texts.index("0")).all():
                raise source.error(
                    "looks like an adjacency matrix: give --format matrix, or --columns"
                )
    first, second, third = (sheet[column].take(table.widths > 1) for column in free)
    usual, values = overlap(first, second), values_of(second)
    position = sheet.name(free[1]).lower() in ("x", "lat", "latitude", "lon", "long", "longitude")
    if not usual and values is not None and (position or (values % 1 != 0).mean() > 0.5):
        raise source.error(
            f"{sheet.called(free[1:2])} holds positions or measurements, and no nodes; list the "
            "pairs that were near each other first, or name two columns of nodes with --columns"
        )
    shared = min(overlap(third, first) + overlap(third, second), usual)
    if shared and not sheet.header and not all(map(is_number, third.distinct())):
        raise source.error(
            "has nodes in its third column too: use --format adjlist if a row is a node and its "
            "neighbours, or --columns 1,2 if it is an edge"
        )
    # The two ends of edges share many labels, yet are seldom equal within a row.
    for column, flag in [(second, f"{b},{c}")] + [(first, f"{a},{c}")] * (usual == 0):
        loops = np.mean(column.cells == third.cells)
        common = 0 if third_is_weight or loops >= 0.1 else overlap(column, third)
        advice = f"--time {a} if the first is a time, " * (column is second and not timed)
        advice = f"try {advice}--columns {flag}, or --columns {a},{b},{c} if the third is a weight"
        unclear = f"it is unclear which of the {sheet.width} columns are the ends of an edge"
        if common > 2 * usual:
            raise source.error(f"{unclear}: {advice}")
        if common > usual or (
            common > usual / 2 and not loops and (first.cells == second.cells).any()
        ):
            source.warn(f"{unclear}: {advice}")


def _may_be_an_end(sheet: Sheet, column: int, free: int) -> bool:
    """Return whether a supposed time column, such as ``book``, is more likely an end of the edges.

    Args:
        free: the number of columns that hold no weights.
    """
    if free < 3 or column > 1:
        return free < 3
    values = values_of(sheet[column])
    moments = mostly(is_date, sheet[column]) or (values is not None and are_moments(values))
    return not moments and overlap(sheet[2], sheet[1 - column]) <= overlap(sheet[0], sheet[1])


def _may_be_durations(sheet: Sheet, column: int, ends: list[int]) -> bool:
    """Return whether a column called ``time`` or ``t`` seems to hold durations, as on a road map.

    The signs are that some values are fractions, and that each pair has only one value.
    """
    values = values_of(sheet[column]) if sheet.name(column).lower() in ("time", "t") else None
    if values is None or sheet.typed or values.min() >= 1500 or not (values % 1).any():
        return False
    one, other = (ends if len(ends) > 1 else [c for c in range(3) if c != column])[:2]
    return not share_recurring(sheet[one], sheet[other], sheet[column])
