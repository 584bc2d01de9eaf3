"""The number of hyperedges that each node is in: rows of node and count, or a diagonal."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np

from shyre.files import limits
from shyre.files.input import Input, counted, quoted
from shyre.files.listing import Listing
from shyre.files.tables import names, numbers
from shyre.files.tables.sheet import rows_with_header
from shyre.files.tables.table import Column, Table
from shyre.hypergraphs import Graph


def read_count_table(source: Input) -> dict[Hashable, float]:
    """Read rows of a node and its count. A first row whose count is no number is a header."""
    table = rows_with_header(source)
    first = table.first_row()
    if first[1:] and not any(map(numbers.is_number, first[1:])):
        count = names.node_count_column(first)
        count = names.weight_column(first) if count is None else count
        count, rows = 1 if count is None else count, np.arange(1, len(table))
        node = next((i for i, name in enumerate(first) if names.is_node(name)), int(count == 0))
        nodes, counts = table.column(node).take(rows), table.column(count).take(rows)
    else:
        nodes, counts = table.column(0), table.column(1)
        nodes.refuse(source, table.widths > 2, "needs rows of two fields: a node and its count")
    labels = distinct_nodes(source, nodes)
    values = numbers.floats(source, counts, "count")
    numbers.counts(source, counts.take(values != 0), "count", ", or 0")
    return dict(zip(labels, values.tolist(), strict=True))


def distinct_nodes(source: Input, nodes: Column) -> list[str]:
    """Return the labels in a column of nodes. A missing or repeated one is refused."""
    nodes.refuse(source, nodes.cells == 0, "the node is missing")
    again = np.ones(len(nodes.cells), bool)
    again[np.unique(nodes.cells, return_index=True)[1]] = False
    nodes.refuse(source, again, "the node {} is listed twice")
    return nodes.tolist()


def below_header(source: Input, table: Table, columns: list[Column]) -> list[Column]:
    """Return the table's ``columns`` without the header row. A row wider than that is refused."""
    columns[0].refuse(source, table.widths > table.widths[0], "has more fields than the header")
    return [column.take(np.arange(1, len(table))) for column in columns]


def added_nodes(count: int, example: Hashable) -> str:
    """Return the message that ``count`` nodes of a table were added to the graph as isolated."""
    added = counted(count, "node")
    return f"added {added} that the graph lacks as isolated, such as {quoted(example)}"


def diagonal_counts(source: Input, matrix: Listing) -> dict[Hashable, float]:
    """Return each node's count by its label, from a matrix's diagonal."""
    on = matrix.pairs[:, 0] == matrix.pairs[:, 1]
    if matrix.weights is None or not on.any():
        raise source.error("has no node counts on its diagonal")
    values = numbers.floats(source, matrix.weights.take(on), "count")
    counts = np.bincount(matrix.pairs[on, 0], values, len(matrix.labels))
    return dict(zip(matrix.labels, counts.tolist(), strict=True))


def counted_graph(source: Input, graph: Graph, counts: Mapping[Hashable, float]) -> Graph:
    """Give the graph these node counts. A node that only the counts name is added as isolated."""
    for node, count in counts.items():
        if not (0 <= count <= limits.MAX_COUNT and count % 1 == 0):
            raise source.error(
                f"the count of {quoted(node)} is {count:g}, not a whole number from 0"
            )
    if lacking := [node for node in graph.labels if node not in counts]:
        more = f", nor for {len(lacking) - 1:,} more of its nodes" * (len(lacking) > 1)
        raise source.error(f"has no count for the graph's node {quoted(lacking[0])}{more}")
    labels = list(dict.fromkeys([*graph.labels, *counts]))
    if new := len(labels) - graph.n_nodes:
        tell = source.warn if 2 * counts[labels[-1]] == sum(counts.values()) > 0 else source.note
        tell(added_nodes(new, labels[-1]))
    in_order = np.array([counts[node] for node in labels], np.int64)
    return replace(graph, labels=labels, node_counts=in_order)
