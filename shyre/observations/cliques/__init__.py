"""The paper's projection: a group joins every two of its members."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from numpy.random import Generator

from shyre.contracts import ProjectionRule
from shyre.contracts.statistics import TrainingStatistics
from shyre.contracts.views import Settings
from shyre.decoding import ScoredCandidates
from shyre.errors import ShyreError
from shyre.hypergraphs import Domains, Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.directed import undirected
from shyre.interop import as_hypergraph
from shyre.observations.cliques import checks
from shyre.observations.cliques.resemblance import differences, profile
from shyre.observations.cliques.views import CliqueViews
from shyre.progress import log
from shyre.results.against_cliques import AgainstCliques
from shyre.results.outlook import Outlook
from shyre.results.reconstruction import Reconstruction


@dataclass
class Cliques(ProjectionRule):
    """Each group is a clique of the graph, so the candidates are subsets of its maximal cliques."""

    VIEWS = CliqueViews

    def domains(self, given: Any, prepare: Callable[[Any], Any]) -> list[Hypergraph]:
        whole = as_hypergraph(given, projection=self.NAME)
        first, *others = whole.parts if isinstance(whole, Domains) else [whole]
        return [prepare(first.compact()).distinct().compact().scrambled(), *map(prepare, others)]

    def project(self, groups: Hypergraph, kind: str | None) -> Graph:
        return undirected(groups).project(weights=kind)

    def checked(self, graph: Graph) -> Graph:
        if graph.ends:
            raise ShyreError(
                "this model is for undirected groups, but the graph was read as arrows; read it "
                "with no projection, or train a model with one"
            )
        return graph

    def indexed(
        self, graph: Graph, name: str, rng: Generator, settings: Settings, cache: Path | None
    ) -> Projection:
        limit = int(settings.clique_limit)
        projection = Projection.of(graph, rng, limit, settings.all_cliques, cache)
        if projection.sampled:
            log.info(
                f"{name} is dense: its maximal cliques pass the limit of {limit:,}, so "
                f"a sample of {len(projection.cliques):,} that covers every edge stands in for them"
            )
        return projection

    def known_sets(self, known: Hypergraph, graph: Graph, exact: bool) -> Sets:
        return checks.known_sets(known, graph, exact)

    def query(
        self,
        graph: Graph,
        rng: Generator,
        settings: Settings,
        trained: TrainingStatistics,
        cache: Path | None,
    ) -> tuple[Projection, bool]:
        clean = checks.seems_clean(graph, settings.observed.kind, trained.parted_twins)
        if not trained.dense:
            return self.indexed(graph, "the graph", rng, settings, cache), clean
        log.info("as in training, a sample stands in for the maximal cliques of dense regions")
        return Projection.by_sampling(graph, rng), clean

    def warn(self, projection: Projection, trained: TrainingStatistics) -> None:
        checks.warn_if_two_mode(projection.seen)
        if trained.profile and (unlike := differences(profile(projection), trained.profile)):
            log.warning(
                f"the graph is unlike the model's training graph ({'; '.join(unlike)}), so the "
                "probabilities and the expected score may be off"
            )

    def described(self, found: Reconstruction, scored: ScoredCandidates) -> Reconstruction:
        if not (projection := scored.candidates.projection).exact:
            return found
        against = AgainstCliques.of(projection, found.hypergraph.hyperedges)
        outlook = Outlook.of(scored, found.hypergraph, checks.has_only_edges(projection.graph))
        return replace(found, against_cliques=against, outlook=outlook)

    def advise(self, found: Reconstruction, graph: Graph) -> None:
        if found.outlook and found.outlook.no_projection and found.outlook.edges:
            log.warning(checks.NO_PROJECTION)
        elif found.outlook and found.outlook.little_trace:
            log.info(checks.about_little_trace(graph))
