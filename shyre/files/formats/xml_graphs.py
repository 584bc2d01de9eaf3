"""GraphML and GEXF, read as a stream so that limits hold before memory is spent."""

import re
from xml.parsers import expat

from shyre.files import limits
from shyre.files.input import Input, quoted
from shyre.files.listing import Collector, Listing
from shyre.files.tables.names import weight_column

# In GraphML the id is the label, unless a program such as igraph made the ids up.
_MADE_UP = re.compile(r"n\d+").fullmatch


def read_xml_graph(source: Input) -> Listing:
    """The nodes and edges of a GraphML or GEXF file. Nested graphs are flattened."""
    reader = _Reader(source)
    try:
        reader.parser.Parse(source.data.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"is not valid XML: {expat.ErrorString(error.code)}"
        raise source.error(cause, reader.line) from None
    if not reader.graphs:
        raise source.error("has no <graph>")
    return reader.collector.listing(reader.default_weight)


class _Reader:
    def __init__(self, source: Input) -> None:
        self.source, self.collector = source, Collector(source)
        self.skipped = source.line_at(len(source.data) - len(source.data.lstrip())) - 1
        self.open: list[tuple[str, dict[str, str], int]] = []
        self.text: list[str] = []
        self.graphs, self.default_weight = 0, ""
        # The keys under which nodes keep their names, and edges their weights, with their titles.
        self.name_keys: set[str] = set()
        self.edge_keys: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.weight_key: str | None = None
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.parser.AttlistDeclHandler = self.refuse_declaration

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped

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
        self.open.append((tag, attributes, self.line))
        self.text.clear()
        limits.check_limit(self.source.path, "the nesting", len(self.open), limits.MAX_NESTING)

    def declare(self, key: str, title: str, scope: dict[str, str]) -> None:
        if scope.get("for") != "edge" and title.lower() in ("name", "label"):
            self.name_keys.add(key)
        if scope.get("for") != "node" and weight_column([title]) is not None:
            self.edge_keys[key] = title

    def end(self, _name: str) -> None:
        tag, attributes, line = self.open.pop()
        parent, around, _ = self.open[-1] if self.open else ("", {}, 0)
        text = "".join(self.text)
        self.text.clear()
        if tag == "node" and parent in ("graph", "nodes"):
            self.collector.node(attributes.get("id"), attributes.get("label"), line)
        elif tag == "edge" and parent in ("graph", "edges"):
            ends = attributes.get("source"), attributes.get("target")
            self.collector.edge(*ends, self.weight_of(self.defaults | attributes), line)
        elif tag == "default" and around.get("id") in self.edge_keys:
            self.keep_weight(self.defaults, around.get("id"), text)
        elif tag == "attvalue" and len(self.open) > 1:
            self.keep_weight(self.open[-2][1], attributes.get("for"), attributes.get("value", ""))
        elif tag == "data" and parent == "edge":
            self.keep_weight(around, attributes.get("key"), text)
        elif attributes.get("key") in self.name_keys and _MADE_UP(around.get("id", "")):
            around["label"] = text

    def keep_weight(self, edge: dict[str, str], key: str | None, text: str) -> None:
        if key in self.edge_keys:
            edge[self.edge_keys[key]] = text

    def weight_of(self, edge: dict[str, str]) -> str | None:
        """The first edge with a weight settles which attribute that is."""
        if self.weight_key is None and (self.edge_keys or "weight" in edge):
            column = weight_column(list(edge))
            self.weight_key = None if column is None else list(edge)[column]
        return edge.get(self.weight_key or "weight")
