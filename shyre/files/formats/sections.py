"""A list of nodes and then a list of edges: GUESS's GDF, and yEd's Trivial Graph Format."""

import re

from shyre.files.collector import Collector, are_made_up
from shyre.files.format import Format
from shyre.files.input import Input
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import unquote

Records = list[tuple[int, dict[str, str]]]
_FIELD = re.compile(r"""(?> *"(?:[^"]|"")*" *| *'(?:[^']|'')*' *(?=,|$)|(?! *")[^,]*)""")


def read_gdf(source: Input) -> Listing:
    """Read a GDF graph. Nodes go by their name, or by their label if the names are only numbers."""
    sections: dict[str, Records] = {"nodedef": [], "edgedef": []}
    records: Records = []
    header: list[str] = []
    for line, text in source.filled_lines():
        if start := re.match(r"(?i)(nodedef|edgedef)>", text):
            records = sections[start[1].lower()]
            header = [(part.split() or [""])[0].lower() for part in text[start.end() :].split(",")]
            continue
        if not re.fullmatch(f"{_FIELD.pattern}(?:,{_FIELD.pattern})*", text):
            raise source.error("is not valid GDF: a quote is not closed", line)
        cells = [unquote(cell) for cell in re.findall(f"(?:^|,)({_FIELD.pattern})", text)]
        cells = [
            cell[1:-1].replace("''", "'") if re.fullmatch("'.*'", cell) else cell for cell in cells
        ]
        if len(cells) > len(header):
            raise source.error(f"has more than the {len(header)} fields that it defines", line)
        records.append((line, dict(zip(header, map(str.strip, cells), strict=False))))
    collector, nodes = Collector(source), sections["nodedef"]
    keys = [next(iter(node.values())) for _, node in nodes]
    made_up = are_made_up(keys)
    for key, (line, node) in zip(keys, nodes, strict=True):
        collector.node(key, node.get("label") if made_up else None, line)
    for line, edge in sections["edgedef"]:
        one, other, *_ = *edge.values(), ""
        collector.edge(one, other, dict(list(edge.items())[2:]), line)
        collector.directed |= edge.get("directed", "").lower() == "true"
    return collector.listing()


def read_tgf(source: Input) -> Listing:
    """Read a TGF graph. An edge's label is its weight, if it is a number."""
    collector, edges = Collector(source), False
    for line, text in source.filled_lines():
        first, second, rest = [*text.split(None, 1 + edges), "", ""][:3]
        if text == "#":
            edges = True
        elif edges:
            collector.edge(first, second, rest if is_number(rest) else None, line)
        else:
            collector.node(first, second, line)
    if not edges:
        raise source.error("is not TGF: it has no line with # between its nodes and its edges")
    return collector.listing()


def _resembles_tgf(source: Input, _options: Options) -> bool:
    """Return whether distinct ids come before a lone ``#``, and two of them after it."""
    nodes, _, edges = source.data.partition(b"\n#\n") if b"#" in source.data else (b"",) * 3
    ids = [line.split()[0] for line in nodes.split(b"\n") if line.strip()]
    ends = edges[:1000].partition(b"\n")[0].split()[:2]
    return len(ends) == 2 and len(set(ids)) == len(ids) and set(ends) <= set(ids)


FORMATS = [
    Format("gdf", (".gdf",), read_gdf, opening=rb"\s*+nodedef>"),
    Format("tgf", (".tgf",), read_tgf, resembles=_resembles_tgf),
]
