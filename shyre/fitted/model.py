"""Everything that prediction needs, and the steps from a graph to its hyperedges."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Any, Self

import numpy as np

from shyre.contracts.statistics import TrainingStatistics
from shyre.contracts.together import Together
from shyre.contracts.views import Settings
from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder, ScoredCandidates
from shyre.decoding.exact import exact_like
from shyre.decoding.explained import claimed_fit, explained
from shyre.decoding.samples import meeting_totals, samples
from shyre.errors import ShyreError
from shyre.fitted.known import ENOUGH, Correction, bias_of
from shyre.fitted.pieces import PIECE_EDGES, deal, in_pieces
from shyre.fitted.raw_scores import RawScores, raw_scores
from shyre.fitted.ruled_out import given_a_cover
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.plausible import about_a_cut
from shyre.models.scorer import Scorer
from shyre.progress import log, stage
from shyre.results.doubtful_edges import DoubtfulEdges
from shyre.results.questions import Questions, worth_asking
from shyre.results.reconstruction import Reconstruction
from shyre.results.samples import Samples, group_statistics
from shyre.sampling import Candidates, Sampler
from shyre.weights import NODES, REPEATS


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted sampler and a trained head, with the observations that they were trained for.

    Attributes:
        networks: by name, those that a rewrite of the graph owns.
        given: the ``head`` and ``preparation`` as the user gave them, before the plan.
    """

    preparation: Settings
    sampler: Sampler
    scorer: Scorer
    statistics: TrainingStatistics
    networks: dict[str, Scorer] = field(default_factory=dict)
    given: dict[str, Any] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        if tuple(self.networks) != self.observed.networks:
            raise ShyreError(
                "a model must have the networks that its observations own, and no other"
            )

    @cached_property
    def observed(self) -> Together:
        """The observations that it was trained for."""
        return self.preparation.observed

    @classmethod
    def trained_on(cls, data: TrainingSet, scorer: Scorer) -> Self:
        """Assemble the model from the training set ``data`` and the head that was trained on it."""
        statistics = data.maker.statistics(data.views)
        return cls(data.preparation, data.sampler, scorer, statistics, data.networks)

    def predict(
        self, graph: Graph, decoder: Decoder, seed: int, **settings: Any
    ) -> tuple[Reconstruction, ScoredCandidates]:
        """Reconstruct the hypergraph of a graph. ``settings`` go to :meth:`score`.

        Returns:
            The result over the graph's nodes, and all the candidates with their probabilities,
            which are over scrambled node ids.
        """
        found, scored = self._found(graph, decoder, seed, settings)
        return self.observed.result(found, graph), scored

    def _found(
        self, graph: Graph, decoder: Decoder, seed: int, settings: dict[str, Any]
    ) -> tuple[Reconstruction, ScoredCandidates]:
        """Return the reconstruction and the scored candidates, both over scrambled node ids."""
        found, scored = self.decode(decoder, self.score(graph, seed, **settings), seed)
        seen, groups = scored.candidates.projection.seen, found.hypergraph
        if known := settings.get("known"):
            groups = replace(
                groups, known=groups.hyperedges.isin(self.observed.known_sets(known, seen))
            )
        return self._concluded(replace(found, hypergraph=groups), seen), scored

    def predict_in_pieces(
        self, graph: Graph, decoder: Decoder, seed: int, **settings: Any
    ) -> Reconstruction:
        """Reconstruct the hypergraph as :meth:`predict` does, without keeping the candidates.

        To save memory, the components of a large graph are split into pieces that are predicted
        apart, unless known groups or an observation tie the components together.
        """
        observed = self.observed
        own_nodes = all(rewrite.KEEPS_NODES for rewrite in observed.rewrites)
        spanning = settings.get("known") or observed.links() or graph.ends  # they join components
        spanning = spanning or any(each.SPANNING for each in observed.evidence)
        pieces = deal(graph) if own_nodes and not spanning else []
        if len(pieces) < 2 or (observed.exact and graph.n_edges > 3 * PIECE_EDGES * len(pieces)):
            # The candidates are freed before the nodes are matched with their labels.
            return observed.result(self._found(graph, decoder, seed, settings)[0], graph)
        checked = observed.checked(graph)
        found = in_pieces(checked, pieces, partial(self._of_piece, decoder, seed, settings))
        return observed.result(self._concluded(found, checked), graph)

    def _of_piece(
        self, decoder: Decoder, seed: int, settings: dict[str, Any], graph: Graph
    ) -> Reconstruction:
        return self.decode(decoder, self.score(graph, seed, **settings), seed)[0]

    def _concluded(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        found = replace(found, only_fit=self.observed.only_fit(graph, found.hypergraph))
        self.observed.projection.advise(found, graph)
        return found

    def sample(self, graph: Graph, decoder: Decoder, seed: int, n: int, **settings: Any) -> Samples:
        """Draw ``n`` hypergraphs that project to the graph. ``settings`` go to :meth:`score`."""
        found, scored = self.decode(decoder, self.score(graph, seed, **settings), seed)
        hypergraphs, rows = [], []
        rng, exact = (
            np.random.default_rng([seed, 15]),
            self.observed.each("decoder", exact_like(decoder)),
        )
        with stage("decode"):
            best = meeting_totals(scored, found.hypergraph, exact, rng)
        corrected = settings.get("known") or scored.deviations
        most = 1 if corrected else self.statistics.most_nested((best.hyperedges.sizes > 1).sum())
        series = samples(scored, best, rng, most)
        seen, met = scored.candidates.projection.seen, []
        with stage("sample") as advance:
            for groups in islice(series, n):
                rows.append(group_statistics(groups.hyperedges, scored.candidates.projection.graph))
                if found.weights_met is not None:
                    met.append(explained(seen, groups)["weights_met"])
                shown = self.observed.result(replace(found, hypergraph=groups), graph)
                hypergraphs.append(shown.hypergraph if shown.events is None else shown.events)
                advance(len(rows) / n)
        if not scored.trusted:
            log.warning(
                "the model is not known to suit this graph, so the samples' statistics may be far "
                "off, and their ranges too narrow"
            )
        expected = scored.expected_jaccard(found.probabilities.sum(), len(found))
        values = {name: [row[name] for row in rows] for name in rows[0]}
        doubt = max(1 - float(expected), 0.0)
        return Samples(hypergraphs, values, doubt, scored.trusted, None, min(met, default=None))

    def ask(self, graph: Graph, decoder: Decoder, seed: int, n: int, **settings: Any) -> Questions:
        """Return up to ``n`` candidates most worth checking. ``settings`` go to :meth:`score`."""
        if not self.observed.projection.EXACT:
            raise ShyreError("the groups of a measured graph are seldom just right or wrong")
        found, scored = self.decode(decoder, self.score(graph, seed, **settings), seed)
        asked = worth_asking(scored, found.hypergraph, n, np.random.default_rng([seed, 16]))
        if len(asked) < n:
            log.info(f"only {len(asked):,} groups are in doubt, so there are no more questions")
        shown = self.observed.result(replace(found, hypergraph=asked), graph)
        return Questions(shown.hypergraph if shown.events is None else shown.events)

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
        rng, observed = np.random.default_rng([seed, 3]), self.observed
        with stage("repair" if self.networks else "cliques"):
            graph = observed.checked(graph).scrambled()
            given = observed.known_sets(known, graph)
            projection, clean = self._projection(graph, rng, cache, device)
            observed.projection.warn(projection, self.statistics)
        sure = Sets.concatenate(
            [given, *(each.certain(projection) for each in observed.evidence)]
        ).unique()[0]
        copies = [part for rewrite in observed.rewrites for part in rewrite.copies(graph)]
        limit = int(self.preparation.clique_limit)
        raw = raw_scores(self.sampler, self.scorer, projection, sure, rng, device, limit, copies)
        scored = prior = self.scored(raw.proposed(), raw.probabilities)
        adapt = adapt and observed.projection.EXACT and len(given) > 0
        adapt = bool(adapt and known and all(r.adapts_to(known, graph) for r in observed.rewrites))
        if adapt and (bias := bias_of(scored, given)):
            adapt = False
            log.warning(
                f"the known groups are too {bias} to be a random sample of this graph's groups, "
                "so they are in the result but do not adapt the model; if you checked some "
                "groups, give the false ones too, with --answers"
            )
        if len(sure):
            scored = self._knowing(scored, raw, sure, given if adapt else None, rng)
        scored = given_a_cover(scored)
        for each in observed.evidence:
            scored = each.revised(scored, prior, given)
        backed = bool(self.statistics.one_domain) or (adapt and len(given) >= ENOUGH)
        if graph.least_weight:
            log.warning(about_a_cut(graph.least_weight))
            backed = False
        elif observed.projection.EXACT and not (backed or scored.deviations):
            log.info(
                f"the expected score is withheld; to get one, give {ENOUGH} or more of the graph's "
                "groups, picked at random, with --known, or train on its domain with `shyre fit`; "
                "for the precision, answer the questions of `shyre ask`"
            )
        return replace(scored, trusted=clean and backed and observed.projection.EXACT)

    def scored(self, candidates: Candidates, probabilities: np.ndarray) -> ScoredCandidates:
        """Return the candidates with the head's probabilities, made ready for a decoder.

        Certain candidates are raised to 1, single nodes are capped unless the graph has node
        counts, and the number of hyperedges that are not among the candidates is estimated.
        """
        unseen = (candidates.sets.sizes == 1) & (NODES not in candidates.projection.graph.totals)
        probabilities = probabilities.astype(float)
        probabilities[unseen] = probabilities[unseen].clip(max=self.statistics.most_for_a_single)
        probabilities[candidates.certain] = 1
        missed = probabilities.sum() * (1 / self.statistics.recall_of(candidates) - 1)
        repeats = self.observed.kind == REPEATS
        return ScoredCandidates(candidates, probabilities, float(missed), repeats)

    def _knowing(
        self,
        scored: ScoredCandidates,
        raw: RawScores,
        sure: Sets,
        sample: Sets | None,
        rng: np.random.Generator,
    ) -> ScoredCandidates:
        """Return the candidates with the ``sure`` sets added and marked as certain.

        The others get the probabilities that the head gives when it knows of those sets.

        Args:
            sample: known groups that are a random sample of all, to correct the probabilities by.
        """
        recall = self.statistics.recall_of(scored.candidates)
        wider, p = raw.candidates, raw.told.astype(float)
        if sample is not None:
            correction = Correction.fit(
                scored.candidates, scored.probabilities, sample, recall, rng
            )
            p, recall = correction(wider, p), correction.recall
        wider = replace(wider, certain=wider.certain | wider.sets.isin(sure))
        p[wider.certain] = 1
        proposed = len(scored.candidates)
        missed = max(p[:proposed].sum() * (1 / recall - 1) - (len(p) - proposed), 0)
        return replace(scored, candidates=wider, probabilities=p, missed=float(missed))

    def decode(
        self, decoder: Decoder, scored: ScoredCandidates, seed: int
    ) -> tuple[Reconstruction, ScoredCandidates]:
        """Choose the hyperedges among the scored candidates.

        Returns:
            The reconstruction over the candidates' node ids, and the candidates with their
            probabilities as the decoder revised them.
        """
        found, revised = decoded(self.observed.each("decoder", decoder), scored, seed)
        for each in self.observed.evidence:
            found = each.described(found, scored)
        return self.observed.projection.described(found, revised), revised

    def _projection(
        self, graph: Graph, rng: np.random.Generator, cache: Path | None, device: Any
    ) -> tuple[Projection, bool]:
        """Return the graph ready for sampling, and whether it is clean enough for this model."""
        observed, settings = self.observed, self.preparation
        if observed.repairer:
            networks = [partial(each, device=device) for each in self.networks.values()]
            repaired = observed.repairer.repaired(graph, networks, int(settings.clique_limit), rng)
            return observed.informed(repaired), True
        projection, clean = observed.projection.query(graph, rng, settings, self.statistics, cache)
        return observed.informed(projection), clean


def decoded(
    decoder: Decoder, scored: ScoredCandidates, seed: int
) -> tuple[Reconstruction, ScoredCandidates]:
    """Run the decoder. Return its result, likeliest first, and the probabilities that it used."""
    projection = scored.candidates.projection
    with stage("decode"):
        scored = decoder.revise(scored)
        found = decoder.decode(scored, np.random.default_rng([seed, 4]))
        found = found.take(projection.allows(found.hyperedges)) if projection.rules else found
        assert found.probabilities is not None
        expected = min(float(scored.expected_jaccard(found.probabilities.sum(), len(found))), 1.0)
        fit = claimed_fit(projection.seen, found, projection.graph.least_weight)
        doubts = None if projection.pairs is None else DoubtfulEdges.of(projection.pairs, found)
        shown = decoder.reported(found.probabilities)
        found = replace(found, probabilities=shown).take(
            np.lexsort((-found.hyperedges.sizes, -shown))
        )
    expected = expected if scored.trusted else float("nan")
    trust = {"trust_expected_jaccard": scored.trusted, "doubtful_edges": doubts}
    return Reconstruction(found, expected, **trust, **fit), scored  # type: ignore[arg-type]
