"""``shyre fit``."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import given, output_option, reads_a_file, seed_option
from shyre.cli.printing import print_written
from shyre.errors import ShyreError, blamed_on
from shyre.fitted import pretrained
from shyre.progress import stage
from shyre.system.atomic import check_writable
from shyre.weights import CONFIDENCE, kind_of


@reads_a_file
def fit(
    hypergraph: options.HypergraphFile,
    output: Annotated[Path, output_option("MODEL", "The model file, such as mine.shyre.")],
    reading: options.Reading,
    head: Annotated[str, Option(metavar="NAME", help="count, motif, bipartite or gnn.")] = "gnn",
    multiplicity: options.Multiplicity = False,
    repeats: options.Repeats = False,
    seed: Annotated[int, seed_option()] = 0,
    clique_limit: options.CliqueLimit = None,
    noisy: options.Noisy = False,
    start: Annotated[
        str,
        Option(
            metavar="FILE|NAME",
            help="A model to tune, or none. auto is general where hyperedges are few.",
        ),
    ] = "auto",
    weights: options.Weights = None,
    node_counts: Annotated[
        bool, Option("--node-counts", help="Graphs will say how many hyperedges each node is in.")
    ] = False,
    graph: Annotated[
        Path | None,
        Option(metavar="MEASURED", help="Learn from this graph, in which the groups are known."),
    ] = None,
    graph_columns: Annotated[
        str | None, Option(metavar="A,B[,W]", help="As --columns, for --graph.")
    ] = None,
    attributes: options.Attributes = None,
    time: options.Time = None,
    period: options.Period = None,
    time_format: options.TimeFormat = None,
    projection: options.Projection = None,
) -> None:
    """Train a model on a hypergraph, for graphs of the same domain."""
    check_writable(output)
    if start not in ("auto", "none"):
        pretrained.find(start)  # refuses a wrong name early
    kind = kind_of(weights, multiplicity, repeats)
    if graph is None and graph_columns is not None:
        raise ShyreError("--graph-columns goes with --graph")
    with stage("read"):
        reading = reading | {"projection": projection}
        known = options.read_events(hypergraph, reading, time, time_format, period)
        measured = graph and files.read_graph(graph, weights=CONFIDENCE, columns=graph_columns)
    with stage("import"):
        from shyre.estimator import Reconstructor
        from shyre.observations import CandidateSettings, Periods
        from shyre.scoring.near_matches import NoGroupsError

    preparation = CandidateSettings(
        noisy=noisy,
        projection=projection,
        weights=kind,
        node_counts=node_counts,
        observations=[] if known.times is None else [Periods(period)],
        **given(clique_limit=clique_limit),
    )
    tuned = None if start == "none" else start
    model = Reconstructor(head, seed=seed, preparation=preparation, start=tuned)
    with blamed_on(hypergraph, NoGroupsError):
        model.fit(known, graph=measured, attributes=attributes)
    model.save(output)
    score = "matching_f1" if graph else "jaccard"
    facts = {"hyperedges": len(known.distinct()), f"validation_{score}": model.validation[score]}
    print_written(facts, output)
