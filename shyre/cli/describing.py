"""``shyre info`` and ``shyre analyze``."""

import json
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from shyre import files
from shyre.cli import options
from shyre.cli.options import given, reads_a_file
from shyre.cli.printing import print_facts
from shyre.errors import FileError
from shyre.fitted import pretrained
from shyre.progress import log, stage
from shyre.system.atomic import file_errors, is_stream
from shyre.weights import kind_of

if TYPE_CHECKING:
    from shyre.hypergraphs import Graph, Hypergraph

_LABELS_SHOWN = 12


class Kind(StrEnum):
    """What a file can hold."""

    graph = "graph"
    hypergraph = "hypergraph"
    model = "model"


@reads_a_file
def info(
    file: Annotated[
        str, Argument(metavar="FILE", help="A graph, a hypergraph, a model or a bundled name.")
    ],
    reading: options.Reading,
    kind: Annotated[Kind | None, Option("--as", help="What the file holds.")] = None,
    multiplicity: options.Multiplicity = False,
    as_json: options.AsJson = False,
    weights: options.Weights = None,
    time: options.Time = None,
    time_format: options.TimeFormat = None,
    projection: options.Projection = None,
) -> None:
    """Say what a file holds, as shyre reads it."""
    from shyre.files.roles.account import account_of_read

    if kind is None and is_stream(file):
        raise FileError(file, "can be read only once, so say what it holds with --as")
    with stage("read"), account_of_read() as account:
        held = kind or (Kind.model if _is_model(file) else files.guess_kind(file, **reading))
        reading = reading | options.time_flags(time, time_format) | {"projection": projection}
        if held == Kind.model:
            facts = _model_facts(*pretrained.find(file))
        elif held == Kind.graph:
            graph = files.read_graph(file, weights=weights, multiplicity=multiplicity, **reading)
            facts = _graph_facts(graph)
        else:
            facts = _hypergraph_facts(files.read_hypergraph(file, **reading))
    facts |= account if as_json and held != Kind.model else {}  # otherwise a note has said it
    print_facts({"kind": str(held), **facts}, as_json)


@reads_a_file
def analyze(
    hypergraph: options.HypergraphFile,
    reading: options.Reading,
    clique_limit: options.CliqueLimit = None,
    as_json: options.AsJson = False,
) -> None:
    """Say how much of a hypergraph is lost in its projection."""
    from shyre import analysis

    with stage("analyze"):
        known = files.read_hypergraph(hypergraph, **reading)
        found = analysis.analyze(known, **given(clique_limit=clique_limit))
    if found["left_out"]:
        log.warning(f"left out {found['left_out']}")
    if as_json:
        return print_facts(found, as_json)
    if example := found["error_1_example"]:
        inner, outer = _braced(example["hyperedge"]), _braced(example["inside"])
        found["error_1_example"] = f"the hyperedge {inner} is hidden inside {outer}"
    if example := found["error_2_example"]:
        clique = _braced(example["clique"])
        found["error_2_example"] = f"the maximal clique {clique} is no hyperedge"
    own, projected = found["storage"]["hypergraph"], found["storage"]["projection"]
    found["storage"] = f"{own:,} bytes; the projection takes {projected:,}"
    for n, rows in groupby(found.pop("rho") or [], lambda row: row["n"]):
        found[f"rho({n}, k)"] = "  ".join(f"{row['k']}: {row['rho']:.3g}" for row in rows)
    print_facts(found | {"left_out": None})


def _braced(labels: list[str]) -> str:
    more = [f"and {len(labels) - _LABELS_SHOWN:,} more"] * (len(labels) > _LABELS_SHOWN)
    texts = [label if label.isalnum() else repr(label) for label in labels[:_LABELS_SHOWN]]
    return "{" + ", ".join(texts + more) + "}"


def _graph_facts(graph: "Graph") -> dict[str, Any]:
    import numpy as np

    from shyre.files.arrows import as_listed

    graph = as_listed(graph)
    degrees = np.bincount(graph.edges.ravel(), minlength=graph.n_nodes)
    return {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "isolated_nodes": int((degrees == 0).sum()),
        "largest_degree": int(degrees.max(initial=0)),
        "total_weight": None if graph.weights is None else graph.weights.sum().item(),
        "least_weight": graph.least_weight,
        "periods": None if graph.timeline is None else len(graph.timeline.times),
    }


def _hypergraph_facts(hypergraph: "Hypergraph") -> dict[str, Any]:
    from shyre.analysis import properties
    from shyre.hypergraphs.directed import undirected

    directed = {"hyperedges": len(hypergraph.distinct())} if hypergraph.ends else {}
    hypergraph = undirected(hypergraph)
    return {
        "nodes": hypergraph.n_nodes,
        **properties(hypergraph) | directed,
        "largest_size": int(hypergraph.hyperedges.sizes.max(initial=0)),
        "occurrences": int(hypergraph.occurrences.sum()),
        "has_times": hypergraph.times is not None,
        "has_probabilities": hypergraph.probabilities is not None,
    }


def _is_model(file: str) -> bool:
    with file_errors(file, "read"):
        if not Path(file).is_file():
            return file in pretrained.NAMES
        with Path(file).open("rb") as opened:
            # Safetensors starts with its header's length in 8 bytes, and then the header.
            return opened.read(9)[4:] == b"\0\0\0\0{" or file.endswith(".shyre")


def _class_name(component: dict[str, Any]) -> str:
    return component["class"].rpartition(".")[2]


def _projection(preparation: dict[str, Any]) -> str:
    named = {"Stars": "star", "Bicliques": "biclique", "Lines": "line"}
    classes = map(_class_name, preparation.get("observations", ()))
    return next((named[name] for name in classes if name in named), "clique")


def _model_facts(path: Path, variant: str | None = None) -> dict[str, Any]:
    """Describe a model file from its header alone, since building its networks would need torch."""
    from safetensors import SafetensorError, safe_open

    try:
        with file_errors(path, "read"), safe_open(path, "numpy") as file:
            header = file.metadata()
        settings = json.loads(header["settings"])
        preparation = settings["preparation"]
        if variants := settings["head"]["features"][0].get("variants"):
            own = next(each for each in variants if variant in (None, each["name"]))
            preparation, settings["head"]["features"] = own["preparation"], own["features"]
        return {
            "format": int(header["shyre_format"]),
            **{part: _class_name(settings[part]) for part in ("head", "sampler", "decoder")},
            "features": ", ".join(map(_class_name, settings["head"]["features"])),
            **{key: preparation[key] for key in ("multiplicity", "repeats", "clique_limit")},
            "weights": kind_of(*map(preparation.get, ("weights", "multiplicity", "repeats"))),
            "node_counts": preparation.get("node_counts", False),
            "noisy": preparation.get("noisy", False),
            "times": "Periods" in map(_class_name, preparation.get("observations", ())),
            "projection": preparation.get("projection") or _projection(preparation),
            "seed": settings["seed"],
            "validation_jaccard": settings["validation"].get("jaccard"),
        }
    except FileError:
        raise
    except (SafetensorError, AttributeError, KeyError, RecursionError, TypeError, ValueError):
        raise FileError(path, "is damaged, from a newer shyre, or not a shyre model") from None
