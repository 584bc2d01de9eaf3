"""Reading a graph or a hypergraph: find the format, and hand the file to its reader."""

import re
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from shyre.errors import FileError, LimitError, ShyreError, blamed_on
from shyre.files import limits
from shyre.files.archives import TRIPLE
from shyre.files.arrows import as_arrows
from shyre.files.edge_weights import denormalized, with_listed_counts
from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.formats.edge_lists import WITH_DICTS, with_edge_data
from shyre.files.formats.hyperedge_lists import without_padding
from shyre.files.input import Input, open_input, quoted, suffix_of
from shyre.files.listing import Listing, to_graph
from shyre.files.node_counts import counted_graph, diagonal_counts, read_count_table
from shyre.files.node_tables import NodeTable
from shyre.files.registry import FORMATS, by_opening, recognise
from shyre.files.roles.list_column import collection_column, holds_lists
from shyre.files.sources import open_source
from shyre.files.tables import names
from shyre.files.tables.dialects import in_plain_dialect
from shyre.files.tables.layout import Options, is_declared
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import TimeChoice
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.directed import Nodes, RolesError, check_projection, checked_roles, renamed
from shyre.hypergraphs.labels import positions
from shyre.hypergraphs.times import is_off
from shyre.system.atomic import PathLike
from shyre.weights import (
    AUTO,
    COUNTS,
    NORMALIZED,
    REPEATS,
    SUMS,
    check_node_counts,
    kind_after_reading,
)

GRAPH_FORMATS = tuple(name for name, format in FORMATS.items() if format.graph)
HYPERGRAPH_FORMATS = tuple(name for name, format in FORMATS.items() if format.hypergraph)
_ONE_NUMBER_A_LINE = re.compile(rb"(?:\d++\n?){100,}")
_SAY_IF_DIRECTED = ("graphml", "gexf", "gml", "dot", "pajek", "matrix", "metis", "lgl")
_UNDIRECTED = re.compile(rb'"directed"\s*:\s*false|\A%%MatrixMarket.* symmetric', re.I)
_IS_HYPERGRAPH = (
    "is in a hypergraph format ({}), where a graph is needed; `shyre project` makes one"
)


def read_graph(
    path: PathLike,
    *,
    weights: str | None = None,
    node_counts: PathLike | None = None,
    multiplicity: bool = False,
    format: str | None = None,
    columns: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    member_separator: str | None = None,
    time: str | int | bool | None = None,
    time_format: str | None = None,
    nodes: PathLike | None = None,
    where: str | None = None,
    timezone: str | None = None,
    sheet: str | None = None,
    projection: str | None = None,
) -> Graph:
    """Read a graph from a file. Its labels are text, and options left as None are detected.

    Args:
        path: a file, an archive, a workbook, or OGB's folder.
        weights: read the edges' weights as this kind. Counts may also come from repeated rows.
            ``"normalized"`` ones are turned back into counts, for which node counts are needed.
            ``"auto"`` reads them if they are clearly counts or fractions.
        node_counts: a file with rows of node and count, or a matrix with them on its diagonal.
        multiplicity: another spelling of ``weights="multiplicity"``.
        format: such as ``"edgelist"`` or ``"gml"``; any of ``shyre.files.GRAPH_FORMATS``.
        columns: the two ends and perhaps the weight, by name or from 1, such as ``"2,3"``.
            ``"From,To+Cc"`` has targets in two columns, and ``"h1:m1,h2:m2"`` two for each end.
        separator: what is between the columns: ``"tab"``, ``"comma"``, ``"semicolon"``, ``"pipe"``,
            ``"space"``, or one character.
        header: whether the first row names the columns.
        encoding: the name of a Python codec, such as ``"cp1251"``.
        member_separator: what is between the names in a cell that lists several.
        time: the column of times, by name or from 1, or ``"none"``. By default it is one that is
            clearly a time. They become the graph's ``timeline``. If those cannot be read there is a
            warning, or with ``"auto"`` an error. With True, the file must have times.
            ``"year,month,day"`` joins several columns, and ``"start..end"`` reads intervals.
        time_format: ``"day-first"``, ``"month-first"`` or ``"year-first"`` for dates,
            ``"serial"`` for a spreadsheet's numbers of days, or ``"labels"``.
        nodes: a table of each node's id, label and perhaps count, such as VOSviewer's map file.
        where: a SQL condition on the columns, such as ``"distance < 5"``. Other rows are left out.
        timezone: such as ``"Europe/Paris"``. Times become the local ones there, and not UTC.
        sheet: the sheet of a workbook or the file of an archive, if it has several.
        projection: ``"star"``, ``"biclique"`` or ``"line"`` keeps the edges' directions, for a
            model of that kind. ``"auto"`` keeps those of a log of messages, for stars.

    Returns:
        A :class:`~shyre.Graph`. It has ``weights`` only if they were asked for.

    Raises:
        ShyreError: if the file cannot be read, or could be read in more than one way.

    >>> from pathlib import Path
    >>> _ = Path("ties.csv").write_text("from,to,count\\n007,7,2\\n")
    >>> graph = read_graph("ties.csv", weights="multiplicity")
    >>> graph.labels, graph.weights.tolist()
    (['007', '7'], [2])
    """
    format, choice = _known(format, GRAPH_FORMATS), TimeChoice(time, time_format, timezone)
    options = Options(format, columns, separator, header, member_separator, choice, where)
    kind = kind_after_reading(weights, multiplicity)
    if node_counts is not None and weights != AUTO:
        check_node_counts(kind)
    with _within_memory(path):
        source, options = _open(path, encoding, options, sheet)
        listing = as_arrows(source, _listing(source, options, bool(kind)), projection)
        source = replace(source, data=b"")
        graph = to_graph(source, listing, multiplicity, weights)
    if weights == AUTO and graph.weights is not None:
        kind = graph.kind or REPEATS
    if node_counts is not None:
        check_node_counts(kind)
    if choice.needed and weights == NORMALIZED:
        cause = "normalized weights cannot be read by period, as the node counts are of all times"
        raise source.error(f"{cause}; leave out --time, --period and --events")
    if graph.ends and (node_counts is not None or kind not in (None, *COUNTS)):
        raise source.error("as arrows, it takes counts and no other weights, and no node counts")
    if (table := _node_table(source, nodes, encoding, graph)) and graph.ends:
        graph = renamed(graph, table.labels.__getitem__)
    elif table:
        graph = table.on_graph(graph)
        if table.counts and kind in SUMS and node_counts is None:
            ids = positions(list(table.labels.values()), graph.labels)[0]
            graph = with_listed_counts(
                table.source, graph, ids, table.counts, "its column of counts"
            )
    if node_counts is not None:
        with _within_memory(node_counts):
            counted, counts = _read_counts(node_counts, encoding)
        if table and counts.keys() <= table.labels.keys():
            counts = {table.labels[node]: count for node, count in counts.items()}
        graph = counted_graph(counted, graph, counts)
    return denormalized(source, graph) if weights == NORMALIZED else graph


def _listing(source: Input, options: Options, weighted: bool) -> Listing:
    found = recognise(source, options, GRAPH) or FORMATS["edgelist"]
    if not found.graph:
        raise source.error(_IS_HYPERGRAPH.format(found.name))
    if found.name == "edgelist":
        return found.graph(source, options, weighted)
    listing = found.graph(
        *_arguments(source, found, replace(options, columns=None, time=TimeChoice()))
    )
    if options.columns and (listing.data or {}).keys() <= {"weight"}:
        _arguments(source, found, options)  # refuses the flag
    undirected = found.name in _SAY_IF_DIRECTED or _UNDIRECTED.search(source.data[:4096])
    return replace(with_edge_data(source, listing, options), undirected=bool(undirected))


def _node_table(source: Input, path: PathLike | None, encoding: str | None, nodes: Nodes) -> Any:
    """Read the table that ``--nodes`` names, or else one in the same archive, or return None."""
    labels = ends.labels if (path or source.beside) and (ends := nodes.ends) else nodes.labels
    if path is not None:
        return NodeTable.read(_open(path, encoding, Options())[0], labels)
    if beside := source.beside.get("nodes"):
        try:
            table = NodeTable.read(beside, labels)
        except FileError as error:
            return beside.note(f"is not used, since it {error.cause}")
        beside.note("is read as the table of nodes")
        return table
    return None


def _read_counts(path: PathLike, encoding: str | None) -> tuple[Input, dict[Hashable, float]]:
    source, options = _open(path, encoding, Options())
    found = recognise(source, options, GRAPH) or FORMATS["edgelist"]
    if found.name not in ("matrix", "mtx") or not found.graph:
        return source, read_count_table(source)
    return source, diagonal_counts(source, found.graph(*_arguments(source, found, options)))


def _open(
    path: PathLike,
    encoding: str | None,
    options: Options,
    sheet: str | None = None,
    quiet: bool = False,
) -> tuple[Input, Options]:
    """Open a file, and return its ``Input`` and the options adjusted to it.

    A text table in another dialect, such as R's, is rewritten so that the CSV splitter can read it.
    """
    alone = options.format not in (None, "nverts") and TRIPLE.fullmatch(Path(path).name)
    source = (
        open_input(path, encoding, quiet) if alone else open_source(path, encoding, sheet, quiet)
    )
    if source.columns is not None:
        options = replace(options, format=None) if options.format == "json" else options
        if options.format and "columns" not in FORMATS[options.format].takes:
            raise source.error(f"is a table with named columns, and not {options.format}")
        return source, options
    if source.separator:
        return source, replace(options, separator=source.separator)
    found = FORMATS[options.format] if options.format else by_opening(source)
    table = "separator" in found.takes if found else not is_declared(source)
    table &= bool(found) or suffix_of(source.path) != ".gmt"
    return in_plain_dialect(source, options.separator) if table else source, options


def read_hypergraph(
    path: PathLike,
    *,
    format: str | None = None,
    columns: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    member_separator: str | None = None,
    time: str | int | bool | None = None,
    time_format: str | None = None,
    nodes: PathLike | None = None,
    where: str | None = None,
    timezone: str | None = None,
    sheet: str | None = None,
    period: Any = None,
    projection: str | None = None,
) -> Hypergraph:
    """Read a hypergraph from a file, with its hyperedges in the file's order, repeats included.

    Options left as None are detected.

    Args:
        path: a file, or for the nverts triple any of its files or their folder.
        format: such as ``"lines"`` or ``"hif"``; any of ``shyre.files.HYPERGRAPH_FORMATS``.
        columns: the hyperedge and the node of a membership table, or one column of lists of
            members; by name or from 1.
        member_separator: what is between the members in such a list.
        time: the column of times, by name or from 1; ``"auto"`` for any that is clearly a time,
            or True if there must be one; or ``"none"``. By default only shyre's own tables, logs
            of messages, HIF and the triple have times.
        period: with ``time="start..end"``, a row is in each period of this length that it overlaps.
        projection: ``"star"``, ``"biclique"`` or ``"line"`` reads directed groups of that kind.
            ``"auto"`` keeps any roles that the file states. By default they are dropped.
        separator, header, encoding, time_format, nodes, where, timezone, sheet: as for
            :func:`read_graph`.

    Returns:
        A :class:`~shyre.Hypergraph` whose labels are text.

    Raises:
        ShyreError: if the file cannot be read, or could be read in more than one way.

    >>> from pathlib import Path
    >>> _ = Path("papers.csv").write_text("paper,author\\n1,Ann\\n1,Bo\\n2,Bo\\n")
    >>> read_hypergraph("papers.csv").groups()
    [('Ann', 'Bo'), ('Bo',)]
    """
    format, choice = (
        _known(format, HYPERGRAPH_FORMATS),
        TimeChoice(time, time_format, timezone, period),
    )
    options = Options(format, columns, separator, header, member_separator, choice, where)
    check_projection(projection)
    with _within_memory(path), blamed_on(path, RolesError):
        source, options = _open(path, encoding, replace(options, projection=projection), sheet)
        hypergraph = checked_roles(_read_hypergraph_file(source, options), projection)
    if table := _node_table(source, nodes, encoding, hypergraph):
        hypergraph = renamed(hypergraph, table.labels.__getitem__)
    if choice.needed and hypergraph.times is None:
        raise FileError(path, "has no times")
    hypergraph = replace(hypergraph, times=None) if is_off(time) else hypergraph
    largest = int(hypergraph.hyperedges.sizes.max(initial=0))
    limits.check_limit(
        path, f"a hyperedge of {largest:,} nodes", largest, limits.MAX_HYPEREDGE_SIZE
    )
    return hypergraph


def guess_kind(
    path: PathLike,
    *,
    format: str | None = None,
    columns: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    member_separator: str | None = None,
    nodes: PathLike | None = None,
    where: str | None = None,
    timezone: str | None = None,
    sheet: str | None = None,
) -> str:
    """Return whether a file holds a ``"graph"`` or a ``"hypergraph"``, as that word.

    A note is logged if that is a guess.
    """
    options = Options(_known(format, tuple(FORMATS)), columns, separator, header, member_separator)
    if format and not FORMATS[format].holds:
        return GRAPH if FORMATS[format].graph else HYPERGRAPH
    with _within_memory(path):
        source, options = _open(path, encoding, options, sheet, quiet=True)
        if WITH_DICTS.match(source.data):
            return GRAPH
        if found := recognise(source, options):
            return found.holds(source) if found.holds else GRAPH if found.graph else HYPERGRAPH
        rows = Sheet.read(source, options)
    named, ends = rows.header, names.end_columns(rows.header)
    if rows.declared in (HYPERGRAPH, "bip") or names.membership_columns(named):
        return HYPERGRAPH
    if rows.declared or ends:
        return GRAPH
    listed = source.columns is not None and holds_lists(source, options, rows.first_rows())
    if len(names.series(named)) > 2 or listed or collection_column(rows) is not None:
        return HYPERGRAPH
    widths = without_padding(source, rows.table).widths
    widths = widths[widths > 1]
    even = len(widths) and widths.min() == widths.max()
    is_graph = columns or (even and (widths[0] <= 3 or len(widths) == len(rows) > widths[0]))
    kind, other = (GRAPH, HYPERGRAPH) if is_graph else (HYPERGRAPH, GRAPH)
    replace(source, quiet=False).note(f"taken to be a {kind}; --as {other} changes that")
    return kind


def _read_hypergraph_file(source: Input, options: Options) -> Hypergraph:
    timeless = replace(options, time=TimeChoice())
    found = recognise(source, timeless, HYPERGRAPH)
    if found is None:
        lone = "simplices" in str(source.path) and _ONE_NUMBER_A_LINE.fullmatch(source.data[:4096])
        found = FORMATS["nverts" if lone else "messages"]  # that reader finds any table's layout
    if "time" not in found.takes:  # any times that it has are in no column
        options = timeless
        if options.where and found.hypergraph:
            raise source.error(f"is {found.name}, which has no columns for --where")
    if not found.hypergraph:
        raise source.error(f"holds a graph ({found.name}), where a hypergraph is needed")
    return found.hypergraph(*_arguments(source, found, options))


def _arguments(source: Input, format: Format, options: Options) -> list[Any]:
    if flags := format.refuses(options):
        raise source.error(f"is {format.name}, so these do not apply: {', '.join(flags)}")
    return [source, options] if format.takes else [source]


def _known(format: str | None, formats: tuple[str, ...]) -> str | None:
    if format is not None and format not in formats:
        raise ShyreError(f"--format is one of {', '.join(formats)} here, not {quoted(format)}")
    return format


@contextmanager
def _within_memory(path: PathLike) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise LimitError(f"{path}: is too large for the memory that is available") from None
