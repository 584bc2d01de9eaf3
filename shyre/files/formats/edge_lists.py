"""Edge lists: which columns are the ends of an edge, and which its weight."""

import re
from dataclasses import replace

import numpy as np

from shyre.files.edge_times import TimedRows, edge_time_columns, overlap
from shyre.files.format import Format
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing
from shyre.files.tables import names
from shyre.files.tables.doubts import warn_of_missing_values, warn_of_odd_labels
from shyre.files.tables.layout import Layout, Options, read_table
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import SPACE, Column, Table
from shyre.files.tables.time_column import cells_of, name_of

_LEAST_TIME = 1e7
WEIGHT_IN_A_DICT = r"'weight': (?:np\.\w+\()?([^,})]*)"  # as NetworkX writes it


def read_edge_list(source: Input, options: Options, multiplicity: bool) -> Listing:
    """One edge a row. A row with one label is an isolated node."""
    source = without_attribute_dicts(source)
    layout, table = read_table(source, options)
    time = edge_time_columns(source, layout, table, options)
    chosen = _columns(source, layout, table, options, multiplicity, time)
    one, other = table.column(chosen[0]), table.column(chosen[1])
    is_edge = (one.cells > 0) & (other.cells > 0)
    filled = np.add.reduceat(table.cells > 0, table.starts, dtype=np.int32)
    filled -= sum(table.column(column).cells > 0 for column in time)
    alone = (filled == 1) & (one.cells + other.cells > 0)
    where = f"column {chosen[0] + 1} or {chosen[1] + 1}"
    one.refuse(source, ~is_edge & ~alone, f"an end of the edge is missing from {where}")
    # An isolated node stands in as its own other end until the labels are numbered.
    ends = np.column_stack([one.cells, other.cells])
    ends[alone] = ends[alone].max(axis=1, keepdims=True)
    nodes = Column(ends.ravel(), table.texts, np.repeat(table.lines, 2))
    pairs, labels = nodes.numbered()
    warn_of_odd_labels(source, nodes, labels)
    if not layout.declared:
        warn_of_missing_values(source, nodes, labels)
    named = (name for index, name in enumerate(layout.names) if index in chosen[:2])
    if again := next((name for name in named if name in labels), None):
        source.warn(
            f"the header's {quoted(again)} is also a node, on line "
            f"{nodes.lines[nodes.equals(again)][0]}; if the header is an edge, use --no-header"
        )
    pairs, timed = pairs.reshape(-1, 2), None
    weights = table.column(chosen[2]) if len(chosen) == 3 else None
    if time:
        cells = cells_of(table, time)
        rows = (pairs[:, 0] != pairs[:, 1]) | (alone & (cells.cells > 0))
        times = options.time.read(source, cells.take(rows), name_of(layout.names, time[0]))
        if times is not None:
            timed = TimedRows(pairs[rows], times, weights and weights.take(rows))
        if timed and (names.message_columns(layout.names) or [0])[0] == chosen[0]:
            _note_stars(source, timed, layout)
    said = "type" in map(str.lower, layout.names) and "Directed" in table.texts
    directed = said or layout.declared == "asym" or source.data.startswith(b"# Directed")
    return Listing(pairs[is_edge], labels, weights and weights.take(is_edge), directed, timed=timed)


def _note_stars(source: Input, rows: TimedRows, layout: Layout) -> None:
    """A message's rows join its sender to each recipient, and so make no clique."""
    sent = (np.diff(rows.pairs[:, 0]) == 0) & (rows.times[1:] == rows.times[:-1])
    if sent.any() and "sender" in "".join(layout.names).lower():
        source.note(
            "rows of a sender and a recipient are no projection; if those of one time are one "
            "message, the file holds its groups already, and `shyre fit` reads them as such"
        )


def _columns(
    source: Input,
    layout: Layout,
    table: Table,
    options: Options,
    multiplicity: bool,
    time: list[int],
) -> list[int]:
    header, width = layout.names, table.width(layout.names)
    if options.columns is not None:
        chosen = names.chosen_columns(source, options.columns, header, width)
    elif layout.declared == "bip" or names.membership_columns(header):
        raise source.error(
            "is a table of memberships, which is a hypergraph: make its graph with "
            "`shyre project`, or name two columns of nodes with --columns"
        )
    elif layout.declared in ("graph", "sym", "asym"):
        return [column for column in range(max(width, 2)) if column not in time][:3]
    else:
        named = names.end_columns(header)
        _check_widths(source, layout, table, named is not None)
        if named is None:
            return _guess_columns(source, header, table, multiplicity, time)
        chosen = named
        if len(names.paired_columns(header)) > 1:
            one, other = (quoted(header[column]) for column in named)
            source.note(f"{one} and {other} were read as an edge; --columns changes that")
    weight = names.weight_column(header)
    free = weight is not None and len(chosen) < 3 and weight not in (*chosen, *time)
    return [*chosen, weight] if free else chosen  # type: ignore[list-item]


def _check_widths(source: Input, layout: Layout, table: Table, named: bool) -> None:
    """Rows of unlike lengths mean that a label was split, or that this is no edge list."""
    wide = table.widths > 1
    if not wide.any():
        if not named:
            raise source.error("has no row with two fields; name the separator with --separator")
        return
    usual = len(layout.names) if named else int(np.bincount(table.widths[wide]).argmax())
    bad = wide & (table.widths != usual)
    if layout.separator != SPACE and len(layout.names) >= usual:
        bad = table.widths > len(layout.names)
    if bad.any():
        raise source.error(
            f"has {table.widths[bad][0]} fields where {usual} are expected; if this is an edge "
            "list and not a hypergraph, quote its labels or use --separator or --columns; for an "
            "adjacency list, use --format adjlist",
            int(table.lines[bad][0]),
        )


def _guess_columns(
    source: Input, header: tuple[str, ...], table: Table, multiplicity: bool, time: list[int]
) -> list[int]:
    """The first two columns beside the time, unless others look more like the ends of an edge."""
    width = int(table.widths.max())
    free = [column for column in range(width) if column not in time]
    if len(free) < 2:
        raise source.error("has no two columns beside the time, for the ends of an edge")
    weight = names.weight_column(header)
    if len(free) == 2 and weight in free and len(header[weight]) > 1:  # v and w are nodes
        source.warn(
            f"its column {quoted(header[weight])} was read as an end of the edges, as there is no "
            "other; if those are weights or counts, this file is no edge list"
        )
    if len(free) == 2 or (time == [0] and len(free) == 4 and not header):  # and the ends' classes
        return free[:2]
    a, b, c = (column + 1 for column in free[:3])
    if not time and "0" in table.texts and width > 3 and abs(width - len(table)) <= 1:
        diagonal = table.cells.take(table.starts + np.arange(len(table)), mode="clip")
        shifted = table.cells.take(table.starts + np.arange(len(table)) + 1, mode="clip")
        if any((cells == table.texts.index("0")).all() for cells in (diagonal, shifted)):
            raise source.error("looks like an adjacency matrix: give --format matrix, or --columns")
    first, second, third = (table.column(index).take(table.widths > 1) for index in free[:3])
    if weight in free[:2]:
        raise source.error("has its weights first; name the ends and the weight with --columns")
    texts = third.numbered()[1]
    shared = min(overlap(third, first) + overlap(third, second), overlap(first, second))
    if shared and not header and not all(map(is_number, texts)):
        raise source.error(
            "has nodes in its third column too: use --format adjlist if a row is a node and its "
            "neighbours, or --columns 1,2 if it is an edge"
        )
    # The two ends of edges share many labels, yet are seldom equal within a row.
    usual = overlap(first, second)
    doubtful = False
    for column, flag in [(second, f"{b},{c}")] + [(first, f"{a},{c}")] * (usual == 0):
        rival = weight != free[2] and np.mean(column.cells == third.cells) < 0.1
        common = overlap(column, third) if rival else 0
        doubtful |= common > usual
        if common > 2 * usual:
            raise source.error(
                f"it is unclear which of the {width} columns are the ends of an edge: "
                f"try --columns {flag}, or --columns {a},{b},{c} if the third is a weight"
                + f", or --time {a} if the first is a time"
                * (column is second and not time)
            )
    if weight is None and all(map(is_number, texts)):
        timed = all(float(text.replace(",", ".")) >= _LEAST_TIME for text in texts)
        if timed and multiplicity:
            raise source.error(
                f"column {c} looks like times, such as {quoted(texts[0])}: use --time {c}, "
                f"or --columns {a},{b},{c} if it is a weight"
            )
        weight = None if timed else free[2]
    rest = "the rest ignored" if weight is None else f"column {weight + 1} as a weight"
    tell = source.warn if doubtful else source.note
    tell(f"columns {a} and {b} were read as an edge, and {rest}; --columns changes that")
    return free[:2] if weight is None else [*free[:2], weight]


def without_attribute_dicts(source: Input) -> Input:
    """NetworkX ends each edge with a Python dict: keep only the weight from it."""
    if not re.match(rb"(?:#.*\n)*+[^{\n]++(?<=[ \t,])\{('.*)?\}(\n|\Z)", source.data):
        return source

    def weight(attributes: re.Match[bytes]) -> bytes:
        found = re.search(WEIGHT_IN_A_DICT.encode(), attributes[0])
        return found[1] if found else b""

    source.check_lines()
    return replace(source, data=re.sub(rb"(?<=[ \t,])\{['}].*", weight, source.data))


FORMATS = [
    Format("edgelist", graph=read_edge_list, takes=("columns", "separator", "header", "time"))
]
