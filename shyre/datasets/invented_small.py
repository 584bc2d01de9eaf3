"""Made-up logs of a few dozen nodes that meet often: a ward, a class, a flock, a novel."""

import numpy as np

from shyre.datasets.invented import spread
from shyre.datasets.invented_logs import any_ties, grown, invented_messages, sensed
from shyre.datasets.windows import events_of
from shyre.hypergraphs import Hypergraph

Rng = np.random.Generator


def few_nodes(rng: Rng) -> int:
    """Draw the number of nodes of a small population, log-uniformly from 15 to 100."""
    return int(spread(15, 100, rng))


def invented_class(rng: Rng) -> Hypergraph:
    """Generate days of contacts among a few people, by the end of which many pairs have met."""
    people = few_nodes(rng)
    return sensed(people, int(min(people**2 * spread(0.4, 8, rng), 8000)), rng)


def invented_office(rng: Rng) -> Hypergraph:
    """Generate a log of messages among 20 to 100 people."""
    return invented_messages(rng, max(few_nodes(rng), 20))


def invented_flocks(rng: Rng) -> Hypergraph:
    """Generate sightings of animals in loose communities, whose parties seldom recur whole."""
    animals = few_nodes(rng)
    ties = any_ties(animals, rng.uniform(0.3, 1.2), rng) ** rng.uniform(0.4, 1)
    count, more = int(min(animals * spread(1.5, 20, rng), 1200)), spread(0.4, 4, rng)
    together, starters = rng.uniform(0.3, 1), rng.choice(animals, count, p=ties.sum(0) / ties.sum())
    sizes = (1 + rng.geometric(1 / (1 + more), count)).clip(max=animals // 2)
    flocks = zip(starters.tolist(), sizes.tolist(), strict=True)
    return events_of(Hypergraph.of(grown([one], k, ties, together, rng) for one, k in flocks))


def invented_scenes(rng: Rng) -> Hypergraph:
    """Generate the scenes of a story. Each episode has a cast, and each scene a part of that cast.

    A cast has some leading characters, some of one circle such as a family, and some who are new.
    """
    leads, circles = int(spread(2, 30, rng)), int(spread(2, 30, rng))
    fame = rng.uniform(0.5, 1) / np.arange(1, leads + 1) ** rng.uniform(0.3, 1.2)
    members = np.split(leads + np.arange(circles * 12), circles)
    presence = [rng.beta(2, 2, 12) * (np.arange(12) <= rng.geometric(0.3)) for _ in range(circles)]
    often, strangers = rng.dirichlet(np.ones(circles)), spread(0.1, 2, rng)
    length, more, whole = spread(1, 8, rng), spread(0.3, 3.5, rng), rng.uniform(0, 0.3)
    scenes, new = [], leads + circles * 12
    for home in rng.choice(circles, int(spread(20, 500, rng) / length**0.5) + 8, p=often):
        arrivals = np.arange(new, new := new + rng.poisson(strangers))
        known, chances = np.append(np.arange(leads), members[home]), np.append(fame, presence[home])
        present = rng.random(len(known)) < chances
        cast = np.append(known[present], arrivals)
        weights = np.append(chances[present], np.full(len(arrivals), 0.3))
        for _ in range(rng.geometric(1 / length)):
            size = len(cast) if rng.random() < whole else 1 + rng.geometric(1 / (1 + more))
            scenes.append(cast[np.argsort(rng.exponential(1 / weights))[:size]].tolist())
    return events_of(Hypergraph.of([[0, 1], *scenes]))
