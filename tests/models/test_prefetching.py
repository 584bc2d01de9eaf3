"""The loader that a GPU is given, here on the CPU."""

import threading

import pytest
import torch
from torch.utils.data import DataLoader

from shyre.datamodules import base
from shyre.datamodules.base import PrefetchingLoader
from tests.tiny import TRAIN, answer, quick


@pytest.mark.parametrize("count", [0, 1, 7])
def test_it_gives_a_plain_loaders_batches_in_every_epoch(count):
    numbers = range(count)
    loader, plain = (kind(numbers, batch_size=None) for kind in (PrefetchingLoader, DataLoader))
    assert list(loader) == list(loader) == list(plain) and len(loader) == count


def test_an_error_comes_after_the_batches_before_it():
    batches = iter(PrefetchingLoader([2, 1, 0, 4], batch_size=None, collate_fn=lambda n: 4 // n))
    assert [next(batches), next(batches)] == [2, 4]
    with pytest.raises(ZeroDivisionError):
        next(batches)


def test_it_works_one_batch_ahead_in_a_thread_that_ends_with_the_loop():
    threads = []

    def make(number):
        threads.append(threading.current_thread())
        return torch.tensor(number)

    batches = iter(PrefetchingLoader(range(9), batch_size=None, collate_fn=make))
    next(batches)
    batches.close()
    assert len(threads) == 2 and not any(thread.is_alive() for thread in threads)


@pytest.mark.parametrize("head", ["count", "gnn"])
def test_a_trainer_learns_the_same_from_it(monkeypatch, head):
    plain, loops, iterate = (
        answer(quick(head, start=None).fit(TRAIN)),
        [],
        PrefetchingLoader.__iter__,
    )
    monkeypatch.setattr(base, "DataLoader", PrefetchingLoader)
    monkeypatch.setattr(
        PrefetchingLoader, "__iter__", lambda self: loops.append(1) or iterate(self)
    )
    assert answer(quick(head, start=None).fit(TRAIN)) == plain and loops
