"""A table of node attributes: a node, then columns of numbers or categories."""

import re
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np

from shyre.files.input import Input, quoted
from shyre.files.node_counts import below_header, distinct_nodes
from shyre.files.tables import names, numbers
from shyre.files.tables.dates import MISSING
from shyre.files.tables.sheet import rows_with_header
from shyre.files.tables.table import Column

_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_PLAINLY_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(([, ']\d{3})+\.\d+|([, ']\d{3}){2,})")


def read_attribute_table(
    source: Input, wanted: Sequence[str]
) -> tuple[list[str], dict[str, np.ndarray]]:
    """Read a table of node attributes.

    The first row is a header, unless its first cell is one of the ``wanted`` nodes. The nodes are
    in the first column, unless one with a name such as ``id`` holds more of the ``wanted``.

    Returns:
        The label of each row's node, and by name each attribute's values, as floats or as text.
    """
    table, nodes = rows_with_header(source), set(wanted)
    columns = [column for column in map(table.column, range(table.width())) if column.cells.any()]
    if len(columns) < 2:
        raise source.error("needs rows of a node and one or more attributes")
    first = [table.texts[column.cells[0]] for column in columns]
    header = [str(index) for index in range(-1, len(columns) - 1)]
    if first[0] not in nodes or (columns[0].cells[1:] == columns[0].cells[0]).any():
        header, columns = first, below_header(source, table, columns)
    if len(set(header)) < len(header):
        raise source.error("has two columns of one name", int(table.lines[0]))
    keys = [0, *(index for index, name in enumerate(header) if names.is_key(name))]
    key = max(keys, key=lambda index: len(nodes.intersection(columns[index].distinct())))
    labels = distinct_nodes(source, columns.pop(key))
    named = zip([*header[:key], *header[key + 1 :]], columns, strict=True)
    values = {name: _values(source, name, column) for name, column in named if name}
    return labels, values


def _values(source: Input, name: str, column: Column) -> np.ndarray:
    cells, texts = column.numbered()
    present = np.array([text.lower() not in MISSING for text in texts], bool)[cells]
    plain = [normalize("NFKC", text).replace("−", "-") for text in texts]
    plain = [
        re.sub(r"[, ']", "", text) if _PLAINLY_GROUPED.fullmatch(text) else text for text in plain
    ]
    european = (re.fullmatch(r"[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+", text) for text in plain)
    plain = [
        t.replace(".", "").replace(",", ".") if e else t
        for t, e in zip(plain, european, strict=True)
    ]
    numeric = np.array(list(map(numbers.is_number, plain)), bool)[cells]
    if (numeric == present).all():
        values = np.full(len(cells), np.nan)
        spelled = Column(cells + 1, ["", *plain], column.lines).take(present)
        if any(text.lstrip("+-").isdecimal() and len(text) > 1 for text in plain):
            grouped = np.array([bool(_GROUPED.fullmatch(text)) for text in plain])[cells[present]]
            spelled.refuse(source, grouped, "{} may have a thousands separator; write it without")
        values[present] = numbers.floats(source, spelled, "attribute")
        return values
    if 2 * numeric.sum() >= present.sum():
        odd = (present & ~numeric).argmax()
        source.warn(
            f"the column {quoted(name)} is read as categories, since {quoted(texts[cells[odd]])} "
            f"on line {column.lines[odd]} is not a number"
        )
    return np.where(present, np.array(texts)[cells], "")
