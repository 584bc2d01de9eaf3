"""The base of heads whose networks are made of PyG layers."""

from abc import ABC
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from shyre.component.auto import AutoFloat
from shyre.datamodules.batch import Batch
from shyre.models import rules
from shyre.models.head import Head, at_least
from shyre.models.mlp import MLPHead


@dataclass
class GraphHead(Head, ABC):
    """A head whose network takes a block of candidates as ``Batch.to_hetero_data`` gives it.

    A small perceptron, the *screen*, first takes out the candidates that are plainly false. With
    :meth:`screen` returning None, the network sees them all.

    Attributes:
        screen_cut: the screen's probability from which a candidate takes part.
        screen_share: the screen's share in the final probability of such a candidate.
    """

    RULES = Head.RULES | {
        "weight_decay": rules.graph_weight_decay,
        "steps_per_epoch": rules.graph_steps,
        "batch_size": rules.block_size,
        "jitter": rules.jitter,
        "screen_share": rules.screen_share,
    }
    SCREEN_RULES = Head.SCREEN_RULES | {"weight_decay": rules.graph_weight_decay}

    weight_decay: float = AutoFloat(1.5)
    batch_size: int = 2500
    _: KW_ONLY
    screen_cut: float = 0.005
    screen_share: float = 1 / 3

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_number(0, 1, "screen_cut", "screen_share")

    @property
    def takes_graph(self) -> bool:
        return True

    def network_input(self, batch: Batch) -> Any:
        return batch.to_hetero_data()

    def screen(self) -> Head | None:
        shared = ("weight_decay", "members", "adapt_to_size", "scale_by_graph")
        return MLPHead(self.features, hidden=64, **{name: getattr(self, name) for name in shared})

    def passing(self, prior: np.ndarray) -> np.ndarray:
        return at_least(prior, self.screen_cut)

    def blend(self, own: np.ndarray, screened: np.ndarray) -> np.ndarray:
        return own + self.screen_share * (screened - own)
