"""The training data of a model for any domain."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from shyre.datasets.invented import invented_domain, invented_teams, spread
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.invented_reactions import invented_metabolism
from shyre.datasets.invented_small import (
    few_nodes,
    invented_class,
    invented_flocks,
    invented_office,
    invented_scenes,
)
from shyre.datasets.windows import GROUPS, circle, window
from shyre.hypergraphs import Domains, Hypergraph
from shyre.hypergraphs.variations import rewire, subsample

Rng = np.random.Generator
_SAMPLES, _WINDOWS, _CIRCLES = 16, 12, 4
_WITHOUT_COUNTS: dict[Callable[[Rng], Hypergraph], int] = {
    invented_domain: 220,
    invented_teams: 40,
    invented_metabolism: 25,
}
_LOGS: dict[Callable[[Rng], Hypergraph], int] = {
    invented_contacts: 60,
    invented_messages: 60,
    invented_class: 40,
    invented_office: 12,
    invented_flocks: 25,
    invented_scenes: 30,
}


def many_domains(
    real: Iterable[Hypergraph],
    seed: int,
    recurring: bool = False,
    *,
    logs: Iterable[Hypergraph] = (),
) -> Domains:
    """Return the training domains of a model for any graph without times.

    They are the :func:`samples` of each ``real`` hypergraph, the :func:`stretches` of each log, and
    the :func:`invented` domains.

    Args:
        recurring: give random counts to the hyperedges that are from no log.
        logs: events in the order in which they happened.
    """
    rng = np.random.default_rng([seed, 10])
    parts = [part for whole in real for part in samples(whole, rng, recurring)]
    parts += [part for events in logs for part in stretches(events, rng)]
    return Domains.side_by_side([*parts, *invented(seed, recurring)])


def samples(whole: Hypergraph, rng: Rng, recurring: bool = True) -> list[Hypergraph]:
    """Return 16 random samples of a hypergraph, each with 15% to 100% of its hyperedges.

    Every other one is rewired. With ``recurring``, the hyperedges get random counts.
    """
    parts = [subsample(whole, rng.uniform(0.15, 1), rng) for _ in range(_SAMPLES)]
    parts = [rewire(part, rng.uniform(0, 1.5) * (i % 2), rng) for i, part in enumerate(parts)]
    return [with_recurrence(part, rng) for part in parts] if recurring else parts


def stretches(events: Hypergraph, rng: Rng) -> list[Hypergraph]:
    """Return up to 16 random windows of consecutive events from a log.

    Four are drawn from only the events among a few nodes that meet often; see :func:`circle`.
    """
    starts = rng.uniform(0, 0.8 * len(events), _WINDOWS).astype(int)
    parts = [window(events, start, int(spread(150, GROUPS, rng))) for start in starts]
    for centre in rng.choice(events.hyperedges.members, _CIRCLES).tolist():
        among = circle(events, few_nodes(rng), centre)
        parts.append(window(among, 0, int(spread(150, 1000, rng))))
    return [part for part in parts if len(part)]


def with_recurrence(part: Hypergraph, rng: Rng) -> Hypergraph:
    """Return the distinct hyperedges with random heavy-tailed counts, highest for small ones."""
    part, mean = part.distinct(), np.exp(rng.uniform(-5, 2.5))
    rates = mean * rng.lognormal(-0.5, 1.3, len(part)) * 2 / part.hyperedges.sizes.clip(min=2)
    return replace(part, counts=1 + rng.poisson(rates))


@lru_cache(maxsize=4)
def invented(seed: int, recurring: bool = True) -> list[Hypergraph]:
    """Return made-up hypergraphs and logs of every kind, several hundred in all.

    The logs have counts of their own. With ``recurring``, the others get random counts.
    """
    rng = np.random.default_rng([seed, 11])
    domains, logs = (
        [kind(rng).distinct() for kind, count in kinds.items() for _ in range(count)]
        for kinds in (_WITHOUT_COUNTS, _LOGS)
    )
    return [*(with_recurrence(part, rng) if recurring else part for part in domains), *logs]
