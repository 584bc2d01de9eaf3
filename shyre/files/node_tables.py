"""A table with a row for each node, such as VOSviewer's map file: its id, label and count."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from shyre.files.input import Input, quoted
from shyre.files.node_counts import added_nodes, below_header, distinct_nodes
from shyre.files.tables import names, numbers
from shyre.files.tables.sheet import rows_with_header
from shyre.files.tables.table import Column
from shyre.hypergraphs import Graph


@dataclass(frozen=True, eq=False)
class NodeTable:
    """Each node's label by its id, and the cells of their counts in the same order, if any."""

    source: Input
    labels: dict[Hashable, str]
    counts: Column | None

    @classmethod
    def read(cls, source: Input, wanted: Sequence[Hashable]) -> Self:
        """Read the table, taking the ids from the column that has most of the ``wanted`` nodes.

        Without a header, the label and the count are the next columns of words and of numbers.
        """
        table, nodes = rows_with_header(source), set(wanted)
        if not len(table):
            raise source.error("has no rows of data")
        columns = [table.column(index) for index in range(min(table.widths.max(), 200))]
        header = [table.texts[column.cells[0]] for column in columns]
        label, count = names.label_column(header), names.node_count_column(header)
        named = label is not None or count is not None or any(map(names.is_key, header))
        if named := named and header[0] not in nodes:
            columns = below_header(source, table, columns)
        texts = [column.distinct() for column in columns]
        key = max(range(len(texts)), key=lambda i: len(nodes.intersection(texts[i])) * (i != count))
        if nodes.isdisjoint(texts[key]) and nodes:
            raise source.error(
                f"has no row for the node {quoted(min(nodes, key=str))}, or for any other"
            )
        if not named:
            rest = [i for i in range(len(texts)) if i != key]
            numeric = [i for i in rest if all(map(numbers.is_number, texts[i]))]
            words = [i for i in rest if i not in numeric]
            if len(numeric) > 1 or len(words) > 1:
                raise source.error(
                    "has more columns than an id, a label and a count; give it a header with "
                    "those names"
                )
            label, count = next(iter(words), None), next(iter(numeric), None)
        if label is None and count is None:
            raise source.error(
                f"has no column of labels or of counts: its header is {quoted(', '.join(header))}"
            )
        ids = distinct_nodes(source, columns[key])
        if lacking := sorted(nodes.difference(ids), key=str):
            more = f", nor for {len(lacking) - 1:,} more" * (len(lacking) > 1)
            raise source.error(f"has no row for the node {quoted(lacking[0])}{more}")
        given = ids if label is None else columns[label].tolist()
        labels = [text or own for text, own in zip(given, ids, strict=True)]
        by_id: dict[Hashable, str] = dict(zip(ids, told_apart(source, labels, ids), strict=True))
        return cls(source, by_id, None if count is None else columns[count])

    def on_graph(self, graph: Graph) -> Graph:
        """Return the graph with labels for its ids. Nodes only in the table become isolated."""
        ids = list(dict.fromkeys([*graph.labels, *self.labels]))
        if new := len(ids) - graph.n_nodes:
            tell = self.source.warn if str(ids[-1]).lower() == "total" else self.source.note
            tell(added_nodes(new, ids[-1]))
        counts = None if graph.node_counts is None else np.pad(graph.node_counts, (0, new))
        return replace(graph, labels=[self.labels[node] for node in ids], node_counts=counts)


def told_apart(source: Input, labels: list[str], ids: list[str]) -> list[str]:
    """Return distinct labels, by adding the id to each label that several nodes share.

    If some are still equal after that, return the ids.
    """
    seen = Counter(labels)
    if len(seen) < len(labels):
        example = quoted(seen.most_common(1)[0][0])
        source.note(f"nodes that share a label, such as {example}, get their ids after it")
    marked = [f"{t} ({own})" if seen[t] > 1 else t for t, own in zip(labels, ids, strict=True)]
    return marked if len(set(marked)) == len(marked) else ids
