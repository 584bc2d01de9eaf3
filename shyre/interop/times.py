"""Times in Python's objects: a column of a table, a key of the edges' data, or a list."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any, TypeVar

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.directed import shape_of
from shyre.hypergraphs.times import is_off
from shyre.interop.objects import is_a
from shyre.weights import REPEATS

Nodes = TypeVar("Nodes", Graph, Hypergraph)


def with_times(nodes: Nodes, time: Any, source: Any) -> Nodes:
    """Return the graph or hypergraph ``nodes`` with the times that ``time`` names or lists.

    ``source`` is the object that it was made from, which is read again for them.
    """
    from shyre.interop import as_graph, as_hypergraph  # they build on this module

    if time is None:
        return nodes
    shape = nodes.ends and shape_of(nodes)
    if isinstance(nodes, Hypergraph):
        return replace(nodes, times=as_hypergraph(source, time=time, projection=shape).times)
    kind = nodes.kind or (None if nodes.weights is None else REPEATS)
    timed = as_graph(source, weights=kind, time=time, projection=shape)
    return replace(nodes, timeline=timed.timeline)


def is_listed(time: Any) -> bool:
    """Return whether ``time`` is a sequence of the times themselves, and not a column's name."""
    return hasattr(time, "__len__") and not isinstance(time, str) and getattr(time, "ndim", 1) > 0


def listed_times(time: Any, count: int, what: str) -> list[Any]:
    """Return ``time`` as a list, after checking that it has one for each of ``count`` items."""
    if isinstance(time, Mapping | Set):
        raise ShyreError(f"time= must list a time for each item of {what}, in their order")
    if len(time) != count:
        raise ShyreError(f"time= has {len(time):,} values, but {what} has {count:,} items")
    return list(time.numpy(force=True) if is_a(time, "torch", "Tensor") else time)


def own_times(nodes: Nodes, time: Any) -> Nodes:
    """Return a ``Graph`` or ``Hypergraph`` as it is, or without its times if ``time`` is off."""
    field = "timeline" if isinstance(nodes, Graph) else "times"
    return replace(nodes, **{field: None}) if is_off(time) else nodes  # type: ignore[arg-type]
