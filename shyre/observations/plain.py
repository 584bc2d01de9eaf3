"""A graph with an edge wherever two nodes share a hyperedge, and nothing more."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from shyre.decoding import Decoder
from shyre.errors import ShyreError
from shyre.hypergraphs import Domains, Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.noise_check import sign_of_noise
from shyre.hypergraphs.plausible import is_saturated, likeliest_kind
from shyre.hypergraphs.variations import overlay, rewire, subsample
from shyre.interop import as_hypergraph
from shyre.observations.base import Observation
from shyre.planning import rules
from shyre.progress import log, stage
from shyre.sampling import Candidates
from shyre.weights import MULTIPLICITY

if TYPE_CHECKING:
    from shyre.datamodules.training_set import TrainingSet, View
    from shyre.fitted.model import Model
    from shyre.fitted.repair import Repair
    from shyre.models.head import Head
    from shyre.models.schedule import Schedule
    from shyre.models.training import Training
    from shyre.results.reconstruction import Reconstruction

Rng = np.random.Generator
_OVERLAY_EVERY = 4


@dataclass
class Plain(Observation):
    """The projection itself, and the base of every observation that bears on the edges.

    One of those *leads*. The methods that this class adds are called on that one alone.

    Attributes:
        EXACT: whether every hyperedge is a clique of the graph.
        CALIBRATED: whether a candidate's score is the probability that it is a hyperedge.
        SCORE: the validation score to choose settings by.
        WRAPS: whether it leads beside another one, which says what the edges carry.
        TIMED: whether it reads the times of a graph. Such a graph is predicted whole.
    """

    EXACT: ClassVar[bool] = True
    CALIBRATED: ClassVar[bool] = True
    SCORE: ClassVar[str] = "jaccard"
    WRAPS: ClassVar[bool] = False
    TIMED: ClassVar[bool] = False

    @property
    def kind(self) -> str | None:
        """The kind of weights that edges carry; see :mod:`shyre.weights`."""
        return None

    def checked(self, graph: Graph) -> Graph:
        if graph.weights is not None:
            log.info(
                "this model was trained without multiplicities, so it ignores the weights; the "
                f"one for --weights {graph.kind or likeliest_kind(graph)} reads them"
            )
        return graph.unweighted()

    def training_data(self, hyperedges: Any, attach: Callable[[Any], Any]) -> dict[str, Any]:
        """The fields of a ``TrainingSet``, from what ``fit`` takes. ``attach`` adds node data."""
        whole = as_hypergraph(hyperedges)
        first, *others = whole.parts if isinstance(whole, Domains) else [whole]
        first = self.arranged(attach(first.compact())).distinct().compact().scrambled()
        return {"hypergraph": first, "other_domains": tuple(map(attach, others))}

    def arranged(self, hypergraph: Hypergraph) -> Hypergraph:
        """The hypergraph to train on, from the one that was given, which still has its repeats."""
        return hypergraph

    def graph_of(self, hypergraph: Hypergraph, project: Callable[[Hypergraph], Graph]) -> Graph:
        """The graph that the user would have. ``project`` applies all the observations."""
        return project(hypergraph)

    def prepare(self, data: TrainingSet, rng: Rng) -> Projection | None:
        """Fit ``data.sampler``. Return the training graph, if the views are variations of it."""
        if not data.other_domains:
            return data.fit_sampler(rng)
        limit = rules.clique_limit_in_any_domain(data.preparation.clique_limit)
        data.sampler = data.sampler.for_any_domain()
        data.preparation = replace(data.preparation, clique_limit=limit)
        return None

    def start(self, data: TrainingSet) -> str | None:
        """The bundled model that is a better start than random weights, if there is one."""
        return (self.kind or "general") if rules.has_few_hyperedges(data) else None

    def head(self, head: Head) -> Head:
        """The head, with the values that are ``auto`` set for such graphs."""
        return head

    def earlier_stages(self, data: TrainingSet, schedule: Schedule) -> dict[str, rules.Stage]:
        """The networks that :meth:`repair` trains."""
        return {}

    def repair(self, data: TrainingSet, training: Training | None) -> Repair | None:
        """Train what must mend a graph before it has candidates."""
        return None

    def projections(
        self, data: TrainingSet, made: list[View], rng: Rng
    ) -> Iterator[tuple[Any, Projection]]:
        """The truth and the graph of each training view. ``made`` has the views so far."""
        settings, whole = data.settings, data.whole
        if whole is None:
            for part in data.domains:
                with stage("cliques"):
                    projection = Projection.of(settings.graph_of(part), rng, settings.clique_limit)
                yield part, projection
            return
        yield data.hypergraph, whole
        while len(made) < settings.views and rows_in(made) < settings.enough:
            with stage("cliques"):
                variation = _variation(data, whole.sampled, len(made), rng)
            yield variation

    def view(self, data: TrainingSet, truth: Any, found: Candidates, turn: int, rng: Rng) -> View:
        """The candidates of one of those graphs, with their labels."""
        return data.labelled(truth, found, truth.hyperedges)

    def holdout_keys(self, data: TrainingSet, found: Sets) -> np.ndarray:
        """For validation, the hold-out key of each set that was found in the training graph."""
        return data.holdout_keys_of(found)

    def further_scores(self, found: Hypergraph, truth: Hypergraph) -> dict[str, float]:
        """Validation scores besides the Jaccard score."""
        return {}

    def projection(
        self, graph: Graph, model: Model, rng: Rng, cache: Path | None, device: Any
    ) -> tuple[Projection, bool]:
        """A query with its maximal cliques, and whether it is as clean as the model needs."""
        if saturated := is_saturated(graph):
            log.warning(
                "nearly every two nodes are joined, with counts that countless sets of groups "
                "would give, so pairs cannot settle the groups: expect only a few of the "
                "commonest, and trust none; times on the edges would help, or a graph of fewer "
                "records"
            )
        whole = not (self.TIMED or graph.least_weight or saturated)
        if sign := whole and sign_of_noise(graph, model.statistics.parted_twins):
            log.warning(
                f"the graph seems to miss edges ({sign}), but this model is for clean "
                f"graphs, so its expected score is withheld; {noisy_advice(self.kind)}"
            )
        if not model.statistics.dense:
            return model.preparation.cliques_of(graph, "the graph", rng, cache), not (
                sign or saturated
            )
        log.info("as in training, a sample stands in for the maximal cliques of dense regions")
        return Projection.by_sampling(graph, rng), not (sign or saturated)

    def cliques(
        self, graph: Graph, name: str, rng: Rng, limit: int, every: bool, cache: Path | None
    ) -> Projection:
        """The graph with its maximal cliques. Past ``limit``, sample them, unless ``every``."""
        projection = Projection.of(graph, rng, limit, every, cache)
        if projection.sampled:
            log.info(
                f"{name} is dense: its maximal cliques pass the limit of {limit:,}, so "
                f"a sample of {len(projection.cliques):,} that covers every edge stands in for them"
            )
        return projection

    def decoder(self, decoder: Decoder) -> Decoder:
        """The decoder to use in place of the one that was chosen."""
        return decoder

    def known(self, known: Hypergraph, graph: Graph) -> Hypergraph:
        """Known groups as they appear in a result, over the graph's node ids."""
        return known.over(graph.labels)

    def adapts_to(self, known: Hypergraph, graph: Graph) -> bool:
        """Whether these known groups can correct the model's probabilities."""
        return self.CALIBRATED

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        """A result over the nodes of the user's graph."""
        return replace(found, hypergraph=found.hypergraph.over(graph.labels))

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        """Warn if a result misses the weights. Else say if no other fits them, if that is known."""
        return None


def noisy_advice(kind: str | None) -> str:
    """The flags that choose a bundled model for noisy graphs, in place of one for this kind."""
    return "try --noisy, with no --model" + " and no --weights" * (kind not in (None, MULTIPLICITY))


def rows_in(views: list[View]) -> int:
    """The number of candidates in all of them."""
    return sum(len(view.labels) for view in views)


def positive_weights(graph: Graph, name: str, whole: bool = False) -> np.ndarray:
    """A query's weights, which the model needs and calls ``name``."""
    if graph.weights is None and graph.n_edges:
        raise ShyreError(f"this model was trained with {name}, but the graph has no edge weights")
    weights = np.ones(0) if graph.weights is None else graph.weights
    wrong = ~np.isfinite(weights) | (weights <= 0) | (whole & (weights % 1 != 0))
    if wrong.any():
        edge, rule = wrong.argmax(), "a whole number from 1" if whole else "over 0"
        raise ShyreError(f"{graph.edge_name(edge)} has weight {weights[edge]:g}, not {rule}")
    return weights.astype(np.int64 if whole else np.float64)


def _variation(
    data: TrainingSet, dense: bool, turn: int, rng: Rng
) -> tuple[Hypergraph, Projection]:
    settings = data.settings
    part = data.varied(subsample(data.hypergraph, rng.uniform(0.6, 0.95), rng), turn)
    if settings.rewiring:
        part = rewire(part, rng.uniform(0, settings.rewiring), rng)
    if settings.overlays and turn % _OVERLAY_EVERY == 1:
        layered = overlay(part, int(rng.integers(1, settings.overlays + 1)), rng)
        projection = Projection.of(settings.graph_of(layered.compact()), rng, limit=0)
        if not projection.sampled and len(projection.cliques) <= 10 * rules.SMALL:
            return layered, projection
    graph = settings.graph_of(part.compact())
    if dense:
        return part, Projection.by_sampling(graph, rng)
    return part, Projection.of(graph, rng, settings.clique_limit)
