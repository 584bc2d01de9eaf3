"""Everything that prediction needs, and the steps from a graph to its hyperedges."""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Self

import numpy as np

from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder, ScoredCandidates
from shyre.decoding.explained import claimed_fit
from shyre.decoding.samples import samples
from shyre.errors import ShyreError
from shyre.fitted.known import ENOUGH, Correction, known_sets, seem_picked_for_size
from shyre.fitted.pieces import PIECE_EDGES, deal, in_pieces
from shyre.fitted.raw_scores import RawScores, raw_scores
from shyre.fitted.repair import Repair
from shyre.fitted.statistics import TrainingStatistics
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.plausible import about_a_cut
from shyre.hypergraphs.resemblance import differences, is_two_mode, profile
from shyre.models.scorer import Scorer
from shyre.observations import Noise
from shyre.observations.composed import of_weights
from shyre.progress import log, stage
from shyre.results.against_cliques import AgainstCliques
from shyre.results.doubtful_edges import DoubtfulEdges
from shyre.results.outlook import Outlook
from shyre.results.reconstruction import Reconstruction
from shyre.results.samples import Samples, group_statistics
from shyre.sampling import Candidates, CandidateSettings, Sampler
from shyre.weights import REPEATS


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted sampler and a trained head, and for noisy graphs the repair that precedes them.

    Attributes:
        given: the ``head`` and ``preparation`` as the user gave them, before the plan.
    """

    preparation: CandidateSettings
    sampler: Sampler
    scorer: Scorer
    statistics: TrainingStatistics
    repair: Repair | None = None
    given: dict[str, Any] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        if self.preparation.observed.has(Noise) != (self.repair is not None):
            raise ShyreError("a model has a repair if it is for noisy graphs, and only then")

    @classmethod
    def trained_on(cls, data: TrainingSet, scorer: Scorer, repair: Repair | None = None) -> Self:
        """From a head that was trained on ``data``."""
        statistics = TrainingStatistics.of(data.views)
        if data.other_domains:
            statistics = statistics.across_domains(data.views)
        return cls(data.preparation, data.sampler, scorer, statistics, repair or data.repair)

    def predict(
        self, graph: Graph, decoder: Decoder, seed: int, **settings: Any
    ) -> tuple[Reconstruction, ScoredCandidates]:
        """The hyperedges of a graph, and all its candidates. ``settings`` go to :meth:`score`."""
        found, scored = self._found(graph, decoder, seed, settings)
        return self.preparation.observed.lead.result(found, graph), scored

    def _found(
        self, graph: Graph, decoder: Decoder, seed: int, settings: dict[str, Any]
    ) -> tuple[Reconstruction, ScoredCandidates]:
        """The same, over the candidates' node ids."""
        observed, known = self.preparation.observed, settings.get("known")
        found, scored = decode(decoder, self.score(graph, seed, **settings), seed)
        seen, groups = scored.candidates.projection.graph, found.hypergraph
        only_fit = observed.only_fit(seen, groups)
        if known:
            given = observed.lead.known(known, seen).hyperedges
            groups = replace(groups, known=groups.hyperedges.isin(given))
        self._advise(found, seen)
        return replace(found, hypergraph=groups, only_fit=only_fit), scored

    def predict_in_pieces(
        self, graph: Graph, decoder: Decoder, seed: int, **settings: Any
    ) -> Reconstruction:
        """The same hyperedges, with the components of a large graph dealt into pieces."""
        observed = self.preparation.observed
        whole = settings.get("known") or observed.lead.TIMED  # known groups adapt to all of it
        pieces = [] if whole else deal(graph)
        if len(pieces) < 2 or (
            observed.lead.EXACT and graph.n_edges > 3 * PIECE_EDGES * len(pieces)
        ):
            # The candidates are freed before the nodes are matched with their labels.
            return observed.lead.result(self._found(graph, decoder, seed, settings)[0], graph)
        graph = self.preparation.checked(graph)
        found = in_pieces(graph, pieces, partial(self._decoded, decoder, seed, settings))
        self._advise(found, graph)
        return replace(found, only_fit=observed.only_fit(graph, found.hypergraph))

    def _decoded(
        self, decoder: Decoder, seed: int, settings: dict[str, Any], graph: Graph
    ) -> Reconstruction:
        return decode(decoder, self.score(graph, seed, **settings), seed)[0]

    def sample(self, graph: Graph, decoder: Decoder, seed: int, n: int, **settings: Any) -> Samples:
        """``n`` random hypergraphs that project to the graph. ``settings`` go to :meth:`score`."""
        found, scored = decode(decoder, self.score(graph, seed, **settings), seed)
        lead, hypergraphs, rows = self.preparation.observed.lead, [], []
        series = samples(scored, found.hypergraph, np.random.default_rng([seed, 15]))
        with stage("sample") as advance:
            for groups in islice(series, n):
                rows.append(group_statistics(groups.hyperedges))
                shown = lead.result(replace(found, hypergraph=groups), graph)
                hypergraphs.append(shown.hypergraph if shown.events is None else shown.events)
                advance(len(rows) / n)
        if not scored.trusted:
            log.warning(
                "the model is not known to suit this graph, so the samples' statistics may be far "
                "off, and their ranges too narrow"
            )
        expected = scored.expected_jaccard(found.probabilities.sum(), len(found))
        values = {name: [row[name] for row in rows] for name in rows[0]}
        return Samples(hypergraphs, values, max(1 - float(expected), 0.0), scored.trusted)

    def score(
        self,
        graph: Graph,
        seed: int,
        cache: Path | None = None,
        device: Any = "cpu",
        known: Hypergraph | None = None,
        adapt: bool = True,
    ) -> ScoredCandidates:
        """Sample the candidates of a graph, over scrambled node ids, and score them.

        Args:
            known: some of its hyperedges, which become certain.
            adapt: whether they also correct the model, as a random sample of all its hyperedges.
        """
        rng, lead = np.random.default_rng([seed, 3]), self.preparation.observed.lead
        with stage("repair" if self.repair else "cliques"):
            graph = self.preparation.checked(graph).scrambled()
            placed = lead.known(known, graph) if known and lead.EXACT else known
            given = known_sets(placed, graph, lead.EXACT) if placed else Sets.of([])
            projection, clean = lead.projection(graph, self, rng, cache, device)
            self._warn_if_unusual(graph, projection)
        limit = int(self.preparation.clique_limit)
        raw = raw_scores(self.sampler, self.scorer, projection, given, rng, device, limit)
        scored = self.scored(raw.proposed(), raw.probabilities)
        adapt = bool(adapt and known and lead.adapts_to(known, graph))
        if adapt and len(given) and seem_picked_for_size(scored, given):
            adapt = False
            log.warning(
                "the known groups are too large to be a random sample of this graph's groups, "
                "so they are in the result but do not adapt the model"
            )
        if len(given):
            scored = self._knowing(scored, raw, given, adapt, rng)
        backed = bool(self.statistics.one_domain) or (adapt and len(given) >= ENOUGH)
        if graph.least_weight:
            log.warning(about_a_cut(graph.least_weight))
            backed = False
        elif lead.CALIBRATED and not backed:
            log.info(
                f"the expected score is withheld; to get one, give {ENOUGH} or more of the graph's "
                "groups, picked at random, with --known, or train on its domain with `shyre fit`"
            )
        return replace(scored, trusted=clean and backed and lead.CALIBRATED)

    def scored(self, candidates: Candidates, probabilities: np.ndarray) -> ScoredCandidates:
        """Raise certain candidates to 1, and estimate the hyperedges that are no candidates."""
        unseen = (candidates.sets.sizes == 1) & (candidates.projection.graph.node_counts is None)
        probabilities = probabilities.astype(float)
        probabilities[unseen] = probabilities[unseen].clip(max=self.statistics.most_for_a_single)
        probabilities[candidates.certain] = 1
        missed = probabilities.sum() * (1 / self.statistics.recall_of(candidates) - 1)
        repeats = self.preparation.kind == REPEATS
        return ScoredCandidates(candidates, probabilities, float(missed), repeats)

    def _knowing(
        self,
        scored: ScoredCandidates,
        raw: RawScores,
        known: Sets,
        adapt: bool,
        rng: np.random.Generator,
    ) -> ScoredCandidates:
        """With the known groups as certain, and the scores of the head that was told of them."""
        recall = self.statistics.recall_of(scored.candidates)
        wider, p = raw.candidates, raw.told.astype(float)
        if adapt:
            correction = Correction.fit(scored.candidates, scored.probabilities, known, recall, rng)
            p, recall = correction(wider, p), correction.recall
        wider = replace(wider, certain=wider.certain | wider.sets.isin(known))
        p[wider.certain] = 1
        proposed = len(scored.candidates)
        missed = max(p[:proposed].sum() * (1 / recall - 1) - (len(p) - proposed), 0)
        return replace(scored, candidates=wider, probabilities=p, missed=float(missed))

    def _warn_if_unusual(self, graph: Graph, projection: Projection) -> None:
        if not self.preparation.observed.lead.TIMED and is_two_mode(graph):
            log.warning(
                "the graph has two sides and no edge within either, so its groups are only its "
                "edges; if one side stands for groups, it is a hypergraph already and not the "
                "projection of one (--format memberships reads such a table)"
            )
        usual = self.statistics.profile
        if usual and (unlike := differences(profile(projection), usual)):
            log.warning(
                f"the graph is unlike the model's training graph ({'; '.join(unlike)}), so the "
                "probabilities and the expected score may be off"
            )

    def _advise(self, found: Reconstruction, graph: Graph) -> None:
        if found.outlook and found.outlook.little_trace:
            timed = self.preparation.observed.lead.TIMED
            log.info(found.outlook.advice(graph.weights is not None, timed))


def decode(
    decoder: Decoder, scored: ScoredCandidates, seed: int
) -> tuple[Reconstruction, ScoredCandidates]:
    """The reconstruction over the candidates' node ids, and their revised probabilities."""
    projection = scored.candidates.projection
    decoder = of_weights(projection.graph.kind).decoder(decoder)
    with stage("decode"):
        scored = decoder.revise(scored)
        found = decoder.decode(scored, np.random.default_rng([seed, 4]))
        assert found.probabilities is not None
        expected = min(float(scored.expected_jaccard(found.probabilities.sum(), len(found))), 1.0)
        pairs = projection.pairs
        seen = projection.graph if pairs is None else pairs.where(pairs.seen)
        fit = claimed_fit(seen, found, projection.graph.least_weight)
        doubts = None if pairs is None else DoubtfulEdges.of(pairs, found)
        shown = decoder.reported(found.probabilities)
        order = np.lexsort((-found.hyperedges.sizes, -shown))
        found = replace(found, probabilities=shown).take(order)
    cliques = AgainstCliques.of(projection, found.hyperedges) if projection.exact else None
    return Reconstruction(
        found,
        expected if scored.trusted else float("nan"),
        trust_expected_jaccard=scored.trusted,
        doubtful_edges=doubts,
        against_cliques=cliques,
        outlook=Outlook.of(scored, found) if projection.exact else None,
        **fit,
    ), scored
