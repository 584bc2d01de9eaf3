"""Whether tuning ``general`` beats training from scratch, on small training sets.

It uses training splits only: a sample of one half of each trains, and the other half is scored.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from benchmarks.tables import START_SETS, START_SIZES, Result
from shyre import Reconstructor
from shyre.datasets import named_source, split
from shyre.hypergraphs.variations import subsample


def tuned_and_from_scratch() -> Iterator[Result]:
    """The seed is that of the halves, the sample and the training."""
    for name, size, seed in product(START_SETS, START_SIZES, range(3)):
        train, query = split(named_source(name).halves()[0], seed=seed)
        train = subsample(train, min(size / len(train), 1), np.random.default_rng(seed)).compact()
        for start in ("general", None):
            score = Reconstructor(seed=seed, start=start).fit(train).score(query)
            print(name, size, seed, start, score, flush=True)
            yield (
                (name, f"start={start} size={size}", str(seed)),
                "finished",
                {"test/jaccard": score},
            )
