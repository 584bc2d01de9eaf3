"""How long a head trains, and where."""

from dataclasses import dataclass

from shyre.component import Component


@dataclass
class Schedule(Component):
    """The learning rate falls linearly to zero over ``max_epochs × steps_per_epoch`` batches.

    Attributes:
        patience: stop after this many epochs without a lower validation loss, and go back to the
            best epoch. None trains to the end.
        holdout: the share of the training candidates that each network leaves for validation.
        accelerator, devices, strategy: as for Lightning's ``Trainer``.
    """

    max_epochs: int = 12
    steps_per_epoch: int = 25
    patience: int | None = 6
    holdout: float = 0.1
    accelerator: str = "cpu"
    devices: int = 1
    strategy: str = "auto"

    def __post_init__(self) -> None:
        self.require_whole(1, "max_epochs", "steps_per_epoch", "devices")
        self.require_number(0, 0.5, "holdout")
        if self.patience is not None:
            self.require_whole(1, "patience")
