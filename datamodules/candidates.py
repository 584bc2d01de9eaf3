"""The DataModules: one for heads that take a table, one for heads that take a graph."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import torch
from pytorch_lightning import LightningDataModule
from torch.utils.data import DataLoader, Dataset

from shyre.datamodules.batch import Batch, LabelledBatch
from shyre.datamodules.blocks import blocks
from shyre.datamodules.views import TrainingSet, View
from shyre.features.scaling import Scaling, best_columns, groups
from shyre.models.head import Head

_SCALING_ROWS = 100_000
_VALIDATION_ROWS = 40_000
_VALIDATION_BLOCKS = 6


@dataclass
class _Batches(Dataset):
    """Whole batches by number: collating row by row would cost more than the model."""

    count: int
    make: Callable[[int], LabelledBatch]

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> LabelledBatch:
        return self.make(index)

    def loader(self) -> DataLoader:
        return DataLoader(self, batch_size=None, collate_fn=lambda batch: batch)


class CandidateDataModule(LightningDataModule, ABC):
    """An epoch is ``steps`` random batches of all views, whatever the size of the data.

    A batch follows from the seed, the epoch and its number, so a resumed run goes on alike.
    Validation batches come from the first view, the one of the whole hypergraph.
    """

    scaling: Scaling

    def __init__(self, data: TrainingSet, head: Head, steps: int, held_out: float) -> None:
        super().__init__()
        self.data, self.head, self.steps, self.held_out = data, head, steps, held_out
        self.validation: list[LabelledBatch] = []

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        """A random training batch."""

    def train_dataloader(self) -> DataLoader:
        def make(step: int) -> LabelledBatch:
            epoch = self.trainer.current_epoch if self.trainer else 0
            return self.draw(np.random.default_rng([self.data.seed, 2, epoch, step]))

        return _Batches(self.steps, make).loader()

    def val_dataloader(self) -> DataLoader:
        return _Batches(len(self.validation), self.validation.__getitem__).loader()

    def _fit_scaling(self, rows: list[np.ndarray]) -> Scaling:
        """From an even sample of each view's ``rows``."""
        head, step = self.head, sum(map(len, rows)) // _SCALING_ROWS + 1
        picks = [
            (view.table[r[::step]], view.candidates.maximal[r[::step]], view.labels[r[::step]])
            for view, r in zip(self.data.views, rows, strict=True)
        ]
        table, maximal, labels = map(np.concatenate, zip(*picks, strict=True))
        parts = groups(maximal, 2 if head.split_by_maximal else 1)
        columns = np.stack([best_columns(table[p], labels[p], head.best_features) for p in parts])
        return Scaling.fit(table, maximal, columns, log=not head.scale_by_graph)

    def _scaling_of(self, view: View) -> Scaling:
        return self.scaling.for_graph(view.table, view.candidates.maximal)

    def _labelled(self, view: View, rows: np.ndarray, scaling: Scaling) -> LabelledBatch:
        maximal = view.candidates.maximal[rows]
        x = scaling(view.table[rows], maximal)
        labels = torch.from_numpy(view.labels[rows].astype(np.float32))
        batch = Batch(torch.from_numpy(x), torch.from_numpy(maximal))
        return LabelledBatch(batch, labels, torch.from_numpy(view.lots[rows]))


class TableDataModule(CandidateDataModule):
    """Batches of rows."""

    def __init__(self, data: TrainingSet, head: Head, steps: int, held_out: float) -> None:
        super().__init__(data, head, steps, held_out)
        rows = [np.arange(len(view.labels)) for view in data.views]
        self.scaling = self._fit_scaling(rows)
        parts = [
            self._labelled(view, r, self._scaling_of(view))
            for view, r in zip(data.views, rows, strict=True)
        ]
        pieces = [(part.batch.x, part.batch.maximal, part.labels, part.lots) for part in parts]
        self._columns = [
            torch.cat(column) if len(column) > 1 else column[0]
            for column in zip(*pieces, strict=True)
        ]
        held = np.flatnonzero(data.views[0].lots < held_out)
        self.validation = [self._rows(held[:: len(held) // _VALIDATION_ROWS + 1])]

    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        return self._rows(rng.integers(len(self._columns[0]), size=self.head.batch_size))

    def _rows(self, rows: np.ndarray) -> LabelledBatch:
        index = torch.from_numpy(rows.copy())
        x, maximal, labels, lots = (column.index_select(0, index) for column in self._columns)
        return LabelledBatch(Batch(x, maximal), labels, lots)


class GraphDataModule(CandidateDataModule):
    """Blocks of the candidates that pass the screen, whose probabilities are ``priors``."""

    def __init__(
        self, data: TrainingSet, head: Head, steps: int, held_out: float, priors: list[np.ndarray]
    ) -> None:
        super().__init__(data, head, steps, held_out)
        rows = [head.passing(prior) for prior in priors]
        self.scaling = self._fit_scaling(rows)
        self._blocks: list[LabelledBatch] = []
        for view, passed, prior in zip(data.views, rows, priors, strict=True):
            scaling = self._scaling_of(view)
            for block, edges, cliques in blocks(view.candidates, passed, prior, head.batch_size):
                labelled = self._labelled(view, block, scaling)
                batch = labelled.batch._replace(edges=edges, cliques=cliques)
                self._blocks.append(labelled._replace(batch=batch))
            if not self.validation:
                self.validation = self._blocks[:: len(self._blocks) // _VALIDATION_BLOCKS + 1]

    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        return self._blocks[rng.integers(len(self._blocks))]
