"""UCINET's DL: a full matrix, an edge list or a node list, of one mode or of two."""

import re
from dataclasses import replace

from shyre.files import limits
from shyre.files.collector import Collector, document_format
from shyre.files.input import Input
from shyre.files.listing import Listing

_FIELD = re.compile(r'"([^"]*)"|([^\s,]+)')
_LAYOUT = re.compile(r"(fm|fullmatrix)|(el|edgelist)[12]|(nl|nodelist)[12]")
_SECTION = re.compile(
    r"(?i)\b(?:(row|col|column|level|matrix)\s+)?labels\s*(:|embedded)|\bformat\s*=|\bn[rcm]?\s*="
)
_OPENING = rb"\s*+dl[\s,]++(n[rcm]?[\s,=]++\d|format\s*+=)"
_EXPORT = "from UCINET, export it as fullmatrix, edgelist1 or nodelist1"

Row = tuple[int, list[str]]


def read_dl(source: Input) -> Listing:
    """Read a one-mode DL file as a graph. Several matrices or relations are merged."""
    if (found := _parse(source)).two_modes:
        raise source.error("has two modes, where a graph is needed; `shyre project` makes one")
    return found.listing("1")


class _Mode:
    """The nodes of one mode. As in UCINET, labels that differ only in case are one node."""

    def __init__(self, source: Input, side: str, size: int, labels: list[str], named: bool) -> None:
        limits.check_nodes(source.path, size)
        if labels and len(labels) != size:
            raise source.error(f"has {len(labels):,} labels for {size:,} nodes")
        self.mark = "column " if side == "c" else ""
        self.size, self.labels, self.named = size, labels, named
        self.numbers = {label.casefold(): str(at + 1) for at, label in enumerate(labels)}
        self.exact = {label: str(at + 1) for at, label in enumerate(labels)}

    def key(self, field: str) -> str:
        """Return the id of the node that a field of a list means. A new label adds a node."""
        if not self.named:
            return self.mark + field
        if field.casefold() not in self.numbers:
            self.labels.append(field)
            self.numbers[field.casefold()] = str(len(self.labels))
        return self.mark + (self.exact.get(field) or self.numbers[field.casefold()])

    def nodes(self) -> dict[str, str]:
        labels = self.labels or [str(at + 1) for at in range(self.size * (not self.named))]
        return {f"{self.mark}{at + 1}": label for at, label in enumerate(labels)}


def _parse(source: Input) -> Collector:
    """Return the file's nodes and edges. With two modes, the columns stand for groups."""
    source.check_lines()
    head, *body = re.split(r"(?im)\bdata\s*:", source.data.decode(), maxsplit=1)
    sizes = _sizes(head)
    spelled = next(iter(re.findall(r"(?i)\bformat\s*=?\s*(\w+)", head)), "fm")
    layout = _LAYOUT.fullmatch(spelled.lower())
    if not (body and sizes and layout) or re.search(r"(?i)diagonal\W+absent", head):
        raise source.error(
            f"is DL without `n=` and `data:`, or in a layout that is not read; {_EXPORT}"
        )
    is_matrix, is_edge_list = layout[1], layout[2]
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
    if is_matrix and "c" in embedded and rows:
        labels["c"], rows = rows[0][1], rows[1:]
    if is_matrix and "r" in embedded:
        as_above = len(sizes) == 1 and "c" in embedded
        labels["r"] = labels.get("c", []) if as_above else [fields[0] for _, fields in rows]
        rows = [(line, fields[1:]) for line, fields in rows]
    if len(sizes) == 1:
        labels.setdefault("r", labels.get("c", []))
    modes = [
        _Mode(source, side, size, labels.get(side, []), side in embedded and not is_matrix)
        for side, size in zip("rc", sizes, strict=False)
    ]
    collector, first, second = Collector(source), modes[0], modes[-1]
    if not (first.named or second.named):
        _declare(collector, modes)
    if is_matrix:
        _add_matrices(collector, rows, first, second)
    for line, (node, *rest) in () if is_matrix else rows:
        one, weight = first.key(node), "".join(rest[1:2]) if is_edge_list else None
        for other in rest[:1] if is_edge_list else rest:
            collector.edge(one, second.key(other), weight, line)
    if first.named or second.named:  # only now are all their labels known
        _declare(collector, modes)
    if len(modes) > 1:
        collector.groups, collector.two_modes = {key: {} for key in second.nodes()}, True
        source.note("its rows are nodes, and its columns are groups")
    return collector


def _declare(collector: Collector, modes: list[_Mode]) -> None:
    for mode in modes:
        for key, label in mode.nodes().items():
            collector.node(key, label, 0)


def _sizes(head: str) -> list[int]:
    """Return the numbers of nodes that the header declares: ``[n]``, ``[nr, nc]``, or ``[]``."""
    found = dict(re.findall(r"\b(n[rc]?)[\s,=]+(\d{1,9})\b", head.lower())[::-1])
    keys = ("nr", "nc") if {"nr", "nc"} <= found.keys() else ("n",)
    return [int(found[key]) for key in keys if key in found]


def _add_matrices(collector: Collector, rows: list[Row], first: _Mode, second: _Mode) -> None:
    entries = [(line, field) for line, fields in rows for field in fields]
    source, size = collector.source, first.size * second.size
    if not size or not entries or len(entries) % size:
        raise source.error(f"has {len(entries):,} entries, not {first.size} x {second.size}")
    if len(entries) > size:
        source.note(f"its {len(entries) // size} matrices are merged into one graph")
    collector.add_matrix(entries, list(first.nodes()), list(second.nodes()))


def _fields(text: str) -> list[str]:
    return [within or bare for within, bare in _FIELD.findall(text)]


FORMATS = [replace(document_format("dl", (".dl",), _parse, _OPENING), graph=read_dl)]
