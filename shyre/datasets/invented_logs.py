"""Made-up logs of contacts and of messages, whose groups recur and nest as in real ones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from shyre.datasets.invented import spread
from shyre.datasets.windows import events_of, window
from shyre.hypergraphs import Graph, Hypergraph, Sets, maximal_cliques
from shyre.hypergraphs.timeline import Timeline
from shyre.observations.periods.side_by_side import as_events, graph_side_by_side

Rng = np.random.Generator


def invented_contacts(rng: Rng) -> Hypergraph:
    """Generate a log of contacts, as wearable sensors would record people who meet.

    A gathering grows along the ties between people, and lasts a heavy-tailed number of ticks. At
    each tick the sensors see only some of its pairs, and the events are their maximal cliques.
    """
    people = int(spread(40, 400, rng))
    groups = int(np.clip(people * spread(4, 30, rng), 200, 3000))
    return window(sensed(people, 5 * groups, rng), 0, groups)


def sensed(people: int, gatherings: int, rng: Rng) -> Hypergraph:
    """Simulate gatherings one after the other, and return the events that sensors would record.

    An event is a maximal clique of the pairs that are seen at one tick of one gathering.
    """
    pairs: list[np.ndarray] = []
    members: list[int] = []
    for gathering, ticks, tick, seen in _gatherings(people, gatherings, rng):
        pairs.append(len(members) + tick[:, None] * len(gathering) + seen)
        members += gathering * ticks
    cliques = maximal_cliques(Graph.from_pairs(np.concatenate(pairs), range(len(members))))
    cliques = cliques.take(np.argsort(cliques.members[cliques.offsets[:-1]], kind="stable"))
    return events_of(_named(cliques.relabel(np.array(members)), people))


def invented_moments(rng: Rng, people: int | None = None) -> Hypergraph:
    """Generate a log of contacts with times, in which gatherings may go on at once.

    The events are the maximal cliques of the pairs that are seen at each tick.
    """
    people, count = people or int(spread(40, 400, rng)), 2500
    length, rows = int(count / (people * spread(0.002, 0.06, rng))), []
    for gathering, _, tick, seen in _gatherings(people, count, rng):
        rows.append(np.column_stack([np.array(gathering)[seen], tick + rng.integers(length)]))
    pairs, ticks = np.hsplit(np.concatenate(rows), [2])
    graph = Graph.from_pairs(pairs, range(people))
    parts = graph_side_by_side(replace(graph, timeline=Timeline.of(pairs, ticks.ravel())))
    return as_events(Hypergraph(maximal_cliques(parts), parts.labels))


def _gatherings(
    people: int, count: int, rng: Rng
) -> Iterator[tuple[list[int], int, np.ndarray, np.ndarray]]:
    """Yield ``(members, ticks, tick, pairs)`` for each of at most ``count`` random gatherings.

    ``ticks`` is its length. ``tick`` and ``pairs`` have a row for each sighting of a pair: when it
    was seen, and its two positions in ``members``. Some gatherings are long sittings, as at a
    table, in which any two people face each other only now and then.
    """
    ties = any_ties(people, rng.uniform(0.3, 0.9), rng) ** rng.uniform(1, 1.3)
    growth, seen, tail = rng.uniform(0.05, 0.45), rng.uniform(0.2, 0.7), rng.uniform(1.0, 1.7)
    lingering, sittings, stay = rng.uniform(0, 1.5), spread(0.01, 0.4, rng), spread(40, 600, rng)
    glance = min(spread(2, 15, rng) / stay, 0.2)
    starters = rng.choice(people, int(count / (1 + 4 * sittings)), p=ties.sum(axis=1) / ties.sum())
    for starter in starters:
        if rng.random() < sittings:
            size, ticks, mean = 1 + rng.geometric(0.4), int(stay * spread(0.1, 1, rng)), glance
        else:
            size = 1 + rng.geometric(1 - growth)
            mean = seen if size > 2 else 0.999
            ticks = min(int((1 + rng.pareto(tail)) * (size / 2) ** lingering), 200)
        gathering = grown([starter], min(size, 8), ties, 1.0, rng)
        among = np.array(list(combinations(range(len(gathering)), 2)))
        facing = rng.beta(1, 1 / mean - 1, len(among))
        tick, pair = np.nonzero(rng.random((ticks, len(among))) < facing)
        yield gathering, ticks, tick, among[pair]


def invented_messages(rng: Rng, people: int | None = None) -> Hypergraph:
    """Generate a log of messages, each with its sender and recipients, or of scenes or tags.

    A group is new, or is an earlier one again, or part of an earlier one with others added. Or it
    is a reply to the sender of a recent one.
    """
    people = people or int(spread(50, 1000, rng))
    groups = int(np.clip(people * spread(1.2, 12, rng), 150, 2000))
    log = Sets.of(_messages(any_ties(people, rng.uniform(0.5, 1.4), rng), 12 * groups, groups, rng))
    return window(events_of(_named(log, people)), 0, groups)


def _messages(ties: np.ndarray, most: int, groups: int, rng: Rng) -> Iterator[list[int]]:
    again, varied, to_one = rng.uniform(0, 0.7), rng.uniform(0.1, 0.6), rng.uniform(0.3, 0.95)
    more, together = spread(0.7, 3, rng), rng.uniform(0, 1)
    replies, lately = max(rng.uniform(-0.15, 0.35), 0), spread(0.002, 0.1, rng)
    close = ties ** rng.uniform(1, 2)  # larger groups keep to stronger ties
    log: list[list[int]] = []
    distinct = set()
    for sender in rng.choice(len(ties), most, p=ties.sum(axis=1) / ties.sum()):
        size = 2 if rng.random() < to_one else 2 + int(np.ceil(more * rng.lognormal(-0.3, 0.9)))
        kept = [sender]
        recent = log[-min(rng.geometric(lately), len(log))] if log else kept
        if log and rng.random() < replies:
            kept, size = [recent[rng.integers(1, len(recent))], recent[0]], 2
        elif log and rng.random() < again + (1 - again) * varied:
            kept = recent if rng.random() < 0.5 else log[rng.integers(len(log))]
            if rng.random() * (again + (1 - again) * varied) < again:
                size = len(kept)
            else:
                if rng.random() < 0.5:
                    size = max(len(kept) + rng.choice([-1, 0, 1]), 2)
                kept = rng.permutation(kept)[: max(size - (rng.random() < 0.4), 1)].tolist()
        log.append(grown(kept, min(size, 15), close if size > 2 else ties, together, rng))
        distinct.add(frozenset(log[-1]))
        yield log[-1]
        if len(distinct) >= groups:
            return


def ties_of(
    people: int, skew: float, rng: Rng, luck: tuple[float, float] = (0.8, 2.5)
) -> np.ndarray:
    """Return a random symmetric ``(people, people)`` matrix of the strength of each pair's tie.

    A tie is the product of both people's activity and a random factor for the pair. It is weaker
    if the two are in different classes.

    Args:
        skew: the standard deviation of the logarithm of activity.
        luck: the range from which that of the random factor is drawn.
    """
    activity = rng.lognormal(0, skew, people)
    classes = rng.integers(max(int(people / spread(8, 200, rng)), 1), size=people)
    chance = np.triu(rng.lognormal(0, rng.uniform(*luck), (people, people)), 1)
    across = np.where(classes[:, None] == classes, 1, spread(0.002, 0.3, rng))
    ties = (chance + chance.T) * across * np.outer(activity, activity)
    return np.minimum(ties, np.quantile(ties, 1 - 0.3 / people))


def any_ties(people: int, skew: float, rng: Rng) -> np.ndarray:
    """Return a random ``(people, people)`` matrix of tie strengths, as :func:`ties_of` does.

    Half of the time, closeness in a latent social space replaces most of the random factor.
    """
    if rng.random() < 0.5:
        return ties_of(people, skew, rng)
    places = rng.normal(size=(people, rng.integers(1, 4))) * rng.uniform(0.7, 2.5)
    distance = np.linalg.norm(places[:, None] - places, axis=2)
    return ties_of(people, 1.4 * skew, rng, (0.3, 1.2)) * np.exp(-distance)


def grown(group: list[int], size: int, ties: np.ndarray, together: float, rng: Rng) -> list[int]:
    """Return ``group`` with random members added until it has ``size`` members.

    A node's chance is in proportion to its tie to the first member, plus ``together`` times the sum
    of its ties to the other members.
    """
    group = list(group)
    while len(group) < size:
        pull = ties[group[0]] + together * ties[group[1:]].sum(axis=0)
        pull[group] = 0
        total = pull.cumsum()
        group.append(int(total.searchsorted(rng.random() * total[-1])))
    return group


def _named(events: Sets, people: int) -> Hypergraph:
    return Hypergraph(events, list(range(people)))
