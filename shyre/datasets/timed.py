"""Logs cut into periods: a benchmark's split, and what the bundled models for times learn from."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from shyre.datasets.invented import invented_domain, invented_teams, spread
from shyre.datasets.invented_logs import invented_messages, invented_moments
from shyre.datasets.invented_small import few_nodes, invented_flocks, invented_scenes
from shyre.datasets.others import with_recurrence
from shyre.errors import ShyreError
from shyre.hypergraphs import Domains, Hypergraph
from shyre.hypergraphs.times import coarsened, in_order
from shyre.hypergraphs.variations import subsample
from shyre.observations.history.past import by_time
from shyre.observations.periods.side_by_side import hypergraph_side_by_side

_SAMPLES, _WINDOWS, _DOMAINS, _TEAMS, _CONTACTS, _MESSAGES, _SMALL = 4, 16, 40, 10, 36, 60, 10
_MOST_MEMBERS, _TICK = 25, 20  # the seconds between two readings of a sensor


def earlier_and_later(log: Hypergraph, events: int) -> tuple[Hypergraph, Hypergraph]:
    """Return the earlier and the later half of a log's first ``events`` hyperedges, by time.

    Hyperedges of one node are dropped first.
    """
    if log.times is None:
        raise ShyreError("data.period is for a data set with times, such as email-Eu")
    log = by_time(log.take(log.hyperedges.sizes > 1))
    rows = np.arange(min(events, len(log)))
    return log.take(rows[: len(rows) // 2]).compact(), log.take(rows[len(rows) // 2 :]).compact()


def in_periods(log: Hypergraph, period: object) -> Hypergraph:
    """Cut a log into periods of length ``period``, and return one hypergraph of them all.

    Each period has its own copy of the nodes, and its distinct hyperedges. With None, each distinct
    time is a period.
    """
    if log.times is None:
        raise ShyreError("data.period is for hypergraphs with times")
    return hypergraph_side_by_side(replace(log, times=coarsened(log.times, period))).distinct()


def timed_domains(real: Iterable[Hypergraph], logs: Iterable[Hypergraph], seed: int) -> Domains:
    """Return the training domains of a model for graphs with times, both real and invented.

    Each is cut into periods of a random length, from single moments to half of the log.

    Args:
        real: hypergraphs without times. Their hyperedges are dealt out over the periods.
        logs: events in the order in which they happened.
    """
    rng = np.random.default_rng([seed, 15])
    parts = [part for log in logs for part in stretches(log, rng)]
    parts += [part for whole in real for part in samples(whole, rng)]
    return Domains.side_by_side([*parts, *invented(seed)])


def samples(whole: Hypergraph, rng: np.random.Generator) -> list[Hypergraph]:
    """Return four random samples of a hypergraph without times, spread over random periods."""
    return [_dealt(subsample(whole, rng.uniform(0.3, 1), rng), rng) for _ in range(_SAMPLES)]


def stretches(log: Hypergraph, rng: np.random.Generator) -> list[Hypergraph]:
    """Return 16 random runs of a log's consecutive events, each cut into periods."""
    return [_stretch(log, rng) for _ in range(_WINDOWS)]


@lru_cache(maxsize=4)
def invented(seed: int) -> list[Hypergraph]:
    """Return made-up hypergraphs and logs, each cut into periods."""
    rng = np.random.default_rng([seed, 16])
    domains = [invented_domain] * _DOMAINS + [invented_teams] * _TEAMS
    parts = [_dealt(domain(rng), rng) for domain in domains]
    logs = [invented_messages] * _MESSAGES + [invented_flocks, invented_scenes] * _SMALL
    parts += [_stretch(log(rng), rng) for log in logs]
    for people in [None] * _CONTACTS + [few_nodes(rng) for _ in range(_SMALL)]:
        contacts = invented_moments(rng, people)
        for ticks in (1, int(spread(3, 40, rng)), int(spread(15, 1000, rng))):
            events = np.arange(min(len(contacts), 3000 if ticks == 1 else 10_000))
            some = contacts.take(events).compact()
            parts.append(_in_seconds(some, np.asarray(some.times) // ticks, _TICK * ticks, rng))
    return parts


def _stretch(log: Hypergraph, rng: np.random.Generator) -> Hypergraph:
    """Return a random run of the log's events, cut into periods.

    If the log has times, then in one run of five each distinct time is a period.
    """
    log = log.take(log.hyperedges.sizes <= _MOST_MEMBERS)
    count = min(int(spread(400, 8000, rng)), len(log))
    log = log.take(rng.integers(len(log) - count + 1) + np.arange(count)).compact()
    moments = np.arange(count) if log.times is None else in_order(log.times)[1]
    exact = log.times is not None and rng.random() < 0.2
    periods = int(spread(2, max(count / 4, 2), rng))
    if exact:
        return in_periods(log, None)
    numbers = moments * periods // (moments.max() + 1)
    return _in_seconds(log, numbers, int(spread(900, 1e7, rng)), rng)


def _dealt(groups: Hypergraph, rng: np.random.Generator) -> Hypergraph:
    """Put each occurrence of a hyperedge in a random period, and return the periods as one.

    Half of the time the hyperedges get random counts first, and otherwise each occurs once.
    """
    recurs = rng.random() < 0.5
    groups = with_recurrence(groups, rng) if recurs else replace(groups.distinct(), counts=None)
    rows = rng.permutation(np.repeat(np.arange(len(groups)), groups.occurrences))[:5000]
    times = rng.integers(int(spread(1, 40, rng)), size=len(rows))
    events = replace(groups.take(rows), counts=None).compact()
    return _in_seconds(events, times, int(spread(3600, 1e8, rng)), rng)


def _in_seconds(
    events: Hypergraph, periods: np.ndarray, length: int, rng: np.random.Generator
) -> Hypergraph:
    """Return the events cut into periods, given each one's period and its ``length`` in seconds.

    At random, the times are left as bare period numbers, as a user's may be. That is rarer for
    periods of one sensor tick, since a sensor's log comes with its seconds.
    """
    numbered = rng.random() < (0.1 if length == _TICK else 0.35)
    return in_periods(replace(events, times=periods * (1 if numbered else length)), None)
