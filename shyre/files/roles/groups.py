"""Which columns of a table of groups hold their members, their names and their times.

There are four layouts: a group in each row, with its members in cells or listed in one cell; a
membership in each row; and a log of messages.
"""

from dataclasses import replace

import numpy as np

from shyre.errors import FileError
from shyre.files.group_values import COLUMNS
from shyre.files.input import quoted
from shyre.files.member_roles import role_column
from shyre.files.roles import Roles
from shyre.files.roles.edges import chosen_entries, named_roles
from shyre.files.roles.list_column import collection_column, holds_lists, list_columns
from shyre.files.roles.signs import determines, overlap
from shyre.files.roles.times import time_columns
from shyre.files.tables import names
from shyre.files.tables.layout import Options
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import AUTO, no_times
from shyre.hypergraphs.ends import BICLIQUE, LINE, STAR
from shyre.hypergraphs.times import FIRST, LAST, is_off

_CHOICE = (
    "--format lines, --format memberships with --columns HYPEREDGE,NODE, or --format members with "
    "--columns LISTS"
)


def group_roles(sheet: Sheet, options: Options) -> Roles:
    """Return which columns hold the members, names, times and other values of the groups.

    The options decide first, then the header's names, and then the cells' contents. If the result's
    ``nodes`` is empty, all cells but the time are members.
    """
    roles = _of_messages(sheet, options) or _of_sides(sheet, options)
    if roles is not None:
        return roles
    roles, choice = _of_lists(sheet, options) or _of_cells(sheet, options), options.time
    if roles.nodes or choice.needed:
        roles.time, roles.end = time_columns(sheet, choice, roles.node_columns + roles.group)
        roles.time = roles.time or [3] * (sheet.declared == "bip" and sheet.width > 3)
    if choice.needed and not roles.time:
        raise no_times(sheet.source)
    header = [name.lower() for name in sheet.header]
    own = [sheet.name(c).lower() for c in roles.group + roles.node_columns] == ["hyperedge", "node"]
    if own:
        named = [name for name in (*COLUMNS, FIRST, LAST) if name in header and name != "time"]
        roles.values = {name: header.index(name) for name in named}
        if not choice.column:
            roles.time, roles.end = [header.index("time")] if "time" in header else [], []
    roles.values |= role_column(sheet, roles, options.projection)
    asked = choice.needed or choice.time == AUTO or own
    if sheet.typed and roles.time and not asked:  # unasked, they must not tear a group apart
        asked = not roles.group or determines(
            *(sheet.joined(c).cells for c in (roles.group, roles.time))
        )
    if not asked or is_off(choice.time):
        roles.leave_time_unused()
    if not roles.nodes and roles.time:
        rest = [column for column in range(sheet.width) if column not in roles.time + roles.end]
        if options.format == "memberships":
            return replace(roles, group=rest[:1], nodes=[rest[1:2]])
        if not options.format and len(rest) == 2 and (sheet.table.widths == sheet.width).all():
            raise sheet.source.error(
                f"it is unclear what its rows hold: use --format messages, {_CHOICE}"
            )
    return roles


def _of_messages(sheet: Sheet, options: Options) -> Roles | None:
    """Return the roles if the table is a log of messages, and otherwise None.

    Without ``--format messages``, the header must name a sender, a recipient and a time. If times,
    stars or bicliques are asked for, a time and two more columns that share labels are enough.
    """
    header, choice, given = sheet.header, options.time, options.format == "messages"
    named = names.message_columns(header)
    if not given:
        plain = not (options.format or options.columns or names.membership_columns(header))
        wanted = named or choice.needed or options.projection in (STAR, BICLIQUE)
        if not (plain and wanted) or options.projection == LINE:
            return None
    try:
        roles = named_roles(
            sheet, replace(options, time=replace(choice, time=choice.column or True))
        )
    except FileError:
        if given:
            raise
        return None
    if named and not options.columns:
        roles.nodes = [[column] for column in named]
    if not roles.nodes:
        roles.nodes = [[c] for c in range(len(roles.time) + 2) if c not in roles.time][:2]
        narrow = (sheet.table.widths == len(roles.time) + 2).all() or sheet.declared in (
            "sym",
            "asym",
        )
        if not (given or (narrow and overlap(*map(sheet.joined, roles.nodes)) > 0.1)):
            return None
    numbered = names.message_column(header)
    group = [] if numbered in (None, *roles.node_columns) else [numbered]
    return replace(roles, sent=True, group=group, weight=[], end=[])  # type: ignore[arg-type]


def _of_sides(sheet: Sheet, options: Options) -> Roles | None:
    """Return the roles if one column lists each group's tails and another its heads, or None."""
    if options.projection not in (STAR, BICLIQUE) or options.format not in (None, "members"):
        return None
    named = None if options.columns else names.side_columns(sheet.header)
    if not named:
        return None
    roles = Roles([[column] for column in named], lists=True, sided=True)
    if options.time.needed:
        roles.time = time_columns(sheet, options.time, named)[0]
    return roles


def _of_lists(sheet: Sheet, options: Options) -> Roles | None:
    column = None if options.columns else collection_column(sheet)
    if column is not None:
        return Roles([[column]], lists=True)
    rows, named = sheet.first_rows(), replace(options, header=bool(sheet.header))
    plain = options.format is None and sheet.source.columns is not None
    if options.format != "members" and not (plain and holds_lists(sheet.source, named, rows)):
        return None
    if options.columns is not None:
        *group, members = chosen_entries(sheet, options.columns, fewest=1)[:2]
        return Roles(members, group=group[0][0] if group else [], lists=True)
    if not (found := list_columns(sheet.source, named, rows)):
        raise sheet.source.error(
            "it is unclear which column has the lists of members: use --columns"
        )
    return Roles([found[1]], lists=True)


def _of_cells(sheet: Sheet, options: Options) -> Roles:
    """Return the roles in a table of memberships, or in one with a group in each row."""
    source, header, format = sheet.source, sheet.header, options.format
    if options.columns is not None:
        entries = chosen_entries(sheet, options.columns)
        if len(entries) > 2 + options.time.needed or len(entries[0]) > 1 or format == "lines":
            raise source.error("--columns takes the hyperedge and the node of a membership table")
        return Roles(entries[1], group=entries[0][0])
    if format != "memberships" and len(members := names.member_columns(header)) > 2:
        return Roles([[column] for column in members])
    pair = None if format == "lines" else names.membership_columns(header)
    guessed = sheet.declared == "bip" or (format == "memberships" and not options.time.needed)
    if not pair and format != "lines" and guessed:
        pair = [1, 0] if sheet.declared == "bip" else [0, 1]
        source.note(f"--columns {pair[1] + 1},{pair[0] + 1} swaps the hyperedge and the node")
    elif not (pair or format or options.time.needed):
        pair = _two_modes(sheet)
        if not pair and sheet.declared != "hypergraph" and (len(sheet) or sheet.typed):
            _check_lines_are_meant(sheet)
    return Roles([pair[1:]], group=pair[:1]) if pair else Roles([])


def _two_modes(sheet: Sheet) -> list[int] | None:
    """Return the ``[group, node]`` columns if an edge table is bipartite, and otherwise None.

    It is bipartite if its two ends share no label. The end with fewer labels is taken as the group.
    """
    if not (ends := names.end_columns(sheet.header)) or len(sheet) < 3 or sheet.typed:
        return None
    one, other = (np.unique(sheet[end].cells) for end in ends)
    if np.isin(one, other).any() or min(len(one), len(other)) == len(sheet):
        return None
    group, node = ends if len(one) < len(other) else ends[::-1]
    sheet.source.warn(
        f"{sheet.called([group, node])} share no label, so they are read as a group and its "
        f"member; --columns {node + 1},{group + 1} swaps them, and --format lines makes pairs"
    )
    return [group, node]


def _check_lines_are_meant(sheet: Sheet) -> None:
    source, header, widths = sheet.source, sheet.header, sheet.table.widths
    width, ends = sheet.table.width(), names.end_columns(header)
    all_nodes = len(names.series(header) or ends or ()) == len(header)
    if sheet.declared and width > 2:
        raise source.error("holds a graph with weights, not a hypergraph")
    if sheet.typed and ends:
        raise source.error(
            "a graph was given where a hypergraph, a list of groups, is needed; if its rows are "
            "memberships, name the columns group and node"
        )
    if header and not (all_nodes or (names.are_positions(header) and not sheet.typed)):
        if names.maybe_names(header) or (widths == len(header)).all():
            what = quoted(", ".join(header))
            raise source.error(f"it is unclear what the columns {what} hold: use {_CHOICE}")
    elif width == 1:
        source.note("every line is a single node; if not, name the separator with --separator")
    elif not header and not sheet.declared and (widths == width).all():
        apart = len(sheet) > 2 and not np.isin(sheet[0].cells, sheet[1].cells).any()
        if width == 2 or apart:
            (source.warn if apart else source.note)(
                f"each row was read as a hyperedge of {width} nodes; if rows are memberships, "
                "use --format memberships or --columns HYPEREDGE,NODE"
            )
