"""LGL, as igraph writes it: ``# node``, then a line for each neighbour, perhaps with a weight."""

import re

from shyre.files.collector import Collector
from shyre.files.format import Format
from shyre.files.input import Input
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options

_BLOCKS = re.compile(rb"(?:# \S++\n(?:[^\s#]++(?: [-+.\deE]++)?+(?:\n|\Z))*+)++")


def read_lgl(source: Input) -> Listing:
    """Read a graph. A node with no lines under it, and no mention elsewhere, is isolated."""
    collector, node = Collector(source), None
    for line, text in source.lines():
        fields = text.replace("#", "# ", text.startswith("#")).split()
        if len(fields) == 2 and fields[0] == "#":
            collector.mention(node := fields[1])
        elif len(fields) > 2 or (fields and (node is None or fields[0] == "#")):
            raise source.error("is not LGL: expected `# node`, or a neighbour and its weight", line)
        elif fields:
            collector.edge(node, fields[0], "".join(fields[1:]), line)
    return collector.listing()


def _resembles(source: Input, _options: Options) -> bool:
    data = source.data
    return bool(_BLOCKS.fullmatch(data)) and len(re.findall(rb"(?m)^[^#].*\n#", data[:100_000])) > 1


FORMATS = [Format("lgl", (".lgl",), read_lgl, resembles=_resembles)]
