"""Keeping torch's global settings and shyre's work from affecting each other."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TypeVar

import torch

from shyre.kernels import in_threads

T = TypeVar("T")
R = TypeVar("R")

_GLOBAL_STATE = threading.RLock()


@contextmanager
def private_random_state(device: torch.device | None = None) -> Iterator[None]:
    """Run a block with torch's default settings, and restore the random state after it.

    The state is that of the CPU and of ``device``. Layers draw from torch's one global generator,
    so threads take turns in this block.
    """
    with _GLOBAL_STATE, _float32(), torch.inference_mode(False), torch.enable_grad(), _plain():
        deterministic = torch.are_deterministic_algorithms_enabled()
        warn_only = torch.is_deterministic_algorithms_warn_only_enabled()
        kind = "cpu" if device is None else device.type
        others = [] if kind == "cpu" else range(torch.get_device_module(kind).device_count())
        try:
            with torch.random.fork_rng(others, device_type="cuda" if kind == "cpu" else kind):
                yield
        finally:
            if deterministic != torch.are_deterministic_algorithms_enabled():  # by a Trainer
                torch.use_deterministic_algorithms(deterministic, warn_only=warn_only)


def seed_on(device: torch.device, seed: int) -> None:
    """Seed the CPU and this device. ``torch.manual_seed`` would seed every GPU, used or not."""
    torch.default_generator.manual_seed(seed)
    if device.type != "cpu":
        with torch.cuda.device(device if device.type == "cuda" else -1):
            torch.get_device_module(device.type).manual_seed(seed)


@contextmanager
def predicting() -> Iterator[None]:
    """Run a block with torch's default settings, and without gradients."""
    with _float32(), torch.inference_mode(), _plain():
        yield


@contextmanager
def on_one_thread() -> Iterator[None]:
    """Run a block with torch on one thread, so that results do not depend on the machine's cores.

    On more threads, torch adds numbers in another order.
    """
    theirs = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(theirs)


def on_all_cores(function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Return ``function`` of each item, computed in parallel threads.

    Torch is held to one thread in each, as its own threads would compete with those.
    """
    if len(items) <= 1:
        return [function(item) for item in items]

    def alone(item: T) -> R:
        torch.set_num_threads(1)
        return function(item)

    with on_one_thread():
        return in_threads(alone, items)


@contextmanager
def _float32() -> Iterator[None]:
    if torch.get_default_dtype() == torch.float32:
        yield
        return
    with _GLOBAL_STATE:
        theirs = torch.get_default_dtype()
        torch.set_default_dtype(torch.float32)
        try:
            yield
        finally:
            torch.set_default_dtype(theirs)


@contextmanager
def _plain() -> Iterator[None]:
    """Run a block in which new tensors are on the CPU, and mixed precision is off."""
    with ExitStack() as settings:
        if not torch.empty(0).is_cpu:  # the override slows every operation
            settings.enter_context(torch.device("cpu"))
        for kind in ("cpu", "cuda"):
            if torch.is_autocast_enabled(kind):
                settings.enter_context(torch.autocast(kind, enabled=False))
        yield
