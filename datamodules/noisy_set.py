"""Training views with missing and false edges."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, islice

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from shyre.datamodules.training_set import TrainingSet, View
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.noise import with_noise
from shyre.hypergraphs.pairs import Pairs
from shyre.hypergraphs.variations import subsample
from shyre.progress import stage
from shyre.sampling import Candidates
from shyre.sampling.dense import pair_candidates, repaired

NOISE_LEVELS = (
    *((0.06, 0.03), (0, 0), (0.12, 0.06), (0.02, 0), (0, 0), (0.1, 0.01)),
    *((0.01, 0.06), (0.15, 0.1), (0.035, 0.01), (0, 0), (0.09, 0.045), (0.01, 0)),
)
"""The rates of missing and false edges that views take in turn. A quarter are clean."""

_FEWEST_VIEWS = 6
_PAIRS_PER_VIEW = 20_000
_REGION = 256


@dataclass(eq=False)
class NoisyTrainingSet(TrainingSet):
    """Each view is of a random 70% or more of the hyperedges, with noise of its own.

    The first is of them all, with 6% missing and 3% false edges. Every domain gets as many.

    Attributes:
        score_pairs: from a noisy graph to its scored pairs. Set it before asking for ``views``.
    """

    score_pairs: Callable[[Graph], Pairs] = Pairs.of

    @cached_property
    def views(self) -> list[View]:
        rng, settings = np.random.default_rng([self.seed, 0]), self.preparation
        self._fit_sampler(rng)
        views: list[View] = []
        most = settings.enough // _FEWEST_VIEWS
        for turn, graphs in enumerate(islice(self._noised(7), max(settings.views, 2)), 1):
            for part, graph in graphs:
                with stage("repair"):
                    projection = repaired(self.score_pairs(graph), settings.clique_limit, rng)
                with stage("candidates"):
                    candidates = self.sampler.sample(projection, rng)
                    caught = part.compact().hyperedges.isin(candidates.sets).mean()
                    candidates = _regions(candidates, most, rng) if views else candidates
                view = self._labelled(part, candidates, part.hyperedges)
                views.append(replace(view, recall=float(caught)))
            rows = sum(len(view.labels) for view in views) / len(graphs)
            if turn >= _FEWEST_VIEWS and rows >= settings.enough:
                break
        return self._described(views)

    def noisy_pairs(self) -> list[tuple[Hypergraph, Pairs]]:
        """Parts of the hypergraph with the unscored pairs of their noisy graphs.

        Their noise is not that of ``views``, so the head sees pair scores as good as a query's.
        """
        if not self.hypergraph.hyperedges.sizes.max(initial=0) > 1:
            raise ShyreError("training for noisy graphs needs a hyperedge of two or more nodes")
        found: list[tuple[Hypergraph, Pairs]] = []
        with stage("repair"):
            for turn, graphs in enumerate(islice(self._noised(6), len(NOISE_LEVELS)), 1):
                found += [(part, Pairs.of(graph)) for part, graph in graphs]
                if turn >= _FEWEST_VIEWS and sum(len(p.seen) for _, p in found) > 3_000_000:
                    break
        return found

    def of_pairs(
        self, graphs: list[tuple[Hypergraph, Pairs]], features: list[Features]
    ) -> TrainingSet:
        """The training set whose candidates are pairs, labelled by whether they are true edges.

        Pairs of low degree are favoured, or those of a few large hyperedges would be nearly all.
        """
        rng = np.random.default_rng([self.seed, 8])
        data = TrainingSet(self.hypergraph, self.sampler, features, self.preparation, self.seed)
        views = []
        for part, pairs in graphs:
            degrees = pairs.graph.incident.sum(pairs.seen)[pairs.graph.edges].min(axis=1)
            order = np.argsort(rng.exponential(3 + degrees))
            candidates = pair_candidates(pairs).take(np.sort(order[:_PAIRS_PER_VIEW]))
            truth = Sets.from_rows(part.project().edges)
            views.append(self._labelled(part, candidates, truth))
        data.views = data._described(views)
        return data

    def _noised(self, stream: int) -> Iterator[list[tuple[Hypergraph, Graph]]]:
        """Without end: at each level of noise, a part of each domain with its noisy graph."""
        rng = np.random.default_rng([self.seed, stream])
        wholes = [self.hypergraph, *self.other_domains]
        for turn in count():
            missing, false = NOISE_LEVELS[turn % len(NOISE_LEVELS)]
            parts = [subsample(h, rng.uniform(0.7, 1), rng) for h in wholes] if turn else wholes
            yield [
                (part, with_noise(part.compact().project(), missing, false, rng)) for part in parts
            ]


def _regions(candidates: Candidates, most: int, rng: np.random.Generator) -> Candidates:
    """About ``most`` of the candidates, from random regions, so that rivals stay together."""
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
