"""Which column of a table lists the members of each group, as in CORUM or Scopus."""

import re

from shyre.files.input import Input
from shyre.files.tables import names
from shyre.files.tables.layout import Options
from shyre.files.tables.lists import MARKS, SURE
from shyre.files.tables.sheet import Sheet, is_collection, value_of

Rows = list[list[str]]
"""The first rows of a table, with its header."""


def collection_column(sheet: Sheet) -> int | None:
    """Return the column whose cells are lists already, as in a data frame or in JSON."""
    if sheet.source.columns is None:
        return None
    filled = ([t for t in sheet[column].distinct() if t] for column in range(sheet.width))
    found = [
        c
        for c, texts in enumerate(filled)
        if texts and all(map(is_collection, map(value_of, texts)))
    ]
    named = names.list_column(sheet.header)
    if len(found) == 1:
        return found[0]
    return named if named in found or not len(sheet) else None


def list_columns(source: Input, options: Options, rows: Rows) -> tuple[bool, list[int]] | None:
    """Find the column whose cells list members, from a table's first rows.

    Returns:
        Whether the first row is a header, and the columns: any of group names, then that of the
        lists. None if no such column is found.
    """
    if not rows:
        return None
    first, width = rows[0], max(map(len, rows))
    listing = [c for c in range(width) if _share(rows[1:] or rows, c, SURE) >= 0.5]
    if options.columns is not None:
        entries = names.parse_columns(options.columns, fewest=1)[:2]
        alone = (e if e in first else re.split("[+:]", e)[0] for e in entries)
        columns = [names.chosen_column(source, e, first, width, "--columns") for e in alone]
        named = not re.fullmatch(r"[\d\s,+:]*", options.columns)
    elif (column := _list_column(rows)) is not None and options.header is not False:
        columns, named = [column], True
    elif len(listing) == 1 and width > 1:
        columns, named = listing, False
    else:
        return None
    # A first row with no list, and whose cell is nobody's member, is a header.
    own = "".join(first[columns[-1] :][:1])
    apart = not any(m in own for m in MARKS) and not any(own in c for row in rows[1:] for c in row)
    return (named or apart) if options.header is None else options.header, columns


def holds_lists(source: Input, options: Options, rows: Rows) -> bool:
    """Return whether each of these rows is a group whose members are listed in one cell."""
    if options.member_separator is not None:
        return True
    chosen = list_columns(source, options, rows)
    if chosen is None and rows:  # a wide table with a few columns of lists is refused as unclear
        width = max(map(len, rows))
        return 1 < sum(_share(rows, column, SURE) >= 0.5 for column in range(width)) < width / 3
    if not chosen or rows[0][:2] == ["hyperedge", "node"] or len(rows) < 2:
        return False
    header, columns = chosen
    bibliography = names.field_column(rows[0], "authors") == columns[-1] and len(rows[0]) > 3
    others = names.maybe_names(rows[0]) and not names.membership_columns(rows[0])
    if options.columns is None and others and not bibliography:
        return False
    if options.columns is not None and len(columns) == 1:
        return True
    if header and _list_column(rows) == columns[-1]:
        even = max(map(len, rows)) <= len(rows[0])
        spaced = [row for row in rows[1:] if "".join(row[columns[-1] :][:1]).count(" ") > 2]
        return even and bool(_share(rows[1:], columns[-1], MARKS) or spaced)
    return _share(rows[header:], columns[-1], SURE) >= 0.5


def _list_column(rows: Rows) -> int | None:
    """Return the column of member lists that the header points to, or None.

    Its name is one for lists, or a singular one such as ``Author`` above cells that hold lists.
    """
    header, body = rows[0], rows[1:]
    pair = names.membership_columns(header)
    ungrouped = pair is not None and not any(any(row[pair[0] :][:1]) for row in body)
    named = names.list_column(header)
    for column, name in enumerate(header):
        listing = _share(body, column, SURE) > (0.5 if pair else 0) or ungrouped
        if listing and names.is_node(name) and not names.end_columns(header):
            of_authors = column == names.field_column(header, "authors")
            return column if named is None or of_authors else named
    return named


def _share(rows: Rows, column: int, marks: tuple[str, ...]) -> float:
    cells = [row[column] for row in rows if row[column:]]
    return sum(any(mark in cell for mark in marks) for cell in cells) / max(len(rows), 1)
