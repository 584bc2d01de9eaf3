"""One network for several kinds of graph, and the ordinary model that it is for each of them.

The network's input has a place for every feature that any kind has, and a flag for each
observation. A graph leaves the places of the other kinds at 0. So the model for one kind is the
same network with those inputs cut away, and with its flags added to the biases.
"""

from dataclasses import dataclass, field, replace

import numpy as np
from torch import Tensor

from shyre.component import Component
from shyre.component.auto import AUTO
from shyre.contracts.views import Settings
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.features.scaling import Scaling
from shyre.fitted.model import Model
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.scorer import Scorer
from shyre.models.torch_state import private_random_state
from shyre.sampling import Candidates, Sampler


@dataclass
class Variant(Component):
    """One kind of graph that a shared network reads.

    Attributes:
        name: as ``Observations.bundled`` gives it, such as ``periods-repeats``.
        preparation: its settings, which hold its observations.
        features: those that its candidates have.
        columns: the place of each of their columns in the network's input.
        flags: the places that are 1 for it.
        recall, recall_slope: of its sampler, as in ``TrainingStatistics``.
    """

    name: str
    preparation: Settings
    sampler: Sampler
    features: list[Features]
    columns: list[int]
    flags: list[int]
    recall: float = 1.0
    recall_slope: float = 0.0

    def scaling(self, shared: Scaling) -> Scaling:
        """Return the part of the shared network's scaling that applies to this variant."""
        arrays = (
            part[..., self.columns] for part in (shared.mean, shared.deviation, shared.bounds)
        )
        own = np.tile(np.arange(len(self.columns)), (len(shared.columns), 1))
        return Scaling(own, *arrays, shared.log, shared.signed)  # type: ignore[call-arg, arg-type]


@dataclass
class SharedInputs(Features):
    """The only feature set of a shared network's head: a placeholder that lists its variants."""

    variants: list[Variant] = field(default_factory=list)

    def compute(self, candidates: Candidates) -> np.ndarray:
        raise ShyreError("a shared network reads a graph only as one of its variants")


def variants_of(scorer: Scorer) -> dict[str, Variant]:
    """Return the variants of a shared network by name, or an empty dict for any other network."""
    inputs = scorer.head.features[0]
    return {each.name: each for each in inputs.variants} if isinstance(inputs, SharedInputs) else {}


def narrowed(model: Model, name: str) -> Model:
    """Return the ordinary model for the variant ``name`` of a model with shared networks."""
    variant = variants_of(model.scorer)[name]
    settings = variant.preparation
    recalls = {"candidate_recall": variant.recall, "recall_slope": variant.recall_slope}
    return Model(
        settings,
        variant.sampler,
        narrowed_scorer(model.scorer, name, tuple(settings.observed.links())),
        replace(model.statistics, **recalls),  # type: ignore[arg-type]
        {role: narrowed_scorer(scorer, name) for role, scorer in model.networks.items()},
        given=model.given | {"preparation": settings.changed(clique_limit=AUTO)},
    )


def narrowed_scorer(shared: Scorer, name: str, links: tuple[str, ...] = ()) -> Scorer:
    """Return a shared network, and its screen, cut down to the inputs of the variant ``name``.

    Args:
        links: the names of the links that the variant's observations add.
    """
    variant = variants_of(shared)[name]
    head: Head = replace(shared.head.with_links(links), features=variant.features)
    weights: dict[str, Tensor] = shared.ensemble.state_dict()
    for key in [
        key for key, value in weights.items() if value.shape[1:] == (shared.scaling.width,)
    ]:
        bias = key.removesuffix("weight") + "bias"
        weights[bias] = weights[bias] + weights[key][:, variant.flags].sum(dim=1)
        weights[key] = weights[key][:, variant.columns]
    with private_random_state():
        ensemble = Ensemble(head, len(variant.columns), holdout=0)
    # The messages of further links come last in a round's input, and are 0 where there are none.
    own = ensemble.state_dict().items()
    ensemble.load_state_dict({key: weights[key][..., : value.shape[-1]] for key, value in own})
    screen = shared.screen and narrowed_scorer(shared.screen, name)
    return Scorer(head, variant.scaling(shared.scaling), ensemble, screen)
