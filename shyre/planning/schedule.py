"""How long a head trains, and where: the ``trainer`` section of a run."""

import inspect
from dataclasses import dataclass, field
from typing import Any

import torch

from shyre.component import Component
from shyre.component.auto import AutoFloat, AutoInt, chosen
from shyre.contracts import Rewrite
from shyre.errors import ShyreError
from shyre.models.head import Head

SCREEN, HEAD = "screen", "head"
"""The last two stages of training. The networks of a rewrite come before them."""


@dataclass(init=False)
class Schedule(Component):
    """How long training runs, and on which devices.

    The learning rate falls linearly to zero over ``max_epochs × steps_per_epoch`` batches.

    Any further keyword argument goes to Lightning's ``Trainer``.

    Attributes:
        patience: stop after this many epochs without a lower validation loss, and go back to the
            best epoch. None trains to the end.
        holdout: the share of the training candidates that each network leaves for validation.
        accelerator, devices, strategy: as for the ``Trainer``. Prediction uses the first device.
        arguments: the further arguments.
        stages: for a network that is trained before the head, by its name, any of ``head``,
            ``steps_per_epoch`` and ``patience``. The plan fills in the rest.
    """

    max_epochs: int = 12
    steps_per_epoch: int = AutoInt(25)
    patience: int | None = AutoInt(6)
    holdout: float = AutoFloat(0.1)
    accelerator: str = "cpu"
    devices: int | str | list[int] = 1
    strategy: Any = "auto"
    arguments: dict[str, Any] = field(default_factory=dict)
    stages: dict[str, dict[str, Any]] = field(default_factory=dict)

    def __init__(
        self,
        max_epochs: int = max_epochs,
        steps_per_epoch: int = steps_per_epoch,
        patience: int | None = patience,
        holdout: float = holdout,
        accelerator: str = accelerator,
        devices: int | str | list[int] = devices,
        strategy: Any = strategy,
        arguments: dict[str, Any] | None = None,
        *,
        stages: dict[str, dict[str, Any]] | None = None,
        **more: Any,
    ) -> None:
        self.max_epochs, self.steps_per_epoch = max_epochs, steps_per_epoch
        self.patience, self.holdout = patience, holdout
        self.accelerator, self.devices, self.strategy = accelerator, devices, strategy
        self.arguments, self.stages = {**(arguments or {}), **more}, stages or {}
        self.__post_init__()

    def __post_init__(self) -> None:
        self.read_auto()
        self.require_whole(1, "steps_per_epoch")
        self.require(isinstance(self.stages, dict), "stages", "settings by the name of a stage")
        rewrites = (each for each in Component._classes.values() if issubclass(each, Rewrite))
        known = dict.fromkeys([*(name for each in rewrites for name in each.NETWORKS), SCREEN])
        for name, values in self.stages.items():
            self.require(name in known, "stages", f"among {', '.join(known)}")
            keys = ("head", "steps_per_epoch", "patience")
            holds = isinstance(values, dict) and values.keys() <= set(keys)
            self.require(holds, "stages", f"given any of {', '.join(keys)}")
            self.require(
                "head" not in values or isinstance(values["head"], Head), "stages", "given heads"
            )
            Schedule(**{key: value for key, value in values.items() if key != "head"})
        if not (self.max_epochs == -1 and self.arguments.keys() & {"max_steps", "max_time"}):
            self.require_whole(1, "max_epochs")
        if self.devices not in ("auto", -1) and not (
            isinstance(self.devices, list) and self.devices
        ):
            self.require_whole(1, "devices")
        self.require_number(0, 0.5, "holdout")
        if self.patience is not None:
            self.require_whole(1, "patience")
        if self.arguments:
            from pytorch_lightning import Trainer

            if unknown := self.arguments.keys() - inspect.signature(Trainer).parameters.keys():
                raise ShyreError(f"trainer.{min(unknown)} is no argument of Lightning's Trainer")

    def holdout_for(self, head: Head) -> float:
        """Return the share of the candidates that each member of the head holds out."""
        return chosen(self.holdout, min(self.holdout, 1 / head.members))

    def device(self) -> torch.device:
        """Return the first device that training uses. Refuse an accelerator that is absent."""
        present: dict[str, Any] = {"cuda": torch.cuda, "mps": torch.backends.mps}
        asked = list(present) if self.accelerator in ("auto", "gpu") else [self.accelerator]
        for kind in asked:
            if kind in present and present[kind].is_available():
                return torch.device(kind, self.devices[0] if isinstance(self.devices, list) else 0)
        if self.accelerator in ("gpu", *present):
            raise ShyreError(f"this machine has no accelerator {self.accelerator!r}")
        return torch.device("cpu")

    @property
    def processes(self) -> int:
        """How many processes share the training."""
        count = len(self.devices) if isinstance(self.devices, list) else self.devices
        if isinstance(count, str) or count == -1:
            count = torch.cuda.device_count() if self.device().type == "cuda" else 1
        return count * int(self.arguments.get("num_nodes", 1))
