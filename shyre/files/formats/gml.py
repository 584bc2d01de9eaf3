"""GML: nested lists of keys and values."""

import html
import re
import sys

from shyre.files import limits
from shyre.files.collector import SECOND_MODE, Collector, document_format
from shyre.files.input import Input, quoted

_TOKEN = re.compile(r'"[^"]*+"?|[\[\]\n]|#.*|[^\s\[\]"]+')
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#?\w{1,32});")
_OPENING = rb"(\s*+(#|Creator\b|Version\b).*+)*+\s*+graph\s*+\["


def _parse(source: Input) -> Collector:
    """Return the nodes and edges of a GML file.

    Nodes whose ``bipartite`` (NetworkX) or ``type`` (igraph) is 1 are marked as groups.
    """
    collector, graphs = Collector(source), 0
    keys: list[str] = []
    records: list[tuple[dict[str, str], int]] = [({}, 1)]
    key, line = None, 1
    for match in _TOKEN.finditer(source.data.decode()):
        token = match[0]
        if token == "\n" or token[0] == "#":
            line += token == "\n"
        elif key is None and token == "]" and keys:
            record, start = records.pop()
            if keys == ["graph", "node"]:
                collector.node(record.get("id"), record.get("label", record.get("name")), start)
                if record.get("bipartite", record.get("type")) in SECOND_MODE:
                    collector.groups[record["id"]] = {}
                    collector.two_modes |= "bipartite" in record
            elif keys == ["graph", "edge"]:
                collector.edge(
                    record.pop("source", None), record.pop("target", None), record, start
                )
            elif keys == ["graph"]:
                collector.directed = record.get("directed") == "1"
                graphs += 1
            keys.pop()
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                raise source.error(f"is not valid GML: expected a key, not {quoted(token)}", line)
            key = token.lower()
        elif token == "[":
            if key == "graph" and not keys and graphs:
                raise source.error("holds more than one graph", line)
            keys.append(key)
            records.append(({}, line))
            limits.check_limit(source.path, "the nesting", len(keys), limits.MAX_NESTING)
            key = None
        elif token == "]":
            raise source.error(f"is not valid GML: {quoted(key)} has no value", line)
        else:
            if key in ("id", "source", "target") and key in records[-1][0]:
                raise source.error(f"is not valid GML: {key!r} is given twice", line)
            records[-1][0][key] = _REFERENCE.sub(_character, token.strip('"'))
            key, line = None, line + token.count("\n")
    if keys or key:
        raise source.error("is cut off: a list or a string is not closed", records[-1][1])
    if not graphs:
        raise source.error("is not valid GML: it has no graph [ ... ]")
    return collector


def _character(reference: re.Match[str]) -> str:
    code = int(reference[1] or 0)
    plain = 0 < code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF
    return chr(code) if plain else html.unescape(reference[0])


FORMATS = [document_format("gml", (".gml",), _parse, _OPENING)]
