"""Sampled hypergraphs, and what they say of the true one."""

import re
from collections.abc import Iterable
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shyre.errors import FileError
from shyre.files import write_events, write_hypergraph
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.containment import supersets
from shyre.results.events import distinct_groups
from shyre.system.atomic import atomic_path, check_writable, file_errors

WIDENING = 0.4
"""How far a range reaches beyond the samples' spread: this share of the mean, times the doubt."""

_BOUNDS = {
    "groups": (0, np.inf),
    "mean_size": (2, np.inf),
    "share_over_two": (0, 1),
    "share_nested": (0, 1),
    "mean_multiplicity": (1, np.inf),
}


class Estimate(NamedTuple):
    """A statistic's mean over the samples, and a range for its true value."""

    mean: float
    low: float
    high: float


class Samples(list[Hypergraph]):
    """A list of hypergraphs, each of which the graph could be the projection of.

    Of a graph with times, each lists the appearances of its groups, with their ``times``.

    Attributes:
        values: each of :func:`group_statistics`, with its value in each sample.
        doubt: 1 less the Jaccard score that the model expects of its best guess.
        trusted: false where the expected score is withheld. The ranges may then be far off.
    """

    def __init__(
        self,
        hypergraphs: Iterable[Hypergraph],
        values: dict[str, list[float]],
        doubt: float,
        trusted: bool,
    ) -> None:
        super().__init__(hypergraphs)
        self.values, self.doubt, self.trusted = values, doubt, trusted

    def __repr__(self) -> str:
        return f"<Samples: {len(self):,} hypergraphs>"

    def statistics(self, widening: float = WIDENING) -> dict[str, Estimate]:
        """Each statistic with its range: two standard deviations, widened for the model's error."""
        estimates = {}
        for name, values in self.values.items():
            mean, (least, most) = float(np.mean(values)), _BOUNDS[name]
            reach = 2 * float(np.std(values)) + widening * self.doubt * mean
            estimates[name] = Estimate(
                mean, max(mean - reach, min(least, mean)), min(mean + reach, most)
            )
        return estimates

    def save(self, folder: str | PathLike[str]) -> None:
        """Write ``sample-01.txt`` and so on. With times, a ``.csv`` beside each has its events."""
        paths = sample_paths(Path(folder), len(self))
        with file_errors(folder, "written"), ExitStack() as together:
            Path(folder).mkdir(exist_ok=True)
            for path, groups in zip(paths, self, strict=True):
                if groups.times is not None:
                    write_events(
                        groups, together.enter_context(atomic_path(path.with_suffix(".csv")))
                    )
                    groups = distinct_groups(groups)
                write_hypergraph(groups, together.enter_context(atomic_path(path)))


def sample_paths(folder: Path, count: int) -> list[Path]:
    """Where the samples go. A folder is refused if other samples would be left among them."""
    paths = [folder / f"sample-{i + 1:0{max(len(str(count)), 2)}}.txt" for i in range(count)]
    if folder.exists() and not folder.is_dir():
        raise FileError(folder, "is a file; samples are written into a folder")
    check_writable(paths[0] if folder.exists() else folder)
    stems = {path.stem for path in paths}
    for old in sorted(folder.glob("sample-*")):
        if re.fullmatch(r"sample-\d+\.(txt|csv)", old.name) and old.stem not in stems:
            cause = f"holds {old.name}, which the new samples would not replace"
            raise FileError(folder, f"{cause}; choose another folder")
    return paths


def group_statistics(sets: Sets) -> dict[str, float]:
    """Five statistics of the groups of two or more among these distinct sets.

    They are their number, their mean size, the share with over two members, the share that lie
    inside another, and the mean number of them on an edge of their projection.

    >>> list(group_statistics(Sets.of([[0, 1, 2], [0, 1], [3]])).values())
    [2, 2.5, 0.5, 0.5, 1.3333333333333333]
    """
    sets = sets.take(sets.sizes > 1)
    if not len(sets):
        return dict.fromkeys(_BOUNDS, 0.0)
    sizes, universe = sets.sizes, int(sets.members.max()) + 1
    nested = supersets(sets, sets, sets.transpose(universe)).sizes > 1
    edges = Hypergraph(sets, range(universe)).project().n_edges
    means = (
        sizes.mean(),
        (sizes > 2).mean(),
        nested.mean(),
        (sizes * (sizes - 1)).sum() / 2 / edges,
    )
    return dict(zip(_BOUNDS, (len(sets), *map(float, means)), strict=True))
