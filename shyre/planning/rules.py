"""Every rule that adapts a setting to the training data.

The plan keeps what a rule says only for settings that are ``auto``. The manual's page of results
says which rules also rest on the scores of a query.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from shyre.features import Features, TextureFeatures
from shyre.features.base import with_learnt
from shyre.hypergraphs import Projection
from shyre.planning import STAGES
from shyre.planning.auto import AUTO, can_be_auto, chosen, fixed, is_auto

if TYPE_CHECKING:
    from shyre.datamodules.training_set import TrainingSet
    from shyre.models.head import Head
    from shyre.models.schedule import Schedule
    from shyre.sampling import CandidateSettings

*PAIRS, SCREEN, HEAD = STAGES
SMALL = 2000
"""The most hyperedges, and maximal cliques, of a hypergraph whose views are rewired."""

_ADAPTED = ("learning_rate", "weight_decay", "batch_size", "jitter", "screen_share")
_FEW, _FEW_NESTED = 300, 50
_CLIQUES_IN_ANY_DOMAIN, _MANY_DOMAINS = 20_000, 100


def view_settings(data: TrainingSet, whole: Projection | None) -> CandidateSettings:
    """How the views are made. ``whole`` is the training graph, if they are variations of it.

    Rewiring and overlays make false maximal cliques. So they are for a small hypergraph in which a
    tenth or more are false already, and would mislead elsewhere. Views that differ only in which
    hyperedges they leave out repeat each other, so half as many candidates are enough.
    """
    given, truth = data.preparation, data.hypergraph.hyperedges
    varies = (
        whole is not None
        and all(observation.REWIRABLE for observation in given.observed)
        and max(len(truth), len(whole.cliques)) <= SMALL
        and bool(whole.cliques.isin(truth).mean() < 0.9)
    )
    rewiring = chosen(given.rewiring, given.rewiring * varies)
    repetitive = data.plain and not (rewiring and given.views > 1)
    return replace(
        given,
        rewiring=rewiring,
        overlays=chosen(given.overlays, given.overlays * varies),
        enough=chosen(given.enough, given.enough // 2 if repetitive else given.enough),
        clique_limit=fixed(given.clique_limit),
    )


def clique_limit_in_any_domain(limit: int) -> int:
    """A model of many domains lists fewer maximal cliques before it samples them."""
    return chosen(limit, min(limit, _CLIQUES_IN_ANY_DOMAIN))


def with_texture(features: list[Features], data: TrainingSet) -> list[Features]:
    """A hundred domains or more are enough to learn from measures of the whole graph too."""
    wanted = len(data.domains) >= _MANY_DOMAINS and TextureFeatures() not in features
    return [*features, TextureFeatures()] if wanted else features


def has_few_hyperedges(data: TrainingSet) -> bool:
    """Whether a bundled model is the better start: under 300 hyperedges, and under 50 nested ones.

    A nested hyperedge, one inside a larger clique, is a hard case. Fifty teach the domain well.
    """
    if data.size >= _FEW:
        return False
    found, true = data.views[0].candidates, data.views[0].labels
    return int((true & ~found.maximal & (found.sets.sizes > 1)).sum()) < _FEW_NESTED


def has_few_for_noise(data: TrainingSet) -> bool:
    """The same for noisy graphs, whose views cannot be made before the start is known."""
    if data.size >= _FEW:
        return False
    truth, rng = data.hypergraph.hyperedges, np.random.default_rng(0)
    cliques = Projection.of(data.hypergraph.project(), rng).cliques
    return int((~truth.isin(cliques) & (truth.sizes > 1)).sum()) < _FEW_NESTED


def keeps_repair(data: TrainingSet, schedule: Schedule) -> bool:
    """Whether a start's repair of noisy graphs is kept. Under 300 hyperedges train a worse one."""
    return data.size < _FEW and not schedule.stages.keys() & PAIRS


def has_few_groups(data: TrainingSet) -> bool:
    """The same for a measured graph, whose groups teach less: under 1,000."""
    return data.size < 1000


def trains_briefly(data: TrainingSet) -> bool:
    """Whether message passing gains too little from long training to be worth the time.

    That is so on the plain graphs of one domain. Rewired views are the exception, unless over 40%
    of the edges lie in several hyperedges: it then says little that an edge is covered already.
    """
    if not (data.plain and data.prepared().rewired):
        return data.plain
    weights = data.hypergraph.project(multiplicity=True).weights
    return bool(np.mean(np.asarray(weights) > 1) > 0.4)


def for_size(head: Head, hyperedges: int) -> Head:
    """The head for this many hyperedges, if its ``adapt_to_size`` is set.

    Past 1,000 hyperedges, weight decay and jitter are multiplied by ``sqrt(1000 / hyperedges)``.
    A GNN's batches shrink as its epochs grow by :func:`epoch_factor`.
    """
    if not head.adapt_to_size:
        return head
    shrink = min((1000 / hyperedges) ** 0.5, 1)
    changes = {"weight_decay": head.weight_decay * shrink}
    if _is_gnn(head):
        batch_size = max(round(head.batch_size / head.epoch_factor(hyperedges)), 1)
        changes |= {"jitter": vars(head)["jitter"] * shrink, "batch_size": batch_size}
    members = _affordable(head.members, hyperedges)
    return replace(head, members=members, adapt_to_size=False, **changes)  # type: ignore[arg-type]


def for_brief_training(head: Head, hyperedges: int) -> Head:
    """As :func:`for_size`, but a GNN's batches are a quarter as large.

    That is safe on unweighted graphs, where no edge's weight must be summed over a batch.
    """
    sized = head.for_size(hyperedges)
    return replace(sized, batch_size=ceil(head.batch_size / 4)) if _is_gnn(head) else sized


def for_near_matches(head: Head) -> Head:
    """The head for a measured graph, whose many candidates come from few groups and soon overfit.

    A GNN gets twice the jitter, six times the weight decay and batches a quarter as large, and its
    screen decides half of each probability.
    """
    if not _is_gnn(head):
        return head
    changes: dict[str, Any] = {"jitter": min(2 * vars(head)["jitter"], 10)}
    if can_be_auto(head, "screen_share"):
        changes["screen_share"] = max(vars(head)["screen_share"], 0.5)
    quarter = ceil(head.batch_size / 4)
    return replace(head, weight_decay=6 * head.weight_decay, batch_size=quarter, **changes)


def for_periods(head: Head) -> Head:
    """A GNN's batches are four times as large, so that more of a group's appearances share one."""
    return keeping_given(head, replace(head, batch_size=4 * head.batch_size))


def for_tuning(head: Head, hyperedges: int) -> Head:
    """The head that goes on from trained weights: no decay, and a low rate for few hyperedges.

    A model that measures the whole graph has seen many domains, so few hyperedges move it less.
    """
    rate = head.learning_rate * min(hyperedges / 1000, 0.4)
    rate *= min(hyperedges / 1000, 1) if TextureFeatures() in head.features else 1
    return replace(head.for_size(hyperedges), learning_rate=rate, weight_decay=0)


def epoch_factor(head: Head, hyperedges: int) -> float:
    """The factor on an epoch's steps: 1 up to 10,000 hyperedges, 1.5 up to 15,000, and then 3."""
    most = max(head.members, 3)
    return most / _affordable(most, hyperedges) if head.adapt_to_size else 1


@dataclass(frozen=True)
class Stage:
    """How one network is trained. None of its values is ``auto``."""

    head: Head
    steps_per_epoch: int
    patience: int | None


def stages(
    head: Head, data: TrainingSet, schedule: Schedule, name: str = HEAD, tunes: bool = False
) -> dict[str, Stage]:
    """The stage of this name, after that of the head's screen if it has one.

    Tuning takes a third of the steps. Values in ``schedule.stages`` hold before any rule.
    """
    screen, size = head.screen(), data.size
    earlier = stages(screen, data, schedule, SCREEN, tunes) if screen else {}
    steps = int(schedule.steps_per_epoch * head.epoch_factor(size))
    if tunes:
        steps, adapted = ceil(steps / 3), head.for_tuning(size)
    else:
        steps = ceil(steps * _step_factor(head, data, name))
        adapted = head.for_brief_training(size) if data.brief else head.for_size(size)
    patience = chosen(schedule.patience, schedule.patience if data.stops_early else None)
    stage = Stage(keeping_given(head, adapted), chosen(schedule.steps_per_epoch, steps), patience)
    stage = replace(stage, **{k: v for k, v in schedule.stages.get(name, {}).items() if v != AUTO})
    numbers = {key: fixed(value) for key, value in vars(stage.head).items() if is_auto(value)}
    features = with_learnt(stage.head.features, data.features)
    return earlier | {name: replace(stage, head=replace(stage.head, features=features, **numbers))}


def holdout(schedule: Schedule, head: Head) -> float:
    """The share of the candidates that each member of the head leaves for validation."""
    return chosen(schedule.holdout, min(schedule.holdout, 1 / head.members))


def keeping_given(head: Head, adapted: Head) -> Head:
    """``adapted``, with the values that the user gave for ``head`` put back."""
    values = {"members": head.members, "adapt_to_size": head.adapt_to_size}
    for name in vars(head).keys() & _ADAPTED:
        value = getattr(head, name)
        values[name] = type(value)(getattr(adapted, name)) if is_auto(value) else value
    return replace(adapted, **values)  # type: ignore[arg-type]


def _step_factor(head: Head, data: TrainingSet, name: str) -> float:
    """A graph head trains twice as long on rewired views. Brief training cuts it and its screen.

    On a hundred domains or more it trains four times as long, and its screen twice.
    """
    if not (head.adapt_to_size and (head.takes_graph or name == SCREEN)):
        return 1
    if len(data.domains) >= _MANY_DOMAINS:
        return 4 if head.takes_graph else 2
    rewired = data.prepared().rewired
    if not head.takes_graph:
        return 0.4 if data.brief and not rewired else 1
    if data.brief:
        return 0.8 * min(1, 1.5 / head.epoch_factor(data.size))
    return 2 if rewired else 1


def _is_gnn(head: Head) -> bool:
    """Whether the rules for GNNs apply: to any head that adapts, and leaves a jitter to them."""
    return head.adapt_to_size and can_be_auto(head, "jitter")


def _affordable(members: int, hyperedges: int) -> int:
    return min(max(30_000 // hyperedges, 1), members)
