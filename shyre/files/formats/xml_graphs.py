"""GraphML and GEXF."""

from html import escape
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from shyre.files.collector import SECOND_MODE, Collector, are_made_up, document_format
from shyre.files.input import Input
from shyre.files.tables.names import weight_column
from shyre.files.xml_text import stream
from shyre.hypergraphs import Sets

_WHEN = {"start", "startopen", "timestamp", "end", "endopen"}


def _parse(source: Input) -> Collector:
    """Return the nodes and edges of a GraphML or GEXF file. Nested graphs are flattened.

    Nodes whose ``bipartite`` (NetworkX) or boolean ``type`` (igraph) is 1 are marked as groups.
    """
    collector, graphs = Collector(source), []
    titles: dict[str, dict[str | None, str]] = {"node": {}, "edge": {}}
    defaults: dict[str, str] = {}

    def closed(element: Element, around: list[Element], line: int) -> None:
        tag, get, parent = element.tag, element.get, around[-1]
        collector.default_weight = "1" * (around[0].tag == "gexf")
        if tag in ("graph", "edge"):
            kinds = map(get, ("edgedefault", "defaultedgetype", "type", "directed"))
            collector.directed |= not {"directed", "true"}.isdisjoint(kinds)
        if tag == "hyperedge":
            raise source.error("has a <hyperedge>; save hypergraphs as HIF", line)
        if tag == "graph" and len(around) == 1:
            graphs.append(line)
        elif tag in ("key", "attribute"):
            title, scope = get("attr.name", get("title", "")), get("for", parent.get("class"))
            collector.two_modes |= title == "bipartite"
            title = "bipartite" if (title, get("attr.type")) == ("type", "boolean") else title
            for side in titles.keys() & {scope} or titles:
                titles[side][get("id")] = title
            if title and scope != "node":
                defaults[title] = element.findtext("default", "")
        elif tag == "node" and parent.tag in ("graph", "nodes"):
            _add_node(collector, element, _values(element, titles["node"]), line)
            element.clear()
        elif tag == "edge" and parent.tag in ("graph", "edges"):
            for row in _edge_rows(element, titles["edge"], defaults):
                collector.edge(get("source"), get("target"), row, line)
            element.clear()

    stream(source, closed, ("graphml", "gexf"))
    if len(graphs) != 1:
        raise source.error(
            "holds more than one graph" if graphs else "has no <graph>", max(graphs, default=0)
        )
    return collector


def _values(element: Element, titles: dict[str | None, str]) -> dict[str, Any]:
    """Return a node's or edge's attributes by title, from ``data`` or GEXF's ``attvalue``."""
    found = [(each.get("key"), each.text or "") for each in element.iterfind("data")]
    found += [(each.get("for"), each.get("value", "")) for each in element.iter("attvalue")]
    return {title: value for key, value in found if (title := titles.get(key, key))}


def _add_node(collector: Collector, node: Element, values: dict[str, str], line: int) -> None:
    key, drawn = node.get("id", ""), ((each.text or "").strip() for each in node.iter("NodeLabel"))
    label = node.get("label") or next(filter(None, drawn), None)  # yEd's
    if are_made_up([key]) and node.find("data") is not None:  # igraph and Gephi number the nodes
        named = [text for title, text in values.items() if title.lower() in ("name", "label")]
        label = named[-1] if named else label
    collector.node(key, label, line)
    if values.get("bipartite", "").strip() in SECOND_MODE:
        collector.groups[key] = {title: text.strip() for title, text in values.items()}


def _edge_rows(
    edge: Element, titles: dict[str | None, str], defaults: dict[str, str]
) -> list[dict]:
    """Return an edge's attributes as table rows.

    There is a row for each weight that has its own time. Otherwise there is one row, which lists
    the starts and ends of all the edge's spells (time intervals).
    """
    own = {k: v for k, v in edge.attrib.items() if k not in (*_WHEN, "source", "target")}
    row = defaults | own | _spell(edge.attrib) | _values(edge, titles)
    timed = [
        row | {title: each.get("value")} | _spell(each.attrib)
        for each in edge.iter("attvalue")
        if _spell(each.attrib)
        and weight_column([title := titles.get(each.get("for"), "weight")]) == 0
    ]
    if spells := [_spell(each.attrib) for each in (*edge.iter("spell"), *edge.iter("slice"))]:
        row |= {side: [spell.get(side, "") for spell in spells] for side in ("start", "end")}
    return timed or [row]


def _spell(attributes: dict[str, str]) -> dict[str, str]:
    """Return the ``start`` and ``end`` that a GEXF element has. A timestamp gives both."""
    found = {name.removesuffix("open"): attributes[name] for name in _WHEN & attributes.keys()}
    return (
        dict.fromkeys(("start", "end"), found["timestamp"])
        if "timestamp" in found
        else dict(sorted(found.items(), reverse=True))
    )


def two_mode_graphml(
    hyperedges: Sets,
    labels: list[str],
    values: dict[str, list[float]],
    places: dict[str, np.ndarray] | None = None,
) -> str:
    """Return GraphML in which each hyperedge is a node that is joined to its members.

    That node has the hyperedge's ``size`` and ``values`` as attributes. ``places`` has any role or
    position of each member, which its edge gets.
    """
    types = {"name": "string", "label": "string", "bipartite": "int", "size": "int"}
    kinds = {float: "double", str: "string"}
    types |= {n: kinds.get(type(next(iter(column), 0)), "long") for n, column in values.items()}

    def node(number: int, label: str, **values: object) -> str:
        data = {"name": label, "label": label, **values}  # Cytoscape shows one, and Gephi the other
        cells = (f'<data key="{k}">{escape(str(v), quote=False)}</data>' for k, v in data.items())
        return f'<node id="n{number}">{"".join(cells)}</node>'

    def group(row: int, size: int) -> str:
        own = {name: column[row] for name, column in values.items()}
        return node(len(labels) + row, label=f"group {row + 1}", bipartite=1, size=size, **own)

    ends = zip(hyperedges.members.tolist(), (len(labels) + hyperedges.owners).tolist(), strict=True)
    keys, own = [], [""] * len(hyperedges.members)
    for name, column in (places or {}).items():
        kind = "string" if column.dtype == object else "int"
        keys = [f'<key id="{name}" for="edge" attr.name="{name}" attr.type="{kind}"/>']
        own = [f'<data key="{name}">{place}</data>' for place in column]
    edges = (f'<edge source="n{u}" target="n{v}"' for u, v in ends)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'<key id="{n}" for="node" attr.name="{n}" attr.type="{t}"/>' for n, t in types.items()),
        *keys,
        '<graph edgedefault="undirected">',
        *(node(number, label=label, bipartite=0) for number, label in enumerate(labels)),
        *(group(row, size) for row, size in enumerate(hyperedges.sizes.tolist())),
        *(f"{e}>{data}</edge>" if data else f"{e}/>" for e, data in zip(edges, own, strict=True)),
        "</graph>\n</graphml>\n",
    ]
    return "\n".join(lines)


_GEXF = rb"\s*+(<[?!][^>]*+>\s*+)*+<gexf\b"
_XML = rb"\s*+<(\?xml|!--|!DOCTYPE|graphml\b|html\b)"
FORMATS = [
    document_format("gexf", (".gexf",), _parse, _GEXF),
    document_format("graphml", (".graphml",), _parse, _XML),
]
