"""``shyre reconstruct``."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from shyre import files
from shyre.cli import options
from shyre.cli.baselines import named_baseline, run_baseline
from shyre.cli.options import given, output_option, reads_a_file, seed_option
from shyre.cli.printing import print_written
from shyre.cli.queries import Request
from shyre.errors import ShyreError
from shyre.fitted import pretrained
from shyre.progress import stage
from shyre.system.atomic import atomic_path

if TYPE_CHECKING:
    from shyre.results.reconstruction import Reconstruction


@reads_a_file
def reconstruct(
    graph: Annotated[
        Path,
        Argument(
            metavar="GRAPH", help="An edge list, a matrix, GraphML, GML, Pajek, SIF and more."
        ),
    ],
    output: Annotated[
        Path,
        output_option(
            "OUT", ".txt for one group a line; .csv, .parquet, .json, .gmt or .graphml with scores."
        ),
    ],
    reading: options.Reading,
    model: Annotated[
        str | None,
        Option(
            metavar="FILE|NAME",
            help=f"From `shyre fit`, or: {', '.join(pretrained.FILES)}. By default, one that "
            "reads all that the graph has.",
        ),
    ] = None,
    baseline: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="In place of a model: edges, max-clique, clique-cover, cfinder, demon, "
            "bayesian-mdl, hyper-sagnn, cmm, peeling, repaired-cover, mcl or greedy-split.",
        ),
    ] = None,
    train: Annotated[
        Path | None, Option(metavar="HYPERGRAPH", help="For a baseline that learns.")
    ] = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Stop a baseline after this long.")
    ] = None,
    exact_cover: Annotated[
        bool, Option("--exact-cover", help="Make the result project back to exactly the graph.")
    ] = False,
    multiplicity: options.Multiplicity = False,
    seed: Annotated[int | None, seed_option("By default the model's own, or 0.")] = None,
    clique_limit: options.CliqueLimit = None,
    noisy: options.Noisy = False,
    edges: Annotated[
        Path | None,
        options.table_option("With --noisy, write the false and missing edges"),
    ] = None,
    as_json: options.AsJson = False,
    known: Annotated[
        Path | None,
        Option(metavar="GROUPS", help="Some of this graph's own hyperedges. They adapt the model."),
    ] = None,
    adapt: Annotated[
        bool, Option(help="--no-adapt is for known groups that are no random sample of all.")
    ] = True,
    weights: options.Weights = None,
    repeats: options.Repeats = False,
    node_counts: Annotated[
        Path | None,
        Option(metavar="FILE", help="Rows of node,count, or a matrix with them on its diagonal."),
    ] = None,
    attributes: options.Attributes = None,
    work: Annotated[
        float | None,
        Option(min=0, metavar="FACTOR", help="Allow this many times the work to meet the weights."),
    ] = None,
    time: options.Time = None,
    period: options.Period = None,
    time_format: options.TimeFormat = None,
    events: Annotated[
        Path | None,
        options.table_option("With times, write each appearance of a group"),
    ] = None,
    history: Annotated[
        Path | None,
        Option(metavar="GROUPS", help="Earlier groups among the same nodes, to learn from."),
    ] = None,
    workers: Annotated[
        int | None, Option(min=1, max=1024, metavar="N", help="Start this many Dask workers here.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
    ] = None,
    sizes: Annotated[
        str | None, Option(metavar="A-B", help="The least and the most members: 2-5, 3- or -5.")
    ] = None,
    projection: options.Projection = None,
    answers: Annotated[
        list[Path] | None,
        Option(metavar="TABLE", help="A table of `shyre ask`, filled in. Give it once for each."),
    ] = None,
) -> None:
    """Find the hyperedges in a graph, with a model or a baseline."""
    request = Request.of(locals())
    for_models = {
        "--exact-cover": exact_cover,
        "--noisy": noisy,
        "--edges": edges,
        "--known": known,
        "--answers": answers,
        "--node-counts": node_counts,
        "--attributes": attributes,
        "--history": history,
        "--sizes": sizes,
        "--workers": workers,
        "--scheduler": scheduler,
        "--work": work is not None,
    }
    if baseline is not None and (flag := next(filter(for_models.get, for_models), None)):
        raise ShyreError(f"{flag} goes with --model, not with --baseline")
    if model is not None and baseline is not None:
        raise ShyreError("give either --model or --baseline, not both")
    if baseline is None and (train is not None or time_limit is not None):
        raise ShyreError("--train and --time-limit go with --baseline; `shyre fit` trains a model")
    files.check_output(output, "hypergraph")
    for table in filter(None, (edges, events)):
        files.check_output(table, "table")
    reading = reading | options.time_flags(time, time_format, period, events)
    if baseline is None:
        loaded = request.load()
        if edges is not None and not loaded.noisy:
            raise ShyreError("--edges needs a model for noisy graphs; try --noisy")
        with request.prepared(loaded, reading, events is not None) as (loaded, query, settings):
            if loaded.repeats and not request.unasked:
                files.check_room(output, query)
            result = loaded.predict(query, **settings)
        found, appearances, facts = result.hypergraph, result.events, _facts(result)
    else:
        method = named_baseline(baseline, time_limit, projection)
        reading = reading | {"projection": projection}
        settings = given(seed=seed, clique_limit=clique_limit)
        with options.about(graph):
            found, appearances, facts = run_baseline(
                method, graph, reading, weights or request.kind, train, period, settings
            )
    # No file takes its place until all are written.
    with stage("write"), ExitStack() as together:
        if edges is not None:
            result.save_edges(together.enter_context(atomic_path(edges)))
        if events is not None and appearances is not None:
            files.write_events(appearances, together.enter_context(atomic_path(events)))
        files.write_hypergraph(found, output, once=request.unasked and baseline is None)
    if appearances is not None:
        facts = {"events": len(appearances), "periods": len(set(appearances.times)), **facts}  # type: ignore[arg-type]
    print_written({"hyperedges": len(found), **facts}, output, as_json)


def _facts(result: "Reconstruction") -> dict[str, Any]:
    facts: dict[str, Any] = {
        "expected_jaccard": result.expected_jaccard if result.trust_expected_jaccard else None,
        "least_weight": result.least_weight,
        "edges_explained": result.edges_explained,
        "weights_met": result.weights_met,
    }
    for suffix, found in {"": result.precision, "_3plus": result.precision_3plus}.items():
        facts[f"expected_precision{suffix}"] = found and found.mean
        facts[f"precision_range{suffix}"] = found and found[1:]
    if result.outlook is not None:
        kind = result.outlook.kind
        if result.events is not None:  # one period of any domain may look like another domain
            kind = f"{kind.partition(', as with')[0]}, within a period"
        facts = {"graph_seems_to_be": kind, **facts}
    if result.weights_met is not None or result.least_weight:
        facts |= {"node_counts_met": result.node_counts_met, "only_fit": result.only_fit}
    if result.hypergraph.known is not None:
        facts |= {"known": int(result.known.sum()), "new": int((~result.known).sum())}
    if result.against_cliques is not None:
        facts |= result.against_cliques._asdict()
    if result.doubtful_edges is not None:
        seen = result.doubtful_edges.seen
        facts |= {"false_edges": int(seen.sum()), "missing_edges": int((~seen).sum())}
    return facts
