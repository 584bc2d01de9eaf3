"""How time and memory grow with one connected graph. It rewrites that table in docs/speed.md.

    python -m benchmarks.growth HYPERGRAPH...    # needs the `benchmarks` and `dask` extras

The second hypergraph is also run on workers and with weights. One that is too large for igraph to
finish is run on two workers only.
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import igraph

import shyre
from benchmarks.tables import ROOT, fill, markdown
from benchmarks.timing import process
from shyre.scoring.metrics import scores

_HUGE = 10_000_000
_HEADER = ["Papers", "Edges", "CPU (s)", "Peak GB", "Jaccard × 100", "igraph's cliques (s)"]
_VARIANTS = ("--workers 2", "--weights repeats", "--weights fractional")


def rows(path: str, variants: tuple[str, ...], folder: Path) -> Iterator[list[str]]:
    truth, files = shyre.read_hypergraph(path), (folder / "graph.txt", folder / "groups.txt")
    for flags in ("", *variants):
        graph = truth.project(weights=flags.split()[1] if "weights" in flags else None)
        shyre.write_graph(graph, files[0])
        edges, peer = graph.n_edges, ""
        if edges > _HUGE:
            flags = "--workers 2"
        elif not flags:
            other, started = igraph.Graph(graph.n_nodes, graph.edges), time.process_time()
            other.maximal_cliques()
            peer = f"{time.process_time() - started:.0f}"
        del graph
        cost = process("-m", "shyre", "reconstruct", files[0], "-o", files[1], *flags.split())
        score = 100 * scores(shyre.read_hypergraph(files[1]), truth)["jaccard"]
        title = f"{len(truth):,}" + f", `{flags}`" * bool(flags)
        yield [
            title,
            f"{edges:,}",
            f"{cost.cpu:.0f}",
            f"{cost.gigabytes:.2f}",
            f"{score:.1f}",
            peer,
        ]


if __name__ == "__main__":
    done = []
    with tempfile.TemporaryDirectory() as scratch:
        for number, name in enumerate(sys.argv[1:]):
            for row in rows(name, _VARIANTS * (number == 1), Path(scratch)):
                print(*row, flush=True)
                done.append(row)
    fill(ROOT / "docs" / "speed.md", {"growth": markdown(_HEADER, done)})
