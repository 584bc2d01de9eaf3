"""Hypergraphs from Python's objects."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import compress
from numbers import Real
from typing import Any

import numpy as np

from shyre.errors import ShyreError
from shyre.files.input import Input, quoted
from shyre.files.tables import names
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.times import is_off
from shyre.interop import objects
from shyre.interop.objects import Columns, is_a, is_collection, is_dict, labels_of, rows_of
from shyre.interop.times import is_listed, listed_times, own_times, time_key, times_of
from shyre.progress import log

_IS_GRAPH = "a graph was given where a hypergraph, a list of groups, is needed"


def as_hypergraph(source: Any, *, time: Any = None) -> Hypergraph:
    """From iterables of labels or a dict of them, a table or records, a two-mode NetworkX or igraph
    graph, XGI's hypergraphs, PyG's ``HyperGraphData``, a ``Reconstruction`` or a ``Hypergraph``.

    Args:
        time: the name of a table's column of times, or a list with a time for each hyperedge. By
            default it is a column that is plainly a time. A table may be a log of messages.

    >>> as_hypergraph({"first": ["a", "b"], "second": [7]}).groups()
    [('a', 'b'), (7,)]
    >>> as_hypergraph([{"paper": 1, "author": "a"}, {"paper": 1, "author": "b"}]).groups()
    [('a', 'b')]
    """
    source = objects.as_table_or_rows(source)
    if is_listed(time):
        found = as_hypergraph(source, time=False)
        return _timed(found, listed_times(time, len(found), "the hypergraph"), time)
    return own_times(_converted(source, time), time)


def _timed(found: Hypergraph, values: list[Any], time: Any) -> Hypergraph:
    return replace(found, times=times_of(values, time, "", Input("the hypergraph", b"")))


def _converted(source: Any, time: Any) -> Hypergraph:
    if isinstance(source, Hypergraph):
        return source
    if is_a(source, "shyre.results.reconstruction", "Reconstruction"):
        return source.hypergraph
    if is_a(source, "xgi", "DiHypergraph"):
        log.info("the hypergraph: directed hyperedges are read as undirected")
    if is_a(source, "xgi", "Hypergraph", "DiHypergraph"):
        return _hypergraph(source.edges.members(), source.nodes)
    if objects.is_hypergraph_data(source):
        return _from_pyg(source)
    if is_a(source, "networkx", "Graph"):
        return _from_two_modes(dict(source.nodes(data="bipartite")), source.edges())
    if is_a(source, "igraph", "Graph"):
        return _from_igraph(source)
    if isinstance(source, Graph) or is_a(source, "torch_geometric.data", "Data", "HeteroData"):
        raise ShyreError(_IS_GRAPH)
    if objects.is_frame(source):
        return _from_columns(objects.frame_columns(source), time)
    if len(getattr(source, "shape", ())) == 2:
        raise ShyreError(
            "a table could be an incidence matrix, a hyperedge index or one hyperedge a row; "
            "give the hypergraph as a list of groups of labels"
        )
    rows = rows_of(source.values() if is_dict(source) else source, "hypergraph")
    if is_dict(source) and any(map(is_dict, rows)):
        raise ShyreError(
            "a dict of dicts is unclear as a hypergraph: give a list of groups of labels"
        )
    if objects.are_counted(rows):
        raise ShyreError(
            "each item of the hypergraph is a group and a number, which may be an id or a count; "
            "give the groups alone, as in [group for group, _ in items], each as often as it "
            "occurred"
        )
    if _is_incidence(rows):
        raise ShyreError(
            "the hypergraph looks like an incidence matrix of zeros and ones; give it as a list of "
            "groups of labels"
        )
    columns = objects.record_columns(rows, "hypergraph")
    return _hypergraph(rows) if columns is None else _from_columns(columns, time)


def _is_incidence(rows: list[Any]) -> bool:
    """Whether rows of one length hold only 0 and 1, and one of them twice, as no group would."""
    lists = all(isinstance(row, tuple | list) and len(row) == len(rows[0]) for row in rows)
    cells = (cell for row in rows for cell in row)
    binary = lists and all(isinstance(cell, Real | np.bool_) and cell in (0, 1) for cell in cells)
    return binary and len(rows) > 1 and any(len(set(row)) < len(row) for row in rows)


def _hypergraph(groups: Sequence[Iterable[Hashable]], nodes: Iterable[Hashable] = ()) -> Hypergraph:
    labels = labels_of([nodes, *groups])
    hypergraph = Hypergraph.of(groups, labels)
    if len(hypergraph) < len(groups):
        log.info("the hypergraph: empty groups are left out")
    return hypergraph


def _from_columns(columns: Columns, time: Any) -> Hypergraph:
    """Convert a log of messages, a column of collections, or a membership table."""
    header, cells = list(map(str, columns)), list(columns.values())
    key = time_key(columns, time, "the hypergraph")
    times = None if key is None else columns[key]
    asked = time is not None and not is_off(time)
    ends = names.message_columns(header) or (names.end_columns(header) if asked else None)
    if times is not None and ends:
        messages: dict[Any, list[Any]] = {}
        sent = zip(times, *(cells[c] for c in ends), strict=True)
        for row, (moment, sender, *others) in enumerate(sent):
            listed = any(map(is_collection, others))
            members = messages.setdefault((moment, sender, row * listed), [sender])
            for other in filter(lambda v: is_collection(v) or not objects.is_missing(v), others):
                members += list(other) if is_collection(other) else [other]
        return _timed(_hypergraph(list(messages.values())), [key[0] for key in messages], time)
    listing = [i for i, column in enumerate(cells) if column and all(map(is_collection, column))]
    column = listing[0] if len(listing) == 1 else names.list_column(header)
    if column in listing or (header[:1] == ["members"] and not cells[0]):
        rows = rows_of(cells[column or 0], "hypergraph")
        if times is None:
            return _hypergraph(rows)
        return _timed(_hypergraph(rows), list(compress(times, map(len, rows))), time)
    if chosen := names.membership_columns(header):
        labels_of([cells[chosen[0]]])  # refuses a missing name
        groups: dict[Hashable, list[Any]] = {}
        moments = times or [None] * len(cells[0])
        when: dict[Hashable, set[str]] = {}
        for group, node, moment in zip(*(cells[c] for c in chosen), moments, strict=True):
            name = (group, moment) if asked else group  # a name at two times is two hyperedges
            groups.setdefault(name, []).append(node)
            when.setdefault(name, set()).add(str(moment))
        found = _hypergraph(list(groups.values()))
        if times is None or any(len(each) > 1 for each in when.values()):
            return found
        return _timed(found, [each.pop() for each in when.values()], time)
    if names.end_columns(header):
        raise ShyreError(
            f"{_IS_GRAPH}; if its rows are memberships, name the columns group and node"
        )
    raise ShyreError(
        f"it is unclear what the columns {quoted(', '.join(header))} hold: name two of them group "
        "and node, or give a list of groups of labels"
    )


def _from_two_modes(modes: dict[Hashable, Any], edges: Iterable[tuple[Any, Any]]) -> Hypergraph:
    """The nodes of mode 1 are the groups."""
    if not modes or any(mode not in (0, 1) for mode in modes.values()):
        advice = "in a two-mode graph, each node has bipartite=0 and each group 1 (igraph: type)"
        raise ShyreError(f"{_IS_GRAPH}; {advice}")
    groups: dict[Hashable, list[Any]] = {node: [] for node, mode in modes.items() if mode}
    for u, v in edges:
        if modes[u] == modes[v]:
            raise ShyreError(f"the edge {quoted((u, v))} joins two nodes of one mode")
        groups[u if modes[u] else v].append(v if modes[u] else u)
    return _hypergraph(list(groups.values()), [node for node, mode in modes.items() if not mode])


def _from_igraph(graph: Any) -> Hypergraph:
    keys = [key for key in ("type", "bipartite") if key in graph.vs.attributes()]
    modes = graph.vs[keys[0]] if keys else []
    found = _from_two_modes(dict(enumerate(modes)), graph.get_edgelist())
    return Hypergraph(found.hyperedges, objects.igraph_labels(graph, found.labels))  # type: ignore[arg-type]


def _from_pyg(data: Any) -> Hypergraph:
    index = data.edge_index
    if index is None or index.ndim != 2 or len(index) != 2 or index.is_floating_point():
        raise ShyreError("HyperGraphData needs an edge_index of integers: nodes over hyperedges")
    nodes, groups = index.cpu().numpy()
    count = data.num_nodes or 0
    if nodes.size and not 0 <= nodes.min() <= nodes.max() < count:
        raise ShyreError(f"edge_index names a node outside 0 to {count - 1}")
    return Hypergraph.from_memberships(groups, nodes, list(range(count)))
