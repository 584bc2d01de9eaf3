"""Hypergraphs from Python's objects."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from shyre.errors import ShyreError
from shyre.files.cobra import reaction_columns
from shyre.files.formats.hyperedge_lists import groups_of
from shyre.files.input import quoted
from shyre.files.member_roles import wants_roles
from shyre.files.tables.layout import Options
from shyre.files.tables.sheet import Sheet, is_collection
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.directed import checked_roles, in_layers
from shyre.hypergraphs.ends import DIRECTED, LINE
from shyre.interop import objects
from shyre.interop.given import Given, options_of
from shyre.interop.objects import Columns, is_a, is_dict, labels_of, rows_of
from shyre.interop.times import is_listed, listed_times, own_times
from shyre.progress import log

_IS_GRAPH = "a graph was given where a hypergraph, a list of groups, is needed"


def as_hypergraph(
    source: Any, *, time: Any = None, projection: str | None = None, **reading: Any
) -> Hypergraph:
    """Convert a Python object to a ``Hypergraph``.

    ``source`` is iterables of labels or a dict of them, a table or records, a bipartite NetworkX or
    igraph graph, one of XGI's hypergraphs, PyG's ``HyperGraphData``, a ``Reconstruction`` or a
    ``Hypergraph``.

    Args:
        time: the name of a table's column of times, or a list with a time for each hyperedge. By
            default it is a column that is clearly a time. A table may be a log of messages.
        projection: as for ``read_hypergraph``. A directed group may be a pair of its tails and its
            heads, and a line a list. A result or a ``Hypergraph`` keeps its roles by default.
        reading: for a table, ``columns``, ``where``, ``member_separator``, ``time_format``,
            ``timezone`` and ``period``, as for ``read_hypergraph``.

    >>> as_hypergraph({"first": ["a", "b"], "second": [7]}).groups()
    [('a', 'b'), (7,)]
    >>> as_hypergraph([{"paper": 1, "author": "a"}, {"paper": 1, "author": "b"}]).groups()
    [('a', 'b')]
    """
    source, reading = objects.as_table_or_rows(source), reading | {"projection": projection}
    if not is_listed(time):
        found = own_times(_converted(source, options_of(time, **reading)), time)
        return found if projection is None else checked_roles(found, projection)
    found, given = (
        _converted(source, options_of(False, **reading)),
        Given("the hypergraph", b"", columns={}),
    )
    times = Sheet.of(given, {"time": listed_times(time, len(found), "the hypergraph")})[0]
    found = replace(found, times=options_of(True, **reading).time.read(given, times))
    return checked_roles(found, projection)


def _converted(source: Any, options: Options) -> Hypergraph:
    if (options.where or options.columns) and not (
        objects.is_frame(source) or _are_records(source)
    ):
        raise ShyreError("where= and columns= apply only to a table or a list of records")
    if isinstance(source, Hypergraph):
        return source
    if is_a(source, "shyre.results.reconstruction", "Reconstruction"):
        return source.hypergraph
    given, directed = Given("the hypergraph", b""), options.projection in DIRECTED
    if is_a(source, "xgi", "DiHypergraph") and wants_roles(given, options.projection):
        return _in_layers(source.edges.dimembers(), source.nodes, options.projection == LINE)
    if hasattr(source, "reactions") and hasattr(source, "metabolites"):  # a COBRA model
        entries = ((r.id, m.id, n) for r in source.reactions for m, n in r.metabolites.items())
        return _from_columns(reaction_columns(entries), options)
    if directed and is_a(source, "networkx", "DiGraph"):
        return _from_two_modes_with_arrows(source)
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
        return _from_columns(objects.frame_columns(source), options)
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
    if columns is not None:
        return _from_columns(columns, options)
    if options.projection == LINE and all(isinstance(row, tuple | list) for row in rows):
        return _in_layers([[[node] for node in row] for row in rows], (), lines=True)
    if directed and all(isinstance(row, tuple | list) and len(row) == 2 for row in rows):
        sides = [[side if is_collection(side) else [side] for side in row] for row in rows]
        return _in_layers(sides, (), lines=False)
    return _hypergraph(rows)


def _in_layers(groups: Sequence[Any], nodes: Iterable[Hashable], lines: bool) -> Hypergraph:
    """Build a directed hypergraph from groups that are each a sequence of node collections.

    A group is its tails and then its heads, or with ``lines`` a list for each node of the line.
    """
    labels = labels_of([nodes, *(layer for group in groups for layer in group)])
    ids = {label: number for number, label in enumerate(labels)}
    found = [
        (row, ids[node], place)
        for row, group in enumerate(groups)
        for place, layer in enumerate(group)
        for node in layer
    ]
    owners, members, places = np.array(found, np.int64).reshape(-1, 3).T
    return in_layers(owners, members, places, labels, lines)


def _from_two_modes_with_arrows(graph: Any) -> Hypergraph:
    """Convert a bipartite ``DiGraph`` whose arrows go from tails to groups to heads."""
    modes = dict(graph.nodes(data="bipartite"))
    nodes = _from_two_modes(modes, graph.edges()).labels
    groups = [(graph.pred[node], graph.succ[node]) for node, mode in modes.items() if mode]
    return _in_layers(groups, nodes, lines=False)


def _are_records(source: Any) -> bool:
    return isinstance(source, list | tuple) and all(map(is_dict, source))


def _is_incidence(rows: list[Any]) -> bool:
    """Return whether the rows look like an incidence matrix, and not like groups.

    They have one length and hold only 0 and 1, and some row repeats a value, as no group would.
    """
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


def _from_columns(columns: Columns, options: Options) -> Hypergraph:
    given = Given("the hypergraph", b"", columns=columns)
    found = groups_of(Sheet.of(given, columns, typed=True), options)
    labels_of([found.labels])  # refuses what can be no label
    return found


def _from_two_modes(modes: dict[Hashable, Any], edges: Iterable[tuple[Any, Any]]) -> Hypergraph:
    """Convert a bipartite graph. ``modes`` maps each node to 1 if it is a group, and else to 0."""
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
