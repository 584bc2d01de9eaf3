"""How time and memory grow with one connected graph. It rewrites that table in docs/speed.md.

It needs the `benchmarks` and `dask` extras, and about 10 GB of memory for the largest graph.
"""

import argparse
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import igraph

import shyre
from benchmarks.coauthors import papers
from benchmarks.tables import ROOT, fill, markdown
from benchmarks.timing import process
from shyre.baselines import BASELINES
from shyre.hypergraphs import Graph, Hypergraph
from shyre.scoring.metrics import scores

WORKERS = "--workers 2"
RUNS = {
    70_000: [""],
    200_000: ["", WORKERS, "--weights repeats", "--weights fractional"],
    600_000: ["", "--weights repeats"],
    6_000_000: [WORKERS],
}
HEADER = ["Papers", "Edges", "CPU (s)", "Peak GB", "Jaccard × 100", "Three or more"]
PEERS = ["The edge list", "Max Clique", "igraph's cliques (s)"]


def rows(truth: Hypergraph, runs: list[str], folder: Path) -> Iterator[list[str]]:
    """A row for each run's flags. The peers are beside the one with none."""
    graph_file, result = folder / "graph.txt", folder / "groups.txt"
    for flags in runs:
        graph = truth.project(weights=flags.split()[1] if "weights" in flags else None)
        shyre.write_graph(graph, graph_file)
        edges, beside = f"{graph.n_edges:,}", [""] * len(PEERS) if flags else peers(graph, truth)
        del graph
        cost = process("-m", "shyre", "reconstruct", graph_file, "-o", result, *flags.split())
        found = scores(shyre.read_hypergraph(result), truth)
        title = f"{len(truth):,}" + f", `{flags}`" * bool(flags)
        accuracy = (f"{100 * found[name]:.1f}" for name in ("jaccard", "jaccard_3plus"))
        yield [title, edges, f"{cost.cpu:.0f}", f"{cost.gigabytes:.2f}", *accuracy, *beside]


def peers(graph: Graph, truth: Hypergraph) -> list[str]:
    """The scores of two baselines, and the time that igraph takes to list the maximal cliques."""
    found = [BASELINES[name]().reconstruct(graph) for name in ("edges", "max-clique")]
    accuracy = [f"{100 * scores(groups, truth)['jaccard']:.1f}" for groups in found]
    other, started = igraph.Graph(graph.n_nodes, graph.edges), time.process_time()
    other.maximal_cliques()
    return [*accuracy, f"{time.process_time() - started:.0f}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, help="only print the rows for so many papers")
    sizes, done = parser.parse_args().sizes, []
    if min(sizes, default=1) < 1:
        parser.error("a number of papers is at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        for size in sizes or RUNS:
            for row in rows(papers(size), RUNS.get(size, [""]), Path(scratch)):
                print(*row, sep=" | ", flush=True)
                done.append(row)
    if not sizes:
        fill(ROOT / "docs" / "speed.md", {"growth": markdown([*HEADER, *PEERS], done)})
