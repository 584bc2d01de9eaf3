"""Tables of edges: edge lists, data frames, and the edge data of graph files and objects."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from shyre.files.format import Format
from shyre.files.input import Input, counted, quoted
from shyre.files.listing import Listing
from shyre.files.roles import Roles
from shyre.files.roles.account import give_account
from shyre.files.roles.edges import edge_roles
from shyre.files.roles.signs import fan_out
from shyre.files.tables import names
from shyre.files.tables.dates import is_date
from shyre.files.tables.doubts import warn_of_missing_values, warn_of_odd_labels
from shyre.files.tables.layout import Options
from shyre.files.tables.lists import recipient_splitter
from shyre.files.tables.moments import read_moments
from shyre.files.tables.sheet import Sheet, record_columns
from shyre.files.tables.table import Column
from shyre.files.tables.where import rows_where
from shyre.files.timed_rows import TimedRows

WITH_DICTS = re.compile(rb"(?:#.*\n)*+[^{\n]++(?<=[ \t,])\{('.*)?\}(\n|\Z)")
_IN_A_DICT = re.compile(r"""'([^']+)': (?:[\w.]+\()?(?:'([^']*)'|"([^"]*)"|(\[.*?\]|[^,})]*))""")


def read_edge_list(source: Input, options: Options, multiplicity: bool) -> Listing:
    """Read a table with an edge in each row."""
    if not WITH_DICTS.match(source.data):
        listing = edges_of(Sheet.read(source, options), options, multiplicity)
        return replace(listing, directed=listing.directed or source.data.startswith(b"# Directed"))
    bare = replace(source, data=re.sub(rb"[ \t,]\{['}].*", b"", source.data))
    ends, texts = Sheet.read(bare, replace(options, header=False)), dict(source.lines())
    dicts = (texts[line].partition("{")[2] for line in ends.table.lines.tolist())
    data = [{key: "".join(value) for key, *value in _IN_A_DICT.findall(text)} for text in dicts]
    columns: dict[str, Any] = {"source": ends[0], "target": ends[1]}
    columns = columns | record_columns(data) | columns
    return edges_of(Sheet.of(source, columns, ends.table.lines), options, multiplicity)


def with_edge_data(
    source: Input, listing: Listing, options: Options, typed: bool = False
) -> Listing:
    """Return the listing with its weights and times read from its edge attributes.

    The attributes of a graph file or object are treated as the columns of an edge list, so
    ``--columns``, ``--time`` and ``--where`` apply. ``typed`` is True for a Python object.
    """
    plain = not listing.data or (listing.weights and list(listing.data) == ["weight"])
    if plain and not (options.where or options.columns or options.time.needed):
        return listing
    one, other = (Column(end, listing.labels, end) for end in listing.pairs.T)
    ends: dict[Any, Any] = {"source": one, "target": other}
    weights: Any = {"weight": listing.weights} if listing.weights else {}
    data: Any = listing.data or weights
    lines = np.zeros(len(listing.pairs), int) if listing.lines is None else listing.lines
    sheet = Sheet.of(source, ends | data | ends, lines, nodes=listing.labels, typed=typed)
    found = edges_of(sheet, options)
    read = {name: getattr(found, name) for name in ("pairs", "weights", "timed", "counted")}
    return replace(listing, **read)


def edges_of(sheet: Sheet, options: Options, weighted: bool = False) -> Listing:
    """Return the edges in a table. A row with one end is an isolated node."""
    sheet = rows_where(_with_periods_in_rows(sheet, options), options.where, options.time)
    roles = edge_roles(sheet, options, weighted)
    rows, one, other = _ends(sheet, roles, options.member_separator)
    if (alone := (one == 0) | (other == 0)).any():
        _check_lone_ends(sheet, roles, rows[alone])
        one[alone] = other[alone] = (one + other)[alone]  # until the labels are numbered
    ends = np.column_stack([one, other]).ravel()
    nodes = Column(ends, sheet.table.texts, sheet.table.lines.take(rows).repeat(2))
    ids, labels = sheet.labelled(nodes)
    if not sheet.typed and sheet.nodes is None:
        _warn_of_labels(sheet, roles, nodes, labels)
    pairs, timed, sent = ids.reshape(-1, 2), None, False
    weights = sheet[roles.weight[0]].take(rows) if roles.weight else None
    if roles.time:  # a node that is alone needs no time
        kept = np.flatnonzero(
            (one != other) | (alone & (sheet[roles.time[0]].cells.take(rows) > 0))
        )
        if found := read_moments(sheet, roles, options.time, rows.take(kept)):
            kept = kept[found.places] if found.listed else kept
            each = weights.take(kept) if weights and not found.listed else None  # or it is the sum
            timed = TimedRows(pairs.take(kept, axis=0), found.times, each, found.ends)
            sent = _is_mail(sheet, roles, len(rows) > len(sheet))
        else:
            roles.leave_time_unused()
    give_account(sheet, roles, options, of_edges=True)
    typed = "type" in map(str.lower, sheet.header)
    directed = (typed and "Directed" in sheet.table.texts) or sheet.declared == "asym"
    undirected = (typed and "Undirected" in sheet.table.texts) or sheet.declared == "sym"
    said: dict[str, Any] = {"undirected": undirected, "sent": sent and not undirected}
    if roles.weight and sheet.header:
        said["counted"] = names.counts_groups(sheet.name(roles.weight[0]))
    pairs, weights = pairs.compress(~alone, axis=0), weights and weights.take(~alone)
    return Listing(pairs, labels, weights, directed, timed=timed, **said)


def _ends(sheet: Sheet, roles: Roles, mark: str | None) -> tuple[np.ndarray, ...]:
    """Return three arrays with an entry for each edge: its row, source cell and target cell.

    A row with several targets gives an edge for each, and a row with none gives the empty cell 0.
    """
    one, *others = map(sheet.joined, roles.nodes)
    split = recipient_splitter(sheet, one, others, mark)
    if split is None and len(others) == 1:
        return np.arange(len(sheet)), one.cells, others[0].cells
    rows, targets = sheet.filled(others, split)
    places, senders = sheet.filled([one], None if mark else split)  # such as "Ann <a@x.org>"
    sources = senders.cells if np.array_equal(places, np.arange(len(sheet))) else one.cells
    lone = np.setdiff1d(np.arange(len(sheet)), rows)
    keys = np.unique(np.append(rows.astype(np.int64) << 32 | targets.cells, lone << 32))
    return keys >> 32, sources[keys >> 32], keys.astype(np.int32)


def _check_lone_ends(sheet: Sheet, roles: Roles, rows: np.ndarray) -> None:
    """Refuse any of these rows that has no node, and report those with one node and other data."""
    table, called = sheet.table.take(rows), sheet.called(roles.node_columns)
    ends = np.sum([table.column(column).cells > 0 for column in roles.node_columns], axis=0)
    table.column(0).refuse(sheet.source, ends == 0, f"has no node in {called}; --where can skip it")
    others = np.add.reduceat(table.cells > 0, table.starts, dtype=np.int32) - ends
    if lines := table.lines[others > sum(table.column(c).cells > 0 for c in roles.time)].tolist():
        weighed = roles.weight and table.column(roles.weight[0]).cells.any()
        said = f"read {counted(len(lines), 'row')} with one end as a node that is alone"
        (sheet.source.warn if weighed else sheet.source.note)(f"{said}, first on line {lines[0]}")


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


def _is_mail(sheet: Sheet, roles: Roles, listed: bool) -> bool:
    """Return whether the header or the rows show a log of senders and recipients.

    ``listed`` says that some rows have several recipients.
    """
    ends = " ".join(sheet.name(column).lower() for column in roles.node_columns)
    if sheet.nodes is not None or sheet.declared in ("sym", "bip") or roles.end:
        return False
    if re.search(r"sender|\bb?cc\b", ends):
        return True
    named = names.message_columns(sheet.header) is not None
    subject = "subject" in map(str.lower, sheet.header) or "@" in "".join(sheet.table.texts[:20])
    one, other, times = map(sheet.joined, (*roles.nodes[:2], roles.time))
    return (named and (listed or subject)) or fan_out(one, other, times, named)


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


_TAKES = ("columns", "separator", "header", "member_separator", "time")
FORMATS = [Format("edgelist", graph=read_edge_list, takes=_TAKES)]
