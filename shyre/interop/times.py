"""Times in Python's objects: a column of a table, a key of the edges' data, or a list."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar

import numpy as np

from shyre.errors import ShyreError
from shyre.files.input import Input, quoted
from shyre.files.tables import names
from shyre.files.tables.dates import is_date
from shyre.files.tables.table import Column
from shyre.files.tables.time_column import TimeChoice
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.times import is_off
from shyre.interop.objects import Columns, is_a, is_missing
from shyre.weights import REPEATS

Nodes = TypeVar("Nodes", Graph, Hypergraph)


def with_times(nodes: Nodes, time: Any, source: Any) -> Nodes:
    """A graph or hypergraph that was made from ``source``, with the times that ``time`` means."""
    from shyre.interop import as_graph, as_hypergraph  # they build on this module

    if time is None:
        return nodes
    if isinstance(nodes, Hypergraph):
        times = as_hypergraph(source, time=time).times
        return replace(nodes, times=times)
    kind = nodes.kind or (None if nodes.weights is None else REPEATS)
    return replace(nodes, timeline=as_graph(source, weights=kind, time=time).timeline)


def is_listed(time: Any) -> bool:
    """Whether ``time`` holds the times themselves, and is no name."""
    return hasattr(time, "__len__") and not isinstance(time, str) and getattr(time, "ndim", 1) > 0


def time_key(columns: Columns, time: Any, what: str) -> Any:
    """The column that ``time`` names, or that is plainly a time. None if there is none."""
    choice, keys = TimeChoice(None if is_listed(time) else time), list(columns)
    if choice.column is not None:
        if time not in columns:
            raise ShyreError(f"{what} has no {time!r} for time=; it has {quoted(keys)}")
        return time
    header = list(map(str, keys))
    position, ends = names.time_column(header), names.end_columns(header) or ()
    dated = [i for i, key in enumerate(keys) if i not in ends and _holds_dates(columns[key])]
    if len(dated) == 1:
        position = dated[0]
    return None if position is None else keys[position]


def times_of(values: Sequence[Any], time: Any, name: str, source: Input) -> np.ndarray | None:
    """As a file's column is read. Unasked, a column of that ``name`` is used with a note."""
    texts = {"": 0}
    cells = [texts.setdefault("" if is_missing(v) else str(_plain(v)), len(texts)) for v in values]
    column = Column(np.array(cells, np.int64), list(texts), np.arange(1, len(cells) + 1))
    return TimeChoice(True if is_listed(time) else time).read(source, column, name)


def listed_times(time: Any, count: int, what: str) -> list[Any]:
    """The user's own list, which must have a time for each of ``count`` items."""
    if isinstance(time, Mapping | Set):
        raise ShyreError(f"time= must list a time for each item of {what}, in their order")
    if len(time) != count:
        raise ShyreError(f"time= has {len(time):,} values, but {what} has {count:,} items")
    return list(_plain(time))


def own_times(nodes: Nodes, time: Any) -> Nodes:
    """One of shyre's own objects, as ``time`` wants it."""
    field = "timeline" if isinstance(nodes, Graph) else "times"
    return replace(nodes, **{field: None}) if is_off(time) else nodes  # type: ignore[arg-type]


def _plain(value: Any) -> Any:
    """A tensor as an array, whose items print as bare numbers."""
    return value.numpy(force=True) if is_a(value, "torch", "Tensor") else value


def _holds_dates(values: list[Any]) -> bool:
    first = next((value for value in values if not is_missing(value)), None)
    return isinstance(first, date | np.datetime64) or (isinstance(first, str) and is_date(first))
