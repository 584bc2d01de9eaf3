"""Where hypergraphs come from: the base class, and published files."""

import hashlib
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import platformdirs

from shyre.datasets.split import split, trimmed
from shyre.errors import FileError, ShyreError
from shyre.files import read_hypergraph
from shyre.hypergraphs import Hypergraph
from shyre.progress import log
from shyre.system.atomic import file_errors

_PASSING = (408, 429, 500, 502, 503, 504)
_WAITS, _LONGEST_WAIT = (0.5, 1.0, 2.0), 60


def cache_folder() -> Path:
    """Where downloads and maximal cliques are kept: ``$SHYRE_CACHE``, or the user's cache."""
    return Path(os.environ.get("SHYRE_CACHE") or platformdirs.user_cache_dir("shyre"))


class Source(ABC):
    """A data set."""

    @abstractmethod
    def halves(self) -> tuple[Hypergraph, Hypergraph]:
        """Return the training hypergraph and the query hypergraph."""

    def as_query(self) -> Hypergraph:
        """Return the hypergraph on which to score a model that was trained on another data set."""
        return self.halves()[1]

    def directed(self, projection: str) -> Hypergraph:
        """Return all of the data set's groups with their roles, not yet split."""
        raise ShyreError(f"data.projection={projection} is for a data set with roles")


@dataclass
class Download(Source):
    """Published files, taken from ``$SHYRE_DATA/<folder>``, the cache, or else ``url``.

    Attributes:
        files: the SHA-256 of each file, by name.
        split: ``"published"`` if the files are the two halves, or how to split the first file.
        whole_as_query: whether transfer is scored on all of it and not on the query half.
        trim: whether to cut it to the size of the corpus before it is split.
        reader: from the path of a file, and any ``projection``, to its hypergraph.
        most_members: directed groups with more members are left out.
        most_groups: of directed groups without times, a random sample of this many is used.
    """

    folder: str
    url: str
    files: dict[str, str]
    split: str = "published"
    whole_as_query: bool = False
    trim: bool = False
    reader: Callable[..., Hypergraph] = read_hypergraph
    most_members: int | None = field(default=None, kw_only=True)
    most_groups: int | None = field(default=None, kw_only=True)

    def halves(self) -> tuple[Hypergraph, Hypergraph]:
        whole = self.whole()
        if self.split == "published":
            return whole, self.reader(self.paths()[1])
        return split(trimmed(whole, halves=2) if self.trim else whole, self.split)

    def as_query(self) -> Hypergraph:
        return self.whole() if self.whole_as_query else super().as_query()

    def whole(self) -> Hypergraph:
        """Read the first file, and return its hypergraph without splitting it."""
        return self.reader(self.paths()[0])

    def directed(self, projection: str) -> Hypergraph:
        groups = self.reader(self.paths()[0], projection=projection)
        ends = groups.ends
        assert ends is not None
        groups = groups.take(ends.member_counts(groups.hyperedges) <= (self.most_members or np.inf))
        if groups.times is not None:
            return groups
        groups = replace(groups.distinct(), counts=None)
        return groups.take(np.random.default_rng(0).permutation(len(groups))[: self.most_groups])

    def paths(self) -> list[Path]:
        """Return the local paths of the files, downloaded if need be, and checked by SHA-256."""
        local = Path(os.environ.get("SHYRE_DATA", ""), self.folder).expanduser()
        paths = [local / name for name in self.files]
        if not os.environ.get("SHYRE_DATA") or not all(path.is_file() for path in paths):
            return [self._download(name) for name in self.files]
        for path in paths:
            with file_errors(path, "read"):
                if hashlib.sha256(path.read_bytes()).hexdigest() != self.files[path.name]:
                    raise FileError(path, "is not the published file: its SHA-256 differs")
        return paths

    def _download(self, name: str) -> Path:
        import pooch

        folder = cache_folder() / "data" / self.folder
        pooch.get_logger().setLevel("WARNING")
        try:
            digest = f"sha256:{self.files[name]}"
            return Path(pooch.retrieve(f"{self.url}/{name}", digest, name, folder, None, _fetch))
        except (OSError, ValueError) as error:
            raise ShyreError(
                f"could not download {name} ({_cause(error)}); put {' and '.join(self.files)} from "
                f"{self.url} in {folder}, or in $SHYRE_DATA/{self.folder}"
            ) from None


def _fetch(url: str, *arguments: object) -> None:
    """Download a file for pooch, and try again if the server is busy or the connection drops."""
    import pooch

    log.info(f"downloading {url}")
    for wait in (*_WAITS, None):
        try:
            return pooch.HTTPDownloader(timeout=30)(url, *arguments)
        except OSError as error:
            response = getattr(error, "response", None)
            if wait is None or (response is not None and response.status_code not in _PASSING):
                raise
            asked = "" if response is None else response.headers.get("Retry-After", "")
            wait = min(int(asked), _LONGEST_WAIT) if asked.isdecimal() else wait
            log.info(f"{_cause(error)}; trying again in {wait:g} s")
            time.sleep(wait)


def _cause(error: Exception) -> str:
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered {response.status_code} {response.reason}"
    if not isinstance(error, OSError):
        return "its SHA-256 differs"
    return error.strerror or f"the connection failed with a {type(error).__name__}"
