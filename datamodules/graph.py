"""The DataModule for heads that pass messages between candidates."""

import numpy as np

from shyre.contracts.views import View
from shyre.datamodules.base import CandidateDataModule, HeadInputs
from shyre.datamodules.batch import LabelledBatch
from shyre.datamodules.blocks import Blocks, flat_prior
from shyre.datamodules.training_set import TrainingSet
from shyre.features.scaling import Scaling
from shyre.kernels import in_threads

_VALIDATION_BLOCKS = 6


class GraphDataModule(CandidateDataModule):
    """Serves blocks of nearby candidates of one view, with their links. Views are drawn equally.

    Args:
        priors: for each view, a screen's probability for each candidate. Only the candidates that
            ``head.passing`` lets through are trained on. With None, all are.
    """

    def __init__(
        self,
        data: TrainingSet,
        head: HeadInputs,
        steps: int = 25,
        held_out: float = 0.1,
        priors: list[np.ndarray] | None = None,
        *,
        scaling: Scaling | None = None,
    ) -> None:
        super().__init__(data, head, steps, held_out, scaling=scaling)
        self.priors = priors

    def _build(self) -> None:
        views = self.data.views
        priors = self.priors or [flat_prior(view.candidates) for view in views]
        rows = [self.head.passing(prior) for prior in priors]
        self.scaling = self._fit_scaling(rows)
        by_view = in_threads(
            lambda i: self._batches(views[i], rows[i], priors[i]), range(len(views))
        )
        self._training = [made for made in by_view if made]
        self.validation = by_view[0][:: len(by_view[0]) // _VALIDATION_BLOCKS + 1]

    def _batches(self, view: View, rows: np.ndarray, prior: np.ndarray) -> list[LabelledBatch]:
        scaling = self._scaling_of(view)
        blocks = Blocks(view.candidates, rows, prior, self.head.batch_size)

        def make(number: int) -> LabelledBatch:
            block, links = blocks.linked(number)
            labelled = self._labelled(view, block, scaling)
            return labelled._replace(batch=labelled.batch.with_links(links))

        return in_threads(make, range(len(blocks)))

    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        made = self._training[rng.integers(len(self._training))]
        return made[rng.integers(len(made))]
