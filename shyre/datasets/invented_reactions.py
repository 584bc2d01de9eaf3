"""Made-up metabolic networks, in which a few hubs take part in most of the reactions."""

from collections.abc import Iterable, Iterator

import numpy as np

from shyre.datasets.invented import spread
from shyre.datasets.invented_logs import Rng
from shyre.hypergraphs import Hypergraph

Sides = tuple[Iterable[int], Iterable[int]]


def invented_metabolism(rng: Rng) -> Hypergraph:
    """Generate a hypergraph of up to 1,200 :func:`invented_reactions`, without their directions."""
    groups = Hypergraph.of([*tails, *heads] for tails, heads in invented_reactions(rng))
    return groups.take(rng.permutation(len(groups))[:1200])


def invented_reactions(rng: Rng) -> Iterator[Sides]:
    """Generate the reactions of a metabolic network, each as ``(substrates, products)``.

    Pathways turn compounds into others, with the help of a few common pairs of carriers. Some
    compounds are moved between compartments, and some pathways run in parallel.
    """
    count, kinds = int(spread(300, 2500, rng)), int(spread(8, 50, rng))
    common, moved = 3 * kinds + 8, rng.uniform(0, 0.4)
    kept, branching, parallel = rng.uniform(0.35, 1), rng.uniform(0.15, 0.5), rng.uniform(0, 0.15)
    small = 1 / np.arange(1, 9) ** rng.uniform(1, 1.8)  # such as protons and water
    usage = 1 / np.arange(1, kinds + 1) ** rng.uniform(0.8, 1.4)

    def some_small(share: float) -> set[int]:
        return set(np.flatnonzero(rng.random(8) < share * small).tolist())

    carriers = []
    for kind in range(kinds):
        earlier = 8 + 3 * int(spread(1, kind + 2, rng) - 1)
        first = earlier if rng.random() < 0.35 else 8 + 3 * kind
        made = {9 + 3 * kind, *[10 + 3 * kind] * (rng.random() < 0.25)}
        carriers.append(({first} | some_small(0.2), made | some_small(0.5)))

    def helpers() -> tuple[set[int], set[int]]:
        tails, heads = some_small(0.2), some_small(0.2)
        for _ in range(rng.choice(3, p=[0.3, 0.62, 0.08])):
            pair = carriers[rng.choice(kinds, p=usage / usage.sum())]
            more, made = pair if rng.random() < 0.8 else pair[::-1]
            tails, heads = tails | more, heads | made
        return tails, heads

    used, fresh, found = [common], iter(range(common + 1, 10**9)), list[Sides]()

    def compound(new: float) -> int:
        used.append(next(fresh) if rng.random() < new else used[rng.integers(len(used))])
        return used[-1]

    transport = [(set(), set()), ({0}, {-1}), carriers[0]]
    while len(found) < count:
        if rng.random() < 2 * moved:
            inner, outer = compound(0.4), next(fresh)
            found.append(({next(fresh)}, {outer}))
            for tails, heads in (transport[i] for i in rng.integers(3, size=rng.geometric(0.7))):
                found.append(({outer, *tails}, {inner, *heads}))
            continue
        steps = [helpers() for _ in range(rng.geometric(0.3))]
        for tails, heads in steps:
            tails |= {compound(0.15)} if rng.random() < 0.25 else set()
            heads |= {compound(0.15)} if rng.random() < 0.25 else set()
        for _ in range(rng.integers(2, 9) if rng.random() < parallel else 1):
            last = compound(0.2)
            for tails, heads in steps:
                before, last = last, compound(1 - branching)
                found.append(({before, *tails}, {last, *heads}))
                if rng.random() < 0.12:  # the same step with another carrier, or the way back
                    (one, other), (u, v) = helpers(), rng.permutation([before, last]).tolist()
                    found.append(({u, *one}, {v, *other}))
    return (sides for sides in found if rng.random() < kept)
