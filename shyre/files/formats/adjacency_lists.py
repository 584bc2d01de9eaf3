"""Adjacency lists, as NetworkX and Gephi write them: a node, then its neighbours."""

import re

import numpy as np

from shyre.files.collector import Collector
from shyre.files.format import Format
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing
from shyre.files.tables.doubts import warn_of_twins
from shyre.files.tables.layout import Options, sample_rows, separator_of, split_rows
from shyre.files.tables.table import Column, Table, split_table

WEIGHT_IN_A_DICT = r"'weight': (?:np\.\w+\()?([^,})]*)"  # as NetworkX writes it
_EXTENSIONS = (".adjlist", ".multiline_adjlist")
_MULTILINE = rb"(?:#.*+\n|\n)*+(?:[^{\n]+[ \t,]\d++\n)++[^{\n]++\{.*\}(?:\n|\Z)"


def read_adjacency_list(source: Input, options: Options) -> Listing:
    """Read rows of a node and its neighbours. A colon may follow the first label of every row."""
    if re.match(_MULTILINE, source.data):
        return _read_multiline(source)
    table = split_rows(source, separator_of(source, options))
    if options.format is None:
        source.note("each row was read as a node and its neighbours; --format changes that")
    heads = table.column(0).distinct()
    if heads and all(head.endswith(":") for head in heads):
        bare = Column.of(text.removesuffix(":") for text in table.texts)
        table = Table(bare.cells[table.cells], table.widths, bare.texts, table.lines)
    return from_first_to_rest(source, table, 1)


def _read_multiline(source: Input) -> Listing:
    """Read NetworkX's multiline layout: a node and its degree, then a line for each neighbour."""
    collector, node, left, start = Collector(source), "", 0, 0
    for line, text in source.filled_lines():
        if left and (found := re.fullmatch(r"([^{]+?)[ \t,](\{.*\})", text)):
            weight = re.search(WEIGHT_IN_A_DICT, found[2])
            collector.edge(node, found[1], weight and weight[1], line)
            left -= 1
        elif not left and (found := re.fullmatch(r"([^#].*?)[ \t,](\d{1,9})", text)):
            node, left, start = found[1], int(found[2]), line
            collector.mention(node)
        elif text[0] != "#":
            expected = "a neighbour and its data" if left else "a node and its degree"
            raise source.error(f"expected {expected}, not {quoted(text)}", line)
    if left:
        raise source.error(f"lacks {left:,} of the neighbours of {quoted(node)}", start)
    return collector.listing()


def from_first_to_rest(source: Input, table: Table, start: int) -> Listing:
    """Return edges from each row's first cell to each of its cells from column ``start`` on."""
    first, (rows, columns) = table.column(0), table.places.T
    first.refuse(source, first.cells == 0, "the row's first node is missing")
    later = (columns >= start) & (table.cells > 0)
    ends = Column(np.append(first.cells, table.cells[later]), table.texts, np.zeros(0, int))
    ids, labels = ends.numbered()
    warn_of_twins(source, labels)
    return Listing(np.column_stack([ids[rows[later]], ids[len(table) :]]), labels)


def _resembles(source: Input, options: Options) -> bool:
    """Return whether the file looks like an adjacency list.

    The signs are NetworkX's multiline layout or its heading, a colon after each first label, or
    rows of uneven length with exactly one row for each node.
    """
    if re.match(_MULTILINE, source.data[: 1 << 16]):
        return True
    rows = sample_rows(source, options)
    if len(rows) > 1 and all(row[0].endswith(":") for row in rows):
        return not {row[0][:-1] for row in rows}.isdisjoint(cell for row in rows for cell in row)
    if source.data.startswith(b"#") and b"\n# GMT " in source.data[:1000]:
        return True
    if len({len(row) for row in rows} - {1}) < 2 or len({row[0] for row in rows}) < len(rows):
        return False
    table = split_table(source, separator_of(source, options))
    return len(np.unique(table.column(0).cells)) == len(table) == len(np.unique(table.cells))


FORMATS = [
    Format("adjlist", _EXTENSIONS, read_adjacency_list, resembles=_resembles, takes=("separator",))
]
