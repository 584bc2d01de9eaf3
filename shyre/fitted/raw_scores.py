"""Sampling and scoring the candidates of a graph, as a whole or one region at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.certain import certain_hyperedges
from shyre.hypergraphs.regions import Region, Regions
from shyre.hypergraphs.sets import offsets_of, stacked
from shyre.models.scorer import Scorer
from shyre.models.torch_state import on_one_thread
from shyre.progress import stage
from shyre.sampling import Candidates, Sampler
from shyre.system.workers import results_of

_FAINT, _FAINT_WITH_WEIGHTS = 0.02, 0.005


class RawScores(NamedTuple):
    """Candidates with the head's probabilities. Known groups that were not proposed come last.

    Attributes:
        probabilities: those of the proposed candidates, without the use of any known groups.
        told: those of all the candidates, when the head is told which are known groups.
    """

    candidates: Candidates
    probabilities: np.ndarray
    told: np.ndarray

    def proposed(self) -> Candidates:
        """Return the candidates that the sampler proposed, without the added known groups."""
        return self.candidates.first(len(self.probabilities))


class _Part(NamedTuple):
    """Rows of :class:`RawScores` over the whole graph's node ids, as arrays to be stacked."""

    members: np.ndarray
    sizes: np.ndarray
    origins: np.ndarray
    maximal: np.ndarray
    certain: np.ndarray
    probabilities: np.ndarray
    told: np.ndarray


def raw_scores(
    sampler: Sampler,
    scorer: Scorer,
    projection: Projection,
    known: Sets,
    rng: np.random.Generator,
    device: Any,
    clique_limit: int,
    copies: Sequence[np.ndarray] = (),
) -> RawScores:
    """Sample the candidates of a graph, and score them with the head.

    A large graph is scored one region at a time, and most of its improbable candidates are left
    out. A count can be met only by all the groups on its edge, which may lie in several regions. So
    with counts the regions only narrow the candidates down, and those are then scored together.

    Args:
        known: sets that are given as hyperedges. They are added to the candidates.
        copies: what ``Rewrite.copies`` returns, for dividing a graph with periods into regions.
    """
    if projection.split is None and (regions := Regions(projection, copies)):
        counted, seed = projection.graph.multiplicities is not None, int(rng.integers(2**32))
        observed = {"links": projection.links, "rules": projection.rules}
        first = scorer.screen if counted and scorer.screen else scorer
        score = partial(_of_region, sampler, first, device, clique_limit, observed)
        found = _by_region(score, projection, regions, known, seed)
        if not counted:
            return found
        with stage("candidates"):
            proposed = found.proposed()
            del found
            candidates = sampler.recounted(proposed, rng)
    else:
        with stage("candidates"):
            candidates = sampler.sample(projection, rng).allowed()
    with stage("predict"):
        found = _scored(scorer, candidates, known, device)
    projection.drop_tables()  # those of the features, which take more memory than the graph
    return found


def _scored(scorer: Scorer, candidates: Candidates, known: Sets, device: Any) -> RawScores:
    p = scorer.probabilities(candidates, device=device)
    if not len(known):
        return RawScores(candidates, p, p)
    wider = candidates.including(known)
    return RawScores(
        wider, p, scorer.probabilities(wider, device=device, known=wider.sets.isin(known))
    )


def _by_region(
    score: partial, projection: Projection, regions: Regions, known: Sets, seed: int
) -> RawScores:
    certain = certain_hyperedges(projection.graph)
    if projection.graph.weights is None:  # only weights need them after this
        projection.graph.drop_triangle_sums()
    jobs = (
        (region, region.inside(certain), region.inside(known), [seed, number])
        for number, region in enumerate(regions)
    )

    def parts() -> Iterator[_Part]:
        unproposed = []
        with stage("predict") as advance:
            for done, (proposed, others) in enumerate(results_of(score, jobs), 1):
                yield proposed
                unproposed.append(others)
                advance(done / len(regions))
        yield from unproposed

    whole = _Part(*stacked(parts()))
    sets = Sets(whole.members, offsets_of(whole.sizes))
    candidates = Candidates(projection, sets, whole.origins, whole.maximal, whole.certain)
    p = whole.probabilities
    return RawScores(candidates, p, whole.told if len(known) else p)


def _of_region(
    sampler: Sampler,
    scorer: Scorer,
    device: Any,
    clique_limit: int,
    observed: dict[str, Any],
    job: tuple[Region, Sets, Sets, list[int]],
) -> tuple[_Part, _Part]:
    """Score one region. Return the candidates that it owns, and its unproposed known groups.

    Candidates that other regions own are scored only if they are likely to compete with its own. An
    own candidate with a probability ``p`` under a small bound ``b`` is kept with the chance
    ``p / b`` and then has the probability ``b``, so that sums and samples stay unbiased.
    """
    region, certain, known, seed = job
    rng = np.random.default_rng(seed)
    projection = replace(Projection.of(region.graph, rng, clique_limit), **observed)
    candidates = sampler.sample(projection, rng).including(certain).allowed()
    candidates = replace(candidates, certain=candidates.sets.isin(certain))
    rivals = candidates.maximal | candidates.certain | (candidates.origins.sum(axis=1) > 2)
    candidates = candidates.take(region.owns(candidates.sets) | rivals)
    with on_one_thread():
        wider, p, told = _scored(scorer, candidates, known, device)
    faint = _FAINT if region.graph.weights is None else _FAINT_WITH_WEIGHTS
    higher = np.maximum(np.pad(p, (0, len(told) - len(p))), told)
    needed = wider.certain | wider.sets.isin(known)
    raised = np.where(needed, 1, faint / higher.clip(1e-12, faint))
    kept = np.flatnonzero(region.owns(wider.sets) & (rng.random(len(told)) * raised < 1))

    def part(rows: np.ndarray, probabilities: np.ndarray) -> _Part:
        own = wider.take(rows)
        members, sizes = own.sets.relabel(region.nodes).members, own.sets.sizes.astype(np.int32)
        columns = (own.origins, own.maximal, own.certain, probabilities)
        return _Part(members, sizes, *columns, told[rows] * raised[rows])

    proposed = kept[kept < len(p)]
    return part(proposed, p[proposed] * raised[proposed]), part(kept[len(proposed) :], p[:0])
