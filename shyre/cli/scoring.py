"""``shyre evaluate`` and ``shyre report``."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import output_option, reads_a_file
from shyre.cli.printing import print_facts, printable
from shyre.errors import FileError, LimitError, ShyreError, blamed_on
from shyre.progress import log, stage
from shyre.system.atomic import check_writable


@reads_a_file
def evaluate(
    predicted: Annotated[Path, Argument(metavar="PREDICTED", help="A reconstruction.")],
    truth: Annotated[
        Path, Argument(metavar="TRUTH", help="The true hypergraph. Reader flags apply to it alone.")
    ],
    reading: options.Reading,
    as_json: options.AsJson = False,
    graph: Annotated[
        Path | None,
        Option(metavar="MEASURED", help="Cut the true groups to the nodes of this graph."),
    ] = None,
    overlap: Annotated[
        float, Option(metavar="SHARE", help="The least overlap for near precision and recall.")
    ] = 0.25,
    time: options.Time = None,
    period: options.Period = None,
    time_format: options.TimeFormat = None,
    projection: options.Projection = None,
    matches: Annotated[
        Path | None,
        options.table_option("Also list each group, and whether it is true and was found"),
    ] = None,
) -> None:
    """Score a reconstruction by exact and near matches, and split its mistakes by kind."""
    from shyre.analysis import error_split
    from shyre.hypergraphs.directed import AUTO, shape_of, undirected
    from shyre.hypergraphs.ends import CLIQUE
    from shyre.observations.periods.scores import by_period
    from shyre.scoring.matches import matched
    from shyre.scoring.metrics import scores
    from shyre.scoring.near_matches import NEAR_SCORES, cut_to, near_scores

    if not 0 < overlap <= 1:
        raise ShyreError(f"--overlap must be over 0 and at most 1, not {overlap}")
    if matches is not None:
        files.check_output(matches, "table")
    with stage("read"):
        flags = options.time_flags(time, time_format, period)
        found = files.read_hypergraph(predicted, projection=projection or AUTO)
        if found.times is not None and flags["time"] is None:
            flags["time"] = "auto"
        read = partial(files.read_hypergraph, truth, **flags, **reading, period=period)
        try:
            true = read(projection=projection or (shape_of(found) if found.ends else AUTO))
        except FileError as error:
            if projection or "needs groups with" not in error.cause:
                raise
            true = read(projection=CLIQUE)
        if len(found) and shape_of(found) != shape_of(true):
            log.warning("only one file has such roles, so the groups are compared as plain sets")
            found, true = undirected(found), undirected(true)
        if graph is not None:
            measured = options.read_edges(graph)
            with blamed_on(truth):
                true = cut_to(true, measured)
    directed, own = found.ends is not None, [undirected(each).labels for each in (found, true)]
    if unknown := set(own[0]).difference(own[1]):
        log.warning(
            f"{len(unknown):,} of the {len(own[0]):,} nodes of {predicted} are not in {truth}, "
            f"such as {min(map(str, unknown))[:60]!r}; nodes are matched by label"
        )
    as_read = found, true
    if period is not None or not (found.times is None or true.times is None):
        with options.about(truth):
            found, true = by_period(found, true, period)
        log.info("both have times, so a group counts once in each period; --time none changes that")
    elif found.times is not None and time != "none":
        log.info(f"the times of {predicted} are ignored; --time names those of {truth}")
    mistakes: dict = dict.fromkeys(["error_1", "error_2", "other"])
    with stage("evaluate"):
        facts: dict = scores(found, true) | dict.fromkeys(NEAR_SCORES)
        try:
            facts |= near_scores(found, true, overlap)
        except LimitError as error:
            log.warning(f"near matches are not scored: {error}")
        try:
            mistakes = mistakes if directed else error_split(found, true)
        except LimitError as error:
            log.warning(f"the mistakes are not split by kind: {error}")
    if matches is not None:
        files.write_hypergraph(matched(*as_read, period), matches)
    if not as_json:
        mistakes["other_errors"] = mistakes.pop("other")
    print_facts(facts | mistakes, as_json)


def report(
    runs: Annotated[
        list[Path], Argument(metavar="RUNS...", help="Folders of runs or sweeps of train.py.")
    ],
    output: Annotated[Path, output_option("PAGE", "The HTML page.")] = Path("report.html"),
) -> None:
    """Write one HTML page about runs, with its tables and figures as files."""
    check_writable(output)
    for run in runs:
        if not run.exists():
            raise FileError(run, "no such folder")
    if output.suffix.lower() not in (".html", ".htm"):
        raise FileError(output, "a report is written as .html")
    from shyre.report import write_report

    for path in write_report(runs, output):
        print(printable(str(path)))
