"""Collections as Python prints them, perhaps with counts: ``('a', 'b'), 3`` or ``['a', 'b']``.

They may be one a line, in quoted cells of a CSV file, or all in one printed list or ``Counter``.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from shyre.files.collector import Collector
from shyre.files.format import GRAPH, HYPERGRAPH, Format, tentative
from shyre.files.group_values import column_of, with_columns
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options
from shyre.files.tables.lists import ITEM, items_of
from shyre.files.tables.numbers import is_number
from shyre.hypergraphs import Hypergraph

_COLLECTION = re.compile(
    rf"[(\[{{](?P<items>(?:\s*+(?:{ITEM.pattern})\s*+,?)*+)\s*+[)\]}}]"
    r"(?:\)?[ \t]*+[,:;]?[ \t]*+(?P<number>[-+.\d][-+.\deE]*+))?"
)
_FILLING = re.compile(r"(?:[\s,;()\[\]{}]|frozenset|Counter|set|#.*)*+")
_WRAPPED = re.compile(
    rf"np\.\w+\(({ITEM.pattern})\)|\{{'weight': ([^,{{}}]*+)\}}|(?<=, )\{{\}}(?=\))"
)
_IN_CELLS = re.compile(r'(?m)^ *"((?:[^"\n]|"")*+)"( *[,;\t] *"[^"\n]*")?')
_HEADER = re.compile(r"[\w\"][\w\" ,;\t]*+\n")


def read_printed_graph(source: Input) -> Listing:
    """Read printed pairs as edges. A weight may follow a pair, or be its third item."""
    collector = Collector(source)
    for line, items, number in _collections(source):
        if len(items) == 3 and not number and is_number(items[2]):
            number = items.pop()
        if len(items) != 2:
            advice = "if these are groups, `shyre project` makes a graph"
            raise source.error(f"{quoted(items)} is no pair; {advice}", line)
        collector.edge(items[0], items[1], number, line)
    return collector.listing()


def read_printed_groups(source: Input) -> Hypergraph:
    """Read each printed collection as a hyperedge. A number after it is its count."""
    rows = [row for row in _collections(source) if row[1]]
    if blank := next((line for line, items, _ in rows if not all(items)), None):
        raise source.error("a label is empty", blank)
    counts = column_of([number for _, _, number in rows])
    if counts is None and (line := next((line for line, _, number in rows if number), None)):
        raise source.error("has a number after this group, but not after every group", line)
    return with_columns(source, Hypergraph.of(items for _, items, _ in rows), None, counts, None)


def _collections(source: Input) -> Iterator[tuple[int, list[str], str | None]]:
    """Yield each innermost collection's line, its items, and the number after it or None.

    Anything but punctuation between the collections is an error.
    """
    source.check_lines()
    text = source.data.decode()
    text = _IN_CELLS.sub(
        lambda row: row[1].replace('""', '"') + (row[2] or "").replace('"', ""), text
    )
    text = _WRAPPED.sub(r"\1\2", _WRAPPED.sub(r"\1\2", text))
    start = header.end() if (header := _HEADER.match(text)) else 0
    line = 1 + bool(header)
    while True:
        found = _COLLECTION.search(text, start)
        stop = found.start() if found else len(text)
        filling = _FILLING.match(text, start, stop)
        if filling and filling.end() < stop:
            place = line + text.count("\n", start, filling.end())
            stray = quoted(text[filling.end() :][:30])
            raise source.error(f"{stray} is no printed collection", place)
        if not found:
            return
        line += text.count("\n", start, stop)
        yield line, items_of(found["items"]), found["number"]
        line, start = line + found[0].count("\n"), found.end()


@tentative
def _resembles(source: Input, _options: Options) -> bool:
    """Return whether the file starts with printed collections, with only punctuation between."""
    if not re.match(rb'(?:[^\n(\[{]*+\n)?\s*+"? *(?:Counter|frozenset)?[(\[{]', source.data):
        return False
    start = replace(source, data=source.data[: 1 << 16].decode(errors="ignore").encode())
    return any([len(items) > 1 for _, items, _ in islice(_collections(start), 3)])


def _holds(source: Input) -> str:
    rows = list(_collections(source))
    weighted = all(len(i) == 3 and is_number(i[2]) and not is_number(i[0]) for _, i, _ in rows)
    return GRAPH if weighted or all(len(items) == 2 for _, items, _ in rows) else HYPERGRAPH


FORMATS = [
    Format(
        "printed", (), read_printed_graph, read_printed_groups, resembles=_resembles, holds=_holds
    )
]
