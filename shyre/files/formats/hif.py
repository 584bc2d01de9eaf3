"""The Hypergraph Interchange Format: JSON with one record for each membership."""

import json
from collections.abc import Iterable
from typing import Any

import numpy as np

from shyre.files.format import Format
from shyre.files.group_values import column_of, with_values
from shyre.files.input import Input, counted, quoted
from shyre.files.json_text import parse_json
from shyre.files.member_roles import wants_roles
from shyre.files.tables.layout import Options
from shyre.files.tables.table import Column
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.directed import POSITION, ROLE, in_layers
from shyre.hypergraphs.ends import HEAD, LINE, TAIL
from shyre.hypergraphs.times import FIRST, LAST

_OPENING = rb'\s*+\{(?s:.*?)"incidences"\s*+:'
_Rule = tuple[str, tuple[type, ...] | list[str]]
_ID: _Rule = ("a string or an integer", (str, int))
_OBJECT: _Rule = ("an object", (dict,))
_ARRAY: _Rule = ("an array", (list,))
_COMMON: dict[str, _Rule] = {"weight": ("a number", (int, float)), "attrs": _OBJECT}
_TOP: dict[str, _Rule] = {
    "network-type": ("undirected, directed or asc", ["undirected", "directed", "asc"]),
    "metadata": _OBJECT,
    "incidences": _ARRAY,
    "nodes": _ARRAY,
    "edges": _ARRAY,
}
_DIRECTED = {
    ROLE: ', "direction": "{}"',
    POSITION: ', "direction": "{1}", "attrs": {{"position": {0}}}',
}
_DIRECTION: _Rule = ("head or tail", ["head", "tail"])
_RECORDS: dict[str, tuple[list[str], dict[str, _Rule]]] = {
    "incidences": (["edge", "node"], {"edge": _ID, "node": _ID, "direction": _DIRECTION} | _COMMON),
    "nodes": (["node"], {"node": _ID} | _COMMON),
    "edges": (["edge"], {"edge": _ID} | _COMMON),
}


def read_hif(source: Input, options: Options | None = None) -> Hypergraph:
    """Read a HIF file. Hyperedges come in the order of ``edges``, then of ``incidences``."""
    return from_hif(source, parse_json(source), (options or Options()).projection)


def from_hif(source: Input, document: Any, projection: str | None = None) -> Hypergraph:
    """Check a parsed HIF document, and return its hypergraph."""
    _check(source, document, "the top level", ["incidences"], _TOP)
    for key, (required, rules) in _RECORDS.items():
        for index, record in enumerate(document.get(key, ())):
            _check(source, record, f"{key}[{index}]", required, rules)
    nodes: dict[str | int, int] = {}
    for record in document.get("nodes", ()):
        nodes.setdefault(record["node"], len(nodes))
    attributes = {record["edge"]: record.get("attrs", {}) for record in document.get("edges", ())}
    groups: dict[str | int, list[int]] = {edge: [] for edge in attributes}
    for record in document["incidences"]:
        groups.setdefault(record["edge"], []).append(nodes.setdefault(record["node"], len(nodes)))
    edges = [edge for edge, members in groups.items() if members]
    if empty := len(groups) - len(edges):
        source.note(f"dropped {counted(empty, 'hyperedge')} with no nodes")

    def column(name: str) -> Column | None:
        values = [attributes.get(edge, {}).get(name) for edge in edges]
        kinds = (int, float, str) if name in ("time", FIRST, LAST) else (int, float)
        return column_of([str(value) if type(value) in kinds else None for value in values])

    hypergraph = Hypergraph(Sets.of(groups[edge] for edge in edges), _labels(source, nodes))
    if document.get("network-type") == "directed" and wants_roles(source, projection):
        rows = {edge: row for row, edge in enumerate(edges)}
        listed = enumerate(document["incidences"])
        found = [(rows[r["edge"]], nodes[r["node"]], _place(source, i, r)) for i, r in listed]
        owners, members, places = np.array(found, np.int64).reshape(-1, 3).T
        lines = projection == LINE or places.max(initial=0) > 1
        hypergraph = in_layers(owners, members, places, hypergraph.labels, lines)
    return with_values(source, hypergraph, column)


def _place(source: Input, index: int, incidence: dict[str, Any]) -> int:
    """Return a member's ``position`` attribute if it has one, or else 0 (tail) or 1 (head)."""
    if type(position := incidence.get("attrs", {}).get(POSITION)) is int and abs(position) < 2**31:
        return position
    if "direction" not in incidence:
        raise source.error(f"is directed, but incidences[{index}] has no 'direction'")
    return incidence["direction"] == HEAD


def hif_text(
    hyperedges: Sets,
    labels: list[str],
    values: dict[str, list[float]],
    places: dict[str, np.ndarray] | None = None,
) -> str:
    """Return a HIF document as text, with one record a line.

    ``values`` become the hyperedges' attributes. For directed groups, ``places`` has the ``role``
    or the ``position`` of each membership.
    """
    spelled = [json.dumps(label, ensure_ascii=False) for label in labels]

    def edge(index: int) -> str:
        attributes = {name: column[index] for name, column in values.items()}
        # XGI drops the weight and keeps the attributes; other readers look for the weight.
        weight = {"weight": attributes["probability"]} if "probability" in values else {}
        return json.dumps({"edge": index, **weight, "attrs": attributes})

    own = [""] * len(hyperedges.members)
    for name, column in (places or {}).items():
        own = [_DIRECTED[name].format(place, TAIL if place == 1 else HEAD) for place in column]
    memberships = zip(hyperedges.owners.tolist(), hyperedges.members.tolist(), own, strict=True)
    records = {
        "nodes": (f'{{"node": {label}}}' for label in spelled),
        "edges": map(edge, range(len(hyperedges))),
        "incidences": (
            f'{{"edge": {i}, "node": {spelled[v]}{more}}}' for i, v, more in memberships
        ),
    }
    arrays = (f'"{key}": [\n' + ",\n".join(lines) + "\n]" for key, lines in records.items())
    kind = "directed" if places else "undirected"
    return f'{{\n"network-type": "{kind}",\n' + ",\n".join(arrays) + "\n}\n"


def _check(
    source: Input, record: Any, place: str, required: list[str], rules: dict[str, _Rule]
) -> None:
    if not isinstance(record, dict):
        raise source.error(f"is not valid HIF: {place} must be an object")
    for key in required:
        if key not in record:
            raise source.error(f"is not valid HIF: {place} has no {key!r}")
    for key, value in record.items():
        if key not in rules:
            raise source.error(f"is not valid HIF: {place} has the unknown field {quoted(key)}")
        words, allowed = rule = rules[key]
        if rule is _ID and type(value) is float and value.is_integer():
            record[key] = int(value)  # to JSON Schema, 2.0 is an integer
        elif (value if isinstance(allowed, list) else type(value)) not in allowed:
            cause = f"{key!r} in {place} must be {words}, not {quoted(value)}"
            raise source.error(f"is not valid HIF: {cause}")


def _labels(source: Input, nodes: Iterable[str | int]) -> list[str]:
    """Return the node ids as text. If both 7 and "7" are ids, the string keeps its quotes."""
    nodes = list(nodes)
    labels = list(map(str, nodes))
    taken, numerals = set(labels), {str(node) for node in nodes if isinstance(node, int)}
    clashes = [i for i, node in enumerate(nodes) if node in numerals]
    for i in clashes:
        while labels[i] in taken:
            labels[i] = f'"{labels[i]}"'
        taken.add(labels[i])
    if clashes:
        number, label = nodes[clashes[0]], labels[clashes[0]]
        source.note(f"the number {number} and the string {label} are two nodes, labelled so")
    return labels


FORMATS = [Format("hif", (".hif",), hypergraph=read_hif, opening=_OPENING, takes=("projection",))]
