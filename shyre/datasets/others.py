"""The training data of a model for any domain."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from shyre.datasets.invented import invented_domain, invented_teams, spread
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.windows import GROUPS, window
from shyre.hypergraphs import Domains, Hypergraph
from shyre.hypergraphs.variations import rewire, subsample

_SAMPLES, _WINDOWS = 14, 12
_INVENTED, _TEAMS, _CONTACTS, _MESSAGES = 220, 40, 70, 50


def many_domains(
    real: Iterable[Hypergraph],
    seed: int,
    recurring: bool = False,
    *,
    logs: Iterable[Hypergraph] = (),
) -> Domains:
    """Samples of each hypergraph, windows of each log, and invented domains and logs.

    The samples go from sparse to whole, and every other one is rewired.

    Args:
        recurring: give random counts to the hyperedges that are from no log.
        logs: events in the order in which they happened.
    """
    rng, parts = np.random.default_rng([seed, 10]), []
    for whole in real:
        for turn in range(_SAMPLES):
            part = subsample(whole, rng.uniform(0.15, 1), rng)
            parts.append(rewire(part, rng.uniform(0, 1.5) * (turn % 2), rng))
    domains, invented_logs = _invented(seed)
    parts += domains
    parts = [with_recurrence(part, rng) for part in parts] if recurring else parts
    for events in logs:
        starts = rng.uniform(0, 0.8 * len(events), _WINDOWS).astype(int)
        parts += [window(events, start, int(spread(150, GROUPS, rng))) for start in starts]
    return Domains.side_by_side([*parts, *invented_logs])


def with_recurrence(part: Hypergraph, rng: np.random.Generator) -> Hypergraph:
    """With heavy-tailed counts, highest for small hyperedges."""
    part, mean = part.distinct(), np.exp(rng.uniform(-5, 2.5))
    rates = mean * rng.lognormal(-0.5, 1.3, len(part)) * 2 / part.hyperedges.sizes.clip(min=2)
    return replace(part, counts=1 + rng.poisson(rates))


@lru_cache(maxsize=4)
def _invented(seed: int) -> tuple[list[Hypergraph], list[Hypergraph]]:
    rng = np.random.default_rng([seed, 11])
    kinds = [invented_contacts] * _CONTACTS + [invented_messages] * _MESSAGES
    domains = [invented_domain] * _INVENTED + [invented_teams] * _TEAMS
    return [domain(rng) for domain in domains], [log(rng).distinct() for log in kinds]
