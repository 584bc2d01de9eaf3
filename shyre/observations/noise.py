"""Graphs with missing and false edges, which are repaired before they get candidates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from shyre.errors import ShyreError
from shyre.features import Features, PairFeatures, RepairFeatures
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.noise import check_rate, with_noise
from shyre.hypergraphs.pairs import Pairs
from shyre.hypergraphs.variations import subsample
from shyre.observations.plain import Plain, Rng, rows_in
from shyre.planning import rules
from shyre.progress import stage
from shyre.sampling import Candidates, DenseSampler, Sampler
from shyre.sampling.dense import pair_candidates, repaired
from shyre.weights import COUNTS, MULTIPLICITY

if TYPE_CHECKING:
    from shyre.datamodules.training_set import TrainingSet, View
    from shyre.fitted.model import Model
    from shyre.fitted.repair import Repair
    from shyre.models.schedule import Schedule
    from shyre.models.training import Training
    from shyre.observations.composed import Observations

NOISE_LEVELS = (
    *((0.06, 0.03), (0, 0), (0.12, 0.06), (0.02, 0), (0, 0), (0.1, 0.01)),
    *((0.01, 0.06), (0.15, 0.1), (0.035, 0.01), (0, 0), (0.09, 0.045), (0.01, 0)),
)
"""The rates of missing and false edges that views take in turn. A quarter are clean."""

_FEWEST_VIEWS = 6
_PAIRS_PER_VIEW = 20_000
_REGION = 256


@dataclass
class Noise(Plain):
    """A missing edge loses all its weight, and a false one has the weight 1.

    One model serves every level of noise, since each training view has its own: a random 70% or
    more of the hyperedges, at one of ``NOISE_LEVELS``. Rates that are given replace the first.

    Attributes:
        missing: the probability that each edge is dropped.
        false: how many random pairs are added, as a share of the edges.
    """

    EXACT: ClassVar[bool] = False
    WRAPS: ClassVar[bool] = True

    missing: float = 0.0
    false: float = 0.0

    def __post_init__(self) -> None:
        check_rate("missing", self.missing)
        check_rate("false", self.false)

    def check(self, together: Observations) -> None:
        if together.edges.kind not in (None, *COUNTS):
            other = f"{together.edges.kind} weights"
            raise ShyreError(f"a model is for noisy graphs or for {other}, not for both")

    def observe(self, graph: Graph, rng: Rng | None) -> Graph:
        return graph if rng is None else with_noise(graph, self.missing, self.false, rng)

    def checked(self, graph: Graph) -> Graph:
        return graph

    def sampler(self, sampler: Sampler) -> Sampler:
        return sampler if isinstance(sampler, DenseSampler) else DenseSampler(sampler)

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [RepairFeatures()]

    def prepare(self, data: TrainingSet, rng: Rng) -> None:
        data.fit_sampler(rng)

    def start(self, data: TrainingSet) -> str | None:
        counted = data.preparation.kind == MULTIPLICITY
        return "noisy-multiplicity" if counted and rules.has_few_for_noise(data) else None

    def earlier_stages(self, data: TrainingSet, schedule: Schedule) -> dict[str, rules.Stage]:
        """Two scorers of pairs. In each, one perceptron is for seen pairs, and one for the rest."""
        from shyre.models.mlp import MLPHead  # making a noisy graph does without torch

        features = data.observed.features([PairFeatures()], data.node_data)
        features.remove(RepairFeatures())
        fixed: dict[str, Any] = {"adapt_to_size": False, "split_by_maximal": True, "hidden": 64}
        head = MLPHead(features, weight_decay=0.1, batch_size=2048, **fixed)
        pairs = replace(data, features=features, other_domains=())
        return {name: rules.stages(head, pairs, schedule, name)[name] for name in rules.PAIRS}

    def repair(self, data: TrainingSet, training: Training | None) -> Repair:
        from shyre.fitted.repair import Repair, rescored
        from shyre.models.schedule import Schedule
        from shyre.models.training import Training

        training, graphs = training or Training(Schedule()), self.noisy_pairs(data)
        rounds: list[Any] = []
        for name, planned in self.earlier_stages(data, training.schedule).items():
            if rounds:
                with stage("repair"):
                    graphs = [(part, rescored(pairs, rounds[-1])) for part, pairs in graphs]
            pairs = of_pairs(data, graphs, planned.head.features)
            rounds.append(training.follow({name: planned}, pairs, name))
        return Repair(tuple(rounds))

    def noisy_pairs(self, data: TrainingSet) -> list[tuple[Hypergraph, Pairs]]:
        """Parts of the hypergraph with the unscored pairs of their noisy graphs.

        Their noise is not that of the views, so the head sees pair scores as good as a query's.
        """
        if not data.hypergraph.hyperedges.sizes.max(initial=0) > 1:
            raise ShyreError("training for noisy graphs needs a hyperedge of two or more nodes")
        found: list[tuple[Hypergraph, Pairs]] = []
        with stage("repair"):
            for turn, graphs in enumerate(islice(self._noised(data, 6), len(NOISE_LEVELS)), 1):
                found += [(part, Pairs.of(graph)) for part, graph in graphs]
                if turn >= _FEWEST_VIEWS and sum(len(p.seen) for _, p in found) > 3_000_000:
                    break
        return found

    def projections(
        self, data: TrainingSet, made: list[View], rng: Rng
    ) -> Iterator[tuple[Any, Projection]]:
        settings, score = data.settings, data.pair_scorer()
        for turn, graphs in enumerate(islice(self._noised(data, 7), max(settings.views, 2)), 1):
            for part, graph in graphs:
                with stage("repair"):
                    projection = repaired(score(graph), settings.clique_limit, rng)
                yield part, projection
            if turn >= _FEWEST_VIEWS and rows_in(made) / len(graphs) >= settings.enough:
                return

    def view(self, data: TrainingSet, truth: Any, found: Candidates, turn: int, rng: Rng) -> View:
        recall = float(truth.compact().hyperedges.isin(found.sets).mean())
        found = _regions(found, data.settings.enough // _FEWEST_VIEWS, rng) if turn else found
        return replace(super().view(data, truth, found, turn, rng), recall=recall)

    def projection(
        self, graph: Graph, model: Model, rng: Rng, cache: Path | None, device: Any
    ) -> tuple[Projection, bool]:
        assert model.repair is not None
        pairs = model.repair.score(graph, device)
        return repaired(pairs, int(model.preparation.clique_limit), rng), True

    def _noised(self, data: TrainingSet, stream: int) -> Iterator[list[tuple[Hypergraph, Graph]]]:
        """Without end: at each level of noise, a part of each domain with its noisy graph."""
        rng, own = np.random.default_rng([data.seed, stream]), (self.missing, self.false)
        levels, parts = [own if any(own) else NOISE_LEVELS[0], *NOISE_LEVELS[1:]], data.domains
        for turn in count(1):
            clean = (data.preparation.graph_of(part.compact()) for part in parts)
            graphs = [with_noise(graph, *levels[(turn - 1) % len(levels)], rng) for graph in clean]
            yield list(zip(parts, graphs, strict=True))
            parts = [
                data.varied(subsample(h, rng.uniform(0.7, 1), rng), turn) for h in data.domains
            ]


def of_pairs(
    data: TrainingSet, graphs: list[tuple[Hypergraph, Pairs]], features: list[Features]
) -> TrainingSet:
    """The training set whose candidates are pairs, labelled by whether they are true edges.

    Pairs of low degree are favoured, or those of a few large hyperedges would be nearly all.
    """
    rng, views = np.random.default_rng([data.seed, 8]), []
    for part, pairs in graphs:
        degrees = pairs.graph.incident.sum(pairs.seen)[pairs.graph.edges].min(axis=1)
        order = np.argsort(rng.exponential(3 + degrees))
        candidates = pair_candidates(pairs).take(np.sort(order[:_PAIRS_PER_VIEW]))
        views.append(data.labelled(part, candidates, Sets.from_rows(part.project().edges)))
    sampler = data.prepared().unfitted  # as a stored checkpoint of these stages knows the data
    return replace(data, sampler=sampler, features=features, other_domains=()).with_views(views)


def _regions(candidates: Candidates, most: int, rng: Rng) -> Candidates:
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
