"""``python -m shyre.bundled``: train the bundled models, all or those named, into the package."""

import sys
from dataclasses import replace

import numpy as np

from shyre.datasets import named_source
from shyre.datasets.data import arrow_domains, general_domains
from shyre.datasets.invented import scattered_domain
from shyre.datasets.invented_measurements import invented_measurement
from shyre.datasets.pretraining import SOURCES, TIMED
from shyre.decoding import JaccardDecoder
from shyre.estimator import Reconstructor
from shyre.fitted.pretrained import DIRECTED, GENERAL, path_of
from shyre.hypergraphs import Domains, Hypergraph
from shyre.hypergraphs.variations import subsample
from shyre.observations import Bicliques, CandidateSettings, Measurement, Noise
from shyre.planning.schedule import Schedule
from shyre.progress import shown
from shyre.weights import CONFIDENCE, SUMS

_MOST_HYPEREDGES, _MEASUREMENTS = 10_000, 60
# Nodes, hyperedges and their size: many single nodes, then large groups that overlap much.
_SCATTERED = ((6000, 1000, 1.1), (500, 250, 5.0))


def rebuild(name: str) -> None:
    """Train one bundled model, and write it over the one in the package."""
    if name == GENERAL or name in SUMS:
        kind = None if name == GENERAL else name
        result = Reconstructor(
            weights=kind, decoder=JaccardDecoder(larger=0.5, guess_singles=False)
        )
        result.fit(general_domains(kind=kind))
    elif name in TIMED:
        kind = name.partition("-")[2] or None
        result = Reconstructor(weights=kind).fit(general_domains(timed=True))
    elif name == DIRECTED:
        result = for_arrows()
    elif name == CONFIDENCE:
        rng = np.random.default_rng([0, 14])
        shares = rng.uniform(0.3, 1.3, _MEASUREMENTS)
        graphs = [Measurement(*invented_measurement(rng, probed)) for probed in shares]
        result = Reconstructor(weights=name).fit(graphs)
    else:
        halves = [named_source(source).halves()[0] for source in SOURCES[name]]
        noisy, _, kind = name.partition("-")
        result = _for_noisy_graphs(halves, kind) if noisy == "noisy" else _for_one_domain(halves)
    assert result.model is not None
    statistics = replace(result.model.statistics, one_domain=False)  # a user's may be any other
    result.model = replace(result.model, statistics=statistics)
    result.save(path_of(name))


def for_arrows(seed: int = 0, without: str | None = None) -> Reconstructor:
    """Train the model for stars and bicliques, on no real log of the family ``without``."""
    model = Reconstructor(seed=seed, observations=[Bicliques(any_graph=True)])
    model.set_params(head__batch_size=2667)  # the rule for graphs with times would quadruple it
    return model.fit(arrow_domains(seed, without))


def _for_one_domain(hypergraphs: list[Hypergraph]) -> Reconstructor:
    """As one hypergraph. Side by side and sharing no node, each data set keeps its own texture."""
    return Reconstructor().fit(Domains.side_by_side(hypergraphs).groups())


def _for_noisy_graphs(hypergraphs: list[Hypergraph], kind: str | None) -> Reconstructor:
    """Each domain gets views of its own, since the level of noise is judged by the whole graph."""
    rng = np.random.default_rng(0)
    hypergraphs = [*hypergraphs, *(scattered_domain(*shape, rng) for shape in _SCATTERED)]
    distinct = (hypergraph.distinct().scrambled() for hypergraph in hypergraphs)
    domains = Domains.side_by_side(subsample(h, _MOST_HYPEREDGES / len(h), rng) for h in distinct)
    settings = CandidateSettings(noisy=True, weights=kind or None, views=12, enough=150_000)
    schedule = Schedule(
        steps_per_epoch=390, stages={n: {"steps_per_epoch": 130} for n in Noise.NETWORKS}
    )
    return Reconstructor(preparation=settings, schedule=schedule).fit(domains)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SOURCES):
        sys.exit(f"error: no bundled model {min(unknown)!r}; choose from {', '.join(SOURCES)}")
    with shown():
        for asked in sys.argv[1:] or SOURCES:
            rebuild(asked)
            print(path_of(asked))
