"""Pajek networks: numbered vertices, then edges as pairs, as lists or as a matrix."""

import re

from shyre.files import limits
from shyre.files.collector import Collector, Entry, document_format
from shyre.files.input import Input, quoted
from shyre.files.tables.numbers import is_number

_FIELD = re.compile(r'"([^"]*)"|(\S+)')
_EDGES = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OPENING = rb"(\s*+[%#].*+)*+\s*+\*(vertices|network|description)\b"
_TITLES = ("*network", "*description")
_AFTER_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def _parse(source: Input) -> Collector:
    """Return the network's vertices and edges. Partitions and vectors after it are ignored."""
    collector, names = Collector(source, default_weight="1"), {}
    matrices: list[list[Entry]] = []
    size, section, first_mode, ended, relations = None, "", None, False, set()

    def vertex(text: str, line: int) -> str:
        if not re.fullmatch("[0-9]{1,18}", text) or not 1 <= int(text) <= (size or 0):
            raise source.error(f"{quoted(text)} is not a vertex from 1 to {size}", line)
        return str(int(text))

    for line, text in source.lines():
        fields = [quoted or bare for quoted, bare in _FIELD.findall(text)]
        if not fields or fields[0].startswith(("%", "#")):
            continue
        if fields[0].startswith("*"):
            section = fields[0].lower()
            if ended and section in ("*network", *_EDGES):
                raise source.error("holds more than one network; save each by itself", line)
            if ended := ended or section in _AFTER_NETWORK:
                continue
            matrices += [[]] * (section == "*matrix")
            relations |= {field for field in fields[1:2] if field.startswith(":")}
            if section == "*vertices":
                if size is not None:
                    raise source.error("holds more than one network", line)
                size, first_mode = _sizes(source, fields, line)
            elif section not in _TITLES and (section not in _EDGES or size is None):
                raise source.error(f"{quoted(fields[0])} is unknown, or before *Vertices", line)
        elif ended or section == "*description":
            continue
        elif section == "*vertices":
            names[vertex(fields[0], line)] = fields[1] if len(fields) > 1 else None
        elif section == "*matrix":
            matrices[-1] += [(line, field) for field in fields]
        elif section in _EDGES:
            if re.fullmatch("[0-9]+:", fields[0]) and fields[1:]:
                relations.add(":" + fields.pop(0)[:-1])
            collector.directed |= section.startswith("*arcs")
            listed = section.endswith("list")
            weight = fields[2] if not listed and fields[2:] and is_number(fields[2]) else None
            data = {"weight": weight} | _spells(text)
            for other in fields[1:] if listed else fields[1:2] or [""]:
                collector.edge(vertex(fields[0], line), vertex(other, line), data, line)
        else:
            raise source.error("is not a Pajek network: expected *Vertices", line)
    if size is None:
        raise source.error("is not a Pajek network: it has no *Vertices")
    keys = list(map(str, range(1, size + 1)))
    for entries in filter(None, matrices):
        rows, columns = keys[:first_mode], keys[first_mode:]  # with one mode, both are all nodes
        if len(entries) != len(rows) * len(columns):
            shape = f"{len(rows)} x {len(columns)}"
            raise source.error(f"*Matrix has {len(entries)} entries, not {shape}")
        collector.add_matrix(entries, rows, columns)
    if (count := max(len(relations), len(matrices))) > 1:
        source.note(f"its {count} relations are merged into one graph")
    for key in keys:
        collector.node(key, names.get(key), 0)
    collector.groups = {key: {} for key in keys[first_mode or size :]}
    collector.two_modes = first_mode is not None
    if first_mode:
        source.note(
            f"its two modes are the first {first_mode:,} vertices as nodes, and the rest as groups"
        )
    return collector


def _spells(text: str) -> dict[str, list[str]]:
    """Parse the time intervals after an edge, such as ``[1-3,7,9-*]``.

    Returns:
        Lists of their ``start`` and ``end``, or an empty dict if the line has none.
    """
    found = re.search(r"\[([-\d,* ]+)\]\s*$", text)
    spans = [span.strip().split("-") for span in found[1].split(",")] if found else []
    return {"start": [s[0] for s in spans], "end": [s[-1] for s in spans]} if spans else {}


def _sizes(source: Input, fields: list[str], line: int) -> tuple[int, int | None]:
    """Parse ``*Vertices``: return the number of vertices, and that of the first mode or None."""
    sizes = [int(field) for field in fields[1:3] if re.fullmatch("[0-9]{1,18}", field)]
    if not sizes:
        raise source.error("*Vertices needs the number of vertices", line)
    limits.check_nodes(source.path, sizes[0])
    return sizes[0], sizes[1] if len(sizes) > 1 and 0 < sizes[1] < sizes[0] else None


FORMATS = [document_format("pajek", (), _parse, _OPENING)]
