"""Time each stage and each whole job beside NetworkX and igraph, and rewrite docs/speed.md.

    python -m benchmarks.speed                  # everything; needs the `benchmarks` extra
    python -m benchmarks.speed cliques shapes   # some parts

Y is the time that ``networkx.find_cliques`` takes on DBLP's query graph. It is measured before
and after each job, since a shared machine's speed drifts, and the mean of the two counts.
"""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import mean, median

import igraph
import networkx as nx
import numpy as np

from benchmarks.definitions import motif_features
from benchmarks.tables import NOISE_LEVELS, PAPER, ROOT, fill, markdown
from benchmarks.timing import Cost, median_cost, networkx_seconds, process, query, seconds
from shyre.datasets import Data, named_source
from shyre.datasets.invented import scattered_domain
from shyre.features import MotifFeatures, feature_table
from shyre.files import write_graph
from shyre.files.arrows import as_listed
from shyre.hypergraphs import Graph, Hypergraph, Projection, maximal_cliques
from shyre.observations import CandidateSettings, Observations, Periods
from shyre.observations.noise.corruption import with_noise
from shyre.sampling import GreedySampler

Row = list[str | Cost]  # a cost becomes several cells, once Y is known
Rows = Iterator[Row]
RNG = np.random.default_rng(0)
COST = ["Y", "Seconds", "Peak GB"]
STAGES = ["import", "cliques", "candidates", "features", "train", "predict"]
_READERS = (
    "import sys, shyre; shyre.read_graph(sys.argv[1])",
    "import sys, polars as pl; table = pl.read_csv(sys.argv[1]);"
    "pl.concat([table['source'], table['target']]).cast(pl.Categorical).to_physical()",
)
TRAINING_TARGETS = {
    "motif": {"enron": 1.7, "hschool": 1.7, "foursquare": 1.9, "dblp": 4},
    "gnn": {"enron": 3.5, "hschool": 3.5, "foursquare": 3, "dblp": 8},
}


def cliques(_folder: Path) -> Rows:
    yield ["Maximal cliques", "shyre (s)", "igraph (s)", "NetworkX (s)", "Times igraph's speed"]
    for name in ("pschool", "foursquare", "dblp"):
        graph = query(name)
        peer = igraph.Graph(graph.n_nodes, graph.edges.tolist())
        # replace() forgets the adjacency lists, so that building them is timed too.
        ours = seconds(lambda graph=graph: maximal_cliques(replace(graph)), 5)
        theirs = seconds(peer.maximal_cliques, 1 if name == "dblp" else 5)
        times = (f"{t:.3f}" for t in (ours, theirs, networkx_seconds(name)))
        yield [PAPER[name], *times, f"{theirs / ours:.1f}"]


def motifs(_folder: Path) -> Rows:
    def features_of(name: str, budget: int) -> None:
        train, test = (half.distinct() for half in named_source(name).halves())
        graphs = [Projection.of(half.project(), RNG) for half in (train, test)]
        sampler = GreedySampler(budget).fit(graphs[0], train.hyperedges)
        for projection in graphs:
            feature_table([MotifFeatures()], sampler.sample(projection, RNG))

    yield ["Motif features", "Seconds", "Times the speed of the definition in plain Python"]
    enron = Projection.of(query("enron"), RNG)
    truth = named_source("enron").as_query().distinct().hyperedges
    found = GreedySampler(1000).fit(enron, truth).sample(enron, RNG)

    def afresh() -> None:
        projection = Projection(replace(enron.graph), enron.cliques)
        feature_table([MotifFeatures()], replace(found, projection=projection))

    ours = seconds(afresh, 5)
    plain = seconds(lambda: motif_features(list(map(set, enron.cliques)), found.sets))
    yield ["Enron's query", f"{ours:.4f}", f"{plain / ours:,.0f}"]
    whole = seconds(lambda: features_of("dblp", 1_000_000))
    yield ["DBLP, both splits, from the files", f"{whole:.1f}", ""]


def training(folder: Path) -> Rows:
    def run(settings: str, **variables: str) -> Cost:
        overrides = (*settings.split(), "cache=false", "resume=false", f"hydra.run.dir={folder}")
        cost = process("train.py", *overrides, **variables)
        metrics = json.loads((folder / "metrics.json").read_text())
        return replace(cost, stages=tuple(metrics[f"time/{name}"] for name in STAGES))

    def row(title: str, settings: str, target: float | str = "") -> Row:
        return [title, str(target), median_cost(lambda: run(settings))]

    yield ["`train.py`", "Target (Y)", *COST, *STAGES]
    for settings in ("model=motif data=hosts", "data=hosts", "data=gavin"):
        run(f"{settings} trainer.max_epochs=1")  # compiles the kernels
    for model, targets in TRAINING_TARGETS.items():
        for data, target in targets.items():
            yield row(f"`{model}`, {PAPER[data]}", f"model={model} data={data}", target)
    yield row("`gnn`, `krogan`", "data=krogan", 10)
    yield row("`gnn`, Hosts", "data=hosts")
    first = run("model=motif data=enron", NUMBA_CACHE_DIR=str(folder / "kernels"))
    yield ["`motif`, Enron, compiling every kernel", "", first]


def prediction(folder: Path) -> Rows:
    def row(title: str, graph: Graph, target: float, flags: str = "") -> Row:
        cost = median_cost(reconstruction(folder, graph, flags))
        return [title, f"{graph.n_edges:,}", str(target), cost]

    def fractional(name: str) -> Graph:
        return CandidateSettings(weights="fractional").graph_of(named_source(name).as_query())

    yield ["`shyre reconstruct`", "Edges", "Target (Y)", *COST]
    dblp, groceries = query("dblp"), named_source("groceries").halves()[1].project()
    for graph, flags in ((groceries, ""), (query("hosts"), "--noisy")):
        reconstruction(folder, graph, flags)()  # compiles the kernels
    reconstruction(folder, fractional("hosts"), "--weights fractional")()
    yield row("Crime", query("crime"), 0.6)
    yield row("Half of `groceries`, which is dense", groceries, 2)
    yield row("DBLP", dblp, 2)
    copies = np.concatenate([dblp.edges + i * dblp.n_nodes for i in range(10)])
    yield row("Ten disjoint copies of DBLP", numbered(copies), 18)
    for name, target in (("foursquare", 4), ("dblp", 10)):
        for level in ((0.02, 0), (0.1, 0.05)):
            graph = with_noise(query(name), *level, np.random.default_rng(0))
            yield row(f"`--noisy`: {PAPER[name]}, {NOISE_LEVELS[level]}", graph, target, "--noisy")
    yield row("`--weights fractional`: DBLP", fractional("dblp"), 10, "--weights fractional")


def shapes(folder: Path) -> Rows:
    yield ["`shyre reconstruct`", "Edges", *COST]
    wheel, clique = np.array(nx.wheel_graph(100_001).edges), np.transpose(np.triu_indices(1000, 1))
    for title, pairs in (("A wheel with 100,000 spokes", wheel), ("A clique of 1,000", clique)):
        yield [title, f"{len(pairs):,}", median_cost(reconstruction(folder, numbered(pairs)))]
    rng = np.random.default_rng(0)
    papers = Hypergraph.of(rng.choice(2200, 2000, replace=False).tolist() for _ in range(3))
    used = rng.random((300_000, 300), np.float32) < 0.7 * np.arange(1, 301) ** -1.15
    records = Hypergraph.from_memberships(*used.nonzero(), range(300))
    for title, graph, flags in (
        ("Three papers by 2,000 of 2,200 authors", papers.project(), ""),
        ("Counts of 300 keywords in 300,000 records", records.project(repeats=True), "--repeats"),
    ):
        yield [title, f"{graph.n_edges:,}", median_cost(reconstruction(folder, graph, flags))]


def times(folder: Path) -> Rows:
    """A million edges of DBLP and a copy of it, beside a log of random groups that recur."""
    rng, groups = (
        np.random.default_rng(0),
        scattered_domain(5000, 50_000, 2.0, np.random.default_rng(0)),
    )
    groups = groups.take((groups.hyperedges.sizes > 1) & (groups.hyperedges.sizes < 8))
    rates = rng.lognormal(0, 1.5, len(groups))
    log = groups.take(rng.choice(len(groups), 1_000_000, p=rates / rates.sum()))
    sizes = log.hyperedges.sizes
    log = log.take(np.cumsum(sizes * (sizes - 1) // 2) <= 1_000_000)
    timed = Observations([Periods()]).graph_of(replace(log, times=np.arange(len(log)) % 100_000))
    dblp = query("dblp")
    plain = numbered(np.vstack([dblp.edges, dblp.edges + dblp.n_nodes]))
    plain = plain.among(np.arange(plain.edges[:, 1][np.argsort(plain.edges[:, 1])[1_000_000]]))
    yield ["`shyre reconstruct`", "Rows", *COST]
    for title, graph in (("Co-authors, with no times", plain), ("A log in 100,000 periods", timed)):
        reconstruction(folder, graph.among(np.arange(500)))()  # compiles the kernels
        rows = graph.n_edges if graph.timeline is None else len(graph.timeline)
        yield [title, f"{rows:,}", median_cost(reconstruction(folder, graph))]


def arrows(folder: Path) -> Rows:
    """The query of ``citations`` and ten copies of it, beside as many edges of DBLP."""
    data = Data("citations", named_source("citations"), projection="biclique")
    one, dblp = as_listed(data.load(0)[1].project()), query("dblp")
    yield ["`shyre reconstruct`", "Edges", *COST]
    for copies in (1, 10):
        pairs = np.concatenate([one.edges + copy * one.n_nodes for copy in range(copies)])
        np.savetxt(path := folder / "arrows.txt", pairs, "%d")
        command = (
            "-m",
            "shyre",
            "reconstruct",
            path,
            "--projection=biclique",
            "-o",
            folder / "g.txt",
        )
        plain = dblp.among(np.arange(np.sort(dblp.edges[:, 1])[len(pairs)]))
        jobs = {
            "Co-authors": reconstruction(folder, plain),
            "`citations`": partial(process, *command),
        }
        for title, job in jobs.items():
            yield [title + ", ten times" * (copies > 1), f"{len(pairs):,}", median_cost(job)]


def reading(folder: Path) -> Rows:
    """CPU time, beside polars reading the same rows and numbering the names of both ends."""
    import polars

    yield ["10 million rows of `name,name,weight,year`", "shyre (s)", "polars (s)", "Ratio"]
    rng, path, rows = np.random.default_rng(0), folder / "edges.csv", 10_000_000
    for count in (20_000, 200_000, 1_000_000):
        names = polars.Series([f"author_{number}" for number in rng.permutation(count)])
        ends = {end: names.gather(rng.integers(count, size=rows)) for end in ("source", "target")}
        values = {"weight": rng.geometric(0.5, rows), "year": rng.integers(1990, 2025, rows)}
        polars.DataFrame(ends | values).write_csv(path)
        ours, theirs = (min(process("-c", code, path).cpu for _ in range(3)) for code in _READERS)
        yield [f"{count:,} names", f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.1f}"]


def numbered(pairs: np.ndarray) -> Graph:
    return Graph.from_pairs(pairs, list(map(str, range(pairs.max() + 1))))


def reconstruction(folder: Path, graph: Graph, flags: str = "") -> Callable[[], Cost]:
    """From an edge list to a file of hyperedges, with the default model for the flags."""
    path = folder / ("graph.txt" if graph.weights is None else "graph.csv")
    write_graph(graph, path)
    arguments = (path, "-o", folder / "groups.txt", *flags.split())
    return lambda: process("-m", "shyre", "reconstruct", *arguments)


def table(rows: Rows, yardsticks: list[float]) -> str:
    """Measure the rows, and add to ``yardsticks`` after each job."""
    header, done = next(rows), []
    for row in rows:
        if any(isinstance(cell, Cost) for cell in row):
            yardsticks.append(networkx_seconds("dblp"))
        done.append([*cells(row, mean(yardsticks[-2:]))])
    return markdown(list(map(str, header)), done)


def cells(row: Row, yardstick: float) -> Iterator[str]:
    for cell in row:
        if isinstance(cell, Cost):
            yield f"{cell.seconds / yardstick:.2f}"
            yield from (f"{value:.1f}" for value in (cell.seconds, cell.gigabytes, *cell.stages))
        else:
            yield cell


if __name__ == "__main__":
    every = (cliques, motifs, training, prediction, shapes, times, arrows, reading)
    parts = {part.__name__: part for part in every}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"error: no part {', '.join(unknown)}; choose from {', '.join(parts)}")
    tables, yardsticks = {}, [networkx_seconds("dblp")]
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            tables[name] = table(parts[name](Path(scratch)), yardsticks)
    spread = f"{min(yardsticks):.1f} to {max(yardsticks):.1f}"
    tables["yardstick"] = f"In the latest run, Y was {median(yardsticks):.1f} s ({spread}).\n"
    print(*tables.values(), sep="\n")
    fill(ROOT / "docs" / "speed.md", tables)
