"""``shyre view`` and ``shyre plot``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import given, output_option, reads_a_file, seed_option
from shyre.cli.printing import notes_through, print_written
from shyre.errors import FileError, blamed_on
from shyre.progress import log, silenced, stage
from shyre.system.atomic import check_writable, is_stream, write_text

if TYPE_CHECKING:
    from shyre.hypergraphs import Graph, Hypergraph

Result = Annotated[Path, Argument(metavar="RESULT", help="Groups or events, in any format.")]
Under = Annotated[
    Path | None,
    Option(
        "--graph",
        metavar="GRAPH",
        help="Draw the groups over this graph. It gets the reader flags, unless they suit RESULT.",
    ),
]


@reads_a_file
def view(
    result: Result,
    reading: options.Reading,
    output: Annotated[Path, output_option("PAGE", "The HTML page.")] = Path("groups.html"),
    graph: Under = None,
) -> None:
    """Write one self-contained page to search, filter and draw groups in."""
    check_writable(output)
    if output.suffix.lower() not in (".html", ".htm") and not is_stream(output):
        raise FileError(output, "a view is written as .html")
    from shyre.view import view_page

    groups, under = _read(result, graph, given(**reading))
    write_text(output, view_page(groups, under, result.name))
    print_written({"hyperedges": len(groups)}, output)


@reads_a_file
def plot(
    result: Result,
    output: Annotated[Path, output_option("FIGURE", ".svg, .pdf or .png.")],
    reading: options.Reading,
    graph: Under = None,
    around: Annotated[str | None, Option(metavar="NODE", help="Draw this node's groups.")] = None,
    form: Annotated[
        str, Option(metavar="NAME", help="network, marks or matrix. By default the clearest.")
    ] = "auto",
    groups: Annotated[int, Option(min=1, max=100, metavar="N", help="The most to draw.")] = 25,
    seed: Annotated[int, seed_option("Another seed gives another layout.")] = 0,
) -> None:
    """Draw groups as a figure for an article."""
    from shyre.drawing import article

    article.format_of(output)
    found, under = _read(result, graph, given(**reading))
    with blamed_on(result), stage("draw"):
        article.plot(found, under, around=around, form=form, groups=groups, seed=seed, path=output)
    print_written({}, output)


def _read(
    result: Path, graph: Path | None, flags: options.Reading
) -> tuple["Hypergraph", "Graph | None"]:
    """Read a result and, if a path is given, its graph, and return both.

    The reader ``flags`` apply to the result. If that fails, they apply to the graph instead.
    """
    with stage("read"):
        if not flags or graph is None:
            return _read_both(result, flags, graph, {})
        notes: list[str] = []
        try:
            with notes_through(lambda note: notes.append(note) or ""):  # type: ignore[func-returns-value]
                both = _read_both(result, flags, graph, {})
        except FileError as error:
            if error.path == result and _unflagged(result) is None:
                raise
            return _read_both(result, {}, graph, flags)
        for note in notes:
            log.info(note)
        return both


def _read_both(
    result: Path, for_result: options.Reading, graph: Path | None, for_graph: options.Reading
) -> tuple["Hypergraph", "Graph | None"]:
    from shyre.results.shown import OtherNodesError, Shown

    groups = files.read_hypergraph(result, **for_result, projection="auto")
    plain = _unflagged(result) if for_result else None
    if plain and plain.probabilities is not None and plain.groups() != groups.groups():
        flag = "--" + next(iter(for_result)).replace("_", "-")
        cause = f"is a result with probabilities, which {flag} would misread"
        advice = "leave that out, or name the graph that it is for: --graph"
        raise FileError(result, f"{cause}; {advice}")
    under = None if graph is None else options.read_edges(graph, **for_graph)
    with blamed_on(graph, OtherNodesError):
        Shown.of(groups, under)
    return groups, under


def _unflagged(result: Path) -> "Hypergraph | None":
    try:
        with silenced():
            return files.read_hypergraph(result, projection="auto")
    except FileError:
        return None
