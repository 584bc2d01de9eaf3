"""Groups that the user has checked, and found to be true or false."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

import numpy as np

from shyre.contracts import Evidence
from shyre.contracts.together import Together
from shyre.decoding import ScoredCandidates
from shyre.errors import ShyreError
from shyre.files.answers import Answer
from shyre.hypergraphs import Graph, Projection, Sets
from shyre.interop.answers import as_answers
from shyre.observations.answers.correction import Posterior, precision
from shyre.observations.answers.placing import Placed, placed
from shyre.progress import log
from shyre.results.reconstruction import Reconstruction

_ALL_PARTS = 4  # the size of a maximal clique up to which its likely parts are all candidates


@dataclass
class Answers(Evidence):
    """The user's yes or no to whether some sets are groups.

    A yes is in the result, a no never is, and together they correct the model's probabilities. Any
    model takes answers, without being trained for them. The sets may have been chosen in any way,
    as long as the noes are reported too.
    """

    KEYWORD = "answers"
    LEARNT = False
    SPANNING = True

    rows: list[Answer] = field(default_factory=list, repr=False)

    @classmethod
    def asked(cls, given: Any, **options: Any) -> Self:
        if not (rows := as_answers(given)):
            log.warning("no question has an answer yet, so the answers change nothing")
        return cls(rows)

    def check(self, together: Together) -> None:
        if not together.projection.EXACT:
            raise ShyreError(
                "answers and confidences cannot combine, as a group of a measured graph is seldom "
                "just right or wrong; give the true groups with --known"
            )

    def certain(self, projection: Projection) -> Sets:
        found = placed(self.rows, projection.seen, projection.exact)
        if (broken := found.yes & ~projection.allows(found.sets)).any():
            cause = f"this yes cannot be a group{projection.under_rules}"
            raise self.rows[found.rows[broken.argmax()]].error(cause)
        return found.sets.take(found.yes).unique()[0]

    def revised(
        self, scored: ScoredCandidates, prior: ScoredCandidates, known: Sets
    ) -> ScoredCandidates:
        candidates, projection = scored.candidates, scored.candidates.projection
        found = placed(self.rows, projection.seen, projection.exact)
        refused = found.sets.take(~found.yes)
        if (clash := ~found.yes & found.sets.isin(known)).any():
            raise self.rows[found.rows[clash.argmax()]].error("this no is one of the known groups")
        if posterior := _posterior(found, prior):
            p = np.where(candidates.certain, 1, posterior(candidates, scored.probabilities))
            missed = scored.missed * p.sum() / max(scored.probabilities.sum(), 1e-9)
            shifts = partial(posterior.deviations, candidates, scored.probabilities)
            scored = replace(scored, probabilities=p, missed=missed, deviations=shifts)
        if not len(refused):
            return scored
        rules = projection.rules | {"--answers": partial(_is_not_among, refused)}
        candidates = replace(candidates, projection=replace(projection, rules=rules))
        kept = ~candidates.sets.isin(refused)
        if projection.exact:
            _warn_of_bare_edges(candidates.projection, candidates.sets.take(kept), refused)
        p = _without(scored, ~kept) if projection.exact else scored.probabilities
        return replace(scored, candidates=candidates.take(kept), probabilities=p[kept])

    def described(self, found: Reconstruction, scored: ScoredCandidates) -> Reconstruction:
        if scored.deviations is None:
            return found
        groups = found.hypergraph
        larger = scored.candidates.projection.graph.member_counts(groups.hyperedges) > 2
        both = [precision(each, scored) for each in (groups, groups.take(larger))]
        return replace(found, precision=both[0], precision_3plus=both[1])


def _posterior(found: Placed, prior: ScoredCandidates) -> Posterior | None:
    """Fit the correction to the answers about candidates that are not certain.

    Return None if there are no such answers, or if they are all yeses and that is implausible. An
    answer with no time counts for the group's likeliest appearance.
    """
    rows = found.sets.positions_in(prior.candidates.sets)
    order = np.argsort(-np.append(prior.probabilities, -1)[rows], kind="stable")
    first = order[np.unique(found.rows[order], return_index=True)[1]]
    first = first[np.unique(rows[first], return_index=True)[1]]
    first = first[(rows[first] >= 0) & ~prior.candidates.certain[rows[first]]]
    if not len(first):
        return None
    yes = found.yes[first]
    if len(yes) >= 5 and yes.all() and np.prod(prior.probabilities[rows[first]]) < 1e-3:
        log.warning(
            "every answer is a yes, which would be unlikely if the false groups were reported too; "
            "so they are in the result, but do not correct the model, and no precision is claimed"
        )
        return None
    return Posterior.fit(prior.candidates.take(rows[first]), prior.probabilities[rows[first]], yes)


def _without(scored: ScoredCandidates, refused: np.ndarray) -> np.ndarray:
    """Return the candidates' probabilities, conditioned on those in ``refused`` being false.

    Another group must cover each edge of a refused one. Within small cliques that group is one of
    the candidates. In a larger clique it may be none of them, so they gain no more probability than
    the refused ones had.
    """
    projection, edges = scored.candidates.projection, scored.candidates.edges
    graph, p = projection.graph, scored.probabilities.clip(1e-9, 1 - 1e-9)

    def none_of(chosen: np.ndarray) -> np.ndarray:
        logs = (np.log1p(-p) * chosen)[edges.owners]
        return np.exp(np.bincount(edges.members, logs, graph.n_edges))

    large = projection.cliques.take(projection.cliques.sizes > _ALL_PARTS)
    unlisted, left = graph.edges_within(large).degrees(graph.n_edges) > 0, none_of(refused)
    covered = np.where(left < 1, np.maximum(1 - none_of(~refused), left * unlisted), 1)
    least = np.ones(len(p))
    np.minimum.at(least, edges.owners, covered.clip(min=1e-9)[edges.members])
    return np.where(least < 1, p / least, scored.probabilities).clip(max=1)


def _is_not_among(refused: Sets, _graph: Graph, sets: Sets) -> np.ndarray:
    return ~sets.isin(refused)


def _warn_of_bare_edges(projection: Projection, candidates: Sets, refused: Sets) -> None:
    """Warn of the edges whose every possible group was refused."""
    graph = projection.graph
    touched = graph.edges_within(refused).degrees(graph.n_edges) > 0
    ends = np.bincount(graph.edges[touched].ravel(), minlength=graph.n_nodes) > 0
    near = Sets.concatenate([candidates, projection.cliques, Sets.from_rows(graph.edges[touched])])
    near = projection.allowed(near.take(near.sum(ends) > 1))
    if (bare := touched & (graph.edges_within(near).degrees(graph.n_edges) == 0)).any():
        log.warning(
            f"the noes leave no group that could cover {bare.sum():,} of the edges, such as "
            f"{graph.edge_name(bare.argmax())}; check those answers, or else the edge is false"
        )
