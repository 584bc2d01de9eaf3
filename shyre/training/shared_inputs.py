"""The input of a shared network, and the batches that it is trained on."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch

from shyre.contracts.views import View
from shyre.datamodules.batch import Batch, LabelledBatch, Links
from shyre.datamodules.blocks import Blocks
from shyre.datamodules.training_set import TrainingSet
from shyre.features import Features, feature_table
from shyre.features.base import feature_blocks
from shyre.features.scaling import Scaling
from shyre.fitted.shared import Variant, narrowed_scorer, variants_of
from shyre.kernels import in_threads
from shyre.models.head import Head
from shyre.models.scorer import Scorer

Draw = Callable[[np.random.Generator], LabelledBatch]
_MOST_ROWS, _SCALING_ROWS = 4000, 200_000


class Lesson(NamedTuple):
    """Labelled candidates of one kind of graph, and the features that are to describe them."""

    data: TrainingSet
    features: list[Features]
    views: list[View]

    @property
    def name(self) -> str:
        """The name of its variant, such as ``periods-repeats``."""
        return self.data.preparation.observed.bundled


def laid_out(lessons: Sequence[Lesson]) -> list[Variant]:
    """Lay out the input of a shared network, and return a ``Variant`` for each kind of graph.

    Each feature gets a column of the input, and each observation a flag. Two kinds share the
    columns of a feature set if it has as many in both.
    """
    places: dict[Hashable, int] = {}

    def place(key: Hashable) -> int:
        return places.setdefault(key, len(places))

    def variant(lesson: Lesson) -> Variant:
        observed = lesson.data.preparation.observed
        blocks = feature_blocks(lesson.features, lesson.views[0].candidates).items()
        widths = ((name, span.stop - span.start) for name, span in blocks)
        columns = [place((name, width, i)) for name, width in widths for i in range(width)]
        flags = [place(repr(each)) for each in observed.all]
        parts = (lesson.data.preparation, lesson.data.sampler, lesson.features)
        return Variant(lesson.name, *parts, columns, flags)

    return [variant(lesson) for lesson in {each.name: each for each in lessons}.values()]


@dataclass(eq=False)
class Rows:
    """A sample of the candidates of all views. Calling it draws a batch for a perceptron.

    Attributes:
        x: their scaled features, in half precision.
    """

    scaling: Scaling
    x: np.ndarray
    maximal: np.ndarray
    labels: np.ndarray
    size: int

    @classmethod
    def of(
        cls, lessons: Sequence[Lesson], variants: list[Variant], head: Head, true: int
    ) -> "Rows":
        """Sample enough of each view's candidates to include about ``true`` hyperedges.

        A view gives at most 4,000. The scaling is fitted to the sample.
        """
        by_name, rng = {each.name: each for each in variants}, np.random.default_rng(0)
        picks = [
            (lesson, view, _sample(view, true, rng)) for lesson in lessons for view in lesson.views
        ]
        maximal = np.concatenate([view.candidates.maximal[rows] for _, view, rows in picks])
        labels = np.concatenate([view.labels[rows] for _, view, rows in picks], dtype=np.float32)
        width = 1 + max(max(each.columns + each.flags) for each in variants)
        ends = np.cumsum([len(rows) for *_, rows in picks])
        spans = [slice(end - len(rows), end) for end, (*_, rows) in zip(ends, picks, strict=True)]
        tables = in_threads(
            lambda p: feature_table(p[0].features, p[1].candidates.take(p[2])), picks
        )

        sample, step = [], len(labels) // _SCALING_ROWS + 1
        for (lesson, *_), table in zip(picks, tables, strict=True):
            sample.append(np.full((len(table[::step]), width), np.nan, np.float32))
            sample[-1][:, by_name[lesson.name].columns] = table[::step]
        kinds = np.concatenate([maximal[span][::step] for span in spans])
        scaling = _scaling(np.concatenate(sample), kinds, head)

        x = np.zeros((len(labels), width), np.float16)
        for (lesson, *_), span in zip(picks, spans, strict=True):
            variant = by_name[lesson.name]
            x[span, variant.columns] = variant.scaling(scaling)(tables.pop(0), maximal[span])
            x[span, variant.flags] = 1
        return cls(scaling, x, maximal, labels, head.batch_size)

    def __call__(self, rng: np.random.Generator) -> LabelledBatch:
        rows = rng.integers(len(self.x), size=self.size)
        x, maximal, labels = (
            torch.from_numpy(a[rows]) for a in (self.x, self.maximal, self.labels)
        )
        return LabelledBatch(Batch(x.float(), maximal), labels, torch.ones(len(rows)))


def _sample(view: View, true: int, rng: np.random.Generator) -> np.ndarray:
    count = len(view.labels) * true // max(view.hyperedges, 1)
    return np.sort(rng.permutation(len(view.labels))[: min(count + 1, _MOST_ROWS)])


def _scaling(table: np.ndarray, maximal: np.ndarray, head: Head) -> Scaling:
    """Fit the scaling of each column to its rows that are not NaN.

    A row is NaN in the features that its kind of graph lacks, and in all flags.
    """

    def of_column(values: np.ndarray) -> Scaling:
        rows = ~np.isnan(values)
        return head.scaling(values[rows, None], maximal[rows], maximal[rows])

    each = list(map(of_column, np.ascontiguousarray(table.T)))
    names = ("mean", "deviation", "bounds")
    arrays = {name: np.concatenate([getattr(one, name) for one in each], -1) for name in names}
    columns = np.tile(np.arange(len(each)), (len(each[0].columns), 1))
    return Scaling(columns, **arrays, log=True, signed=any(one.signed for one in each))


@dataclass(eq=False)
class LinkedRows:
    """Blocks of the candidates that pass a screen. Calling it draws a batch for a graph head.

    Every view is drawn equally often.

    Attributes:
        views: each one's variant, and its blocks with that variant's features in half precision.
    """

    screen: Scorer
    views: list[tuple[Variant, list[LabelledBatch]]]

    @classmethod
    def of(cls, lessons: Iterable[Lesson], screen: Scorer, head: Head) -> "LinkedRows":
        variants, views = variants_of(screen), []
        for lesson in lessons:
            own = narrowed_scorer(screen, lesson.name)
            views += [(variants[lesson.name], _blocks(view, own, head)) for view in lesson.views]
        return cls(screen, views)

    def __call__(self, rng: np.random.Generator) -> LabelledBatch:
        variant, blocks = self.views[rng.integers(len(self.views))]
        labelled = blocks[rng.integers(len(blocks))]
        batch, count = labelled.batch, len(labelled.labels)
        x = torch.zeros(count, self.screen.scaling.width)
        x[:, variant.columns], x[:, variant.flags] = batch.x.float(), 1
        # A candidate that is alone on its hub hears nothing, as if it had no such link.
        alone = Links(torch.arange(count).expand(2, -1), torch.eye(3)[2].expand(count, -1))
        links = {"groups": alone} | batch.links
        return labelled._replace(batch=batch._replace(x=x).with_links(links))


def _blocks(view: View, screen: Scorer, head: Head) -> list[LabelledBatch]:
    candidates = view.candidates
    table = feature_table(screen.head.features, candidates)
    prior = screen.probabilities(candidates, table)
    blocks = Blocks(candidates, head.passing(prior), prior, head.batch_size)

    def make(number: int) -> LabelledBatch:
        rows, links = blocks.linked(number)
        maximal, labels = candidates.maximal[rows], view.labels[rows].astype(np.float32)
        x = torch.from_numpy(screen.scaling(table[rows], maximal)).half()
        batch = Batch(x, torch.from_numpy(maximal)).with_links(links)
        return LabelledBatch(batch, torch.from_numpy(labels), torch.ones(len(rows)))

    made = in_threads(make, range(len(blocks)))
    candidates.projection.drop_tables()
    return made
