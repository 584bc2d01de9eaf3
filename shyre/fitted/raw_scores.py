"""Sampling and scoring the candidates of a graph, as a whole or one region at a time."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.certain import certain_hyperedges
from shyre.hypergraphs.regions import Region, Regions
from shyre.models.scorer import Scorer
from shyre.models.torch_state import on_one_thread
from shyre.progress import stage
from shyre.sampling import Candidates, Sampler
from shyre.workers import results_of

_FAINT, _FAINT_WITH_WEIGHTS = 0.02, 0.005


class RawScores(NamedTuple):
    """Candidates with the head's probabilities. Known groups that were not proposed come last.

    Attributes:
        probabilities: of the proposed candidates.
        told: of all of them, once the head is told of the known groups.
    """

    candidates: Candidates
    probabilities: np.ndarray
    told: np.ndarray

    def proposed(self) -> Candidates:
        """The candidates without the known groups that were not proposed."""
        return self.candidates.take(np.arange(len(self.probabilities)))


def raw_scores(
    sampler: Sampler,
    scorer: Scorer,
    projection: Projection,
    known: Sets,
    rng: np.random.Generator,
    device: Any,
    clique_limit: int,
) -> RawScores:
    """Of a large graph, most of the improbable candidates are left out.

    A count can be met only by all the groups on its edge, which may lie in several regions. So with
    counts the regions only narrow the candidates down, and those are then scored together.
    """
    if regions := Regions(projection):
        counted, seed = projection.graph.multiplicities is not None, int(rng.integers(2**32))
        first = scorer.screen if counted and scorer.screen else scorer
        score = partial(_of_region, sampler, first, device, clique_limit)
        found = _by_region(score, projection, regions, known, seed)
        if not counted:
            return found
        with stage("candidates"):
            proposed = found.proposed()
            del found
            candidates = sampler.recounted(proposed, rng)
    else:
        with stage("candidates"):
            candidates = sampler.sample(projection, rng)
    with stage("predict"):
        return _scored(scorer, candidates, known, device)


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
    jobs = (
        (region, region.inside(certain), region.inside(known), [seed, number])
        for number, region in enumerate(regions)
    )
    with stage("predict") as advance:
        parts = []
        for part in results_of(score, jobs):
            parts.append(part)
            advance(len(parts) / len(regions))
    sets, *columns = zip(*parts, strict=True)
    origins, sure, p, told = map(np.concatenate, columns)
    joined = Sets.concatenate(sets)
    candidates = Candidates(projection, joined, origins, joined.isin(projection.cliques), sure)
    order = np.argsort(np.isnan(p), kind="stable")
    return RawScores(candidates.take(order), p[~np.isnan(p)], told[order])


def _of_region(
    sampler: Sampler,
    scorer: Scorer,
    device: Any,
    clique_limit: int,
    job: tuple[Region, Sets, Sets, list[int]],
) -> tuple[Any, ...]:
    """The region's own candidates over the whole graph's ids, with their columns.

    Of the others, only those that are likely rivals are scored at all. An own one under a small
    probability is kept by lot and raised to it, so that sums and samples stay unbiased.
    """
    region, certain, known, seed = job
    rng = np.random.default_rng(seed)
    candidates = sampler.sample(Projection.of(region.graph, rng, clique_limit), rng)
    candidates = candidates.including(certain)
    candidates = replace(candidates, certain=candidates.sets.isin(certain))
    rivals = candidates.maximal | candidates.certain | (candidates.origins.sum(axis=1) > 2)
    with on_one_thread():
        wider, p, told = _scored(
            scorer, candidates.take(region.owns(candidates.sets) | rivals), known, device
        )
    p = np.append(p, np.full(len(told) - len(p), np.nan, p.dtype))
    faint = _FAINT if region.graph.weights is None else _FAINT_WITH_WEIGHTS
    higher = np.maximum(p, told)
    needed = wider.certain | wider.sets.isin(known)
    raised = np.where(needed, 1, faint / higher.clip(1e-12, faint))
    kept = region.owns(wider.sets) & (rng.random(len(p)) * raised < 1)
    columns = (wider.origins, wider.certain, p * raised, told * raised)
    return wider.sets.take(kept).relabel(region.nodes), *(column[kept] for column in columns)
