"""HGF, of SimpleHypergraphs.jl: a line of counts, then a hyperedge a line as ``node=weight``."""

import re

from shyre.files import limits
from shyre.files.format import Format
from shyre.files.input import Input, counted, quoted
from shyre.hypergraphs import Hypergraph

_COUNTS = re.compile(rb'\s*+(?:"""(?s:.*?)"""\s*+)?(\d{1,18})[ \t]++(\d{1,18})[ \t]*+(?:\n|\Z)')
_MEMBER = re.compile(rb"(\d{1,18})=[^\s=]++")
_OPENING = rb"\s*+\d++[ \t]++\d++[ \t]*+\n\s*+\d++="


def read_hgf(source: Input) -> Hypergraph:
    """Read an HGF hypergraph. Nodes are labelled from 1, as the file numbers them.

    A blank line is an empty hyperedge: it counts towards the declared number, and is left out.
    """
    source.check_lines()
    if not (counts := _COUNTS.match(source.data)):
        raise source.error("does not start with the numbers of nodes and of hyperedges", 1)
    nodes, declared = map(int, counts.groups())
    limits.check_nodes(source.path, nodes)
    body = source.data[counts.end() :]
    groups = []
    for number, line in enumerate(body.splitlines(), source.line_at(counts.end())):
        if words := line.split():
            groups.append([_node(source, word, nodes, number) for word in words])
    if not len(groups) <= declared <= len(body.splitlines()):
        found = counted(len(groups), "hyperedge")
        raise source.error(f"has {found}, but its first line says {declared:,}")
    return Hypergraph.of(groups, map(str, range(1, nodes + 1)))


def _node(source: Input, word: bytes, nodes: int, line: int) -> str:
    member = _MEMBER.fullmatch(word)
    if not (member and 1 <= int(member[1]) <= nodes):
        cause = f"{quoted(word.decode())} is not node=weight, with a node from 1 to {nodes:,}"
        raise source.error(cause, line)
    return str(int(member[1]))


FORMATS = [Format("hgf", (".hgf",), hypergraph=read_hgf, opening=_OPENING)]
