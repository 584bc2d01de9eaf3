"""How far the statistics of sampled hypergraphs are from the truth, and how often ranges hold it.

``python -m benchmarks.samples`` shows, on training splits alone, how the ranges' widening was set.
"""

from collections.abc import Iterator
from itertools import product
from statistics import mean

import numpy as np

from benchmarks.general import composed
from benchmarks.tables import CORPUS, CORPUS_REST, RUNS, SAMPLE_SETS, TAGS, Result
from shyre import Hypergraph, Reconstructor, load
from shyre.baselines import BASELINES
from shyre.datasets import named_source, split
from shyre.results.samples import Samples, group_statistics


def error(found: dict[str, float], truth: dict[str, float]) -> float:
    """The mean over the statistics of the difference, as a share of the larger value."""
    return mean(abs(found[k] - v) / (max(found[k], v) or 1) for k, v in truth.items())


def _statistics(groups: Hypergraph) -> dict[str, float]:
    return group_statistics(groups.distinct().hyperedges)


def _held(samples: Samples, truth: dict[str, float], *widening: float) -> float:
    ranges = samples.statistics(*widening)
    return mean(ranges[name].low <= value <= ranges[name].high for name, value in truth.items())


def on_queries() -> Iterator[Result]:
    """Twenty samples of each query. The seed is that of the training and the draws."""
    for name, seed in product(SAMPLE_SETS, range(3)):
        train, query = named_source(name).halves()
        truth, plain = _statistics(query), query.project()
        own = Reconstructor(seed=seed).fit(train)
        guesses = {
            "best guess": own.predict(plain).hypergraph,
            **{
                method: BASELINES[method]().reconstruct(plain) for method in ("max-clique", "edges")
            },
        }
        for method, groups in guesses.items():
            metrics = {"test/statistics_error": error(_statistics(groups), truth)}
            yield (name, f"statistics: {method}", str(seed)), "finished", metrics
        for method, model, graph in (
            ("samples", own, plain),
            ("general", load("general"), plain),
            ("multiplicity", load("multiplicity"), query.project(multiplicity=True)),
        ):
            model.seed = seed
            samples = model.sample(graph, 20)
            means = {key: estimate.mean for key, estimate in samples.statistics().items()}
            metrics = {
                "test/statistics_error": error(means, truth),
                "test/range_holds": _held(samples, truth),
                "test/spread_holds": _held(samples, truth, 0),
            }
            print(name, method, seed, metrics, flush=True)
            yield (name, f"statistics: {method}", str(seed)), "finished", metrics


def on_the_corpus() -> Iterator[Result]:
    """The models that the suite ``corpus`` has trained, and those of 3,000 sets of tags."""
    tags = named_source("tags-math-sx").whole().distinct()
    some = np.random.default_rng(0).permutation(len(tags))[:6000]
    train, query = split(tags.scrambled().take(some).compact())
    for seed in range(3):
        yield from _beside_the_best_guess(TAGS, Reconstructor(seed=seed).fit(train), query)
    for name, seed in product((*CORPUS, *CORPUS_REST), range(3)):
        model = load(RUNS / f"data={name},experiment=corpus,model=gnn,seed={seed}" / "model.shyre")
        yield from _beside_the_best_guess(name, model, composed(name).load(seed)[1])


def _beside_the_best_guess(name: str, model: Reconstructor, query: Hypergraph) -> Iterator[Result]:
    graph, truth = query.project(), _statistics(query)
    drawn = {key: each.mean for key, each in model.sample(graph, 20).statistics().items()}
    best = _statistics(model.predict(graph).hypergraph)
    for method, found in (("samples", drawn), ("best guess", best)):
        metrics = {"test/statistics_error": error(found, truth)}
        yield (name, f"corpus statistics: {method}", str(model.seed)), "finished", metrics


if __name__ == "__main__":
    widenings = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1)
    print("widening", *widenings, "error")
    for data in (*SAMPLE_SETS, "foursquare", "cora", "iJO1366", "corum"):
        first, second = split(named_source(data).halves()[0], seed=0)
        drawn, true = Reconstructor().fit(first).sample(second.project(), 20), _statistics(second)
        off = error({key: value.mean for key, value in drawn.statistics().items()}, true)
        print(data, *(_held(drawn, true, widening) for widening in widenings), off, flush=True)
