"""The ``data`` section of a run as a DataModule, which Hydra builds for ``train.py``."""

from typing import Any, Self

from pytorch_lightning import LightningDataModule
from torch.utils.data import DataLoader

from shyre.datamodules.base import CandidateDataModule
from shyre.datamodules.graph import GraphDataModule
from shyre.datamodules.table import TableDataModule
from shyre.datasets import Data, MeasuredData
from shyre.estimator import Reconstructor
from shyre.models.mlp import MLPHead


class HypergraphDataModule(Data, LightningDataModule):  # type: ignore[misc]
    """A Lightning DataModule that gives a data set's labelled candidates in batches for a head.

    In ``train.py`` it serves each stage of the plan in turn. With a ``Trainer`` of your own, it
    makes batches for the head of the module that is being fitted, or else for an ``MLPHead``.

    Attributes:
        batches: the DataModule that makes the batches. Its attributes can be read here too.
    """

    batches: CandidateDataModule

    def __post_init__(self) -> None:
        LightningDataModule.__init__(self)
        super().__post_init__()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or "batches" not in vars(self):
            raise AttributeError(name)
        return getattr(self.batches, name)

    def serving(self, batches: CandidateDataModule) -> Self:
        """Take all further batches from the DataModule ``batches``, and return this object."""
        self.batches = batches
        return self

    def prepare_data(self) -> None:
        """Download the files, once for all processes."""
        if "batches" not in vars(self):
            self.load(seed=0)

    def setup(self, stage: str | None = None) -> None:
        head = getattr(self.trainer and self.trainer.lightning_module, "head", None) or MLPHead()
        if "batches" not in vars(self) or self.batches.head != head:
            model = Reconstructor(head, preparation=self.preparation())
            data = model.training_set(self.to_learn_from(self.load(seed=0)[0]), **self.inputs)
            self.serving((GraphDataModule if head.takes_graph else TableDataModule)(data, head))
        self.batches.trainer = self.trainer
        self.batches.setup()

    def train_dataloader(self) -> DataLoader:
        self.setup()
        return self.batches.train_dataloader()

    def val_dataloader(self) -> DataLoader:
        self.setup()
        return self.batches.val_dataloader()


class MeasuredDataModule(MeasuredData, HypergraphDataModule):  # type: ignore[misc]
    """A ``HypergraphDataModule`` for a measured graph, which trains on all its known groups."""
