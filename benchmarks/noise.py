"""Scores on graphs with missing and false edges.

A model's training does not depend on the query's noise, so each is trained once for all levels.
The scores are those of ``train.py data=NAME data.missing=M data.false=F noisy=true seed=S``.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np

from benchmarks.tables import NOISE_COUNT_SETS, NOISE_LEVELS, NOISE_SETS, Result
from shyre import Reconstruction, Reconstructor, load
from shyre.baselines import RepairedCover
from shyre.datasets import Data, named_source
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.variations import subsample
from shyre.observations import Counts, Noise
from shyre.scoring.metrics import scores

_EXPLOSIVE = ("foursquare", "hosts")  # with noise, their maximal cliques take a clean model minutes


def halves(name: str) -> tuple[Hypergraph, Hypergraph]:
    """A data set's own; of ``mag10``, 10,000 random hyperedges of each."""
    both = [half.distinct() for half in named_source(name).halves()]
    if name == "mag10":
        both = [subsample(h, 10_000 / len(h), np.random.default_rng(0)).compact() for h in both]
    return both[0], both[1]


def trained_for_noise() -> Iterator[Result]:
    """The default head, trained on each data set's own training split."""
    return _results(
        "gnn noisy", lambda train, seed: Reconstructor(seed=seed, noisy=True).fit(train)
    )


def with_multiplicities() -> Iterator[Result]:
    """The same where edges also have multiplicities, and the bundled model for those."""

    def make(train: Hypergraph, seed: int) -> Reconstructor:
        return Reconstructor(seed=seed, observations=[Counts(), Noise()]).fit(train)

    def bundled(_: Hypergraph, seed: int) -> Reconstructor:
        return load("noisy-multiplicity").set_params(seed=seed)

    yield from _results("gnn noisy multiplicity", make, NOISE_COUNT_SETS)
    yield from _results("bundled noisy multiplicity", bundled, NOISE_COUNT_SETS)


def bundled_for_noise() -> Iterator[Result]:
    """The bundled model. The seed is that of the noise and the sampler."""
    return _results("bundled noisy", lambda _, seed: load("noisy").set_params(seed=seed))


def without_noise_training() -> Iterator[Result]:
    """The default model for clean graphs, and the baseline."""
    yield from _results("gnn clean", lambda train, seed: Reconstructor(seed=seed).fit(train))
    yield from _results("repaired-cover", lambda _train, _seed: None)


def over_draws() -> Iterator[Result]:
    """One model for each data set, on twelve draws of the heaviest noise. The seed is the draw."""
    for name in NOISE_SETS:
        train, query = halves(name)
        models = {"gnn": Reconstructor(noisy=True).fit(train), "bundled": load("noisy")}
        data = Data(name, named_source(name), missing=0.1, false=0.05)
        for (label, model), draw in product(models.items(), range(12)):
            measures = _measures(model.predict(data.graph_of(query, draw)), query)
            yield (name, f"{label} noisy draws", str(draw)), "finished", measures


def _results(
    label: str,
    make: Callable[[Hypergraph, int], Reconstructor | None],
    names: Sequence[str] = NOISE_SETS,
) -> Iterator[Result]:
    for name, seed in product(names, range(3)):
        train, query = halves(name)
        model = make(train, seed)
        for missing, false in NOISE_LEVELS:
            data = Data(
                name,
                named_source(name),
                missing=missing,
                false=false,
                weights=model and model.weights,
            )
            graph = data.graph_of(query, seed)
            if model is None:
                found = RepairedCover().reconstruct(graph, seed=seed)
                metrics = {"test/jaccard": scores(found, query)["jaccard"]}
            elif model.noisy or not missing or name not in _EXPLOSIVE:
                metrics = _measures(model.predict(graph), query)
            else:
                continue
            key = (name, f"{label} missing={missing} false={false}", str(seed))
            print(*key, metrics, flush=True)
            yield key, "finished", metrics


def _measures(result: Reconstruction, query: Hypergraph) -> dict[str, float]:
    measures = {"test/jaccard": scores(result.hypergraph, query)["jaccard"]}
    if result.trust_expected_jaccard:
        measures["test/expected_jaccard"] = result.expected_jaccard
    return measures
