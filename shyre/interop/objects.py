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
    """Return whether a value is an instance of one of a module's classes, without importing it.

    If the module is not loaded yet, no such object can exist.
    """
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))


def rows_of(source: Any, kind: str) -> list[Any]:
    """Return the edges or hyperedges in ``source`` as a list of collections or records.

    Strings are refused, since they would be split into letters. ``kind`` is ``"graph"`` or
    ``"hypergraph"``, for errors.
    """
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
    """Return the distinct labels in the groups, in order of first appearance.

    A label must equal itself wherever it appears, so tensors, missing values and unhashable values
    are refused.
    """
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
    """Return whether a value is a mapping, but not a view of edges, which is also a set."""
    return isinstance(value, Mapping) and not isinstance(value, Set)


def is_hypergraph_data(source: Any) -> bool:
    """Return whether ``source`` is PyG's ``HyperGraphData``, which is a ``Data`` too."""
    return is_a(source, "torch_geometric.data.hypergraph_data", "HyperGraphData")


def is_frame(source: Any) -> bool:
    """Return whether ``source`` is a data frame that Narwhals knows: pandas, polars, Arrow etc."""
    if not hasattr(source, "columns"):
        return False
    from narwhals.dependencies import is_into_dataframe

    return is_into_dataframe(source)


def frame_columns(frame: Any) -> Columns:
    """Return a data frame's columns as lists, by name."""
    import narwhals

    try:
        return narwhals.from_native(frame, eager_only=True).to_dict(as_series=False)
    except narwhals.exceptions.DuplicateError:
        raise ShyreError("the table has two columns of one name") from None


def as_table_or_rows(source: Any) -> Any:
    """Convert some kinds of container to a data frame or a list, and return others unchanged.

    A lazy frame is collected, and an iterator or a single column becomes a list. Named tuples
    become records if their fields look like a header. A pandas Series that is indexed by pairs or
    groups of labels becomes ``(labels, value)`` items.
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
    """Return whether each row is a collection and a number, as the items of a ``Counter`` are."""
    pairs = bool(rows) and all(isinstance(row, tuple | list) and len(row) == 2 for row in rows)
    return pairs and all(is_collection(one) and isinstance(other, Real) for one, other in rows)


def igraph_labels(graph: Any, nodes: Sequence[int]) -> list[Any]:
    """Return labels for these igraph vertices: ``name``, a distinct ``label``, or their numbers."""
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
    """Return the columns of a list of dicts, or None if no row is a dict.

    A field that a record lacks is None in its row.
    """
    records = sum(map(is_dict, rows))
    if 0 < records < len(rows):
        raise ShyreError(f"the {kind}: some of its items are dicts, and some are not")
    return sheet.record_columns(rows) if records else None
