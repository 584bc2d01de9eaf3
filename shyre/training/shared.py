"""Train one network on several kinds of graph; see :mod:`shyre.fitted.shared`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shyre.contracts.statistics import TrainingStatistics
from shyre.datamodules.base import CandidateDataModule
from shyre.datamodules.batch import LabelledBatch
from shyre.datamodules.training_set import TrainingSet
from shyre.features.scaling import Scaling
from shyre.fitted.model import Model
from shyre.fitted.shared import SharedInputs, narrowed_scorer, variants_of
from shyre.hypergraphs import Hypergraph
from shyre.models.scorer import Scorer
from shyre.planning.plan import Stage
from shyre.planning.schedule import HEAD, SCREEN
from shyre.progress import stage
from shyre.training.shared_inputs import Draw, Lesson, LinkedRows, Rows, laid_out
from shyre.training.stages import Training

_TRUE_EDGES = 3000  # of each view, for the networks that score pairs


def train_screen(
    lessons: Sequence[Lesson], planned: Stage, training: Training, true: int = 40
) -> Scorer:
    """Train one screen for all the kinds of graph in ``lessons``, and return it.

    This also fixes the layout of the input, which the shared graph head then uses.

    Args:
        true: about how many of each view's hyperedges it learns from.
    """
    screen = _perceptron(SCREEN, lessons, planned, training, true)
    for name, variant in variants_of(screen).items():
        own = [lesson for lesson in lessons if lesson.name == name]
        measured = own[0].data.maker.statistics([view for each in own for view in each.views])
        variant.recall, variant.recall_slope = measured.candidate_recall, measured.recall_slope
    return screen


def train_head(
    blocks: LinkedRows,
    planned: Stage,
    training: Training,
    seed: int,
    networks: dict[str, Scorer] | None = None,
) -> Model:
    """Train a shared graph head on the blocks that its screen let through.

    Args:
        networks: those of :func:`train_shared_networks`.

    Returns:
        A model to save, or to give to :func:`~shyre.fitted.shared.narrowed`.
    """
    screen = blocks.screen
    planned = replace(planned, head=replace(planned.head, features=screen.head.features))
    first = next(iter(variants_of(screen).values()))
    data = TrainingSet(Hypergraph.of([]), first.sampler, first.features, first.preparation, seed)
    scorer = training.on_batches(HEAD, planned, _Drawn(data, planned, blocks, screen.scaling))
    statistics = TrainingStatistics(first.recall, False, {}, one_domain=False)
    parts = (first.preparation, first.sampler, replace(scorer, screen=screen), statistics)
    return Model(*parts, networks or {})


def train_shared_networks(
    sets: Sequence[TrainingSet], stages: dict[str, Stage], training: Training
) -> dict[str, Scorer]:
    """Train the rewrite's networks on all the training sets at once, and return them by name.

    Each set's ``networks`` are set to its own variants of them.
    """
    rewrite, shared = sets[0].preparation.observed.repairer, {}
    assert rewrite is not None
    trained: list[list[Scorer]] = [[] for _ in sets]
    series = [rewrite.lessons(data.maker, own) for data, own in zip(sets, trained, strict=True)]
    for name in rewrite.NETWORKS:
        lessons = [
            Lesson(data, rewrite.network(data.maker)["features"], next(views))
            for data, views in zip(sets, series, strict=True)
        ]
        shared[name] = _perceptron(name, lessons, stages[name], training, _TRUE_EDGES)
        for lesson, own in zip(lessons, trained, strict=True):
            own.append(narrowed_scorer(shared[name], lesson.name))
            lesson.data.networks = dict(zip(rewrite.NETWORKS, own, strict=False))
    return shared


def _perceptron(
    name: str, lessons: Sequence[Lesson], planned: Stage, training: Training, true: int
) -> Scorer:
    with stage("features"):
        variants = laid_out(lessons)
        rows = Rows.of(lessons, variants, planned.head, true)
    planned = replace(planned, head=replace(planned.head, features=[SharedInputs(variants)]))
    return training.on_batches(name, planned, _Drawn(lessons[0].data, planned, rows, rows.scaling))


class _Drawn(CandidateDataModule):
    """A DataModule whose batches come from the function ``draw``. Nothing is held out."""

    def __init__(self, data: TrainingSet, stage: Stage, draw: Draw, scaling: Scaling) -> None:
        super().__init__(data, stage.head, stage.steps_per_epoch, held_out=0)
        self._draw, self.scaling, self.validation = draw, scaling, []

    def draw(self, rng: np.random.Generator) -> LabelledBatch:
        return self._draw(rng)
