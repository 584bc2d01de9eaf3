"""What graphs and hypergraphs in Python's objects have in common: rows, tables and labels."""

import sys
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, Set
from numbers import Real
from os import PathLike
from typing import Any

from shyre.errors import ShyreError
from shyre.files.input import quoted
from shyre.files.tables import names, sheet
from shyre.files.tables.sheet import is_collection, is_missing
from shyre.progress import log

Columns = dict[Any, list[Any]]

_TEXT = (str, bytes, bytearray, PathLike)


def is_a(value: Any, module: str, *classes: str) -> bool:
    """Whether it is of a library's class. Whoever holds such an object has imported the library."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))


def rows_of(source: Any, kind: str) -> list[Any]:
    """The edges or hyperedges, as collections or records. A string would fall into letters."""
    if isinstance(source, _TEXT):
        raise ShyreError(f"{quoted(source)} is not a {kind}; shyre.read_{kind} reads a file")
    if not isinstance(source, Iterable):
        raise ShyreError(f"an object of type {type(source).__name__} is not a {kind}")
    rows: list[Any] = []
    for row in source:
        if not isinstance(row, tuple | list | Set | Mapping):
            row = row.tolist() if hasattr(row, "tolist") else row
            if isinstance(row, _TEXT) or not isinstance(row, Iterable):
                cause = "is not a collection of labels, such as ['a', 'b']"
                if isinstance(row, str) and (mark := next((m for m in ";|," if m in row), None)):
                    cause += f'; split such text first, as with .str.split("{mark}")'
                raise ShyreError(f"the {kind}: item {len(rows)}, {quoted(row)}, {cause}")
            row = list(row)
        rows.append(row)
    return rows


def labels_of(groups: Iterable[Iterable[Any]]) -> list[Any]:
    """The distinct labels, each of which must equal itself wherever it appears."""
    try:
        labels = list(dict.fromkeys(label for group in groups for label in group))
    except TypeError as error:
        raise ShyreError(f"a node's label must be hashable ({error})") from None
    for label in labels:
        if isinstance(label, str | int):
            continue
        if is_a(label, "torch", "Tensor"):
            raise ShyreError("a tensor cannot be a node's label: use .tolist() first")
        if is_missing(label):
            raise ShyreError(f"a node's label is missing: it is {quoted(label)}")
    return labels


def is_dict(value: Any) -> bool:
    """Whether it is a mapping, and no view of edges, which is a set too."""
    return isinstance(value, Mapping) and not isinstance(value, Set)


def is_hypergraph_data(source: Any) -> bool:
    """Whether it is PyG's ``HyperGraphData``, which is a ``Data`` too."""
    return is_a(source, "torch_geometric.data.hypergraph_data", "HyperGraphData")


def is_frame(source: Any) -> bool:
    """Whether it is a table of pandas, polars, Arrow or another library that Narwhals knows."""
    if not hasattr(source, "columns"):
        return False
    from narwhals.dependencies import is_into_dataframe

    return is_into_dataframe(source)


def frame_columns(frame: Any) -> Columns:
    """Of such a table."""
    import narwhals

    try:
        return narwhals.from_native(frame, eager_only=True).to_dict(as_series=False)
    except narwhals.exceptions.DuplicateError:
        raise ShyreError("the table has two columns of one name") from None


def as_table_or_rows(source: Any) -> Any:
    """Records from named tuples, a table from a lazy one, and a list from an iterator or a column.

    A pandas Series over pairs or groups of labels becomes ``(labels, value)`` items.
    """
    if is_a(source, "polars", "LazyFrame"):
        return source.collect()
    if is_a(source, "pandas", "Series"):
        keyed = len(source) and all(map(is_collection, source.index))
        source = source.items() if keyed else source.tolist()
    elif is_a(source, "pyarrow", "Array", "ChunkedArray"):
        source = source.to_pylist()
    if isinstance(source, Iterator | ItemsView):
        source = list(source)
    if isinstance(source, list) and source and all(hasattr(row, "_fields") for row in source):
        fields = list(source[0]._fields)
        indexed = fields[:1] == ["Index"]  # as from ``itertuples``
        if names.maybe_names(fields[indexed:]):
            return [dict(zip(fields[indexed:], row[indexed:], strict=False)) for row in source]
        return [row[indexed:] for row in source]
    return source


def are_counted(rows: list[Any]) -> bool:
    """Whether each row is a collection and a number, as the items of a ``Counter`` are."""
    pairs = bool(rows) and all(isinstance(row, tuple | list) and len(row) == 2 for row in rows)
    return pairs and all(is_collection(one) and isinstance(other, Real) for one, other in rows)


def igraph_labels(graph: Any, nodes: Sequence[int]) -> list[Any]:
    """The ``name`` of these nodes, or else a ``label`` that tells them apart, or their numbers."""
    for key in (key for key in ("name", "_nx_name", "label") if key in graph.vs.attributes()):
        labels = graph.vs[list(nodes)][key]
        if key == "label" and (any(map(is_missing, labels)) or len(set(labels)) < len(labels)):
            log.info("the graph: some nodes share a label or lack one, so all go by their numbers")
        elif len(labels_of([labels])) < len(labels):
            raise ShyreError("two nodes have the same name")
        else:
            return labels
    return list(nodes)


def record_columns(rows: list[Any], kind: str) -> Columns | None:
    """Of a list of dicts; None if it has none. A field that a record lacks is None there."""
    records = sum(map(is_dict, rows))
    if 0 < records < len(rows):
        raise ShyreError(f"the {kind}: some of its items are dicts, and some are not")
    return sheet.record_columns(rows) if records else None
