"""Node attributes from a file or from Python's objects, as one record for each node."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from shyre.files.attributes import read_attribute_table
from shyre.files.input import Input, counted, quoted
from shyre.files.sources import open_source
from shyre.files.tables import names
from shyre.hypergraphs.labels import texts_of
from shyre.interop.objects import frame_columns, is_a, is_frame, is_missing

Table = tuple[Sequence[Hashable], dict[str, np.ndarray]]
"""Nodes, and for each attribute their values: floats, or else text."""


def has_x(source: Any) -> bool:
    """Return whether ``source`` is PyG's ``Data`` with an ``x`` whose rows are not all equal."""
    x = source.x if is_a(source, "torch_geometric.data", "Data") else None
    return x is not None and bool((_dense(x) != _dense(x)[:1]).any())


def has_attributes(source: Any) -> bool:
    """Return whether ``source`` is a NetworkX graph with node data, or PyG's data with ``x``."""
    if is_a(source, "networkx", "Graph"):
        return any(data.keys() - {"bipartite"} for _, data in source.nodes(data=True))
    return is_a(source, "torch_geometric.data", "Data") and source.x is not None


def attribute_rows(given: Any, labels: Sequence[Hashable]) -> np.ndarray:
    """Return a record array with a row for each label, and a field for each attribute.

    Args:
        given: a file, a pandas table, a NetworkX graph, PyG's data, an array or tensor whose row
            ``i`` is node ``i``, or a mapping from a node to a value, a list or a dict of values.

    >>> attribute_rows({"a": {"age": 7, "team": "red"}, "b": {"age": None}}, ["b", "a"]).tolist()
    [(nan, ''), (7.0, 'red')]
    """
    if isinstance(given, str | PathLike):
        source = open_source(Path(given).expanduser(), None, None, quiet=False)
        table: Table = read_attribute_table(source, texts_of(labels))
    else:
        source = Input("attributes", b"")
        table = _table(source, given)
    nodes, columns = table
    rows = {text: row for row, text in enumerate(texts_of(nodes))}
    if len(set(nodes)) < len(nodes) or not columns:
        raise source.error("has a node twice" if columns else "has no attribute")
    exact = {node: row for row, node in enumerate(nodes)}
    found = [exact.get(n, rows.get(t, -1)) for n, t in zip(labels, texts_of(labels), strict=True)]
    if lacking := found.count(-1):
        example = quoted(labels[found.index(-1)])
        if lacking == len(labels):
            raise source.error(f"has no row for the node {example}, or for any other")
        nodes_lacking = counted(lacking, "node")
        source.warn(f"has no row for {nodes_lacking}, such as {example}, whose values are missing")
    for name, column in columns.items():
        if column.dtype.kind == "f" and np.isinf(column).any():
            node = nodes[int(np.isinf(column).argmax())]
            raise source.error(f"the value of {quoted(name)} for {quoted(node)} is infinite")
    records = np.empty(len(labels), [(name, column.dtype) for name, column in columns.items()])
    for name, column in columns.items():
        records[name] = np.append(column, "" if column.dtype.kind == "U" else np.nan)[found]
    return records


def _table(source: Input, given: Any) -> Table:
    if is_a(given, "torch_geometric.data", "Data"):
        given = given.x
    if is_a(given, "networkx", "Graph"):
        nodes = given.nodes(data=True)
        given = {n: {k: v for k, v in data.items() if k != "bipartite"} for n, data in nodes}
    if is_frame(given):
        columns = {str(name): values for name, values in frame_columns(given).items()}
        index, key = getattr(given, "index", None), next(filter(names.is_key, columns), None)
        numbered = index is None or (is_a(index, "pandas", "RangeIndex") and index.name is None)
        if key and numbered:
            nodes = columns.pop(key)
        else:
            nodes = list(range(len(given)) if index is None else index)
        return nodes, {name: _column(values) for name, values in columns.items()}
    if isinstance(given, Mapping) or is_a(given, "pandas", "Series"):
        nodes, records = [node for node, _ in given.items()], [_record(v) for _, v in given.items()]
        keys = dict.fromkeys(key for record in records for key in record)
        return nodes, {key: _column([record.get(key) for record in records]) for key in keys}
    array = _dense(given)
    if array.ndim not in (1, 2):
        raise source.error("must be a table, a mapping from nodes, or an array with a row for each")
    array = array[:, None] if array.ndim == 1 else array
    typed = (c.astype(float) if c.dtype.kind in "biuf" else _column(c.tolist()) for c in array.T)
    return range(len(array)), {str(index): column for index, column in enumerate(typed)}


def _dense(array: Any) -> np.ndarray:
    if is_a(array, "torch", "Tensor"):
        return array.detach().cpu().to_dense().double().numpy()
    return array.toarray() if hasattr(array, "toarray") else np.asarray(array)


def _record(value: Any, name: str = "") -> dict[str, Any]:
    """Flatten a node's value to a dict of scalars. Nested keys and indices are joined by dots."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, Mapping | list | tuple):
        return {name or "0": value}
    parts = value.items() if isinstance(value, Mapping) else enumerate(value)
    named = (_record(part, f"{name}.{key}" if name else str(key)) for key, part in parts)
    return {key: item for record in named for key, item in record.items()}


def _column(values: list[Any]) -> np.ndarray:
    if all(is_missing(value) or isinstance(value, Real) for value in values):
        return np.array([np.nan if is_missing(value) else value for value in values], float)
    return np.array(["" if is_missing(value) else str(value) for value in values])
