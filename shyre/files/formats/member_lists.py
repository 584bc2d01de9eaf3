"""Tables with a hyperedge in each row, whose members are a list in one cell: CORUM, Scopus."""

import re
from dataclasses import replace

import numpy as np

from shyre.errors import ShyreError
from shyre.files.format import Format, tentative
from shyre.files.formats.printed import items_of
from shyre.files.input import Input, counted, quoted
from shyre.files.tables import names
from shyre.files.tables.dialects import split_names
from shyre.files.tables.doubts import warn_of_twins
from shyre.files.tables.layout import Options, sample_rows, separator_of, without_title
from shyre.files.tables.separators import NAMES
from shyre.files.tables.table import SPACE, Table, split_table
from shyre.files.tables.time_column import cells_of, name_of, no_times, time_columns
from shyre.hypergraphs import Hypergraph

_SURE = (";", "|")
_MARKS = (*_SURE, " and ", ",", "/")
_LITERAL = re.compile(r"[\[({](.*)[\])}]|c\((.*)\)", re.S)
_AMOUNT = re.compile(r"(?<=\S)\(\d+\)$")
NOBODY = ("[No author name available]", "[Anonymous]", "others", "et al.", "NA", "None", "-")
"""What tables and bibliographies put where a member is unknown."""


def read_member_lists(source: Input, options: Options) -> Hypergraph:
    """Read a hyperedge from each row. With ``--columns GROUP,LISTS``, a group's rows are joined."""
    source.check_lines()
    if options.member_separator == "":
        raise ShyreError("--member-separator needs some text, such as ;")
    source, options = without_title(source, _with_separator(source, options))
    if not (chosen := _chosen(source, options, sample_rows(source, options))):
        raise source.error("it is unclear which column has the lists of members: use --columns")
    header, columns = chosen
    table = split_table(source, separator_of(source, options))
    lists = table.column(columns[-1])
    if header:
        cause = f"has more than the header's {table.widths[0]} fields; quote its lists"
        lists.refuse(source, table.widths > table.widths[0], cause)
    cells = lists.tolist()[header:]
    mark = _mark(cells, options)
    keys = table.column(columns[0]).cells[header:].tolist() if columns[1:] else range(len(cells))
    times = _times(source, table, header, columns, options) if options.time.time else None
    groups: dict[int, list[str]] = {}
    for key, cell in zip(keys, cells, strict=True):
        groups.setdefault(key, []).extend(_members(cell, mark))
    if all(_AMOUNT.search(member) for members in groups.values() for member in members):
        source.note("a number in brackets after each member is taken for its amount, and left out")
        groups = {key: [_AMOUNT.sub("", m) for m in members] for key, members in groups.items()}
    name = quoted(table.texts[lists.cells[0]]) if header else columns[-1] + 1
    if options.member_separator is None or options.columns is None:
        (source.note if mark in _SURE else source.warn)(
            f"the members of each group were read from column {name}, split at {quoted(mark)}; "
            "--columns and --member-separator change that"
        )
    if empty := sum(not members for members in groups.values()):
        source.note(f"dropped {counted(empty, 'row')} with no members")
    found = Hypergraph.of(groups.values())
    warn_of_twins(source, list(map(str, found.labels)))
    if times is None:
        return found
    rows = dict(zip(keys, range(len(cells)), strict=True))
    return replace(found, times=times[[rows[key] for key, members in groups.items() if members]])


def _times(
    source: Input, table: Table, header: bool, taken: list[int], options: Options
) -> np.ndarray | None:
    names = table.first_row() if header else []
    if not (time := time_columns(source, names, table, options.time, taken)):
        if options.time.needed:
            raise no_times(source)
        return None
    cells = cells_of(table, time).take(np.arange(header, len(table)))
    return options.time.read(source, cells, name_of(names, time[0]))


def _with_separator(source: Input, options: Options) -> Options:
    """The lists' own separator may be on more lines than the table's, but not in its header."""
    first = re.search(rb"(?m)^(?![#%]|sep=).*[^\s,][\t,][^\s,].*", source.data[: 1 << 16])
    if options.separator is None and first:
        for mark in list(NAMES)[:-1]:
            cells = first[0].decode(errors="ignore").split(mark)
            if cells[1:] and names.list_column(cells) is not None and mark not in _SURE:
                return replace(options, separator=mark)
    return options


def _chosen(
    source: Input, options: Options, rows: list[list[str]]
) -> tuple[bool, list[int]] | None:
    """Whether there is a header, and the columns of any group names and of the lists."""
    if not rows:
        return None
    first, width = rows[0], max(map(len, rows))
    listing = [c for c in range(width) if _share(rows[1:] or rows, c, _SURE) >= 0.5]
    if options.columns is not None:
        columns = names.chosen_columns(source, options.columns, first, width, fewest=1)[:2]
        named = not options.columns.replace(",", "").strip().isdecimal()
    elif (column := _list_column(rows)) is not None and options.header is not False:
        columns, named = [column], True
    elif len(listing) == 1 and width > 1:
        columns, named = listing, False
    else:
        return None
    # A first row with no list, and whose cell is nobody's member, is a header.
    own = "".join(first[columns[-1] :][:1])
    alone = not any(m in own for m in _MARKS) and not any(own in c for row in rows[1:] for c in row)
    return (named or alone) if options.header is None else options.header, columns


def _list_column(rows: list[list[str]]) -> int | None:
    """The column that the header names as lists, or one such as ``Author`` that holds lists."""
    header, body = rows[0], rows[1:]
    pair = names.membership_columns(header)
    ungrouped = pair is not None and not any(any(row[pair[0] :][:1]) for row in body)
    named = names.list_column(header)
    for column, name in enumerate(header):
        listing = _share(body, column, _SURE) > (0.5 if pair else 0) or ungrouped
        if listing and names.is_node(name) and not names.end_columns(header):
            of_authors = column == names.field_column(header, "authors")
            return column if named is None or of_authors else named
    return named


def _share(rows: list[list[str]], column: int, marks: tuple[str, ...]) -> float:
    cells = [row[column] for row in rows if row[column:]]
    return sum(any(mark in cell for mark in marks) for cell in cells) / max(len(rows), 1)


def _mark(cells: list[str], options: Options) -> str:
    if (given := options.member_separator) is not None:
        return {name: mark for mark, name in NAMES.items()}.get(given, given)
    if all(_LITERAL.fullmatch(cell) for cell in cells if cell):
        return ","
    return next((mark for mark in _MARKS if any(mark in cell for cell in cells)), SPACE)


def _members(cell: str, mark: str) -> list[str]:
    if cell in NOBODY:
        return []
    if mark == "," and (literal := _LITERAL.fullmatch(cell)):
        parts = items_of(literal[1] or literal[2] or "")
    else:
        parts = split_names(cell) if mark == "," else cell.split(None if mark == SPACE else mark)
    return [member for part in parts if (member := part.strip()) and member != "et al."]


@tentative
def _resembles(source: Input, options: Options) -> bool:
    if options.member_separator is not None:
        return True
    source, options = without_title(source, _with_separator(source, options))
    rows = sample_rows(source, options)
    chosen = separator_of(source, options) != SPACE and _chosen(source, options, rows)
    if chosen is None and rows:  # a wide table with a few columns of lists is refused as unclear
        width = max(map(len, rows))
        return 1 < sum(_share(rows, column, _SURE) >= 0.5 for column in range(width)) < width / 3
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
        spaced = [row for row in rows[1:] if "".join(row[columns[-1] :][:1]).count(SPACE) > 2]
        return even and bool(_share(rows[1:], columns[-1], _MARKS) or spaced)
    return _share(rows[header:], columns[-1], _SURE) >= 0.5


_TAKES = ("columns", "separator", "header", "member_separator", "time")
FORMATS = [Format("members", hypergraph=read_member_lists, resembles=_resembles, takes=_TAKES)]
