"""Graphviz's DOT."""

import re
from collections import deque
from itertools import pairwise, product

from shyre.files import limits
from shyre.files.collector import Collector
from shyre.files.format import Format
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing

_TOKEN = re.compile(
    r'\s++|//.*|^#.*|/\*(?s:.*?)\*/|("(?:[^"\\]|\\(?s:.))*+"|<(?:[^<>]|<[^<>]*+>)*+>|--|->|-?[\w.]++|.)',
    re.M,
)
_OPENING = rb'(\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+(strict\s++)?(di)?graph\s*+("[^"]*+"|\w*+)\s*+\{'


def read_dot(source: Input) -> Listing:
    """Read a DOT graph.

    Nodes are named by their ids, or by their labels if the ids are only numbers, as igraph's are.
    """
    parser = _Parser(source)
    if parser.next.lower() == "strict":
        parser.take()
    kind = parser.take().lower()
    if kind not in ("graph", "digraph"):
        raise parser.error("expected graph or digraph")
    if parser.next != "{":
        parser.name()
    parser.block(0)
    if parser.next:
        raise parser.error("it holds more than one graph")
    collector, made_up = parser.collector, all(map(str.isdecimal, parser.nodes))
    for key, label in parser.nodes.items():
        collector.node(key, label if made_up else None, 0)
    collector.directed = kind == "digraph"
    return collector.listing("1")


class _Parser:
    def __init__(self, source: Input) -> None:
        self.source, self.collector, self.line = source, Collector(source), 1
        self.nodes: dict[str, str | None] = {}
        self.defaults: dict[str, str] = {}  # from `edge [weight=...]`
        self.tokens: deque[tuple[str, int]] = deque()
        line = 1
        for match in _TOKEN.finditer(source.data.decode()):
            if match[1]:
                self.tokens.append((match[1], line))
            line += match[0].count("\n")

    @property
    def next(self) -> str:
        return self.tokens[0][0] if self.tokens else ""

    def error(self, cause: str) -> Exception:
        return self.source.error(f"is not valid DOT: {cause}", self.line)

    def take(self, expected: str | None = None) -> str:
        if not self.tokens:
            raise self.error("it is cut off")
        token, self.line = self.tokens.popleft()
        if expected not in (None, token):
            raise self.error(f"expected {expected}, not {quoted(token)}")
        return token

    def skip(self, *tokens: str) -> bool:
        return self.next in tokens and bool(self.take())

    def name(self) -> str:
        token = self.take()
        if len(token) > 1 and token[0] in '"<':
            text = token[1:-1].replace("\\\n", "").replace('\\"', '"')
            while self.skip("+"):
                text += self.take()[1:-1]
            return text
        if not re.fullmatch(r"-?[\w.]+", token):
            raise self.error(f"expected a name, not {quoted(token)}")
        return token

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.skip("["):
            while not self.skip("]"):
                key = self.name()
                found[key] = self.name() if self.skip("=") else "true"
                self.skip(",", ";")
        return found

    def block(self, depth: int) -> list[str]:
        """Parse the statements within a pair of braces, and return the nodes in them."""
        limits.check_limit(self.source.path, "the nesting", depth, limits.MAX_NESTING)
        self.take("{")
        nodes: list[str] = []
        outer = self.defaults
        while not self.skip("}"):
            if self.skip(";"):
                continue
            if self.next.lower() in ("graph", "node", "edge"):
                of_edges, values = self.take().lower() == "edge", self.attributes()
                self.defaults = self.defaults | values if of_edges else self.defaults
            elif len(self.tokens) > 1 and self.tokens[1][0] == "=":
                for step in (self.name, self.take, self.name):
                    step()
            else:
                nodes += self.chain(depth)
        self.defaults = outer
        return list(dict.fromkeys(nodes))

    def chain(self, depth: int) -> list[str]:
        """Parse a node, or edges such as ``a -- b -- {c d}``, and return the nodes in it."""
        ends = [self.end(depth)]
        while self.skip("--", "->"):
            ends.append(self.end(depth))
        values = self.attributes()
        if len(ends) == len(ends[0]) == 1:
            self.nodes[ends[0][0]] = values.get("label", values.get("name", self.nodes[ends[0][0]]))
        for ones, others in pairwise(ends):
            count = len(ones) * len(others)
            limits.check_limit(self.source.path, "a statement's edges", count, limits.MAX_LINES)
            for one, other in product(ones, others):
                self.collector.edge(one, other, self.defaults | values, self.line)
        return [node for end in ends for node in end]

    def end(self, depth: int) -> list[str]:
        if self.next.lower() == "subgraph":
            self.take()
            if self.next != "{":
                self.name()
        if self.next == "{":
            return self.block(depth + 1)
        nodes: list[str] = []
        while not nodes or self.skip(","):
            nodes.append(self.name())
            self.nodes.setdefault(nodes[-1], None)
            while self.skip(":"):  # a port
                self.name()
        return nodes


FORMATS = [Format("dot", (".dot", ".gv"), read_dot, opening=_OPENING)]
