"""From a training set to a trained model."""

from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import JaccardDecoder
from shyre.features import TextureFeatures
from shyre.fitted.model import Model
from shyre.models.head import Head
from shyre.planning.plan import Plan, plan
from shyre.progress import log
from shyre.sampling import CandidateSettings, Sampler

if TYPE_CHECKING:
    from shyre.models.training import Training


def follow(planned: Plan, data: TrainingSet, training: "Training") -> Model:
    """Train each stage of the plan: any repair of the graphs, any screen, and the head."""
    if data.hypergraph.hyperedges.sizes.max(initial=0) == 1:
        log.warning(
            "every training hyperedge is a single node, so the model learns nothing of groups and "
            "its validation score means nothing; if they came from a file, check --separator"
        )
    data.begin_with(planned.head.features)
    data.repair = planned.repair or data.observed.lead.repair(data, training)
    scorer = training.follow(planned.stages, data, trained=planned.trained)
    model = Model.trained_on(data, scorer)
    if planned.trained is None or TextureFeatures() not in planned.trained.head.features:
        return model
    sets, nodes = data.hypergraph.hyperedges, data.hypergraph.n_nodes
    linked = sets.take(sets.sizes > 1).degrees(nodes) > 0
    share = float(linked[sets.take(sets.sizes == 1).members].sum() / max(linked.sum(), 1))
    return replace(
        model, statistics=replace(model.statistics, most_for_a_single=min(2 * share, 1.0))
    )


def training_set(
    hyperedges: Any,
    head: Head,
    sampler: Sampler,
    settings: CandidateSettings,
    seed: int,
    cache: str | PathLike[str] | None = None,
) -> TrainingSet:
    """``TrainingSet.of``, with the head's features."""
    return TrainingSet.of(hyperedges, head.features, sampler, settings, seed, cache)


def fit_model(
    head: Head, data: TrainingSet, training: "Training", start: str | PathLike[str] | None = None
) -> Model:
    """Make the plan, and follow it."""
    planned = plan(training.head_for(head), data, training.schedule, JaccardDecoder(), start)
    return follow(planned, data, training)
