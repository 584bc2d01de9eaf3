"""Graphs from Python's objects. Nothing that is sparse is made dense."""

import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from itertools import takewhile
from numbers import Number
from typing import Any

import numpy as np

from shyre.errors import FileError, ShyreError
from shyre.files.edge_times import TimedRows
from shyre.files.edge_weights import denormalized
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing, to_graph
from shyre.files.node_counts import counted_graph
from shyre.files.tables import names
from shyre.files.tables.table import Column
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.times import is_off
from shyre.interop import objects
from shyre.interop.objects import Columns, are_counted, frame_columns, is_a, is_dict, is_frame
from shyre.interop.times import is_listed, listed_times, own_times, time_key, times_of
from shyre.progress import log
from shyre.weights import COUNTS, NORMALIZED, kind_of

_IS_HYPERGRAPH = "a hypergraph was given where a graph is needed: project it first"
# The readers' messages name flags. These patterns, applied in order, make them name arguments.
_REWORDINGS = {
    r"name their column as .*? --columns": "give the edges a weight",
    r"; give --time-format day.*": "; parse the dates first",
    r", or give --time-format labels": "",
    r"(a table of them or a map file with )?--node-counts": "node_counts=",
    r"--time none": "time=False",
    r"--time ": "time= ",
    r"--weights (?=[mrf]|conf|norm)(\w+)": r"weights='\1'",
    r"--weights": "weights=",
}


def as_graph(
    source: Any,
    multiplicity: bool = False,
    *,
    weights: str | None = None,
    time: Any = None,
    node_counts: Any = None,
) -> Graph:
    """From a NetworkX or igraph graph, PyG ``Data``, a matrix, a table or records, pairs, weighted
    triples or a ``Graph``.

    Directions, self-loops, repeats and weights are treated as in files. The result has ``weights``
    if that kind is asked for and the source has some. A ``Graph`` is left as it is.

    Args:
        time: as for ``read_graph``, of a table or of NetworkX's or igraph's edge data; or a list
            with a time for each edge. In edge data, an edge may have a list of times.
        node_counts: a mapping from each node to the number of groups that it is in, which
            ``"normalized"`` weights need unless a matrix has them on its diagonal.

    >>> as_graph([("a", "b", 2), ("b", "a", 2)], multiplicity=True).weights.tolist()
    [2]
    """
    if isinstance(source, Graph):
        if is_listed(time):
            raise ShyreError("a shyre.Graph has its times in its timeline, and takes no list")
        graph = own_times(source, time)
        return graph if node_counts is None else with_node_counts(graph, node_counts)
    source = objects.as_table_or_rows(source)
    listing = _timed_listing(source, time)
    kind = weights if weights == NORMALIZED else kind_of(weights, multiplicity)
    if kind and listing.weights is None and is_a(source, "torch_geometric.data", "Data"):
        listing = _from_pyg(source, ("edge_attr",), time)
    if kind in COUNTS and listing.weights is None:
        keys = listing.pairs[listing.pairs[:, 0] != listing.pairs[:, 1]] @ np.array([1 << 32, 1])
        multigraph = is_a(source, "networkx", "MultiGraph") or _is_multi_view(source)
        if multigraph and not listing.directed:
            listing = replace(listing, weights=_column(np.ones(len(listing.pairs), int), ["", "1"]))
        elif len(np.unique(keys)) == len(keys):
            kind = None
    given = _Given("the graph", b"", listing=listing)
    graph = to_graph(given, listing, False, kind)
    graph = graph if node_counts is None else with_node_counts(graph, node_counts)
    return denormalized(given, graph) if kind == NORMALIZED else graph


def _timed_listing(source: Any, time: Any) -> Listing:
    if is_listed(time):
        listing = _listing(source)
        if is_a(source, "torch_geometric.data", "Data"):
            return _from_pyg(source, time=time)
        return _with_times(listing, listed_times(time, len(listing.pairs), "the graph"), time, "")
    data = _edge_data(source)
    records = isinstance(source, list | tuple) and all(map(is_dict, source))
    is_table = records or is_frame(source)
    key, header = time_key(data, time, "the graph"), list(map(str, data))
    # In a table, two columns must be left for the ends.
    if key is None or (is_table and len(data) - (names.weight_column(header) is not None) < 3):
        return _listing(source)
    others = {name: column for name, column in data.items() if name != key}
    listing = _from_columns(others) if is_table else _listing(source)
    return listing if is_off(time) else _with_times(listing, data[key], time, quoted(key))


def _edge_data(source: Any) -> Columns:
    """What is said of each edge, by name, in the order in which the edges are listed."""
    if is_frame(source):
        return {} if _is_matrix(source) else frame_columns(source)
    if is_a(source, "igraph", "Graph"):
        return {name: source.es[name] for name in source.es.attributes()}
    if is_a(source, "networkx", "Graph"):
        source = source.edges(data=True)
    elif not (isinstance(source, list | tuple) or type(source).__name__.endswith("EdgeDataView")):
        return {}
    rows = (row[-1] if isinstance(row, tuple | list) and row else row for row in source)
    records = list(takewhile(is_dict, rows))
    return objects.record_columns(records, "graph") or {} if len(records) == len(source) else {}


def _with_times(listing: Listing, values: list[Any], time: Any, name: str) -> Listing:
    several = [list(value) if is_listed(value) else [value] for value in values]
    proper = listing.pairs[:, 0] != listing.pairs[:, 1]
    rows = np.repeat(np.arange(len(several)), np.array([len(each) for each in several]) * proper)
    flat = [value for each, kept in zip(several, proper, strict=True) if kept for value in each]
    place = _Given("the graph", b"", listing=replace(listing, pairs=listing.pairs[rows]))
    if (times := times_of(flat, time, name, place)) is None:
        return listing
    weights = None if any(map(is_listed, values)) else listing.weights
    timed = TimedRows(listing.pairs[rows], times, weights and weights.take(rows))
    return replace(listing, timed=timed)


def with_node_counts(graph: Graph, counts: Any) -> Graph:
    """From a mapping of nodes to their counts."""
    try:
        values = {node: float(count) for node, count in dict(counts).items()}
    except (TypeError, ValueError):
        raise ShyreError("node_counts must map each node to a number") from None
    return counted_graph(Input("node_counts", b""), graph, values)


@dataclass(frozen=True, kw_only=True)
class _Given(Input):
    """Tells of a Python object in Python's terms: by argument and edge, not by flag and line."""

    listing: Listing

    def note(self, message: str) -> None:
        super().note(_as_arguments(message))

    def warn(self, message: str) -> None:
        super().warn(_as_arguments(message.partition("; if it has")[0]))

    def error(self, cause: str, line: int | None = None) -> FileError:
        place = self.path
        if line:
            ends = tuple(self.listing.labels[end] for end in self.listing.pairs[line - 1])
            place = f"{place}, edge {quoted(ends)}"
        return FileError(place, _as_arguments(cause))


def _as_arguments(message: str) -> str:
    for about_flags, about_arguments in _REWORDINGS.items():
        message = re.sub(about_flags, about_arguments, message)
    return message


def _is_multi_view(source: Any) -> bool:
    return is_a(source, "networkx.classes.reportviews", "OutMultiEdgeView", "OutMultiEdgeDataView")


def _listing(source: Any) -> Listing:
    if is_a(source, "networkx", "Graph"):
        return _from_edges(_weighted(list(source.edges(data=True))), source, source.is_directed())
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
    if is_a(source, "torch_geometric.data", "Data", "HeteroData"):
        return _from_pyg(source)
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
        return _from_frame(source) if _is_matrix(source) else _from_columns(frame_columns(source))
    rows = objects.rows_of(source, "graph")
    columns = objects.record_columns(rows, "graph")
    return _from_rows(rows) if columns is None else _from_columns(columns)


def _weighted(edges: list[Any]) -> list[Any]:
    """Replace each edge's dict of data with the value whose key most clearly means a weight."""
    items = (item for _, _, data in edges for item in data.items())
    keys = list(dict.fromkeys(k for k, v in items if k == "weight" or isinstance(v, Number)))
    at = names.weight_column(list(map(str, keys)))
    return [(u, v, None if at is None else data.get(keys[at])) for u, v, data in edges]


def _is_matrix(frame: Any) -> bool:
    """Whether a table has the same labels beside and above it, at least as text."""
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


def _from_columns(columns: Columns) -> Listing:
    header, cells = list(map(str, columns)), list(columns.values())
    ends, weight = names.end_columns(header), names.weight_column(header)
    if ends is None and (names.membership_columns(header) or "members" in header):
        raise ShyreError(_IS_HYPERGRAPH)
    if ends is None and (len(header), weight) in ((2, None), (3, 2)):  # two ends, then any weight
        ends = [0, 1]
    if ends is None:
        raise ShyreError(
            f"it is unclear which of the columns {quoted(', '.join(header))} are the ends of an "
            "edge: name them source and target, and any weights weight"
        )
    values = [None] * len(cells[0]) if weight is None or weight in ends else cells[weight]
    values = [None if objects.is_missing(value) else value for value in values]
    return _from_edges(list(zip(cells[ends[0]], cells[ends[1]], values, strict=True)))


def _from_igraph(graph: Any) -> Listing:
    labels = objects.igraph_labels(graph, range(graph.vcount()))
    edges = [(labels[edge.source], labels[edge.target], edge.attributes()) for edge in graph.es]
    return _from_edges(_weighted(edges), labels, graph.is_directed())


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
        rows = _weighted(rows)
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
    labels = objects.labels_of([nodes, (end for edge in edges for end in edge[:2])])
    ids = {label: i for i, label in enumerate(labels)}
    pairs = np.array([(ids[u], ids[v]) for u, v, _ in edges], np.int64).reshape(-1, 2)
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


def _from_pyg(
    data: Any, keys: tuple[str, ...] = ("edge_weight", "weight"), time: Any = None
) -> Listing:
    index = getattr(data, "edge_index", None)
    if index is None or index.ndim != 2 or len(index) != 2 or index.is_floating_point():
        raise ShyreError("a PyG graph needs one edge_index, of integers and of shape (2, edges)")
    pairs = index.cpu().numpy().T
    if pairs.size and not 0 <= pairs.min() <= pairs.max() < data.num_nodes:
        raise ShyreError(f"edge_index names a node outside 0 to {data.num_nodes - 1}")
    # PyG's from_networkx keeps NetworkX's name for it.
    weights = next((data[key] for key in keys if key in data), None)
    if weights is not None:
        weights = weights.detach().cpu().numpy().ravel()
        if len(weights) != len(pairs):
            advice = "; give one column of edge_attr as edge_weight" * ("edge_attr" in keys)
            raise ShyreError(
                f"the graph has {len(pairs):,} edges but {len(weights):,} weights{advice}"
            )
    if not is_listed(time):
        return _from_ids(pairs, data.num_nodes or 0, weights)
    # With a time for each column of edge_index, an edge's two directions may differ in it.
    listing = _from_ids(pairs, data.num_nodes or 0, weights, both_ways=len(time) == len(pairs))
    return _with_times(listing, listed_times(time, len(listing.pairs), "the graph"), time, "")


def _from_ids(
    pairs: np.ndarray, n_nodes: int, weights: np.ndarray | None, both_ways: bool = False
) -> Listing:
    """Here an undirected graph lists both directions, so only a lack of symmetry needs a note."""
    values, cells = np.unique(np.ones(len(pairs)) if weights is None else weights, False, True)
    rows = np.column_stack([pairs, cells + 1]).astype(np.int64)
    mirror = rows[:, [1, 0, 2]]
    directed = not np.array_equal(rows[np.lexsort(rows.T)], mirror[np.lexsort(mirror.T)])
    rows = rows if directed or both_ways else rows[rows[:, 0] <= rows[:, 1]]
    column = None if weights is None else _column(rows[:, 2], ["", *map(str, values)])
    return Listing(rows[:, :2], list(range(n_nodes)), column, directed)  # type: ignore[arg-type]


def _column(cells: np.ndarray, texts: list[str]) -> Column:
    return Column(cells, texts, np.arange(1, len(cells) + 1))
