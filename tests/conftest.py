import gc
import logging
import os
from pathlib import Path

import numpy as np
import pytest

from shyre.hypergraphs import Hypergraph

os.environ["WANDB_MODE"] = "offline"
os.environ["WANDB_ERROR_REPORTING"] = "false"
if "PYTEST_XDIST_WORKER" in os.environ:  # the workers already fill the cores
    os.environ.setdefault("OMP_NUM_THREADS", "1")
gc.set_threshold(200_000)  # imports and Numba make millions of objects, and little garbage


def pytest_collection_finish():
    gc.freeze()


def _beside_data(name):
    """A folder of real files: `$SHYRE_DATA`, or one beside it. CI must have them all."""
    root = os.environ.get("SHYRE_DATA")
    folder = root and (Path(root).resolve().parent / name if name else Path(root).resolve())
    if not folder or not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs real data: set SHYRE_DATA")
    return folder


@pytest.fixture(scope="session")
def data_dir():
    return _beside_data("")


@pytest.fixture(scope="session")
def inputs_dir():
    return _beside_data("inputs")


@pytest.fixture(scope="session")
def reference_dir():
    return _beside_data("reference")


@pytest.fixture(scope="session")
def random_hypergraph():
    """A function of a seed that gives a small hypergraph with nested and overlapping groups."""

    def make(seed, nodes=12, hyperedges=14, largest=5):
        rng = np.random.default_rng(seed)
        sizes = rng.integers(1, largest + 1, hyperedges)
        groups = [rng.choice(nodes, size, replace=False).tolist() for size in sizes]
        return Hypergraph.of(groups).distinct()

    return make


@pytest.fixture
def notes(caplog):
    caplog.set_level(logging.INFO, "shyre")
    return caplog


@pytest.fixture(autouse=True)
def no_stage_is_slow(monkeypatch):
    """What a test sees on standard error must not depend on the machine, or on what is compiled."""
    monkeypatch.setattr("shyre.progress._ANNOUNCE_AFTER", 3600)
