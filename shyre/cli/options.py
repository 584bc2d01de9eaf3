"""The arguments and flags that commands share, and the checks made before long work."""

import functools
import inspect
from collections.abc import Callable, Container
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from shyre import files
from shyre.cli.printing import notes_through
from shyre.errors import ShyreError, blamed_on
from shyre.progress import log
from shyre.system.atomic import STDOUT
from shyre.weights import KINDS

Command = Callable[..., None]
Reading = dict[str, Any]
"""The reader flags, as keyword arguments of ``read_graph`` and ``read_hypergraph``."""

HypergraphFile = Annotated[
    Path,
    Argument(
        metavar="HYPERGRAPH",
        help="One hyperedge a line, a table, an incidence matrix, GMT, HIF and more.",
    ),
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
Weights = Annotated[
    str | None,
    Option(
        metavar="KIND",
        help=f"What the edges' weights are: {', '.join(KINDS)}; on reading, normalized or none.",
    ),
]
Multiplicity = Annotated[bool, Option("--multiplicity", help="As --weights multiplicity.")]
Repeats = Annotated[bool, Option("--repeats", help="As --weights repeats.")]
Projection = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Which edges a group makes: clique; or for directed groups star, biclique or line.",
    ),
]
Noisy = Annotated[bool, Option("--noisy", help="Edges may be missing or false.")]
Attributes = Annotated[
    Path | None,
    Option(metavar="TABLE", help="Rows of a node, then columns of numbers or categories."),
]
Time = Annotated[
    str | None,
    Option(
        metavar="COLUMN",
        help="The column of times, by name or from 1; several, as year,month,day; "
        "start..end; auto; or none.",
    ),
]
Period = Annotated[
    str | None,
    Option(metavar="LENGTH", help="Such as 1h, 7d, 1mo or 5y. By default each time is a period."),
]
TimeFormat = Annotated[
    str | None, Option(metavar="KIND", help="day-first, month-first, year-first, serial or labels.")
]
CliqueLimit = Annotated[
    int | None,
    Option(
        min=0,
        max=2**40,
        metavar="N",
        help="The most maximal cliques to list, beyond one for each node and edge.",
    ),
]


def as_output(path: Path | None) -> Path | None:
    """Return ``path``, or standard output for ``-``.

    A flag with this callback counts as an output for :func:`shyre.cli.guard.guarded`.
    """
    return STDOUT if str(path) == "-" else path


def output_option(metavar: str, help: str) -> Any:
    """Return the Typer option ``-o``, for a command's main output."""
    return Option("-o", "--output", metavar=metavar, help=help, callback=as_output)


def table_option(help: str) -> Any:
    """Return a Typer option that names a further output, which is a table."""
    return Option(metavar="TABLE", help=f"{help}: .csv, .tsv or .parquet.", callback=as_output)


def seed_option(help: str = "The same seed gives the same result.") -> Any:
    """Return the Typer option ``--seed``."""
    return Option(min=0, max=2**32 - 1, metavar="N", help=help)


def given(**settings: Any) -> dict[str, Any]:
    """Return the settings that are not None, so that the library's defaults hold for the rest."""
    return {name: value for name, value in settings.items() if value is not None}


def time_flags(time: str | None, spelling: str | None, *needing: object) -> Reading:
    """Turn ``--time`` and ``--time-format`` into a reader's ``time`` and ``time_format``.

    ``needing`` are the values of flags that need times, such as ``--period``. If any is not None,
    or ``time`` is ``"auto"``, the file must have times.
    """
    needed = time == "auto" or any(flag is not None for flag in needing)
    if needed and time == "none":
        raise ShyreError("--period and --events need times, which --time none turns off")
    return {"time": True if needed and time in (None, "auto") else time, "time_format": spelling}


def about(path: Path) -> AbstractContextManager[None]:
    """Return a context in which an error about times or periods names the file ``path``."""
    from shyre.hypergraphs.times import PeriodError

    return blamed_on(path, PeriodError)


def _reader_flags(
    *,
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="For a graph: edgelist, adjlist, matrix, sif, graphml, gexf, gml, dot, pajek, dl, "
            "lgl, metis, mtx, gdf, tgf, cytoscape, printed or json. For a hypergraph: lines, "
            "named, memberships, members, incidence, incidence-by-group, gmt, hmetis, hif, hgf, "
            "nverts, messages, tagged, bibtex, printed or json.",
        ),
    ] = None,
    columns: Annotated[
        str | None,
        Option(
            metavar="A,B[,W]",
            help="By name or from 1: an edge's ends and weight, a hyperedge and its node, "
            "one column with lists of members, or a bibliography's authors or keywords. "
            "To+Cc takes nodes from both columns, and house:member joins two into one name.",
        ),
    ] = None,
    separator: Annotated[
        str | None, Option(metavar="TEXT", help="What is between fields, such as , or tab.")
    ] = None,
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether the first row names the columns.")
    ] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="Such as cp1252.")] = None,
    member_separator: Annotated[
        str | None, Option(metavar="TEXT", help="What is between the members that one cell lists.")
    ] = None,
    nodes: Annotated[
        Path | None,
        Option(metavar="TABLE", help="Rows of id, label and count, such as VOSviewer's map file."),
    ] = None,
    where: Annotated[
        str | None,
        Option(metavar="CONDITION", help='The rows to keep, in SQL: "distance < 5 and sign > 0".'),
    ] = None,
    timezone: Annotated[
        str | None, Option(metavar="NAME", help="Where days begin, such as Europe/Paris. Else UTC.")
    ] = None,
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet of a workbook, or a file in an archive.")
    ] = None,
) -> None:
    """Declare the reader flags. Only the signature is used, by :func:`reads_a_file`.

    What the user does not give is detected from the file.
    """


def reads_a_file(command: Command) -> Command:
    """Give a command the reader flags, which reach it together as ``reading``."""
    return with_flags(command, "reading", _reader_flags)


def with_flags(
    command: Command, together: str, lender: Command, names: Container[str] | None = None
) -> Command:
    """Return ``command`` with the flags of the function ``lender`` added to its signature.

    Args:
        together: the argument of ``command`` that receives their values, as one dict.
        names: which flags to add. By default, all.
    """
    lent = inspect.signature(lender).parameters.values()
    flags = [p.replace(kind=p.KEYWORD_ONLY) for p in lent if names is None or p.name in names]
    own = [p for p in inspect.signature(command).parameters.values() if p.name != together]

    @functools.wraps(command)
    def wider(**values: Any) -> None:
        gathered = {flag.name: values.pop(flag.name, flag.default) for flag in flags}
        command(**{together: gathered}, **values)

    wider.__signature__ = inspect.Signature([*own, *flags])  # type: ignore[attr-defined]
    wider.__annotations__ = command.__annotations__ | {p.name: p.annotation for p in flags}
    return wider


def read_edges(path: Path, **reading: Any) -> Any:
    """Read only the nodes and edges of a graph, with no notes on its weights or times."""
    with notes_through(
        lambda note: "" if "--weights" in note else note.partition("; --projection")[0]
    ):
        return files.read_graph(path, time=False, **reading)


def read_events(
    path: Path, reading: Reading, time: str | None, spelling: str | None, period: str | None
) -> Any:
    """Read a hypergraph. Its times are kept, as periods, only with ``--time`` or ``--period``."""
    from shyre.hypergraphs.times import coarsened

    flags = time_flags(time, spelling, period)
    groups = files.read_hypergraph(path, **reading, **flags, period=period)
    if groups.times is None:
        return groups
    if flags["time"] is None:
        log.info(f"{path}: its times are ignored; --time auto or --period LENGTH uses them")
        return replace(groups, times=None)
    with about(path):
        return replace(groups, times=coarsened(groups.times, period))
