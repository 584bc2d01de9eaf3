"""Graphs from Python's objects. Nothing that is sparse is made dense."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from shyre.errors import ShyreError
from shyre.files.arrows import as_arrows
from shyre.files.edge_weights import denormalized
from shyre.files.formats.edge_lists import edges_of, with_edge_data
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing, to_graph
from shyre.files.node_counts import counted_graph
from shyre.files.tables.sheet import Sheet, record_columns
from shyre.files.tables.table import Column
from shyre.hypergraphs import Graph, Hypergraph
from shyre.interop import objects
from shyre.interop.given import Given, options_of
from shyre.interop.objects import Columns, are_counted, frame_columns, is_a, is_dict, is_frame
from shyre.interop.times import is_listed, listed_times, own_times
from shyre.progress import log
from shyre.weights import AUTO, COUNTS, NONE, NORMALIZED, kind_after_reading

_IS_HYPERGRAPH = "a hypergraph was given where a graph is needed: project it first"


def as_graph(
    source: Any,
    multiplicity: bool = False,
    *,
    weights: str | None = None,
    time: Any = None,
    node_counts: Any = None,
    projection: str | None = None,
    **reading: Any,
) -> Graph:
    """Convert a Python object to a ``Graph``.

    ``source`` is a NetworkX or igraph graph, PyG's ``Data``, a matrix, a table or records, pairs,
    weighted triples or a ``Graph``.

    Directions, self-loops, repeats and weights are treated as in files. The result has ``weights``
    if that kind is asked for and the source has some, or with ``"auto"`` if they are clearly counts
    or fractions. A ``Graph`` is left as it is.

    Args:
        time: as for ``read_graph``, of a table or of NetworkX's or igraph's edge data; or a list
            with a time for each edge. In edge data, an edge may have a list of times.
        node_counts: a mapping from each node to the number of groups that it is in, which
            ``"normalized"`` weights need unless a matrix has them on its diagonal.
        projection: as for ``read_graph``.
        reading: ``columns``, ``where``, ``member_separator``, ``time_format`` and ``timezone``, as
            for ``read_graph``.

    >>> as_graph([("a", "b", 2), ("b", "a", 2)], multiplicity=True).weights.tolist()
    [2]
    """
    if isinstance(source, Graph):
        if is_listed(time):
            raise ShyreError("a shyre.Graph has its times in its timeline, and takes no list")
        if reading:
            raise ShyreError(f"a shyre.Graph has no columns; give {min(reading)}= to read_graph")
        graph = own_times(source, time)
        return graph if node_counts is None else with_node_counts(graph, node_counts)
    source = objects.as_table_or_rows(source)
    kind = weights if weights == NORMALIZED else kind_after_reading(weights, multiplicity)
    given, listing = _read(source, bool(kind), time, reading)
    said = listing.matrix or is_a(source, "networkx", "Graph") or is_a(source, "igraph", "Graph")
    said |= is_a(source, "torch_geometric.data", "Data")
    listing = as_arrows(given, replace(listing, undirected=said or listing.undirected), projection)
    if kind in COUNTS and listing.weights is None:
        keys = listing.pairs[listing.pairs[:, 0] != listing.pairs[:, 1]] @ np.array([1 << 32, 1])
        multigraph = is_a(source, "networkx", "MultiGraph") or _is_multi_view(source)
        if multigraph and not listing.directed:
            listing = replace(listing, weights=_column(np.ones(len(listing.pairs), int), ["", "1"]))
        elif len(np.unique(keys)) == len(keys):
            kind = None
    graph = to_graph(given, listing, False, weights if weights in (AUTO, NONE) else kind)
    graph = graph if node_counts is None else with_node_counts(graph, node_counts)
    return denormalized(given, graph) if kind == NORMALIZED else graph


def _read(source: Any, weighted: bool, time: Any, reading: Any) -> tuple[Given, Listing]:
    """Return the ``Input`` that reports on a table or graph object, and its listed edges."""
    options = options_of("time" if is_listed(time) else time, **reading)
    if is_a(source, "torch_geometric.data", "Data") and not objects.is_hypergraph_data(source):
        found: Listing | Columns = _from_pyg(source, weighted, time)
    else:
        found = _listing(source)
    if not isinstance(found, Listing):
        if is_listed(time):
            count = len(next(iter(found.values())))
            found = found | {"time": listed_times(time, count, "the graph")}
        given = Given("the graph", b"", columns=found)
        listing = edges_of(Sheet.of(given, found, typed=True), options, weighted)
        objects.labels_of([listing.labels])
        return given, listing
    data = dict(found.data or {})
    if is_listed(time):
        data |= {"weight": found.weights} if found.weights else {}
        data["time"] = listed_times(time, len(found.pairs), "the graph")
    found = replace(found, data=data, lines=np.arange(1, len(found.pairs) + 1))
    given = Given("the graph", b"", columns={}, listing=found)
    return given, with_edge_data(given, found, options, typed=True)


def with_node_counts(graph: Graph, counts: Any) -> Graph:
    """Return the graph with node counts, from a mapping of each node's label to its count."""
    try:
        values = {node: float(count) for node, count in dict(counts).items()}
    except (TypeError, ValueError):
        raise ShyreError("node_counts must map each node to a number") from None
    return counted_graph(Input("node_counts", b""), graph, values)


def _is_multi_view(source: Any) -> bool:
    return is_a(source, "networkx.classes.reportviews", "OutMultiEdgeView", "OutMultiEdgeDataView")


def _listing(source: Any) -> Listing | Columns:
    """Return the listed edges of an object, or its columns if it is a table."""
    if is_a(source, "networkx", "Graph"):
        return _from_edges(list(source.edges(data=True)), source, source.is_directed())
    if _is_multi_view(source) and source.keys:  # after the two ends comes a key, and no count
        return _from_rows([(u, v, *data) for u, v, _, *data in source])
    if is_a(source, "igraph", "Graph"):
        return _from_igraph(source)
    if (
        isinstance(source, Hypergraph)
        or objects.is_hypergraph_data(source)
        or is_a(source, "xgi", "Hypergraph", "DiHypergraph")
        or is_a(source, "shyre.results.reconstruction", "Reconstruction")
    ):
        raise ShyreError(_IS_HYPERGRAPH)
    if is_a(source, "torch_geometric.data", "HeteroData"):
        return _from_pyg(source, False, None)
    if is_a(source, "torch", "Tensor"):
        return _from_tensor(source.detach().cpu())
    if is_a(source, "scipy.sparse", "sparray", "spmatrix"):
        return _from_matrix(source)
    if isinstance(source, np.ndarray) and source.ndim == 2:
        return _from_masked(source) if np.ma.is_masked(source) else _from_array(np.asarray(source))
    if is_dict(source) and are_counted(list(source.items())):
        return _from_rows(list(source.items()))
    if is_dict(source):
        raise ShyreError("a dict is unclear as a graph: give pairs, triples or a networkx.Graph")
    if is_frame(source):
        return _from_frame(source) if _is_matrix(source) else frame_columns(source)
    rows = objects.rows_of(source, "graph")
    columns = objects.record_columns(rows, "graph")
    return _from_rows(rows) if columns is None else columns


def _is_matrix(frame: Any) -> bool:
    """Return whether a data frame's index and columns have the same labels, at least as text."""
    index = getattr(frame, "index", ())
    if not 0 < len(index) == len(frame.columns):
        return False
    return set(index) == set(frame.columns) or set(map(str, index)) == set(map(str, frame.columns))


def _from_frame(frame: Any) -> Listing:
    """List the edges of a data frame that is a matrix, with the same labels on both axes."""
    labels = frame.index.tolist()
    if len(objects.labels_of([labels])) < len(labels):
        raise ShyreError("the table has two rows of one label")
    if set(labels) != set(frame.columns):
        frame = frame.rename(columns=str)[list(map(str, labels))].set_axis(labels, axis=1)
    frame = frame[labels]
    if labels == list(range(len(labels))) and len(labels) < 4:
        return _from_array(frame.to_numpy())
    try:
        is_sparse = hasattr(frame, "sparse")
        matrix = frame.sparse.to_coo() if is_sparse else frame.fillna(0).to_numpy(float)
    except (TypeError, ValueError):
        raise ShyreError("the graph's matrix has an entry that is not a number") from None
    return replace(_from_matrix(matrix), labels=labels)


def _from_igraph(graph: Any) -> Listing:
    labels = objects.igraph_labels(graph, range(graph.vcount()))
    edges = [(labels[edge.source], labels[edge.target], edge.attributes()) for edge in graph.es]
    return _from_edges(edges, labels, graph.is_directed())


def _from_tensor(tensor: Any) -> Listing:
    from scipy.sparse import coo_array

    if str(tensor.layout) == "torch.strided":
        return _from_array((tensor.float() if "bfloat" in str(tensor.dtype) else tensor).numpy())
    entries = tensor.to_sparse_coo().coalesce()
    if tensor.ndim != 2 or entries.dense_dim():
        raise ShyreError(f"a sparse tensor of shape {tuple(tensor.shape)} is not a graph's matrix")
    values = entries.values()
    values = values.float() if values.element_size() == 2 else values
    return _from_matrix(coo_array((values.numpy(), entries.indices().numpy()), tuple(tensor.shape)))


def _from_masked(array: Any) -> Listing:
    if array.shape[0] != array.shape[1]:
        raise ShyreError("a masked array is a graph only as a square matrix")
    return _from_matrix(array.filled(0))


def _from_rows(rows: list[Any]) -> Listing:
    if are_counted(rows) and all(len(pair) == 2 for pair, _ in rows):
        log.info("the graph: each item is read as a pair of nodes and its weight")
        rows = [(*pair, weight) for pair, weight in rows]
    elif rows and all(
        isinstance(row, tuple | list) and len(row) == 3 and is_dict(row[2]) for row in rows
    ):
        return _from_edges(rows)
    width = 3 if rows and len(rows[0]) == 3 and not isinstance(rows[0], Set) else 2
    edges: list[Any] = []
    for row in rows:
        one, other, weight = [*row, None, None, None][:3]
        weight = weight.get("weight") if isinstance(weight, Mapping) else weight
        unordered = width == 3 and isinstance(row, Set)
        if len(row) != width or unordered or not isinstance(weight, Number | None):
            raise ShyreError(
                f"the graph: item {len(edges)} is {quoted(row)}, but edges must be all pairs, "
                "or all (node, node, weight) with a number as the weight"
            )
        edges.append((one, other, weight))
    listing = _from_edges(edges)
    if len(rows) == width == 3 and all(row[i] == 0 for i, row in enumerate(edges)):
        raise ShyreError("the graph looks like a matrix: give it as a scipy.sparse.coo_array")
    return listing


def _from_edges(edges: list[Any], nodes: Iterable[Any] = (), directed: bool = False) -> Listing:
    """List edges given as ``(u, v, data)``, where ``data`` is a weight, None or a dict."""
    labels = objects.labels_of([nodes, (end for edge in edges for end in edge[:2])])
    ids = {label: i for i, label in enumerate(labels)}
    pairs = np.array([(ids[u], ids[v]) for u, v, _ in edges], np.int64).reshape(-1, 2)
    if edges and all(is_dict(edge[2]) for edge in edges):
        return Listing(pairs, labels, None, directed, data=record_columns([e[2] for e in edges]))
    weights = Column.of("" if weight is None else str(weight) for _, _, weight in edges)
    return Listing(pairs, labels, weights if weights.cells.any() else None, directed)


def _from_array(array: np.ndarray) -> Listing:
    if array.ndim != 2:
        raise ShyreError(f"an array of shape {array.shape} is not a graph")
    height, width = array.shape
    numeric = array.dtype.kind in "biuf"
    if numeric and height == width > 2 and (width > 3 or not array.diagonal().any()):
        return _from_matrix(array)
    if width not in (2, 3) or (numeric and height in (2, width)):
        raise ShyreError(
            f"an array of shape {array.shape} is unclear as a graph: give a matrix as a "
            "scipy.sparse.coo_array, rows of edges as .tolist(), or an edge index as .T.tolist()"
        )
    return _from_rows(array.tolist())


def _from_matrix(source: Any) -> Listing:
    from scipy.sparse import coo_array

    if source.ndim != 2 or source.shape[0] != source.shape[1]:
        raise ShyreError(f"a graph's matrix is square, but this one has shape {source.shape}")
    matrix = coo_array(source if source.dtype != np.float16 else source.astype(float), copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if matrix.dtype.kind == "c" or not np.isfinite(matrix.data).all():
        raise ShyreError("the graph's matrix has an entry that is not a finite real number")
    # A matrix of zeros and ones says nothing of counts.
    weights = None if (matrix.data == 1).all() else matrix.data
    listing = _from_ids(np.column_stack([matrix.row, matrix.col]), matrix.shape[0], weights)
    return replace(listing, matrix=True)


def _from_pyg(data: Any, weighted: bool, time: Any) -> Listing:
    index = getattr(data, "edge_index", None)
    if index is None or index.ndim != 2 or len(index) != 2 or index.is_floating_point():
        raise ShyreError("a PyG graph needs one edge_index, of integers and of shape (2, edges)")
    pairs = index.cpu().numpy().T
    if pairs.size and not 0 <= pairs.min() <= pairs.max() < data.num_nodes:
        raise ShyreError(f"edge_index names a node outside 0 to {data.num_nodes - 1}")
    # PyG's from_networkx keeps NetworkX's name for it.
    keys = [key for key in ("edge_weight", "weight", *["edge_attr"] * weighted) if key in data]
    weights = data[keys[0]] if keys else None
    if weights is not None:
        weights = weights.detach().cpu().numpy().ravel()
        if len(weights) != len(pairs):
            advice = "; give one column of edge_attr as edge_weight" * (keys[0] == "edge_attr")
            raise ShyreError(
                f"the graph has {len(pairs):,} edges but {len(weights):,} weights{advice}"
            )
    # With a time for each column of edge_index, an edge's two directions may differ in it.
    both_ways = is_listed(time) and len(time) == len(pairs)
    return _from_ids(pairs, data.num_nodes or 0, weights, both_ways)


def _from_ids(
    pairs: np.ndarray, n_nodes: int, weights: np.ndarray | None, both_ways: bool = False
) -> Listing:
    """List the edges in ``pairs``, an ``(edges, 2)`` array of node numbers.

    In a matrix or a PyG graph, an undirected edge appears in both directions. So the listing is
    directed only if it is not symmetric. Otherwise one direction is kept, unless ``both_ways``.
    """
    values, cells = np.unique(np.ones(len(pairs)) if weights is None else weights, False, True)
    rows = np.column_stack([pairs, cells + 1]).astype(np.int64)
    mirror = rows[:, [1, 0, 2]]
    directed = not np.array_equal(rows[np.lexsort(rows.T)], mirror[np.lexsort(mirror.T)])
    rows = rows if directed or both_ways else rows[rows[:, 0] <= rows[:, 1]]
    column = None if weights is None else _column(rows[:, 2], ["", *map(str, values)])
    return Listing(rows[:, :2], list(range(n_nodes)), column, directed)  # type: ignore[arg-type]


def _column(cells: np.ndarray, texts: list[str]) -> Column:
    return Column(cells, texts, np.arange(1, len(cells) + 1))
