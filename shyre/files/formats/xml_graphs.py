"""GraphML and GEXF, read as a stream so that limits hold before memory is spent."""

import re
from html import escape
from typing import Any
from xml.parsers import expat

from shyre.files import limits
from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.formats.hyperedge_lists import COLUMNS, column_of, with_values
from shyre.files.input import Input, quoted
from shyre.files.listing import SECOND_MODE, Collector, Listing, are_made_up
from shyre.files.tables.names import weight_column
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.times import FIRST, LAST

_WHEN = {
    "start": "start",
    "startopen": "start",
    "timestamp": "start",
    "end": "end",
    "endopen": "end",
}


def read_xml_graph(source: Input) -> Listing:
    """The nodes and edges of a GraphML or GEXF file. Nested graphs are flattened."""
    reader = _parse(source)
    return reader.collector.listing(reader.default_weight)


def read_two_mode_xml(source: Input) -> Hypergraph:
    """The nodes whose ``bipartite`` (NetworkX) or boolean ``type`` (igraph) is 1 are the groups."""
    reader = _parse(source)
    groups = reader.groups
    if not (groups or _holds(source) == HYPERGRAPH):
        raise source.error(
            "holds a graph with no `bipartite` attribute, where a hypergraph is needed"
        )
    hypergraph, used = reader.collector.two_mode(groups)
    values = [reader.values[key] for key in used]
    return with_values(source, hypergraph, lambda name: column_of([v.get(name) for v in values]))


def _holds(source: Input) -> str:
    marked = re.search(rb'(attr\.name|title)="bipartite"', source.data[: 1 << 16])
    reader = marked and _parse(source)  # a projection keeps the marks of its one mode
    return HYPERGRAPH if reader and reader.collector.splits(set(reader.groups)) else GRAPH


def _parse(source: Input) -> "_Reader":
    reader = _Reader(source)
    try:
        reader.parser.Parse(source.data.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"is not valid XML: {expat.ErrorString(error.code)}"
        raise source.error(cause, reader.line) from None
    if not reader.graphs:
        raise source.error("has no <graph>")
    return reader


class _Reader:
    def __init__(self, source: Input) -> None:
        self.source, self.collector = source, Collector(source)
        self.skipped = source.line_at(len(source.data) - len(source.data.lstrip())) - 1
        self.open: list[tuple[str, dict[str, str], int]] = []
        self.text: list[str] = []
        self.graphs, self.default_weight = 0, ""
        # The keys under which nodes keep their names, and edges their data, with their titles.
        self.name_keys: set[str] = set()
        self.edge_keys: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.value_keys: dict[str, str] = {}
        self.values: dict[str, dict[str, str]] = {}
        self.spells: list[dict[str, str]] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.parser.AttlistDeclHandler = self.refuse_declaration

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped

    @property
    def groups(self) -> list[str]:
        return [key for key, own in self.values.items() if key and own.get("mode") in SECOND_MODE]

    def refuse_declaration(self, *_: object) -> None:
        cause = "declares XML entities or defaults, which can expand without bound; remove them"
        raise self.source.error(cause, self.line)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.open and tag not in ("graphml", "gexf"):
            raise self.source.error(f"is XML with the root {quoted(tag)}, not GraphML or GEXF")
        if not self.open and tag == "gexf":
            self.default_weight = "1"
        if tag == "hyperedge":
            raise self.source.error("has a <hyperedge>; save hypergraphs as HIF", self.line)
        if tag == "graph" and len(self.open) == 1:
            self.graphs += 1
            if self.graphs > 1:
                raise self.source.error("holds more than one graph", self.line)
        if tag in ("graph", "edge"):
            kinds = map(attributes.get, ("edgedefault", "defaultedgetype", "type", "directed"))
            self.collector.directed |= not {"directed", "true"}.isdisjoint(kinds)
        if tag == "key":
            self.declare(attributes.get("id", ""), attributes.get("attr.name", ""), attributes)
        if tag == "attribute":
            scope = {"for": self.open[-1][1].get("class", "")}
            self.declare(attributes.get("id", ""), attributes.get("title", ""), scope)
        if self.open and self.open[-1][0] == "NodeLabel":
            self.keep_label("".join(self.text))
        self.open.append((tag, attributes, self.line))
        self.text.clear()
        limits.check_limit(self.source.path, "the nesting", len(self.open), limits.MAX_NESTING)

    def declare(self, key: str, title: str, scope: dict[str, str]) -> None:
        if scope.get("for") != "edge" and title.lower() in ("name", "label"):
            self.name_keys.add(key)
        if title == "bipartite" or (title, scope.get("attr.type")) == ("type", "boolean"):
            self.value_keys[key] = "mode"
        elif scope.get("for") != "edge" and title in (*COLUMNS, FIRST, LAST):
            self.value_keys[key] = title
        if scope.get("for") in ("edge", "all", None) and title:
            self.edge_keys[key] = title

    def end(self, _name: str) -> None:
        tag, attributes, line = self.open.pop()
        parent, around, _ = self.open[-1] if self.open else ("", {}, 0)
        text = "".join(self.text)
        self.text.clear()
        if tag == "node" and parent in ("graph", "nodes"):
            self.collector.node(attributes.get("id"), attributes.get("label"), line)
        elif tag == "edge" and parent in ("graph", "edges"):
            self.keep_edge(self.defaults | attributes, line)
        elif tag in ("spell", "slice") and len(self.open) > 1 and self.open[-2][0] == "edge":
            self.spells.append(_spell(attributes))
        elif tag == "default" and around.get("id") in self.edge_keys:
            self.keep_data(self.defaults, around.get("id"), text)
        elif tag == "attvalue" and len(self.open) > 1:
            self.keep_attvalue(*self.open[-2][:2], attributes)
        elif tag == "NodeLabel":
            self.keep_label(text)
        elif tag == "data" and parent == "node" and attributes.get("key") in self.value_keys:
            self.keep_value(around, attributes["key"], text)
        elif tag == "data" and parent == "edge":
            self.keep_data(around, attributes.get("key"), text)
        elif attributes.get("key") in self.name_keys and are_made_up([around.get("id", "")]):
            around["label"] = text  # igraph and Gephi only number the nodes

    def keep_attvalue(self, owner: str, around: dict[str, str], attributes: dict[str, str]) -> None:
        key, text = attributes.get("for", ""), attributes.get("value", "")
        if owner == "node":
            return self.keep_value(around, key, text) if key in self.value_keys else None
        if key == "weight":  # Gephi does not always declare it
            self.edge_keys.setdefault(key, key)
        title, when = self.edge_keys.get(key, ""), _spell(attributes)
        if when and weight_column([title]) is not None:
            self.spells.append(when | {title: text})
        else:
            self.keep_data(around, key, text)

    def keep_edge(self, data: dict[str, Any], line: int) -> None:
        """Add a row for each weight that has its own time, or else one row with all the spells."""
        ends, spells = (data.pop("source", None), data.pop("target", None)), self.spells
        if self.default_weight:  # only GEXF spells its times so
            data = {name: value for name, value in data.items() if name not in _WHEN} | _spell(data)
        rows = [data | spell for spell in spells if spell.keys() - _WHEN]
        if spells and not rows:
            data |= {side: [spell.get(side, "") for spell in spells] for side in ("start", "end")}
        for row in rows or [data]:
            self.collector.record(*ends, row, line)
        spells.clear()

    def keep_label(self, text: str) -> None:
        """yEd's, whose text may come before elements that say where to put it."""
        if text.strip():
            node = next((found for name, found, _ in self.open[::-1] if name == "node"), {})
            node.setdefault("label", text.strip())

    def keep_value(self, node: dict[str, str], key: str, text: str) -> None:
        self.values.setdefault(node.get("id", ""), {})[self.value_keys[key]] = text.strip()

    def keep_data(self, edge: dict[str, str], key: str | None, text: str) -> None:
        if key in self.edge_keys:
            edge[self.edge_keys[key]] = text.strip()


def _spell(attributes: dict[str, str]) -> dict[str, str]:
    """The start and the end that a GEXF element has. A timestamp is both."""
    found = {_WHEN[name]: value for name, value in attributes.items() if name in _WHEN}
    return found | {"end": found["start"]} if "timestamp" in attributes else found


def two_mode_graphml(hyperedges: Sets, labels: list[str], values: dict[str, list[float]]) -> str:
    """Return GraphML in which each hyperedge is a node that is joined to its members.

    That node has the hyperedge's ``size`` and ``values`` as attributes.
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
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'<key id="{n}" for="node" attr.name="{n}" attr.type="{t}"/>' for n, t in types.items()),
        '<graph edgedefault="undirected">',
        *(node(number, label=label, bipartite=0) for number, label in enumerate(labels)),
        *(group(row, size) for row, size in enumerate(hyperedges.sizes.tolist())),
        *(f'<edge source="n{member}" target="n{owner}"/>' for member, owner in ends),
        "</graph>\n</graphml>\n",
    ]
    return "\n".join(lines)


_GEXF = rb"\s*+(<[?!][^>]*+>\s*+)*+<gexf\b"
_XML = rb"\s*+<(\?xml|!--|!DOCTYPE|graphml\b|html\b)"
FORMATS = [
    Format("gexf", (".gexf",), read_xml_graph, read_two_mode_xml, opening=_GEXF, holds=_holds),
    Format("graphml", (".graphml",), read_xml_graph, read_two_mode_xml, opening=_XML, holds=_holds),
]
