"""From a user's hyperedges to a training set, and from that to a trained model."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shyre.contracts.statistics import DataSummary
from shyre.contracts.views import Settings
from shyre.datamodules.training_set import TrainingSet
from shyre.features import Features, TextureFeatures
from shyre.features.base import led_by
from shyre.fitted.model import Model
from shyre.models.scorer import Scorer
from shyre.planning.plan import Plan, Stage, rewrite_stages
from shyre.planning.schedule import Schedule
from shyre.progress import log
from shyre.sampling import Sampler

if TYPE_CHECKING:
    from shyre.training.stages import Training


def training_set_of(
    hyperedges: Any,
    features: list[Features],
    sampler: Sampler,
    settings: Settings,
    seed: int,
    cache: str | PathLike[str] | None,
    source: Any,
    inputs: Mapping[str, Any],
) -> TrainingSet:
    """Build the training set for the arguments of ``fit``.

    It has the observations that ``inputs`` call for, and the sampler and features that those add.

    Args:
        hyperedges: anything that ``Reconstructor.fit`` takes.
        source: the object that holds data on the nodes, or None if ``hyperedges`` does.
        inputs: the data of observations, under their keywords.
    """
    source = hyperedges if source is None else source
    settings = settings.told(settings.observed.called_for(inputs, source))
    observed, folder = settings.observed, None if cache is None else Path(cache)
    first, *others = observed.domains(hyperedges, inputs, source)
    parts = (first, observed.each("sampler", sampler), features, settings, seed, folder)
    data = TrainingSet(*parts, other_domains=tuple(others), teach=train_networks)
    data.features = observed.features(features, data.maker.node_data)
    many = DataSummary(0, 1 + len(others)).many_domains  # enough to learn from whole graphs too
    if many and observed.projection.OF_CLIQUES:
        data.features = led_by(data.features, [TextureFeatures()])
    return data


def follow(planned: Plan, data: TrainingSet, training: "Training") -> tuple[Model, TrainingSet]:
    """Train each stage of the plan. Return the model, and ``data`` with the head's features."""
    if data.hypergraph.hyperedges.sizes.max(initial=0) == 1:
        log.warning(
            "every training hyperedge is a single node, so the model learns nothing of groups and "
            "its validation score means nothing; if they came from a file, check --separator"
        )
    data = data.with_features(planned.head.features)
    data.networks = planned.networks or train_networks(data, training, planned.stages)
    model = Model.trained_on(data, training.follow(planned.stages, data, trained=planned.trained))
    if planned.trained is None or TextureFeatures() not in planned.trained.head.features:
        return model, data
    sets, nodes = data.hypergraph.hyperedges, data.hypergraph.n_nodes
    linked = sets.take(sets.sizes > 1).degrees(nodes) > 0
    share = float(linked[sets.take(sets.sizes == 1).members].sum() / max(linked.sum(), 1))
    statistics = replace(model.statistics, most_for_a_single=min(2 * share, 1.0))
    return replace(model, statistics=statistics), data


def train_networks(
    data: TrainingSet, training: "Training | None" = None, stages: dict[str, Stage] | None = None
) -> dict[str, Scorer]:
    """Train the networks that a rewrite owns, and return them by name. There may be none.

    Without ``training``, they follow the default schedule.
    """
    from shyre.training.stages import Training  # prediction does without Lightning

    if not (rewrite := data.preparation.observed.repairer):
        return {}
    training = training or Training(Schedule())
    stages, trained = stages or rewrite_stages(data, training.schedule), list[Scorer]()
    for name, views in zip(rewrite.NETWORKS, rewrite.lessons(data.maker, trained), strict=False):
        parts = {"sampler": data.prepared().unfitted, "features": stages[name].head.features}
        own = replace(data, other_domains=(), **parts).with_views(views)  # type: ignore[arg-type]
        trained.append(training.follow({name: stages[name]}, own, name))
    return dict(zip(rewrite.NETWORKS, trained, strict=True))
