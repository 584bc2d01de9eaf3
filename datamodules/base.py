"""What the two DataModules share: scaling, labelling and the loaders."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import torch
from pytorch_lightning import LightningDataModule
from torch.utils.data import DataLoader, Dataset

from shyre.contracts.views import View
from shyre.datamodules.batch import Batch, LabelledBatch
from shyre.datamodules.training_set import TrainingSet
from shyre.features.base import feature_blocks
from shyre.features.scaling import Scaling
from shyre.scoring.metrics import ratio

_SCALING_ROWS = 100_000


class HeadInputs(Protocol):
    """What a DataModule asks of a head. Every ``Head`` has it."""

    batch_size: int
    best_features: int | None

    def scaling(self, table: np.ndarray, maximal: np.ndarray, labels: np.ndarray) -> Scaling: ...

    def passing(self, prior: np.ndarray) -> np.ndarray: ...


@dataclass
class _Batches(Dataset):
    """A dataset whose items are whole batches, as collating rows would cost more than the model."""

    count: int
    make: Callable[[int], LabelledBatch]

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> LabelledBatch:
        return self.make(index)


class PrefetchingLoader(DataLoader):
    """Makes and pins the next batch in a thread, while the device works on this one.

    Worker processes would each need a copy of all the views.
    """

    def __iter__(self) -> Iterator[LabelledBatch]:  # type: ignore[override]
        batches = super().__iter__()
        with ThreadPoolExecutor(1) as thread:
            if self.pin_memory and torch.cuda.is_available():  # or the thread uses the first GPU
                thread.submit(torch.cuda.set_device, torch.cuda.current_device())
            coming = thread.submit(next, batches, None)
            while (batch := coming.result()) is not None:
                coming = thread.submit(next, batches, None)
                yield batch


class CandidateDataModule(LightningDataModule, ABC):
    """Batches of the labelled candidates of a training set.

    A batch follows from the seed, the epoch and its number, so a resumed run goes on alike.

    Args:
        steps: the random batches in an epoch, whatever the size of the data.
        held_out: the share of the candidates that is for validation.
        scaling: that of the trained head which training starts from, if there is one.

    Attributes:
        scaling: from raw features to the head's input. :meth:`setup` fits it.
        validation: batches from the view of the whole hypergraph. :meth:`setup` makes them.
        reach: the share of the hyperedges that the head gets to score, for ``val/jaccard``.
    """

    scaling: Scaling
    validation: list[LabelledBatch]
    reach: float

    def __init__(
        self,
        data: TrainingSet,
        head: HeadInputs,
        steps: int = 25,
        held_out: float = 0.1,
        *,
        scaling: Scaling | None = None,
    ) -> None:
        super().__init__()
        self.data, self.head, self.steps, self.held_out = data, head, steps, held_out
        self._given_scaling = scaling

    def __getattr__(self, name: str) -> Any:
        """Set up at first use, where no ``Trainer`` has done so."""
        if name in ("scaling", "validation", "_training"):
            self.setup()
        return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        """Leave the batches out of the pickle, so that a spawned process makes its own.

        Sending each tensor would take a file descriptor.
        """
        return {k: v for k, v in vars(self).items() if k not in ("validation", "_training")}

    def prepare_data(self) -> None:
        """List the maximal cliques into the training set's cache, once for all processes."""
        self.data.fill_cache()

    def setup(self, stage: str | None = None) -> None:
        """Sample the candidates, compute their features, and fit the scaling."""
        if "validation" not in vars(self):
            self._build()

    def _build(self) -> None:
        """Set ``scaling``, ``validation``, and the ``_training`` data that :meth:`draw` reads."""

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        """Return a random training batch."""

    def train_dataloader(self) -> DataLoader:
        def make(step: int) -> LabelledBatch:
            epoch = self.trainer.current_epoch if self.trainer else 0
            return self.draw(np.random.default_rng([self.data.seed, 2, epoch, step]))

        return self._loader(_Batches(self.steps, make))

    def val_dataloader(self) -> DataLoader:
        return self._loader(_Batches(len(self.validation), self.validation.__getitem__))

    def _loader(self, batches: _Batches) -> DataLoader:
        on_gpu = self.trainer is not None and self.trainer.strategy.root_device.type == "cuda"
        kind = PrefetchingLoader if on_gpu else DataLoader
        return kind(batches, batch_size=None, collate_fn=lambda batch: batch, pin_memory=on_gpu)

    def _fit_scaling(self, rows: list[np.ndarray]) -> Scaling:
        """Fit the scaling to an even sample of the training candidates, and set ``reach``.

        ``rows`` has, for each view, the positions of the candidates that the head trains on.
        """
        whole = self.data.views[0]
        all_kept = self.head.best_features is None
        self._blocks = feature_blocks(self.data.features, whole.candidates) if all_kept else None
        self.reach = max(
            whole.recall * ratio(whole.labels[rows[0]].sum(), whole.labels.sum()), 0.01
        )
        step = sum(map(len, rows)) // _SCALING_ROWS + 1
        picks = [
            (view.table[r[::step]], view.candidates.maximal[r[::step]], view.labels[r[::step]])
            for view, r in zip(self.data.views, rows, strict=True)
        ]
        fitted = self.head.scaling(*map(np.concatenate, zip(*picks, strict=True)))
        return self._given_scaling.widened(fitted) if self._given_scaling else fitted

    def _scaling_of(self, view: View) -> Scaling:
        return self.scaling.for_graph(view.table, view.candidates.maximal)

    def _labelled(self, view: View, rows: np.ndarray, scaling: Scaling) -> LabelledBatch:
        maximal = view.candidates.maximal[rows]
        x = scaling(view.table[rows], maximal)
        labels = torch.from_numpy(view.labels[rows].astype(np.float32))
        batch = Batch(torch.from_numpy(x), torch.from_numpy(maximal), blocks=self._blocks)
        return LabelledBatch(batch, labels, torch.from_numpy(view.holdout_keys[rows]))
