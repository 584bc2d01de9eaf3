"""The DataModule for heads that score each candidate alone."""

import numpy as np
import torch

from shyre.contracts.views import View
from shyre.datamodules.base import CandidateDataModule
from shyre.datamodules.batch import Batch, LabelledBatch
from shyre.kernels import in_threads

_VALIDATION_ROWS = 40_000


class TableDataModule(CandidateDataModule):
    """Serves batches of ``head.batch_size`` random candidates, from all views.

    With several domains, a candidate's chance of being drawn is inverse to the number of hyperedges
    in its view, so that a point of Jaccard score counts alike in each domain.
    """

    def _build(self) -> None:
        views = self.data.views
        self.scaling = self._fit_scaling([np.arange(len(view.labels)) for view in views])
        self._sizes = np.array([len(view.labels) for view in views])
        self._starts = np.cumsum(self._sizes) - self._sizes
        x = None if self.data.other_domains and self.scaling.log else self._all_scaled()
        maximal = np.concatenate([view.candidates.maximal for view in views])
        labels = np.concatenate([view.labels for view in views], dtype=np.float32)
        self._training: list = [x, maximal, labels, np.concatenate([v.holdout_keys for v in views])]
        self._chances = self._sizes / np.array([max(view.hyperedges, 1) for view in views])
        held = np.flatnonzero(views[0].holdout_keys < self.held_out)
        self.validation = [self._rows(held[:: len(held) // _VALIDATION_ROWS + 1])]

    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        rows = len(self._training[1])
        if not self.data.other_domains:
            return self._rows(rng.integers(rows, size=self.head.batch_size))
        views = rng.choice(
            len(self._sizes), self.head.batch_size, p=self._chances / self._chances.sum()
        )
        return self._rows(np.cumsum(self._sizes)[views] - 1 - rng.integers(self._sizes[views]))

    def _all_scaled(self) -> np.ndarray:
        x = np.empty((self._sizes.sum(), self.scaling.width), np.float32)

        def scale(view: View, rows: np.ndarray) -> None:
            self._scaling_of(view)(view.table, view.candidates.maximal, out=rows)

        parts = zip(self.data.views, np.split(x, self._starts[1:]), strict=True)
        in_threads(lambda part: scale(*part), parts)
        return x

    def _rows(self, rows: np.ndarray) -> LabelledBatch:
        whole, *columns = self._training
        maximal, labels, keys = (column[rows] for column in columns)
        if whole is None:  # a scaled copy of hundreds of domains would take gigabytes
            numbers, views = np.searchsorted(self._starts, rows, "right") - 1, self.data.views
            places = zip(numbers.tolist(), (rows - self._starts[numbers]).tolist(), strict=True)
            raw = np.array([views[number].table[row] for number, row in places], np.float32)
            x = self.scaling(raw.reshape(len(rows), views[0].table.shape[1]), maximal)
        else:
            x = whole.take(rows, axis=0)
        batch = Batch(torch.from_numpy(x), torch.from_numpy(maximal), blocks=self._blocks)
        return LabelledBatch(batch, torch.from_numpy(labels), torch.from_numpy(keys))
