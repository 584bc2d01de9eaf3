"""``shyre project`` and ``shyre split``."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import output_option, reads_a_file, seed_option
from shyre.cli.printing import print_facts, print_written
from shyre.errors import FileError, ShyreError
from shyre.progress import stage
from shyre.system.atomic import atomic_path, check_writable, file_errors
from shyre.weights import COUNTS, check_node_counts, kind_of


@reads_a_file
def project(
    hypergraph: options.HypergraphFile,
    output: Annotated[
        Path, output_option("GRAPH", ".txt, .csv, .tsv, .parquet, .graphml, .gml or .gexf.")
    ],
    reading: options.Reading,
    multiplicity: options.Multiplicity = False,
    repeats: options.Repeats = False,
    missing: Annotated[
        float, Option(metavar="RATE", help="Drop each edge with this probability.")
    ] = 0.0,
    false: Annotated[
        float, Option(metavar="RATE", help="Add random pairs, as this share of the edges.")
    ] = 0.0,
    seed: Annotated[int, seed_option()] = 0,
    weights: options.Weights = None,
    node_counts: Annotated[
        Path | None,
        options.table_option("Also write how many hyperedges each node is in"),
    ] = None,
    time: options.Time = None,
    period: options.Period = None,
    time_format: options.TimeFormat = None,
    projection: options.Projection = None,
) -> None:
    """Write the graph that joins every two nodes that share a hyperedge, or its arrows."""
    import numpy as np

    from shyre.hypergraphs.ends import DIRECTED
    from shyre.observations.node_counts.summed import NodeCounts, SummedNodeCounts
    from shyre.observations.noise.corruption import check_rate, with_noise
    from shyre.observations.periods.side_by_side import graph_with_times, hypergraph_side_by_side

    check_rate("--missing", missing)
    check_rate("--false", false)
    files.check_output(output, "graph")
    kind = kind_of(weights, multiplicity, repeats)
    if projection in DIRECTED and (missing or false or node_counts or kind not in (None, *COUNTS)):
        raise ShyreError(f"--projection {projection} takes counts, and no other weights or noise")
    if node_counts is not None:
        check_node_counts(kind)
        files.check_output(node_counts, "table")
    with stage("project"), ExitStack() as both:
        reading = reading | {"projection": projection}
        groups = options.read_events(hypergraph, reading, time, time_format, period)
        timed = groups.times is not None
        groups = hypergraph_side_by_side(groups) if timed else groups
        graph = groups.project(weights=kind)
        if node_counts is not None:
            graph = (SummedNodeCounts() if timed else NodeCounts()).recorded(graph, groups, kind)
        graph = with_noise(graph, missing, false, np.random.default_rng(seed))
        graph = graph_with_times(graph) if timed else graph
        if node_counts is not None:  # it takes its place only once the graph is written too
            files.write_node_counts(graph, both.enter_context(atomic_path(node_counts)))
        files.write_graph(graph, output)
    periods = None if graph.timeline is None else len(graph.timeline.times)
    nodes = len(graph.ends.labels) if graph.ends else graph.n_nodes
    print_written({"nodes": nodes, "edges": graph.n_edges, "periods": periods}, output)


@reads_a_file
def split(
    hypergraph: options.HypergraphFile,
    output: Annotated[Path, output_option("FOLDER", "For train.txt and test.txt.")],
    reading: options.Reading,
    by: Annotated[
        str | None, Option(metavar="time|random", help="By default time, if the file has times.")
    ] = None,
    seed: Annotated[int, seed_option()] = 0,
    projection: options.Projection = None,
) -> None:
    """Split a hypergraph in two, with nodes numbered anew, as the paper does."""
    from shyre.datasets.split import split as in_two

    paths = [output / "train.txt", output / "test.txt"]
    if output.exists() and not output.is_dir():
        raise FileError(output, "is not a folder")
    for path in paths if output.exists() else ():
        check_writable(path)
    with stage("split"):
        whole = files.read_hypergraph(hypergraph, **reading, projection=projection or "auto")
        by = by or ("random" if whole.times is None else "time")
        train, test = in_two(whole, by, seed)
    with file_errors(output, "created"):
        output.mkdir(parents=True, exist_ok=True)
    # Neither file takes its place until both are written: halves of two splits would overlap.
    with ExitStack() as both:
        for path, half in zip(paths, (train, test), strict=True):
            files.write_hypergraph(half, both.enter_context(atomic_path(path)))
    sizes = {"train_hyperedges": len(train.distinct()), "test_hyperedges": len(test.distinct())}
    print_facts({"split_by": by, **sizes, "written_to": output})
