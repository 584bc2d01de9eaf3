"""Saving each epoch, and resuming only the training that a checkpoint came from."""

import pickle
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from pytorch_lightning import Callback, LightningModule, Trainer

from shyre.errors import FileError
from shyre.progress import log
from shyre.system.atomic import file_errors

_KEY = "shyre"


@dataclass(eq=False)
class Checkpointing(Callback):
    """Writes ``path`` after each epoch, and marks every checkpoint with what it came from.

    Attributes:
        stage: ``"head"``, or the name of a network that is trained before it.
        data: the fingerprint of the training candidates.
        training: the fingerprint of the data, all settings and the code.
        earlier: the weights of the stages that this one builds on, by name.
    """

    path: Path | None
    stage: str
    data: str
    training: str
    earlier: dict[str, Any]

    def resumable(self) -> Path | None:
        """Return ``path`` if it holds a checkpoint of this very training, or else None."""
        if self.path is None or not self.path.exists():
            return None
        if not zipfile.is_zipfile(self.path) and _starts_as_zip(self.path):
            log.warning(f"{self.path} is damaged, so that training starts again")
        elif read_checkpoint(self.path)[_KEY].get("training") != self.training:
            log.info(f"{self.path} is of other data, settings or code, so training starts afresh")
        else:
            return self.path
        return None

    def on_train_epoch_end(self, trainer: Trainer, _module: LightningModule) -> None:
        if self.path and not trainer.should_stop:
            trainer.save_checkpoint(self.path)

    def on_save_checkpoint(self, _trainer: Trainer, _module: Any, checkpoint: dict) -> None:
        names = ("stage", "data", "training", "earlier")
        checkpoint[_KEY] = {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class StartingPoint:
    """The checkpoint that ``ckpt_path`` names. The other attributes are ``Checkpointing``'s."""

    path: Path
    stage: str
    weights: dict[str, Any]
    data: str | None
    earlier: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "StartingPoint":
        checkpoint = read_checkpoint(path)
        marks = checkpoint[_KEY]
        stage = marks.get("stage", "screen" if path.stem == "screen" else "head")
        if "optimizer_states" not in checkpoint:
            raise FileError(path, "holds only weights, so training cannot go on from it")
        weights = checkpoint["state_dict"]
        return cls(path, stage, weights, marks.get("data"), marks.get("earlier", {}))


def read_checkpoint(path: Path) -> dict[str, Any]:
    """Load a checkpoint that a ``HyperedgeClassifier`` wrote, without running any code from it."""
    with file_errors(path, "read"), path.open("rb") as file:
        try:
            checkpoint = torch.load(file, map_location="cpu", weights_only=True)
        except (pickle.UnpicklingError, RuntimeError, EOFError, LookupError, ValueError, OSError):
            checkpoint = None
    if not (isinstance(checkpoint, dict) and {"best", "state_dict"} <= checkpoint.keys()):
        raise FileError(path, "is not a checkpoint of shyre's, or is damaged")
    return {_KEY: {}} | checkpoint


def _starts_as_zip(path: Path) -> bool:
    """Return whether a file begins as a zip does, like a checkpoint that was cut off in writing."""
    with file_errors(path, "read"), path.open("rb") as file:
        return b"PK\x03\x04".startswith(file.read(4))
