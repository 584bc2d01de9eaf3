"""The training graphs of a model for noisy graphs, each of which has its own level of noise."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np
from numpy.random import Generator
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from shyre.contracts.statistics import DataSummary, TrainingStatistics, missing_rate
from shyre.contracts.views import Network, View, Views, rows_in
from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.pairs import Pairs
from shyre.hypergraphs.variations import subsample
from shyre.observations.cliques.resemblance import profile
from shyre.observations.cliques.views import has_few_nested
from shyre.observations.noise.corruption import with_noise
from shyre.observations.noise.sampler import pair_candidates, repaired, rescored
from shyre.progress import stage
from shyre.sampling import Candidates, Sampler

NOISE_LEVELS = (
    *((0.06, 0.03), (0, 0), (0.12, 0.06), (0.02, 0), (0, 0), (0.1, 0.01)),
    *((0.01, 0.06), (0.15, 0.1), (0.035, 0.01), (0, 0), (0.09, 0.045), (0.01, 0)),
)
"""The rates of missing and false edges that views take in turn. A quarter are clean."""

_FEWEST_VIEWS = 6
_PAIRS_PER_VIEW = 20_000
_REGION = 256


@dataclass(eq=False)
class NoisyViews(Views):
    """Each view is a random 70% or more of a domain's hyperedges, at one of ``NOISE_LEVELS``.

    Attributes:
        rates: of missing and of false edges. If either is set, they replace the first level.
    """

    rates: tuple[float, float] = (0, 0)

    def fitted(self, sampler: Sampler, rng: Generator) -> Sampler:
        self.resolve(rewiring=0.0, overlays=0)
        several = len(self.domains) > 1
        return sampler.for_any_domain() if several else self.fit_to_first(sampler, rng)[0]

    def graphs(
        self, made: list[View], rng: Generator, networks: Mapping[str, Network]
    ) -> Iterator[tuple[Hypergraph, Projection]]:
        for turn, graphs in enumerate(islice(self._noised(7), max(self.settings.views, 2)), 1):
            for part, graph in graphs:
                with stage("repair"):
                    pairs = self.scored_pairs(graph, networks)
                    projection = repaired(pairs, self.settings.clique_limit, rng)
                yield part, projection
            if turn >= _FEWEST_VIEWS and rows_in(made) / len(graphs) >= self.settings.enough:
                return

    def scored_pairs(self, graph: Graph, networks: Mapping[str, Network]) -> Pairs:
        """Return a noisy graph's edges and the pairs that it may miss, scored by ``networks``."""
        return rescored(Pairs.of(graph), *networks.values())

    def view(self, truth: Hypergraph, found: Candidates, turn: int, rng: Generator) -> View:
        recall = float(truth.compact().hyperedges.isin(found.sets).mean())
        found = _regions(found, self.settings.enough // _FEWEST_VIEWS, rng) if turn else found
        return replace(super().view(truth, found, turn, rng), recall=recall)

    def summary(self) -> DataSummary:
        summary = super().summary()
        return replace(summary, scarce=summary.scarce and has_few_nested(self.domains[0]))

    def statistics(self, made: list[View]) -> TrainingStatistics:
        """Return the statistics, with the sampler's recall linear in the rate of missing edges."""
        from scipy.optimize import nnls  # it loads slowly, and prediction does without

        missing = np.array([missing_rate(view.candidates) for view in made])
        lost, alone = 1 - np.array([view.recall for view in made]), len(self.domains) == 1
        (when_clean, slope), _ = nnls(np.column_stack([np.ones(len(made)), missing]), lost)
        usual = profile(made[0].candidates.projection) if alone else {}
        return TrainingStatistics(
            max(1 - float(when_clean), 0), False, usual, None, float(slope), alone
        )

    def lessons(self, trained: Sequence[Network]) -> Iterator[list[View]]:
        """Yield labelled pairs for one network after another, without end.

        After the first time, the pairs have the probabilities that the last of ``trained`` gives.
        """
        graphs = self.noisy_pairs()
        while True:
            yield self.of_pairs(graphs)
            with stage("repair"):
                graphs = [(part, rescored(pairs, trained[-1])) for part, pairs in graphs]

    def noisy_pairs(self) -> list[tuple[Hypergraph, Pairs]]:
        """Return subsets of the hyperedges, each with the unscored pairs of its noisy graph.

        These train the networks that score pairs. Their noise is drawn apart from that of the
        head's views, so the head trains on pair scores that are no better than a query's.
        """
        if not self.domains[0].hyperedges.sizes.max(initial=0) > 1:
            raise ShyreError("training for noisy graphs needs a hyperedge of two or more nodes")
        found: list[tuple[Hypergraph, Pairs]] = []
        with stage("repair"):
            for turn, graphs in enumerate(islice(self._noised(6), len(NOISE_LEVELS)), 1):
                found += [(part, Pairs.of(graph)) for part, graph in graphs]
                if turn >= _FEWEST_VIEWS and sum(len(p.seen) for _, p in found) > 3_000_000:
                    break
        return found

    def of_pairs(self, graphs: list[tuple[Hypergraph, Pairs]]) -> list[View]:
        """Return views whose candidates are pairs, labelled by whether they are true edges.

        Pairs of low degree are favoured, or those of a few large hyperedges would be nearly all.
        """
        rng, views = np.random.default_rng([self.seed, 8]), []
        for part, pairs in graphs:
            degrees = pairs.graph.incident.sum(pairs.seen)[pairs.graph.edges].min(axis=1)
            order = np.argsort(rng.exponential(3 + degrees))
            candidates = pair_candidates(pairs).take(np.sort(order[:_PAIRS_PER_VIEW]))
            views.append(self.labelled(part, candidates, Sets.from_rows(part.project().edges)))
        return views

    def _noised(self, stream: int) -> Iterator[list[tuple[Hypergraph, Graph]]]:
        """Yield, for one noise level after another, a part of each domain and its noisy graph.

        The first parts are the whole domains, and the series has no end.
        """
        rng, observed = np.random.default_rng([self.seed, stream]), self.settings.observed
        levels = [self.rates if any(self.rates) else NOISE_LEVELS[0], *NOISE_LEVELS[1:]]
        parts = self.domains
        for turn in count(1):
            clean = (observed.graph_of(part.compact()) for part in parts)
            graphs = [with_noise(graph, *levels[(turn - 1) % len(levels)], rng) for graph in clean]
            yield list(zip(parts, graphs, strict=True))
            parts = [subsample(each, rng.uniform(0.7, 1), rng) for each in self.domains]
            parts = [observed.each("varied", part, turn) for part in parts]


def _regions(candidates: Candidates, most: int, rng: Generator) -> Candidates:
    """Keep about ``most`` candidates, in random regions so that overlapping ones stay together."""
    if len(candidates) <= most:
        return candidates
    graph, sets = candidates.projection.graph, candidates.sets
    slots, neighbours, _ = graph.adjacency
    links = csr_array(
        (np.ones(len(neighbours), bool), neighbours, slots.astype(np.int32)), (graph.n_nodes,) * 2
    )
    place = np.argsort(reverse_cuthill_mckee(links, symmetric_mode=True))
    order = np.argsort(np.minimum.reduceat(place[sets.members], sets.offsets[:-1]), kind="stable")
    kept = rng.permutation(len(order) // _REGION + 1) <= most // _REGION
    return candidates.take(np.sort(order[kept[np.arange(len(order)) // _REGION]]))
