"""The JSON of graph tools, and of hypergraph libraries from before HIF.

Graphs: node-link and adjacency (NetworkX, d3, graphology, vis.js), Cytoscape's cyjs, CX and CX2,
JSON Graph Format, Kumu and VOSviewer. Hypergraphs: XGI's, hypergraphx's, two-mode graphs, and lists
or objects of lists.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from shyre.files.collector import SECOND_MODE, Collector, are_made_up
from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.formats.hif import from_hif
from shyre.files.group_values import column_of
from shyre.files.input import Input, quoted
from shyre.files.json_text import parse_json
from shyre.files.listing import Listing
from shyre.files.tables.names import end_columns, node_count_column
from shyre.files.tables.table import Column
from shyre.hypergraphs import Hypergraph

Records = list[dict[str, Any]]

_IDS, _NAMES = ("id", "@id", "key"), ("label", "name", "n")
_ENDS = [("source", "target"), ("from", "to"), ("s", "t"), ("source_id", "target_id")]
_NESTED = ("attributes", "v", "metadata", "data")
_HIF = ("network-type", "metadata", "incidences", "nodes", "edges")
_EXTENSIONS = (".json", ".cyjs", ".cx", ".cx2")
_OPENING = rb'\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*+\Z)|\[\s*+[\[{])'


def read_json_graph(source: Input) -> Listing:
    """Read a graph. Nodes are named by ``id``, or by label or name if the ids are only numbers."""
    document = parse_json(source)
    fields = document if isinstance(document, dict) else {}
    if (found := _nodes_and_edges(source, document)) is None:
        if _groups(document) is not None or "incidences" in fields:
            cause = "holds lists of nodes, where a graph is needed; if they are groups"
            raise source.error(f"{cause}, `shyre project` makes one")
        raise source.error("is JSON with no list of `edges` or `links`, so it holds no graph")
    listing = _collected(source, *found).listing()
    directed = fields.get("directed") is True
    return replace(listing, directed=directed, node_counts=_node_counts(found[0]))


def _node_counts(nodes: Records) -> Column | None:
    """Return each node's number of documents from VOSviewer's ``weights``, or else None."""
    weights = [own if isinstance(own := node.get("weights"), dict) else {} for node in nodes]
    fields = list(weights[0]) if nodes else []
    if (at := node_count_column(fields)) is None:
        return None
    return column_of([None if fields[at] not in own else str(own[fields[at]]) for own in weights])


def _ends(edge: dict[str, Any]) -> Sequence[str] | None:
    named = [list(edge)[at] for at in end_columns(list(edge)) or ()]
    return next((pair for pair in _ENDS if set(pair) <= edge.keys()), named or None)


def _collected(source: Input, nodes: Records, edges: Records) -> Collector:
    collector, ends = Collector(source), (edges and _ends(edges[0])) or _ENDS[0]
    keys = [_first(node, _IDS) for node in nodes]
    if nodes and not any(key is not None for key in keys):  # d3 refers to nodes by position or name
        by_position = all(type(edge.get(ends[0])) is int for edge in edges)
        keys = [*range(len(nodes))] if by_position else [_first(node, _NAMES) for node in nodes]
    texts = [_text(source, key) for key in keys]
    if nodes and edges and (first := str(edges[0].get(ends[0]))) not in texts:  # as in Kumu
        labels = [_text(source, _first(node, _NAMES)) for node in nodes]
        texts = labels if first in labels else texts
    made_up = are_made_up(texts) or ends == _ENDS[-1]  # VOSviewer shows only its labels
    for node, key in zip(nodes, texts, strict=True):
        collector.node(key, _text(source, _first(node, _NAMES)) if made_up else None, 0)
    for edge in edges:
        given = (_first(end, _IDS) if isinstance(end, dict) else end for end in map(edge.get, ends))
        one, other = (_text(source, end) for end in given)
        collector.edge(one, other, {k: v for k, v in edge.items() if k not in (*ends, *_NESTED)}, 0)
    modes = zip(texts, (str(node.get("bipartite")) for node in nodes), strict=True)
    collector.groups = {key: {} for key, mode in modes if mode in SECOND_MODE}
    collector.two_modes = bool(collector.groups)
    return collector


def _two_modes(source: Input, document: Any) -> Hypergraph | None:
    """Return the hypergraph of a bipartite graph document, or None for any other document.

    Nodes with ``bipartite`` 1 are the hyperedges, and each edge must join one to an ordinary node.
    """
    listed = _nodes_and_edges(source, document) if b'"bipartite"' in source.data else None
    found = _collected(source, *(listed or ([], [])))
    return found.two_mode(list(found.groups))[0] if found.holds_groups() else None


def read_json_hypergraph(source: Input) -> Hypergraph:
    """Read a hypergraph. An unknown layout is read as HIF, whose rules then say what is wrong."""
    document = parse_json(source)
    if (found := _groups(document)) is None:
        if not _is_graph(source, document):
            return from_hif(source, document)
        if (two_modes := _two_modes(source, document)) is None:
            raise source.error("holds a graph (json), where a hypergraph is needed")
        return two_modes
    groups, nodes = found
    if not all(isinstance(group, list) for group in groups):
        raise source.error("a hyperedge is not a list of nodes")
    members = ([_text(source, node, needed=True) for node in group] for group in groups)
    return Hypergraph.of(members, (_text(source, node, needed=True) for node in nodes))


def _groups(document: Any) -> tuple[list[Any], Iterable[Any]] | None:
    """Return a document's hyperedges and any declared nodes, or None if it lists no groups."""
    if isinstance(document, dict) and isinstance(document.get("edge-dict"), dict):
        nodes = document.get("node-data")
        return list(document["edge-dict"].values()), nodes if isinstance(nodes, dict) else ()
    if isinstance(document, dict) and document.keys().isdisjoint((*_HIF, "links", "connections")):
        document = list(document.values())
    if not isinstance(document, list) or not document:
        return None
    if all(isinstance(item, list) for item in document):
        return document, ()
    if all(isinstance(item, dict) for item in document) and "hypergraph_type" in document[0]:
        edges = [item.get("interaction") for item in document if item.get("type") == "edge"]
        return edges, [item.get("idx") for item in document if item.get("type") == "node"]
    return None


def _nodes_and_edges(source: Input, document: Any) -> tuple[Records, Records] | None:
    if isinstance(document, list) and document and all(isinstance(i, dict) for i in document):
        if _ends(document[0]):
            return [], _records(source, document)
        # CX is a list of aspects, any of which may come in several parts.
        nodes, edges, values = (
            [record for aspect in document for record in _records(source, aspect.get(name, []))]
            for name in ("nodes", "edges", "edgeAttributes")
        )
        by_id = {str(edge.get("@id")): edge for edge in edges}
        for value in values:
            by_id.get(str(value.get("po")), {}).setdefault(str(value.get("n")), value.get("v"))
        return (nodes, edges) if nodes or edges else None
    if isinstance(document, list) and document and all(_is_edge(item) for item in document):
        keys = ("source", "target", "weight")
        return [], [dict(zip(keys, item, strict=False)) for item in document]
    if not isinstance(document, dict) or "incidences" in document:
        return None
    if "connections" in document:
        listed = document.get("elements", document.get("nodes", []))
        return _records(source, listed), _records(source, document["connections"])
    if isinstance(document.get("elements"), list):
        elements = _records(source, document["elements"])
        return [e for e in elements if "source" not in e], [e for e in elements if "source" in e]
    return _in_object(source, document)


def _in_object(source: Input, document: dict[str, Any]) -> tuple[Records, Records] | None:
    nodes = document.get("nodes", document.get("items", []))
    if isinstance(nodes, dict):
        nodes = [
            {**(own if isinstance(own, dict) else {}), "id": key} for key, own in nodes.items()
        ]
    if isinstance(rows := document.get("adjacency"), list):
        nodes = _records(source, nodes)
        if len(rows) != len(nodes):
            raise source.error(f"has {len(nodes):,} nodes, but {len(rows):,} rows of `adjacency`")
        return nodes, [
            {**near, "source": node.get("id"), "target": near.get("id")}
            for node, row in zip(nodes, rows, strict=True)
            for near in _records(source, row)
        ]
    if name := next((name for name in ("links", "edges") if name in document), None):
        return _records(source, nodes), _records(source, document[name])
    inner = map(document.get, ("elements", "network", "graph"))
    return next((found for part in inner if (found := _nodes_and_edges(source, part))), None)


def _is_edge(item: Any) -> bool:
    size = len(item) if isinstance(item, list) else 0
    return size == 2 or (size == 3 and type(item[2]) is float)


def _is_graph(source: Input, document: Any) -> bool:
    if isinstance(document, dict) and "links" not in document and "edges" in document:
        edges = document["edges"]  # as HIF has them too
        first = edges[0] if isinstance(edges, list) and edges else None
        return isinstance(first, dict) and "edge" not in first
    return _nodes_and_edges(source, document) is not None


def _records(source: Input, items: Any) -> Records:
    """Return a list of node or edge objects, with fields nested under ``data`` etc. moved up."""
    if not (isinstance(items, list) and all(isinstance(item, dict) for item in items)):
        raise source.error(f"expected a list of objects for nodes or edges, not {quoted(items)}")
    nested = ([item[key] for key in _NESTED if isinstance(item.get(key), dict)] for item in items)
    return [
        {key: value for part in (*parts, item) for key, value in part.items()}
        for item, parts in zip(items, nested, strict=True)
    ]


def _first(record: dict[str, Any], keys: tuple[str, ...]) -> Any:
    return next((record[key] for key in keys if record.get(key) is not None), None)


def _text(source: Input, value: Any, needed: bool = False) -> str:
    if isinstance(value, dict) or (needed and (isinstance(value, list) or value in (None, ""))):
        raise source.error(f"{quoted(value)} cannot be the label of a node")
    text = "" if value is None else str(value)
    return text.encode(errors="backslashreplace").decode()


def _holds(source: Input) -> str:
    document = parse_json(source)
    is_graph = _groups(document) is None and _is_graph(source, document)
    return GRAPH if is_graph and _two_modes(source, document) is None else HYPERGRAPH


FORMATS = [
    Format("json", _EXTENSIONS, read_json_graph, read_json_hypergraph, _OPENING, holds=_holds)
]
