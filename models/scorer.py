"""A trained head, which gives candidates their probabilities one batch at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import torch

from shyre.datamodules.batch import Batch
from shyre.datamodules.blocks import blocks
from shyre.features import feature_table
from shyre.features.scaling import Scaling, spread_rows
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.sampling import Candidates


@dataclass(frozen=True, eq=False)
class Scorer:
    """A head with its scaling and weights, and its trained screen if it takes a graph."""

    head: Head
    scaling: Scaling
    ensemble: Ensemble
    screen: Scorer | None = None

    def probabilities(
        self,
        candidates: Candidates,
        table: np.ndarray | None = None,
        lots: np.ndarray | None = None,
    ) -> np.ndarray:
        """That each candidate is a hyperedge.

        A screen has the last word on the candidates that it stops, and a third of it on the others.

        Args:
            table: their raw features, if at hand. Otherwise only a batch's are ever in memory.
            lots: for training candidates, to have each scored by the member that held it out.
        """
        result = np.zeros(len(candidates), np.float32)
        if not len(candidates):
            return result

        def features(rows: np.ndarray) -> np.ndarray:
            if table is not None:
                return table[rows]
            return feature_table(self.head.features, candidates.take(rows))

        scaling = self.scaling
        if self.head.scale_by_graph:
            sample = spread_rows(len(candidates))
            scaling = scaling.for_graph(features(sample), candidates.maximal[sample])
        parts: Iterator[tuple] = ((rows,) for rows in candidates.chunks())
        if self.screen is not None:
            result = self.screen.probabilities(candidates, table, lots)
            parts = blocks(candidates, self.head.passing(result), result, self.head.batch_size)
        self.ensemble.eval()
        with torch.inference_mode():
            for rows, *links in parts:
                maximal = candidates.maximal[rows]
                x = scaling(features(rows), maximal)
                batch = Batch(torch.from_numpy(x), torch.from_numpy(maximal), *links)
                held = None if lots is None else torch.from_numpy(lots[rows])
                own = self.ensemble.probabilities(batch, held).numpy()
                result[rows] = own if self.screen is None else (2 * own + result[rows]) / 3
        return result
