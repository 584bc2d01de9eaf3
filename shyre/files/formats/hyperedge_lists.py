"""Hypergraphs in tables: one hyperedge a line, one membership a row, or the nverts triple."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from shyre.errors import FileError
from shyre.files.format import Format
from shyre.files.input import Input, counted, open_input, quoted
from shyre.files.tables import names, numbers, time_column
from shyre.files.tables.doubts import warn_of_missing_values, warn_of_odd_labels, warn_of_titles
from shyre.files.tables.layout import Layout, Options, is_declared, read_table
from shyre.files.tables.table import SPACE, Column, Table, split_table
from shyre.files.tables.time_column import TimeChoice, cells_of, name_of, no_times, time_columns
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.times import FIRST, LAST, is_off
from shyre.system.atomic import PathLike, file_errors

COLUMNS = ("probability", "count", "time", "known")
"""What a file may say of each hyperedge."""

_TRIPLE = re.compile(r"(.*[-_.]|)(nverts|simplices|times)(\.txt)?(\.gz)?")
PADDING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "None", "NULL", "null")
_TAKES = ("columns", "separator", "header", "time")
_CHOICE = (
    "--format lines, --format memberships with --columns HYPEREDGE,NODE, or --format members with "
    "--columns LISTS"
)


def read_hyperedge_table(source: Input, options: Options) -> Hypergraph:
    """Read a membership table if the options or the header say so, or else a hyperedge a line."""
    layout, table = read_table(source, options)
    if not (layout.declared or options.columns or options.format == "memberships"):
        layout, table = _only_members(source, layout, without_padding(source, table), options)
    named = names.membership_columns(layout.names)
    plain = named and not options.columns and options.time.time == time_column.AUTO
    if options.time.needed or (plain and time_columns(source, layout.names, table, options.time)):
        return _with_times(source, layout, table, options)
    if options.columns is not None:
        width = table.width(layout.names)
        named = names.chosen_columns(source, options.columns, layout.names, width)
        if len(named) != 2 or options.format == "lines":
            raise source.error("--columns takes the hyperedge and the node of a membership table")
    elif options.format == "lines":
        return _lines(source, table)
    elif named is None and (layout.declared == "bip" or options.format == "memberships"):
        named = [1, 0] if layout.declared == "bip" else [0, 1]
        source.note(
            f"column {named[0] + 1} was read as the hyperedge and column {named[1] + 1} as the "
            f"node; --columns {named[1] + 1},{named[0] + 1} swaps them"
        )
    elif named is None and (named := _two_modes(layout, table)):
        group, node = (layout.names[column] for column in named)
        source.warn(
            f"{quoted(group)} and {quoted(node)} share no label, so they are read as a group and "
            f"its member; --columns {named[1] + 1},{named[0] + 1} swaps them, and --format lines "
            "makes pairs"
        )
    if named is not None:
        return _memberships(source, layout, table, named, options.time)
    if layout.declared != "hypergraph" and len(table):
        _check_lines_are_meant(source, layout, table)
    return _lines(source, table)


def without_padding(source: Input, table: Table) -> Table:
    """Drop marks such as ``NA`` that fill up short rows, if no label ever comes after one."""
    marks = [cell for cell in PADDING if cell in table.texts]
    if not marks or table.widths.min() < max(table.widths.max(), 3):
        return table
    padded = np.isin(table.cells.reshape(len(table), -1), list(map(table.texts.index, marks)))
    if not padded.any() or padded[:, 0].any() or (padded[:, :-1] > padded[:, 1:]).any():
        return table
    source.note(f"{quoted(marks[0])} at the end of a row is read as padding, and as no node")
    widths = (~padded).sum(axis=1, dtype=np.int32)
    return replace(table, cells=table.cells[~padded.ravel()], widths=widths)


def _only_members(
    source: Input, layout: Layout, table: Table, options: Options
) -> tuple[Layout, Table]:
    """Keep only the columns such as ``member1, member2``, and any times that are asked for."""
    columns = names.member_columns(layout.names)
    if len(columns) < 3 or not len(table):
        return layout, table
    header = layout.names
    source.note(f"the members are read from {quoted(header[columns[0]])} and the columns like it")
    columns += time_columns(source, header, table, options.time, columns) * options.time.needed
    cells = np.column_stack([table.column(c).cells for c in columns])
    filled = cells.any(axis=1)
    widths = np.full(filled.sum(), len(columns), np.int32)
    chosen = Table(cells[filled].ravel(), widths, table.texts, table.lines[filled])
    return replace(layout, names=tuple(header[c] for c in columns)), chosen


def _with_times(source: Input, layout: Layout, table: Table, options: Options) -> Hypergraph:
    """Read a table whose times are asked for, as memberships or as a hyperedge in each row."""
    header, width = layout.names, table.width(layout.names)
    named = names.membership_columns(header) or ([1, 0] if layout.declared == "bip" else [])
    if options.columns is not None:
        named = names.chosen_columns(source, options.columns, header, width)[:2]
    konect = [3] * (layout.declared == "bip" and width > 3)
    if not (time := time_columns(source, header, table, options.time, named) or konect):
        raise no_times(source)
    rest = [column for column in range(width) if column not in time]
    if not named and options.format == "memberships":
        named = rest[:2]
    if len(named) == 2 and options.format != "lines":
        return _memberships(source, layout, table, named, options.time, time)
    if options.format != "lines" and len(rest) == 2 and (table.widths == width).all():
        raise source.error(f"it is unclear what its rows hold: use --format messages, {_CHOICE}")
    times = options.time.read(source, cells_of(table, time), name_of(header, time[0]))
    members = replace(table, cells=np.where(np.isin(table.places[:, 1], time), 0, table.cells))
    found = replace(_lines(source, members), times=times)
    return found.take(found.hyperedges.sizes > 0)


def _two_modes(layout: Layout, table: Table) -> list[int] | None:
    """Of an edge table between two modes: the column with fewer labels, and the other."""
    if not (ends := names.end_columns(layout.names)) or len(table) < 3:
        return None
    one, other = (np.unique(table.column(end).cells) for end in ends)
    if np.isin(one, other).any() or min(len(one), len(other)) == len(table):
        return None
    return ends if len(one) < len(other) else ends[::-1]


def _check_lines_are_meant(source: Input, layout: Layout, table: Table) -> None:
    header, width = layout.names, int(table.widths.max())
    all_nodes = len(names.series(header) or names.end_columns(header) or ()) == len(header)
    if layout.declared and width > 2:
        raise source.error("holds a graph with weights, not a hypergraph")
    all_nodes |= names.are_positions(header)
    if header and not all_nodes:
        if names.maybe_names(header) or (table.widths == len(header)).all():
            what = quoted(", ".join(header))
            raise source.error(f"it is unclear what the columns {what} hold: use {_CHOICE}")
    elif width == 1:
        source.note("every line is a single node; if not, name the separator with --separator")
    elif not header and not layout.declared and (table.widths == width).all():
        one, other = table.column(0).cells, table.column(1).cells
        apart = len(table) > 2 and not np.isin(one, other).any()
        if width == 2 or apart:
            (source.warn if apart else source.note)(
                f"each row was read as a hyperedge of {width} nodes; if rows are memberships, "
                "use --format memberships or --columns HYPEREDGE,NODE"
            )


def _lines(source: Input, table: Table) -> Hypergraph:
    cells, sizes = table.flat(), table.widths
    if not cells.cells.all():
        sizes = np.add.reduceat(cells.cells > 0, table.starts, dtype=np.int32)
        cells = cells.take(cells.cells > 0)
    members, labels = cells.numbered()
    hypergraph = Hypergraph(Sets.from_sizes(members, sizes), labels)
    if not (warn_of_odd_labels(source, cells, labels) or is_declared(source)):
        warn_of_missing_values(source, cells, labels)
        warn_of_titles(source, table)
    return hypergraph


def _memberships(
    source: Input,
    layout: Layout,
    table: Table,
    chosen: list[int],
    choice: TimeChoice,
    time: Sequence[int] = (),
) -> Hypergraph:
    """Hyperedges by first appearance. A row without a hyperedge is an isolated node.

    Args:
        time: the columns of times that were asked for. A name at two times is two hyperedges.
    """
    groups, nodes = _composed(source, table.column(chosen[0])), table.column(chosen[1])
    if len(table):
        expected = len(layout.names) or int(np.bincount(table.widths).argmax())
        if layout.separator == SPACE or layout.names:
            cause = f"has more than {expected} fields; quote its labels or use --separator"
            nodes.refuse(source, table.widths > expected, cause)
    nodes.refuse(source, nodes.cells == 0, f"the node is missing from column {chosen[1] + 1}")
    members, labels = nodes.numbered()
    if layout.names[:2] != ("hyperedge", "node"):
        warn_of_missing_values(source, nodes, labels)
    warn_of_odd_labels(source, nodes, labels)
    grouped = groups.cells > 0
    if layout.names[:2] != ("hyperedge", "node") and not grouped.all():
        source.note(f"read {counted((~grouped).sum(), 'row')} with no hyperedge as isolated nodes")
    moments = cells_of(table, list(time)).take(grouped) if time else None
    keys = groups.cells[grouped].astype(np.int64) << 32 | (moments.cells if moments else 0)
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    first, owners = np.sort(first), np.argsort(np.argsort(first))[inverse]
    hypergraph = Hypergraph.from_memberships(owners, members[grouped], labels)
    if moments:
        times = choice.read(source, moments.take(first), name_of(layout.names, time[0]))
        hypergraph = replace(hypergraph, times=times)
    header = [name.lower() for name in layout.names]
    if [header[i] for i in chosen if i < len(header)] != ["hyperedge", "node"]:
        return hypergraph

    def shared(name: str) -> Column | None:
        if name not in header or (name == "time" and (time or is_off(choice.time))):
            return None
        column = table.column(header.index(name)).take(grouped)
        differs = column.cells != column.cells[first][owners]
        column.refuse(source, differs, f"the {name} {{}} differs within one hyperedge")
        return column.take(first)

    hypergraph = with_columns(source, hypergraph, *map(shared, COLUMNS))
    if (early := shared(FIRST)) and (late := shared(LAST)):
        span = {FIRST: choice.read(source, early, ""), LAST: choice.read(source, late, "")}
        return replace(hypergraph, edge_data={k: v for k, v in span.items() if v is not None})
    return hypergraph


def _composed(source: Input, groups: Column) -> Column:
    """Merge the group names that differ only in how an accent is encoded."""
    cells, texts = groups.numbered()
    if unicodedata.is_normalized("NFC", "".join(texts)):
        return groups
    merged = Column.of(unicodedata.normalize("NFC", text) for text in texts)
    if len(np.unique(merged.cells)) < len(texts):
        source.note("group names that differ only in the encoding of an accent are read as one")
    return Column(merged.cells[cells], merged.texts, groups.lines)


def column_of(texts: list[str | None]) -> Column | None:
    """A value for each hyperedge, if every one has it."""
    if not texts or None in texts:
        return None
    # With an exponent, 1.125 is never taken for a number with a thousands separator.
    spelled = [f"{text}e0" if re.fullmatch(r"\d+\.\d+", text) else text for text in map(str, texts)]
    rows = np.arange(1, len(texts) + 1)
    return Column(rows, ["", *spelled], np.zeros_like(rows))


def with_columns(
    source: Input,
    hypergraph: Hypergraph,
    probability: Column | None,
    count: Column | None,
    time: Column | None,
    known: Column | None = None,
) -> Hypergraph:
    """The hypergraph, with the counts, times or probabilities that the file gives."""
    if probability is not None:
        values = numbers.floats(source, probability, "probability")
        cause = "the probability {} is not between 0 and 1"
        probability.refuse(source, (values < 0) | (values > 1), cause)
        hypergraph = replace(hypergraph, probabilities=values)
    if known is not None and set(known.numbered()[1]) <= {"0", "1"}:
        hypergraph = replace(hypergraph, known=numbers.floats(source, known, "mark") == 1)
    if count is not None:
        hypergraph = replace(hypergraph, counts=numbers.counts(source, count, "count"))
    if time is not None and all(map(numbers.is_number, time.numbered()[1])):
        hypergraph = replace(hypergraph, times=numbers.times(source, time))
    elif time is not None:
        hypergraph = replace(hypergraph, times=TimeChoice().read(source, time, ""))
    return hypergraph


def triple_files(path: PathLike) -> dict[str, Path]:
    """The files of the triple that ``path`` is one of, or is the folder of. Empty if neither."""
    path = Path(path)
    with file_errors(path, "read"):
        if path.is_dir():
            matches = (_TRIPLE.fullmatch(file.name) for file in path.iterdir())
            stems = {match[1] for match in matches if match and match[2] == "nverts"}
            if len(stems) != 1:
                raise FileError(path, "is a folder, and does not hold exactly one nverts file")
            folder, stem, given = path, stems.pop(), {}
        elif (match := _TRIPLE.fullmatch(path.name)) and path.exists():
            folder, stem, given = path.parent, match[1], {match[2]: path}
        else:
            return {}
        found = {
            part: file
            for part in ("nverts", "simplices", "times")
            for end in (".gz", "", ".txt.gz", ".txt")
            if (file := folder / f"{stem}{part}{end}").is_file()
        } | given
    if "nverts" in found and "simplices" not in found:
        raise FileError(path, f"needs {stem}simplices.txt beside {found['nverts'].name}")
    return found if "nverts" in found else {}


def read_triple(files: dict[str, Path], encoding: str | None) -> Hypergraph:
    """Sizes in ``nverts``, members end to end in ``simplices``, and perhaps ``times``."""

    def read(part: str) -> tuple[Input, Column]:
        source = open_input(files[part], encoding)
        source.check_lines()
        return source, split_table(source, SPACE).flat()

    source, column = read("nverts")
    sizes = numbers.counts(source, column, "size")
    source, column = read("simplices")
    members, labels = column.numbered()
    if len(members) != sizes.sum():
        cause = f"has {len(members):,} members, but {files['nverts'].name} adds up to"
        raise source.error(f"{cause} {sizes.sum():,}")
    times = None
    if "times" in files:
        times = numbers.times(*read("times"))
        if len(times) != len(sizes):
            cause = f"has {len(times):,} times for {counted(len(sizes), 'hyperedge')}"
            raise FileError(files["times"], cause)
    return Hypergraph(Sets.from_sizes(members, sizes), labels, times=times)


def _lone_triple(source: Input) -> Hypergraph:
    raise source.error("has no nverts file beside it, such as NAME-nverts.txt")


FORMATS = [
    Format("lines", hypergraph=read_hyperedge_table, takes=_TAKES),
    Format("memberships", hypergraph=read_hyperedge_table, takes=_TAKES),
    Format("nverts", hypergraph=_lone_triple),
]
