"""Tables of edges: edge lists, data frames, and the edge data of graph files and objects."""

import re
from dataclasses import replace

import numpy as np

from shyre.files.format import Format
from shyre.files.input import Input, counted, quoted
from shyre.files.listing import Listing
from shyre.files.roles import Roles
from shyre.files.roles.account import give_account
from shyre.files.roles.edges import edge_roles
from shyre.files.tables.dates import is_date
from shyre.files.tables.doubts import warn_of_missing_values, warn_of_odd_labels
from shyre.files.tables.layout import Options
from shyre.files.tables.lists import recipient_splitter
from shyre.files.tables.moments import read_moments
from shyre.files.tables.sheet import Sheet, record_columns
from shyre.files.tables.table import Column
from shyre.files.tables.where import rows_where
from shyre.files.timed_rows import TimedRows

WEIGHT_IN_A_DICT = r"'weight': (?:np\.\w+\()?([^,})]*)"  # as NetworkX writes it
_WITH_DICTS = re.compile(rb"(?:#.*\n)*+[^{\n]++(?<=[ \t,])\{('.*)?\}(\n|\Z)")
_IN_A_DICT = re.compile(r"""'([^']+)': (?:[\w.]+\()?(?:'([^']*)'|"([^"]*)"|(\[.*?\]|[^,})]*))""")


def read_edge_list(source: Input, options: Options, multiplicity: bool) -> Listing:
    """Read a table with an edge in each row."""
    if not _WITH_DICTS.match(source.data):
        listing = edges_of(Sheet.read(source, options), options, multiplicity)
        return replace(listing, directed=listing.directed or source.data.startswith(b"# Directed"))
    bare = replace(source, data=re.sub(rb"[ \t,]\{['}].*", b"", source.data))
    sheet, texts = Sheet.read(bare, replace(options, header=False)), dict(source.lines())
    found = (
        _IN_A_DICT.findall(texts[line].partition("{")[2]) for line in sheet.table.lines.tolist()
    )
    data = record_columns([{key: "".join(value) for key, *value in each} for each in found])
    columns = {"source": sheet[0], "target": sheet[1]}
    sheet = Sheet.of(
        source, columns | {k: v for k, v in data.items() if k not in columns}, sheet.table.lines
    )
    return edges_of(sheet, options, multiplicity)


def with_edge_data(source: Input, listing: Listing, options: Options) -> Listing:
    """Read what a graph file or object says of its edges as any other table of edges is read."""
    if not (listing.data or options.where or options.columns or options.time.needed):
        return listing
    data = listing.data or ({"weight": listing.weights} if listing.weights else {})
    ends = (Column(end, listing.labels, end) for end in listing.pairs.T)
    columns = dict(zip(("source", "target"), ends, strict=True))
    columns |= {name: values for name, values in data.items() if name not in columns}
    lines = np.zeros(len(listing.pairs), int) if listing.lines is None else listing.lines
    found = edges_of(Sheet.of(source, columns, lines, nodes=listing.labels), options)
    return replace(listing, pairs=found.pairs, weights=found.weights, timed=found.timed)


def edges_of(sheet: Sheet, options: Options, weighted: bool = False) -> Listing:
    """Return the edges in a table. A row with one end is an isolated node."""
    sheet = rows_where(_with_periods_in_rows(sheet, options), options.where, options.time)
    roles, source = edge_roles(sheet, options, weighted), sheet.source
    rows, ends = _ends(sheet, roles, options.member_separator)
    alone = (ends[:, 0] == 0) | (ends[:, 1] == 0)
    weights = sheet[roles.weight[0]].take(rows) if roles.weight else None
    if alone.any():
        _check_lone_ends(sheet, roles, rows[alone] if isinstance(rows, np.ndarray) else alone)
        ends[alone] = ends[alone].max(axis=1, keepdims=True)  # until the labels are numbered
    nodes = Column(ends.ravel(), sheet.table.texts, np.repeat(sheet.table.lines[rows], 2))
    pairs, labels = sheet.labelled(nodes)
    pairs = pairs.reshape(-1, 2)
    if not sheet.typed and sheet.nodes is None:
        _warn_of_labels(sheet, roles, nodes, labels)
    timed = _timed(sheet, roles, options, rows, Listing(pairs, labels, weights), alone)
    if timed is None:
        roles.leave_time_unused()
    give_account(sheet, roles, options, of_edges=True)
    if alone.any():
        pairs, weights = pairs[~alone], weights and weights.take(~alone)
    said = "type" in map(str.lower, sheet.header) and "Directed" in sheet.table.texts
    return Listing(pairs, labels, weights, said or sheet.declared == "asym", timed=timed)


def _ends(sheet: Sheet, roles: Roles, mark: str | None) -> tuple[np.ndarray | slice, np.ndarray]:
    """The cells of the ends of each edge, and its row. A row may have several targets, or none."""
    one, *others = map(sheet.joined, roles.nodes)
    named = "recipient" in sheet.name(roles.nodes[1][0]).lower() or len(others) > 1
    split = recipient_splitter(sheet, one, others, mark, named)
    if split is None and len(others) == 1:
        return slice(None), np.column_stack([one.cells, others[0].cells])
    rows, targets = sheet.filled(others, split)
    if split and mark is None:  # senders may be spelled as lists of one, or have a name too
        places, senders = sheet.filled([one], split)
        one = replace(one, cells=np.zeros_like(one.cells)) if len(places) == len(sheet) else one
        one.cells[places] = senders.cells if len(places) == len(sheet) else one.cells[places]
    first = np.unique(rows.astype(np.int64) << 32 | targets.cells, return_index=True)[1]
    lone = np.setdiff1d(np.arange(len(sheet)), rows)
    rows, cells = np.append(rows[first], lone), np.pad(targets.cells[first], (0, len(lone)))
    order = np.argsort(rows, kind="stable")
    return rows[order], np.column_stack([one.cells[rows], cells])[order]


def _check_lone_ends(sheet: Sheet, roles: Roles, rows: np.ndarray) -> None:
    """Refuse a row with neither end, and tell of those with one end and more."""
    table, called = sheet.table.take(np.arange(len(sheet))[rows]), sheet.called(roles.node_columns)
    ends = sum(table.column(column).cells > 0 for column in roles.node_columns)
    table.column(0).refuse(sheet.source, ends == 0, f"has no node in {called}; --where can skip it")
    others = np.add.reduceat(table.cells > 0, table.starts, dtype=np.int32) - ends
    others -= sum(table.column(column).cells > 0 for column in roles.time)
    if others.any():
        weighed = roles.weight and table.column(roles.weight[0]).cells.any()
        (sheet.source.warn if weighed else sheet.source.note)(
            f"read {counted(np.count_nonzero(others), 'row')} with one end as a node that is alone, "
            f"first on line {table.lines[others > 0][0]}"
        )


def _warn_of_labels(sheet: Sheet, roles: Roles, nodes: Column, labels: list[str]) -> None:
    warn_of_odd_labels(sheet.source, nodes, labels)
    if not sheet.declared:
        warn_of_missing_values(sheet.source, nodes, labels)
    named = (name for column, name in enumerate(sheet.header) if column in roles.node_columns)
    if sheet.source.columns is None and (again := next((n for n in named if n in labels), None)):
        sheet.source.warn(
            f"the header's {quoted(again)} is also a node, on line "
            f"{nodes.lines[nodes.equals(again)][0]}; if the header is an edge, use --no-header"
        )


def _timed(
    sheet: Sheet,
    roles: Roles,
    options: Options,
    rows: np.ndarray | slice,
    listing: Listing,
    alone: np.ndarray,
) -> TimedRows | None:
    """The listed edges at each of their times. A node that is alone needs no time."""
    if not roles.time:
        return None
    pairs, dated = listing.pairs, sheet[roles.time[0]].cells[rows] > 0
    edges = np.flatnonzero((pairs[:, 0] != pairs[:, 1]) | (alone & dated))
    of_edges = edges if isinstance(rows, slice) else rows[edges]
    if (found := read_moments(sheet, roles, options.time, of_edges)) is None:
        return None
    edges = edges[found.places]
    weights = None if found.listed else listing.weights  # one weight is for all of its times
    timed = TimedRows(pairs[edges], found.times, weights and weights.take(edges), found.ends)
    if "sender" in sheet.name(roles.nodes[0][0]).lower():
        if ((np.diff(timed.pairs[:, 0]) == 0) & (timed.times[1:] == timed.times[:-1])).any():
            sheet.source.note(
                "rows of a sender and a recipient are no projection; if those of one time are one "
                "message, the file holds its groups already, and `shyre fit` reads them as such"
            )
    return timed


def _with_periods_in_rows(sheet: Sheet, options: Options) -> Sheet:
    """Turn a table with a column of weights for each year or date into one with a row for each."""
    dated = [c for c, name in enumerate(sheet.header) if is_date(name) or _year_in(name)]
    if len(dated) < 2 or options.columns or options.time.column or sheet.nodes is not None:
        return sheet
    sheet.source.note(f"{sheet.called(dated)} are read as the weights at those times")
    rows, weights = sheet.filled([sheet[column] for column in dated], None)
    when = np.nonzero(np.column_stack([sheet[column].cells for column in dated]))[1]
    times = [_year_in(sheet.header[column]) or sheet.header[column] for column in dated]
    columns = {sheet.name(c): sheet[c].take(rows) for c in range(sheet.width) if c not in dated}
    columns |= {"weight": weights, "time": Column(when, times, when)}
    return Sheet.of(sheet.source, columns, weights.lines, typed=sheet.typed)


def _year_in(name: str) -> str | None:
    found = re.fullmatch(r"(?i)(?:x|y|year)?[ _]?(1[5-9]\d\d|20\d\d)", name)
    return found[1] if found else None


def without_attribute_dicts(source: Input) -> Input:
    """NetworkX ends each edge with a Python dict: keep only the weight from it."""
    if not _WITH_DICTS.match(source.data):
        return source

    def weight(attributes: re.Match[bytes]) -> bytes:
        found = re.search(WEIGHT_IN_A_DICT.encode(), attributes[0])
        return found[1] if found else b""

    source.check_lines()
    return replace(source, data=re.sub(rb"(?<=[ \t,])\{['}].*", weight, source.data))


_TAKES = ("columns", "separator", "header", "member_separator", "time")
FORMATS = [Format("edgelist", graph=read_edge_list, takes=_TAKES)]
