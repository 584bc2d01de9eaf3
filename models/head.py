"""The base of heads."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

import numpy as np
from torch import nn

from shyre.component import Component
from shyre.component.auto import AutoFloat, chosen, fixed, is_auto
from shyre.contracts.statistics import DataSummary
from shyre.datamodules.batch import Batch
from shyre.features import CrowdingFeature, Features, OriginFeatures, OverlapFeatures
from shyre.features.scaling import Scaling, best_columns, groups
from shyre.models import rules
from shyre.models.rules import Rule


@dataclass
class Head(Component, ABC):
    """The recipe for a network that tells hyperedges from other candidates.

    A default that is an ``AutoFloat`` or ``AutoInt`` follows the training data, by the rule that
    ``RULES`` has for it. Any other value is used as it is.

    Attributes:
        RULES: how it is trained. For the name of a setting, or for ``steps_per_epoch``, a function
            from the default and a :class:`~shyre.contracts.statistics.DataSummary` to the value.
        SCREEN_RULES: the same for its :meth:`screen`.
        SHAPE: the settings of its network that, if they are ``auto``, follow the trained head that
            training starts from.
        features: what it sees of each candidate.
        batch_size: candidates in a training batch.
        members: how many networks are trained and averaged. Each holds out other candidates.
        adapt_to_size: if false, the rules take the data for small, and of no special kind.
        best_features: keep only this many columns, by an F-test.
        scale_by_graph: standardise raw features by each graph's own moments, as the paper does,
            rather than their logarithms by the training graph's.
        split_by_maximal: choose and scale the columns of maximal cliques apart from the others'.
        pool_kinds: choose and scale them together all the same.
        kept_features: columns, from 0, that are among the ``best_features`` whatever the F-test.
        optimizer: ``"adamw"``, or ``"muon"``, which gains from long training.
    """

    RULES: ClassVar[dict[str, Rule]] = {
        "learning_rate": rules.learning_rate,
        "weight_decay": rules.weight_decay,
        "steps_per_epoch": rules.steps,
    }
    SCREEN_RULES: ClassVar[dict[str, Rule]] = RULES | {"steps_per_epoch": rules.screen_steps}
    SHAPE: ClassVar[tuple[str, ...]] = ()

    features: list[Features] = field(
        default_factory=lambda: [OverlapFeatures(), OriginFeatures(), CrowdingFeature()]
    )
    learning_rate: float = AutoFloat(0.01)
    weight_decay: float = AutoFloat(0.01)
    batch_size: int = 1024
    members: int = 1
    adapt_to_size: bool = True
    best_features: int | None = None
    scale_by_graph: bool = False
    split_by_maximal: bool = False
    pool_kinds: bool = field(default=False, kw_only=True)
    kept_features: list[int] = field(default_factory=list, kw_only=True)
    optimizer: str = field(default="adamw", kw_only=True)

    def __post_init__(self) -> None:
        self.read_auto()
        listed = isinstance(self.features, list | tuple) and len(self.features) > 0
        holds = listed and all(isinstance(item, Features) for item in self.features)
        self.require(holds, "features", "a list of at least one feature set")
        self.require_whole(1, "batch_size", "members")
        self.require_number(0, np.inf, "learning_rate", "weight_decay")
        self.require(self.optimizer in ("adamw", "muon"), "optimizer", "adamw or muon")
        if self.best_features is not None:
            self.require_whole(1, "best_features")
            few = len(self.kept_features) <= self.best_features
            self.require(few, "kept_features", "no more than best_features")

    @abstractmethod
    def network(self, width: int) -> nn.Module:
        """Build a new network, which takes what :meth:`network_input` gives.

        Args:
            width: the number of features of a candidate.

        Returns:
            A module whose logits are ``(n,)``, or ``(n, rounds)``: all rounds are trained, and the
            last is used.
        """

    def network_input(self, batch: Batch) -> Any:
        """Return the argument of the network's ``forward`` for a batch: by default the batch."""
        return batch

    def scaling(self, table: np.ndarray, maximal: np.ndarray, labels: np.ndarray) -> Scaling:
        """Choose the columns of a table of training candidates, and fit their scaling."""
        kinds = groups(maximal, 2 if self.split_by_maximal and not self.pool_kinds else 1)
        columns = [
            best_columns(table[rows], labels[rows], self.best_features, self.kept_features)
            for rows in kinds
        ]
        return Scaling.fit(table, maximal, np.stack(columns), log=not self.scale_by_graph)

    def adapted(self, data: DataSummary, own: Mapping[str, Rule] | None = None) -> Self:
        """Return a copy in which each ``auto`` setting has its rule's value for ``data``.

        Args:
            own: the rules to follow in place of ``RULES``.
        """
        auto = {name: fixed(value) for name, value in vars(self).items() if is_auto(value)}
        return replace(self, **{k: self.by_rule(k, value, data, own) for k, value in auto.items()})

    def by_rule(
        self, name: str, default: Any, data: DataSummary, own: Mapping[str, Rule] | None = None
    ) -> Any:
        """Return the setting ``name`` for ``data`` by its rule, or ``default`` if it has none."""
        if not self.adapt_to_size:
            size, tuning = min(data.hyperedges, 1000), data.tuning
            data = DataSummary(
                size, links=data.links, tuning=tuning, tuning_general=data.tuning_general
            )
        rule = (self.RULES if own is None else own).get(name)
        return rule(default, data) if rule else default

    def shaped_like(self, trained: Head) -> Self:
        """Return a copy whose ``auto`` settings in ``SHAPE`` have the values of a trained head."""
        names = self.SHAPE if type(trained) is type(self) else ()
        return replace(self, **{n: chosen(getattr(self, n), getattr(trained, n)) for n in names})

    def with_links(self, links: Sequence[str]) -> Self:
        """Return a copy that uses only these ``links`` among those that observations add."""
        return self

    @property
    def takes_graph(self) -> bool:
        """Whether its batches are blocks of linked candidates, and not rows of a table."""
        return self.screen() is not None

    def screen(self) -> Head | None:
        """Return the *screen*, a table head that first thins out the candidates, or None."""
        return None

    def passing(self, prior: np.ndarray) -> np.ndarray:
        """Return the positions of the candidates that pass, given the screen's probabilities."""
        return at_least(prior, 0.005)

    def blend(self, own: np.ndarray, screened: np.ndarray) -> np.ndarray:
        """Combine the head's and the screen's probabilities of the candidates that passed."""
        return (2 * own + screened) / 3


def at_least(prior: np.ndarray, cut: float) -> np.ndarray:
    """Return the positions of the probabilities that reach ``cut``, or else of the highest."""
    return np.flatnonzero(prior >= min(cut, prior.max(initial=0)))
