"""What the bundled models that serve several kinds of graph learn from."""

from collections.abc import Iterator

import numpy as np

from shyre.datasets import others, timed
from shyre.datasets.data import earlier_events, family_of, named_source, trimmed_training_half
from shyre.datasets.invented import scattered_domain
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.pretraining import LOGS, SAMPLED, SOURCES
from shyre.datasets.windows import window
from shyre.fitted.pretrained import NOISY
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.variations import subsample

INVENTED = "invented"

_MOST_HYPEREDGES = 10_000
# Nodes, hyperedges and their size: many single nodes, then large groups that overlap much.
_SCATTERED = ((6000, 1000, 1.1), (500, 250, 5.0))


def clean_domains(seed: int, with_times: bool) -> Iterator[tuple[str, Hypergraph]]:
    """The domains of ``general``, each after its family. With times, periods lie side by side."""
    maker, rng = timed if with_times else others, np.random.default_rng([seed, 17])
    yield from ((INVENTED, part) for part in maker.invented(seed))
    for name in SAMPLED:
        parts = maker.samples(trimmed_training_half(name), rng)
        yield from ((family_of(name), part) for part in parts)
    for name in LOGS:
        yield from ((family_of(name), part) for part in maker.stretches(earlier_events(name), rng))


def noisy_domains(seed: int, with_times: bool, recurring: bool) -> list[Hypergraph]:
    """The domains of ``noisy``. They are few, as each gives several graphs with their own noise."""
    rng = np.random.default_rng([seed, 18])
    if with_times:
        return [part for _, part in clean_domains(seed, True) if rng.random() < 0.04]
    halves = (named_source(name).halves()[0] for name in SOURCES[NOISY])
    parts = [*halves, *(scattered_domain(*shape, rng) for shape in _SCATTERED)]
    parts = [part.distinct().scrambled() for part in parts]
    parts = [subsample(part, _MOST_HYPEREDGES / len(part), rng) for part in parts]
    if not recurring:
        return parts
    logs = [window(earlier_events(name), 0, 1000) for name in LOGS]
    logs += [invented_contacts(rng), invented_messages(rng)]
    return [*(others.with_recurrence(part, rng) for part in parts), *logs]
