"""Pajek networks: numbered vertices, then edges as pairs, as lists or as a matrix."""

import re

from shyre.files import limits
from shyre.files.input import Input, quoted
from shyre.files.listing import Collector, Listing
from shyre.files.tables.numbers import is_number

_FIELD = re.compile(r'"([^"]*)"|(\S+)')
_EDGES = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_AFTER_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(source: Input) -> Listing:
    """The network's vertices and edges. Partitions and vectors after it are left out."""
    source.check_lines()
    collector, names, matrix = Collector(source), {}, []
    size, section, first_mode = None, "", None

    def vertex(text: str, line: int) -> str:
        if not re.fullmatch("[0-9]{1,18}", text) or not 1 <= int(text) <= (size or 0):
            raise source.error(f"{quoted(text)} is not a vertex from 1 to {size}", line)
        return str(int(text))

    for line, text in enumerate(source.data.decode().split("\n"), 1):
        fields = [quoted or bare for quoted, bare in _FIELD.findall(text)]
        if not fields or fields[0].startswith(("%", "#")):
            continue
        if fields[0].startswith("*"):
            section = fields[0].lower()
            if section in _AFTER_NETWORK:
                break
            if section == "*vertices":
                if size is not None:
                    raise source.error("holds more than one network", line)
                size, first_mode = _sizes(source, fields, line)
            elif section != "*network" and (section not in _EDGES or size is None):
                raise source.error(f"{quoted(fields[0])} is unknown, or before *Vertices", line)
        elif section == "*vertices":
            names[vertex(fields[0], line)] = fields[1] if len(fields) > 1 else None
        elif section == "*matrix":
            matrix += [(field, line) for field in fields]
        elif section in _EDGES:
            collector.directed |= section.startswith("*arcs")
            listed = section.endswith("list")
            weight = fields[2] if not listed and fields[2:] and is_number(fields[2]) else None
            for other in fields[1:] if listed else fields[1:2] or [""]:
                collector.edge(vertex(fields[0], line), vertex(other, line), weight, line)
        else:
            raise source.error("is not a Pajek network: expected *Vertices", line)
    if size is None:
        raise source.error("is not a Pajek network: it has no *Vertices")
    if matrix:
        _add_matrix(collector, matrix, size, first_mode)
    for key in map(str, range(1, size + 1)):
        collector.node(key, names.get(key), 0)
    return collector.listing("1")


def _sizes(source: Input, fields: list[str], line: int) -> tuple[int, int | None]:
    """The number of vertices, and of those in the first mode if there are two."""
    sizes = [int(field) for field in fields[1:3] if re.fullmatch("[0-9]{1,18}", field)]
    if not sizes:
        raise source.error("*Vertices needs the number of vertices", line)
    limits.check_limit(source.path, "the number of nodes", sizes[0], limits.MAX_DECLARED_NODES)
    return sizes[0], sizes[1] if len(sizes) > 1 and 0 < sizes[1] < sizes[0] else None


def _add_matrix(
    collector: Collector, entries: list[tuple[str, int]], size: int, first_mode: int | None
) -> None:
    rows, shift = first_mode or size, first_mode or 0
    columns = size - shift
    if len(entries) != rows * columns:
        raise collector.source.error(f"*Matrix has {len(entries)} entries, not {rows} x {columns}")
    for index, (text, line) in enumerate(entries):
        if not is_number(text):
            raise collector.source.error(f"the entry {quoted(text)} is not a number", line)
        if float(text.replace(",", ".")):
            row, column = divmod(index, columns)
            collector.edge(str(row + 1), str(column + shift + 1), text, line)
