"""UCINET's DL: a full matrix, an edge list or a node list, of one mode or of two."""

import re

from shyre.files import limits
from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.input import Input, quoted
from shyre.files.listing import Collector, Listing
from shyre.files.tables.numbers import is_number
from shyre.hypergraphs import Hypergraph

_FIELD = re.compile(r'"([^"]*)"|([^\s,]+)')
_LAYOUT = re.compile(r"(fm|fullmatrix)|(el|edgelist)[12]|(nl|nodelist)[12]")
_SECTION = re.compile(
    r"(?i)\b(?:(row|col|column|level|matrix)\s+)?labels\s*(:|embedded)|\bformat\s*=|\bn[rcm]?\s*="
)
_EXPORT = "from UCINET, export it as fullmatrix, edgelist1 or nodelist1"

Row = tuple[int, list[str]]


def read_dl(source: Input) -> Listing:
    """Several matrices or relations are merged."""
    if _holds(source) == HYPERGRAPH:
        raise source.error("has two modes, where a graph is needed; `shyre project` makes one")
    return _parse(source)[0].listing("1")


def read_two_mode_dl(source: Input) -> Hypergraph:
    """The rows are the nodes, and the columns the groups."""
    if _holds(source) == GRAPH:
        raise source.error("holds a graph (dl), where a hypergraph is needed")
    collector, groups = _parse(source)
    source.note("the rows are read as nodes, and the columns as groups")
    return collector.two_mode(groups)[0]


class _Mode:
    """The nodes of one mode. As in UCINET, labels that differ only in case are one node."""

    def __init__(self, source: Input, mark: str, size: int, labels: list[str], named: bool) -> None:
        limits.check_limit(source.path, "the number of nodes", size, limits.MAX_DECLARED_NODES)
        if labels and len(labels) != size:
            raise source.error(f"has {len(labels):,} labels for {size:,} nodes")
        self.source, self.mark, self.size, self.labels, self.named = (
            source,
            mark,
            size,
            labels,
            named,
        )
        self.numbers = {label.casefold(): str(at + 1) for at, label in enumerate(labels)}
        self.exact = {label: str(at + 1) for at, label in enumerate(labels)}

    def key(self, field: str) -> str:
        """The id of the node that a field of a list means."""
        if self.named and field.casefold() not in self.numbers:
            self.labels.append(field)
            self.numbers[field.casefold()] = str(len(self.labels))
        return self.mark + (
            self.exact.get(field) or self.numbers[field.casefold()] if self.named else field
        )

    def nodes(self) -> dict[str, str]:
        labels = self.labels or [str(at + 1) for at in range(self.size * (not self.named))]
        return {f"{self.mark}{at + 1}": label for at, label in enumerate(labels)}


def _parse(source: Input) -> tuple[Collector, list[str]]:
    """The network, and the ids of its second mode."""
    source.check_lines()
    head, *body = re.split(r"(?im)\bdata\s*:", source.data.decode(), maxsplit=1)
    sizes = _sizes(head)
    spelled = next(iter(re.findall(r"(?i)\bformat\s*=?\s*(\w+)", head)), "fm")
    layout = _LAYOUT.fullmatch(spelled.lower())
    if not (body and sizes and layout) or re.search(r"(?i)diagonal\W+absent", head):
        raise source.error(
            f"is DL without `n=` and `data:`, or in a layout that is not read; {_EXPORT}"
        )
    lines = enumerate(body[0].split("\n"), head.count("\n") + 1)
    rows = [(line, fields) for line, text in lines if (fields := _fields(text)) not in ([], ["!"])]
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    parts = _SECTION.split(head)
    for side, how, text in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        for each in ("r", "c") if side is None else (side[0].lower(),):
            if how == ":":
                labels[each] = _fields(text)
            elif how:
                embedded.add(each)
    if layout[1] and "c" in embedded and rows:
        labels["c"], rows = rows[0][1], rows[1:]
    if layout[1] and "r" in embedded:
        labels["r"] = (
            labels.get("c", []) if len(sizes) == 1 and "c" in embedded else [f[0] for _, f in rows]
        )
        rows = [(line, fields[1:]) for line, fields in rows]
    if len(sizes) == 1:
        labels.setdefault("r", labels.get("c", []))
    modes = [
        _Mode(
            source,
            "column " * (side == "c"),
            size,
            labels.get(side, []),
            side in embedded and not layout[1],
        )
        for side, size in zip("rc", sizes, strict=False)
    ]
    collector, first, second = Collector(source), modes[0], modes[-1]
    if not (first.named or second.named):
        _declare(collector, modes)
    if layout[1]:
        _add_matrices(collector, rows, first, second)
    for line, (node, *rest) in () if layout[1] else rows:
        one, weight = first.key(node), "".join(rest[1:2]) if layout[2] else None
        for other in rest[:1] if layout[2] else rest:
            collector.edge(one, second.key(other), weight, line)
    if first.named or second.named:  # only now are all their labels known
        _declare(collector, modes)
    return collector, list(second.nodes())


def _declare(collector: Collector, modes: list[_Mode]) -> None:
    for mode in modes:
        for key, label in mode.nodes().items():
            collector.node(key, label, 0)


def _sizes(head: str) -> list[int]:
    """``n``, or ``nr`` and ``nc``."""
    found = dict(re.findall(r"\b(n[rc]?)[\s,=]+(\d{1,9})\b", head.lower())[::-1])
    return [
        int(found[n])
        for n in (("nr", "nc") if {"nr", "nc"} <= found.keys() else {"n"} & found.keys())
    ]


def _add_matrices(collector: Collector, rows: list[Row], first: _Mode, second: _Mode) -> None:
    entries, size = (
        [(line, field) for line, fields in rows for field in fields],
        first.size * second.size,
    )
    if not size or not entries or len(entries) % size:
        raise collector.source.error(
            f"has {len(entries):,} entries, not {first.size} x {second.size}"
        )
    if len(entries) > size:
        collector.source.note(f"its {len(entries) // size} matrices are merged into one graph")
    collector.matrix = True
    for index, (line, text) in enumerate(entries):
        if not is_number(text):
            raise collector.source.error(f"the entry {quoted(text)} is not a number", line)
        if float(text):
            row, column = divmod(index % size, second.size)
            collector.edge(first.key(str(row + 1)), second.key(str(column + 1)), text, line)


def _fields(text: str) -> list[str]:
    return [within or bare for within, bare in _FIELD.findall(text)]


def _holds(source: Input) -> str:
    return HYPERGRAPH if len(_sizes(source.data[:1000].decode(errors="ignore"))) == 2 else GRAPH


FORMATS = [
    Format(
        "dl",
        (".dl",),
        read_dl,
        read_two_mode_dl,
        opening=rb"\s*+dl[\s,]++(n[rcm]?[\s,=]++\d|format\s*+=)",
        holds=_holds,
    )
]
