"""Cytoscape's SIF: each row has a source node, a type of interaction, and its target nodes."""

import re

from shyre.files.format import Format
from shyre.files.formats.adjacency_lists import from_first_to_rest
from shyre.files.input import Input
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options, sample_rows, split_rows
from shyre.files.tables.table import SPACE

_TYPE = re.compile(
    "pp|pd|pr|rc|cr|gl|pm|mp|(interacts|controls|in-complex|catalysis|activat|inhibit|binds).*"
)


def read_sif(source: Input) -> Listing:
    """Read a SIF graph. A row with a single node is an isolated node.

    Fields are separated by tabs if the file has any, and otherwise by spaces.
    """
    table = split_rows(source, "\t" if b"\t" in source.data else SPACE)
    table.column(0).refuse(source, table.widths == 2, "has a type of interaction but no target")
    if (types := len(set(table.column(1).distinct()) - {""})) > 1:
        source.note(f"its {types} types of interaction are merged into one graph")
    return from_first_to_rest(source, table, 2)


def _resembles(source: Input, options: Options) -> bool:
    rows = [row for row in sample_rows(source, options) if len(row) > 1]
    if not rows or any(len(row) < 3 for row in rows):
        return False
    types, nodes = {row[1] for row in rows}, {cell for row in rows for cell in (row[0], *row[2:])}
    return b"," not in source.data[:200] and not types & nodes and all(map(_TYPE.fullmatch, types))


FORMATS = [Format("sif", (".sif",), read_sif, resembles=_resembles)]
