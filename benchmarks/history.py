"""The later half of a log as one graph with no times, given the earlier half as its history."""

from collections.abc import Iterator

import shyre
from benchmarks.tables import Result
from shyre import configs
from shyre.baselines import BASELINES
from shyre.datasets.timed import earlier_and_later
from shyre.scoring.metrics import scores


def later_halves() -> Iterator[Result]:
    """The seed is that of the training."""
    for name in ("email-Enron", "email-Eu"):
        log = configs.build(configs.named("data", name)["source"]).whole()
        earlier, later = earlier_and_later(log, 30_000)
        graph, past = later.project(), earlier.distinct().over(later.labels)
        past = past.take(
            past.hyperedges.keep_members(past.hyperedges.members >= graph.n_nodes).sizes == 0
        )
        sizes, pairs = past.hyperedges.sizes, graph.edges_within(past.hyperedges).sizes
        found = {
            ("edges", 0): BASELINES["edges"]().reconstruct(graph),
            ("repeated", 0): past.take(pairs == sizes * (sizes - 1) // 2),
        }
        for seed in range(3):
            model = shyre.Reconstructor(seed=seed).fit(earlier)
            found["gnn", seed] = model.predict(graph).hypergraph
            found["history", seed] = shyre.reconstruct(graph, history=earlier, seed=seed).hypergraph
        for (method, seed), groups in found.items():
            metrics = {f"test/{score}": value for score, value in scores(groups, later).items()}
            print(name, method, seed, metrics["test/jaccard"], flush=True)
            yield (name, f"later half: {method}", str(seed)), "finished", metrics
