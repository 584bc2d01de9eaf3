"""Hypergraphs sampled for one graph, and estimates of the true hypergraph's statistics."""

import re
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from shyre import interop
from shyre.errors import FileError
from shyre.files import write_events, write_hypergraph
from shyre.files.writing import write_numbers
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.containment import nested
from shyre.hypergraphs.directed import memberships
from shyre.interop.exports import NodeAttributes
from shyre.results.estimate import Estimate
from shyre.results.events import distinct_groups
from shyre.system.atomic import atomic_path, check_writable, file_errors
from shyre.system.fingerprints import LATER

WIDENING = 0.4
"""How far a range reaches beyond the samples' spread: this share of the mean, times the doubt."""

_BOUNDS = {
    "groups": (0, np.inf),
    "mean_size": (2, np.inf),
    "share_over_two": (0, 1),
    "share_nested": (0, 1),
    "mean_multiplicity": (1, np.inf),
}


@dataclass(frozen=True, eq=False)
class Sample(Hypergraph):
    """A sampled hypergraph. It converts to other libraries' objects as a result does."""

    node_attributes: NodeAttributes = field(default_factory=dict, repr=False, metadata=LATER)

    to_pandas = interop.to_pandas
    to_pyg = interop.to_hyperedge_index
    to_pyg_data = interop.to_hypergraph_data

    def to_xgi(self) -> Any:
        """Return the sample as an XGI hypergraph; see :meth:`shyre.Reconstruction.to_xgi`."""
        return interop.to_xgi(self, self.node_attributes)

    def to_networkx(self) -> Any:
        """Return a two-mode graph of the sample; see :meth:`shyre.Reconstruction.to_networkx`."""
        return interop.to_networkx(self, self.node_attributes)


class Samples(list[Sample]):
    """A list of hypergraphs, each of which the graph could be the projection of.

    :func:`~shyre.sample` and ``Reconstructor.sample`` return one. Each item is a
    :class:`~shyre.Hypergraph` that also has the methods ``to_xgi``, ``to_networkx``, ``to_pandas``,
    ``to_pyg`` and ``to_pyg_data`` of a :class:`~shyre.Reconstruction`. Of a graph with times, each
    lists the appearances of its groups, with their ``times``.

    Args:
        hypergraphs: the samples.
        node_attributes: by the label of a node, its data, for ``to_xgi`` and ``to_networkx``.

    Attributes:
        values: by the name of each of the :meth:`statistics`, its value in each sample.
        doubt: 1 less the Jaccard score that the model expects of its best guess.
        trusted: false where the expected score is withheld. The ranges may then be far off.
        weights_met: with weights that add up, the least share of them that a sample meets.

    >>> import shyre
    >>> samples = shyre.sample([("a", "b"), ("b", "c")], 3)
    >>> len(samples), samples.values["groups"]
    (3, [2, 2, 2])
    """

    def __init__(
        self,
        hypergraphs: Iterable[Hypergraph],
        values: dict[str, list[float]],
        doubt: float,
        trusted: bool,
        node_attributes: NodeAttributes | None = None,
        weights_met: float | None = None,
    ) -> None:
        parts = ({f.name: getattr(h, f.name) for f in fields(Hypergraph)} for h in hypergraphs)
        super().__init__(Sample(**each, node_attributes=node_attributes or {}) for each in parts)
        self.values, self.doubt, self.trusted = values, doubt, trusted
        self.weights_met = weights_met

    def __repr__(self) -> str:
        return f"<Samples: {len(self):,} hypergraphs>"

    def statistics(self, widening: float = WIDENING) -> dict[str, Estimate]:
        """Estimate five statistics of the true hypergraph's groups of two or more.

        A range reaches two standard deviations of the samples either side of their mean, and is
        then widened for the model's own error.

        Args:
            widening: each side is widened by this factor, times ``doubt``, times the mean.

        Returns:
            A named tuple of ``mean``, ``low`` and ``high`` for each of ``groups`` (their number),
            ``mean_size``, ``share_over_two`` (with over two members), ``share_nested`` (inside
            another group) and ``mean_multiplicity`` (the groups on an edge).

        >>> import shyre
        >>> shyre.sample([("a", "b"), ("b", "c")], 3).statistics(widening=0)["mean_size"]
        Estimate(mean=2.0, low=2.0, high=2.0)
        """
        named = self.values.items()
        return {name: self._ranged(values, widening, *_BOUNDS[name]) for name, values in named}

    def estimate(
        self, statistic: Callable[[Sample], float], widening: float = WIDENING
    ) -> Estimate:
        """Estimate a statistic of your own, with a range like those of :meth:`statistics`.

        Args:
            statistic: a function from one sample to a number.
            widening: as for :meth:`statistics`.

        Returns:
            A named tuple of ``mean``, ``low`` and ``high``.

        >>> import shyre
        >>> shyre.sample([("a", "b")], 3).estimate(lambda groups: groups.n_nodes, widening=0)
        Estimate(mean=2.0, low=2.0, high=2.0)
        """
        return self._ranged([float(statistic(each)) for each in self], widening)

    def sizes(self, widening: float = WIDENING) -> dict[int, Estimate]:
        """Estimate how many groups there are of each size, from 2 to the largest in any sample.

        Args:
            widening: as for :meth:`statistics`.

        Returns:
            By size, a named tuple of ``mean``, ``low`` and ``high``.

        >>> import shyre
        >>> shyre.sample([("a", "b"), ("b", "c")], 3).sizes(widening=0)
        {2: Estimate(mean=2.0, low=2.0, high=2.0)}
        """
        each = [memberships(groups)[0].sizes for groups in self]
        most = max(sizes.max(initial=0) for sizes in each)
        counts = np.array([np.bincount(sizes, minlength=most + 1) for sizes in each])
        return {size: self._ranged(counts[:, size], widening, 0) for size in range(2, most + 1)}

    def save_sizes(self, path: str | PathLike[str]) -> None:
        """Write :meth:`sizes` as rows of ``size,groups,low,high``. ``shyre.plot`` draws them.

        Args:
            path: a ``.csv``, ``.tsv`` or ``.parquet`` file.
        """
        sizes = self.sizes()
        numbers = np.reshape(list(sizes.values()), (-1, 3)).round(2).T
        columns = dict(zip(("groups", "low", "high"), numbers, strict=True))
        write_numbers({"size": np.array(list(sizes), int), **columns}, path)

    def _ranged(
        self, values: Any, widening: float, least: float = -np.inf, most: float = np.inf
    ) -> Estimate:
        mean = float(np.mean(values))
        reach = 2 * float(np.std(values)) + widening * self.doubt * abs(mean)
        return Estimate(mean, float(max(mean - reach, min(least, mean))), min(mean + reach, most))

    def to_xgi(self) -> list[Any]:
        """Convert the samples for XGI, which must be installed.

        Returns:
            An ``xgi.Hypergraph`` for each sample, whose nodes have their attributes.
        """
        return [sample.to_xgi() for sample in self]

    def save(self, folder: str | PathLike[str]) -> None:
        """Write ``sample-01.txt`` and so on. With times, a ``.csv`` beside each has its events.

        Args:
            folder: where to write. It is made if it is missing, and refused if it holds samples
                that these would not replace.
        """
        paths = sample_paths(Path(folder), len(self))
        with file_errors(folder, "written"), ExitStack() as together:
            Path(folder).mkdir(exist_ok=True)
            for path, groups in zip(paths, self, strict=True):
                if groups.times is not None:
                    write_events(
                        groups, together.enter_context(atomic_path(path.with_suffix(".csv")))
                    )
                distinct = groups if groups.times is None else distinct_groups(groups)
                write_hypergraph(distinct, together.enter_context(atomic_path(path)))
        with file_errors(folder, "written"):  # the events of earlier samples, if these have none
            for path, groups in zip(paths, self, strict=True):
                if groups.times is None:
                    path.with_suffix(".csv").unlink(missing_ok=True)


def sample_paths(folder: Path, count: int) -> list[Path]:
    """Return the paths ``sample-01.txt`` and so on for ``count`` samples in ``folder``.

    Raises:
        FileError: if they cannot be written, or the folder holds samples that would not be
            replaced.
    """
    paths = [folder / f"sample-{i + 1:0{max(len(str(count)), 2)}}.txt" for i in range(count)]
    if folder.exists() and not folder.is_dir():
        raise FileError(folder, "is a file; samples are written into a folder")
    for path in [*paths, *(p.with_suffix(".csv") for p in paths)] if folder.exists() else [folder]:
        check_writable(path)
    stems = {path.stem for path in paths}
    for old in sorted(folder.glob("sample-*")):
        if re.fullmatch(r"sample-\d+\.(txt|csv)", old.name) and old.stem not in stems:
            cause = f"holds {old.name}, which the new samples would not replace"
            raise FileError(folder, f"{cause}; choose another folder")
    return paths


def group_statistics(sets: Sets, graph: Graph | None = None) -> dict[str, float]:
    """Return five statistics, by name, of those of the distinct ``sets`` with two or more nodes.

    They are their number, their mean size, the share with over two members, the share that lie
    inside another, and the mean number of them on an edge of their projection. Directed sets need
    their ``graph``.

    >>> list(group_statistics(Sets.of([[0, 1, 2], [0, 1], [3]])).values())
    [2, 2.5, 0.5, 0.5, 1.3333333333333333]
    """
    sets = sets.take(sets.sizes > 1)
    if not len(sets):
        return dict.fromkeys(_BOUNDS, 0.0)
    universe = int(sets.members.max()) + 1
    graph = Hypergraph(sets, graph.labels if graph and graph.ends else range(universe)).project()
    sizes = graph.member_counts(sets)
    means = (
        sizes.mean(),
        (sizes > 2).mean(),
        nested(sets).mean(),
        graph.pair_counts(sets).sum() / graph.n_edges,
    )
    return dict(zip(_BOUNDS, (len(sets), *map(float, means)), strict=True))
