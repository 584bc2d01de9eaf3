"""The training data of ``general`` and ``noisy``, bundled models that serve many kinds of graph."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from shyre.contracts.views import Settings
from shyre.datasets import others, timed
from shyre.datasets.data import earlier_events, family_of, named_source, trimmed_training_half
from shyre.datasets.invented import scattered_domain
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.pretraining import LOGS, NOISY, SAMPLED, SOURCES
from shyre.datasets.windows import window
from shyre.features import Features, TextureFeatures
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.variations import subsample
from shyre.observations import CandidateSettings, Periods
from shyre.observations.periods.features import UnitFeature
from shyre.weights import COUNTS, FRACTIONAL, MULTIPLICITY, REPEATS

INVENTED = "invented"

# For a kind of weights, the share of the domains that ``general`` sees with them: without node
# counts, and with.
_SHARES = {None: (1, 0), REPEATS: (0.9, 0.12), MULTIPLICITY: (0.5, 0.12), FRACTIONAL: (0.2, 0.06)}
_MOST_HYPEREDGES = 10_000
# Nodes, hyperedges and their size: many single nodes, then large groups that overlap much.
_SCATTERED = ((6000, 1000, 1.1), (500, 250, 5.0))


def general_tasks(seed: int) -> Iterator[tuple[list[tuple[str, Hypergraph]], CandidateSettings]]:
    """Yield the training domains and the candidate settings for each variant of ``general``.

    A variant is one combination of weights, node counts and times. Each domain is a pair of the
    name of its family and its hypergraph.
    """
    rng = np.random.default_rng([seed, 19])
    for with_times in (False, True):
        domains = list(_clean_domains(seed, with_times))
        for kind, shares in _SHARES.items():
            for counted, share in enumerate(filter(None, shares)):
                some = [each for each in domains if rng.random() < share]
                yield some, CandidateSettings(weights=kind, node_counts=bool(counted))


def features_of_graph(settings: Settings) -> list[Features]:
    """Return the features of the whole graph, by which ``general`` tells kinds of domain apart."""
    return [TextureFeatures(), *[UnitFeature()] * settings.observed.has(Periods)]


def noisy_tasks(seed: int) -> Iterator[tuple[list[Hypergraph], CandidateSettings]]:
    """Yield the training hypergraphs and the candidate settings for each variant of ``noisy``."""
    for with_times, kind in product((False, True), (None, *COUNTS)):
        views = 12 if kind != REPEATS and not with_times else 6
        settings = CandidateSettings(noisy=True, weights=kind, views=views, enough=100_000)
        yield _noisy_domains(seed, with_times, kind == REPEATS), settings


def _clean_domains(seed: int, with_times: bool) -> Iterator[tuple[str, Hypergraph]]:
    """Yield ``(family, hypergraph)`` for each training domain of ``general``.

    With times, each hypergraph has a separate copy of its nodes for each period.
    """
    maker, rng = timed if with_times else others, np.random.default_rng([seed, 17])
    yield from ((INVENTED, part) for part in maker.invented(seed))
    for name in SAMPLED:
        parts = maker.samples(trimmed_training_half(name), rng)
        yield from ((family_of(name), part) for part in parts)
    for name in LOGS:
        yield from ((family_of(name), part) for part in maker.stretches(earlier_events(name), rng))


def _noisy_domains(seed: int, with_times: bool, recurring: bool) -> list[Hypergraph]:
    """Return the training hypergraphs of ``noisy``.

    They are few, as each gives several graphs with their own noise.
    """
    rng = np.random.default_rng([seed, 18])
    if with_times:
        return [part for _, part in _clean_domains(seed, True) if rng.random() < 0.04]
    halves = (named_source(name).halves()[0] for name in SOURCES[NOISY])
    parts = [*halves, *(scattered_domain(*shape, rng) for shape in _SCATTERED)]
    parts = [part.distinct().scrambled() for part in parts]
    parts = [subsample(part, _MOST_HYPEREDGES / len(part), rng) for part in parts]
    if not recurring:
        return parts
    logs = [window(earlier_events(name), 0, 1000) for name in LOGS]
    logs += [invented_contacts(rng), invented_messages(rng)]
    return [*(others.with_recurrence(part, rng) for part in parts), *logs]
