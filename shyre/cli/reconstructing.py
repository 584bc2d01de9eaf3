"""``shyre reconstruct``."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import (
    check_inputs,
    check_second_output,
    given,
    output_option,
    reads_a_file,
    seed_option,
)
from shyre.cli.printing import notes_through, print_written
from shyre.errors import FileError, ShyreError
from shyre.fitted import bundled
from shyre.progress import log, stage
from shyre.weights import COUNTS, MULTIPLICITY, kind_of

if TYPE_CHECKING:
    from shyre.estimator import Reconstructor
    from shyre.hypergraphs import Graph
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
            "OUT", ".txt for one group a line; .csv, .json, .gmt or .graphml with scores."
        ),
    ],
    reading: options.Reading,
    model: Annotated[
        str | None,
        Option(
            metavar="FILE|NAME",
            help=f"From `shyre fit`, or: {', '.join(bundled.SOURCES)}. By default the one "
            "for the weights.",
        ),
    ] = None,
    baseline: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="In place of a model: edges, max-clique, clique-cover, cfinder, demon, "
            "bayesian-mdl, hyper-sagnn, cmm, peeling, repaired-cover or mcl.",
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
        Option(
            metavar="TABLE", help="With --noisy, write the false and missing edges: .csv, .tsv."
        ),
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
) -> None:
    """Find the hyperedges in a graph, with a model or a baseline."""
    for_models = {
        "--exact-cover": exact_cover,
        "--noisy": noisy,
        "--edges": edges,
        "--known": known,
        "--node-counts": node_counts,
        "--attributes": attributes,
        "--work": work is not None,
    }
    kind = kind_of(weights, multiplicity, repeats)
    if baseline is not None and (flag := next(filter(for_models.get, for_models), None)):
        raise ShyreError(f"{flag} goes with --model, not with --baseline")
    if model is not None and baseline is not None:
        raise ShyreError("give either --model or --baseline, not both")
    if known is None and not adapt:
        raise ShyreError("--no-adapt goes with --known")
    if baseline is None and (train is not None or time_limit is not None):
        raise ShyreError("--train and --time-limit go with --baseline; `shyre fit` trains a model")
    model_file = None if model is None else bundled.locate(model)
    files.check_output(output, "hypergraph")
    check_inputs(output, graph, train, model_file, known, node_counts, attributes)
    if edges is not None:
        check_second_output(
            edges, "--edges", output, graph, model_file, known, node_counts, attributes
        )
    facts: dict[str, Any]
    if baseline is None:
        with stage("import"):
            from shyre.estimator import load_for

            # With a model, --multiplicity only says that the graph has counts.
            loaded = load_for(model, noisy, kind if model is None or weights or repeats else None)
        if edges is not None and not loaded.noisy:
            raise ShyreError("--edges needs a model for noisy graphs; try --noisy")
        loaded.seed = loaded.seed if seed is None else seed
        who = f"a model trained {'with' if loaded.multiplicity else 'without'} multiplicities"
        who = (
            who if loaded.weights in (None, *COUNTS) else f"a model for --weights {loaded.weights}"
        )
        query = _read_for(
            who, loaded.weights, kind, graph, reading | {"node_counts": node_counts}, model is None
        )
        settings = {"adapt": adapt, "exact_cover": exact_cover, "clique_limit": clique_limit}
        result = _predict(loaded, query, known, settings | {"attributes": attributes, "work": work})
        found = result.hypergraph
        facts = _facts(result)
        if edges is not None:
            result.save_edges(edges)
    else:
        from shyre.baselines import BASELINES
        from shyre.decoding import explained

        if baseline not in BASELINES:
            raise ShyreError(f"--baseline is one of {', '.join(BASELINES)}, not {baseline!r}")
        method = BASELINES[baseline](time_limit=time_limit)
        if train is not None and not method.needs_training:
            log.info(f"{baseline} does not learn, so it ignores --train")
        examples = files.read_hypergraph(train) if train and method.needs_training else None
        used = MULTIPLICITY if method.needs_weights else kind if method.uses_any_weights else None
        query = _read_for(method.name, used, kind, graph, reading, method.uses_any_weights)
        found = method.reconstruct(query, examples, **given(seed=seed, clique_limit=clique_limit))
        found = found.take((-found.hyperedges.sizes).argsort(kind="stable"))
        facts = explained(query, found)
    with stage("write"):
        files.write_hypergraph(found, output)
    print_written({"hyperedges": len(found), **facts}, output, as_json)


def _predict(
    model: "Reconstructor", query: "Graph", known: Path | None, settings: dict[str, Any]
) -> "Reconstruction":
    from shyre.fitted.known import KnownGroupError

    if known is None:
        return model.predict(query, **settings)
    with stage("read"):
        groups = files.read_hypergraph(known)
    if not len(groups):
        raise FileError(known, "has no hyperedges")
    try:
        return model.predict(query, known=groups, **settings)
    except KnownGroupError as error:
        raise FileError(known, str(error)) from None


def _facts(result: "Reconstruction") -> dict[str, Any]:
    facts: dict[str, Any] = {
        "expected_jaccard": result.expected_jaccard if result.trust_expected_jaccard else None,
        "edges_explained": result.edges_explained,
        "weights_met": result.weights_met,
    }
    if result.outlook is not None:
        facts = {"graph_seems_to_be": result.outlook.kind, **facts}
    if result.weights_met is not None:
        facts |= {"node_counts_met": result.node_counts_met, "only_fit": result.only_fit}
    if result.hypergraph.known is not None:
        facts |= {"known": int(result.known.sum()), "new": int((~result.known).sum())}
    if result.against_cliques is not None:
        facts |= result.against_cliques._asdict()
    if result.doubtful_edges is not None:
        seen = result.doubtful_edges.seen
        facts |= {"false_edges": int(seen.sum()), "missing_edges": int((~seen).sum())}
    return facts


def _read_for(
    who: str, used: str | None, asked: str | None, path: Path, reading: options.Reading, free: bool
) -> "Graph":
    """The graph with the weights that the method uses.

    Unless the user is ``free`` to choose them, the reader's advice on ``--weights`` is dropped.
    """
    if asked and not used:
        log.info(f"--weights has no effect: {who} ignores the weights")

    def amend(note: str) -> str:
        ignored = r"^(.*(?:are ignored|count once));.*"
        return note if free else re.sub(ignored, rf"\1 by {who}", note)

    try:
        with stage("read"), notes_through(amend):
            return files.read_graph(path, weights=used, **reading)
    except FileError as error:
        if free or not re.search("leave out --weights|which --weights", error.cause):
            raise
        need = "counts" if used in COUNTS else "its own kind"
        cause = error.cause.replace("leave out --weights", "use another method")
        raise FileError(error.path, f"{cause} ({who} needs {need})", error.line) from None
