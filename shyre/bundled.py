"""``python -m shyre.bundled``: train the bundled models, all or those named, into the package."""

import sys
from dataclasses import replace

import numpy as np

from shyre.datasets import named_source
from shyre.estimator import Reconstructor
from shyre.fitted.bundled import SOURCES, path_of
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.variations import subsample
from shyre.progress import shown

_MOST_HYPEREDGES = 10_000
# Nodes, hyperedges and their size: many single nodes, then large groups that overlap much.
_RANDOM_DOMAINS = ((6000, 1000, 1.1), (500, 250, 5.0))


def rebuild(name: str) -> None:
    """Train one bundled model, and write it over the one in the package."""

    sources = {source: named_source(source).halves()[0] for source in SOURCES[name]}
    if name == "noisy":
        return _for_noisy_graphs(list(sources.values())).save(path_of(name))
    # Side by side and sharing no node, each data set keeps its own texture.
    hyperedges = [
        [f"{source} {label}" for label in group]
        for source, hypergraph in sources.items()
        for group in hypergraph.groups()
    ]
    Reconstructor().set_params(head__members=3).fit(hyperedges).save(path_of(name))


def _for_noisy_graphs(hypergraphs: list[Hypergraph]) -> Reconstructor:
    """Each domain gets views of its own, since the level of noise is judged by the whole graph."""
    from shyre.datamodules.noisy_set import NoisyTrainingSet
    from shyre.fitted.fitting import fit_model, training_set
    from shyre.models.gnn import GNNHead
    from shyre.models.schedule import Schedule
    from shyre.models.training import Training
    from shyre.sampling import CandidateSettings

    rng = np.random.default_rng(0)
    hypergraphs = [*hypergraphs, *(_at_random(*shape, rng) for shape in _RANDOM_DOMAINS)]
    distinct = (hypergraph.distinct().scrambled() for hypergraph in hypergraphs)
    first, *others = (subsample(h, _MOST_HYPEREDGES / len(h), rng).compact() for h in distinct)
    settings = CandidateSettings(views=6, enough=150_000, noisy=True)
    result = Reconstructor(GNNHead(weight_decay=0.1), preparation=settings)
    data = training_set(first, result.head, result.sampler, settings, result.seed)
    assert isinstance(data, NoisyTrainingSet)
    data.other_domains = others
    model = fit_model(result.head, data, Training(Schedule(steps_per_epoch=200, patience=None)))
    # It has no one training graph for a query to resemble.
    statistics = replace(model.statistics, profile={}, one_domain=False)
    result.model = replace(model, statistics=statistics)
    return result


def _at_random(nodes: int, count: int, size: float, rng: np.random.Generator) -> Hypergraph:
    """Groups of about ``size`` nodes, drawn by log-normal popularity, so that they seldom nest."""
    popularity = rng.lognormal(0, 0.8, nodes)
    sizes = np.ceil(rng.lognormal(np.log(size), 0.7, count)).clip(max=40).astype(int)
    chances = popularity / popularity.sum()
    return Hypergraph.of(rng.choice(nodes, [k], False, chances).tolist() for k in sizes)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SOURCES):
        sys.exit(f"error: no bundled model {min(unknown)!r}; choose from {', '.join(SOURCES)}")
    with shown():
        for asked in sys.argv[1:] or SOURCES:
            rebuild(asked)
            print(path_of(asked))
