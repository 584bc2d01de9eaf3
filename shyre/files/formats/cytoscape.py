"""Cytoscape's table of edges, whose names hold both ends: ``A (pp) B``."""

import re

from shyre.files.collector import Collector
from shyre.files.format import Format, tentative
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing
from shyre.files.tables import names
from shyre.files.tables.layout import Options, rows_below_title, sample_rows, without_title

_NAME = re.compile(r"(.+?) \([^()]*\) (.+)", re.S)


def read_edge_table(source: Input, options: Options) -> Listing:
    """Read Cytoscape's table of edges, taking both ends from a name such as ``A (pp) B``.

    The name is cut at the row's ``interaction``, or else at its first words in brackets.
    """
    table, collector = rows_below_title(source, options), Collector(source)
    header = [name.strip().lower() for name in table.first_row()]
    if (named := _name_column(header)) is None:
        raise source.error(
            "has no column `name` or `shared name`, so it is no table of Cytoscape's"
        )
    typed = header.index("interaction") if "interaction" in header else None
    wanted = (named, typed, names.weight_column(header))
    columns = ([""] * len(table) if at is None else table.column(at).tolist() for at in wanted)
    for line, name, kind, weight in list(zip(table.lines.tolist(), *columns, strict=True))[1:]:
        ends = name.split(f" ({kind}) ")
        if len(ends) != 2 and not (found := _NAME.fullmatch(name)):
            raise source.error(f"the name {quoted(name)} is not like `A (type) B`", line)
        one, other = ends if len(ends) == 2 else found.groups()  # type: ignore[union-attr]
        collector.edge(one, other, weight, line)
    return collector.listing()


def _name_column(header: list[str]) -> int | None:
    return next((header.index(name) for name in ("shared name", "name") if name in header), None)


@tentative
def _resembles(source: Input, options: Options) -> bool:
    if b") " not in source.data[: 1 << 16]:
        return False
    header, *rows = sample_rows(*without_title(source, options)) or [[]]
    at = _name_column([name.strip().lower() for name in header])
    if at is None or not rows or names.end_columns(header):
        return False
    return 2 * sum(bool(row[at:] and _NAME.fullmatch(row[at])) for row in rows) > len(rows)


FORMATS = [Format("cytoscape", graph=read_edge_table, resembles=_resembles, takes=("separator",))]
