"""A trained head, which gives candidates their probabilities one batch at a time."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass

import numpy as np
import torch

from shyre.datamodules.batch import Batch, Links
from shyre.datamodules.blocks import Blocks, flat_prior
from shyre.errors import ShyreError
from shyre.features import feature_table
from shyre.features.base import feature_blocks
from shyre.features.scaling import Scaling, spread_rows
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.torch_state import on_all_cores, predicting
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
        holdout_keys: np.ndarray | None = None,
        device: torch.device | str = "cpu",
        known: np.ndarray | None = None,
    ) -> np.ndarray:
        """Return the probability that each candidate is a hyperedge.

        A candidate that the screen stops keeps the screen's probability. For the others,
        ``head.blend`` combines the head's and the screen's.

        Args:
            table: the head's raw features, if at hand. Otherwise only a batch's are ever in memory.
            holdout_keys: of training candidates, to score each by the member that held it out.
            device: where the networks run.
            known: a mask of the candidates that are given as hyperedges. A graph head treats them
                as certain in its messages to the others.
        """
        result = np.zeros(len(candidates), np.float32)
        if not len(candidates):
            return result

        def features(rows: np.ndarray) -> np.ndarray:
            if table is not None:
                return table[rows]
            return feature_table(self.head.features, candidates.take(rows))

        def tensor(array: np.ndarray) -> torch.Tensor:
            return torch.from_numpy(array).to(device)

        scaling = self.scaling
        if self.head.scale_by_graph:
            sample = spread_rows(len(candidates))
            scaling = scaling.for_graph(features(sample), candidates.maximal[sample])
        if self.screen is not None:
            shared = table if self.screen.head.features == self.head.features else None
            result = self.screen.probabilities(candidates, shared, holdout_keys, device)
        parts: list[np.ndarray] | Blocks
        if not self.head.takes_graph:
            parts = candidates.chunks()
        else:
            result = result if self.screen else flat_prior(candidates)
            result = result if known is None else np.maximum(result, known)
            parts = Blocks(candidates, self.head.passing(result), result, self.head.batch_size)
        all_kept = self.head.best_features is None
        blocks = feature_blocks(self.head.features, candidates) if all_kept else None
        on_cpu = torch.device(device).type == "cpu"
        ensemble = (self.ensemble if on_cpu else deepcopy(self.ensemble).to(device)).eval()

        def score(number: int) -> None:
            rows, links = parts.linked(number) if isinstance(parts, Blocks) else (parts[number], {})
            maximal = candidates.maximal[rows]
            x = scaling(features(rows), maximal)
            if np.isnan(x.sum()):
                raise ShyreError("a feature of this graph's candidates is not a number")
            with predicting():
                moved = {k: Links(*(part.to(device) for part in both)) for k, both in links.items()}
                batch = Batch(tensor(x), tensor(maximal), blocks=blocks).with_links(moved)
                batch = batch._replace(known=None if known is None else tensor(known[rows]))
                held = None if holdout_keys is None else tensor(holdout_keys[rows])
                own = ensemble.probabilities(batch, held).cpu().numpy()
            result[rows] = own if self.screen is None else self.head.blend(own, result[rows])

        # The first makes the graph's tables, which the others share. MPS is not safe in threads.
        in_turn = min(len(parts), 1) if on_cpu else len(parts)
        for number in range(in_turn):
            score(number)
        on_all_cores(score, range(in_turn, len(parts)))
        return result

    __call__ = probabilities
