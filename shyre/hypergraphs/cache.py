"""Maximal cliques kept on disk, keyed by the graph's content, and safe to share between jobs."""

import hashlib
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np

from shyre.errors import FileError
from shyre.hypergraphs.cliques import maximal_cliques
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets
from shyre.system.atomic import atomic_path


def cached_cliques(graph: Graph, limit: int, folder: Path | None) -> Sets:
    """Return the graph's :func:`maximal_cliques`, using ``folder`` as a cache unless it is None.

    If the cache entry is missing or damaged, the cliques are listed and stored again.
    """
    if folder is None:
        return maximal_cliques(graph, limit)
    key = hashlib.sha256(f"1 {graph.n_nodes} {limit} ".encode() + graph.edges.tobytes())
    path = folder / f"{key.hexdigest()[:32]}.npz"
    damaged = (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile)
    with suppress(*damaged), path.open("rb") as file, np.load(file) as stored:
        return Sets(stored["members"], stored["offsets"])
    cliques = maximal_cliques(graph, limit)
    with suppress(OSError, FileError):  # a cache that cannot be written only costs time
        folder.mkdir(parents=True, exist_ok=True)
        with atomic_path(path) as temporary, temporary.open("wb") as out:
            np.savez(out, members=cliques.members, offsets=cliques.offsets)
    return cliques
