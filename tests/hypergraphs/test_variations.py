import numpy as np
import pytest

from shyre.datamodules.training_set import TrainingSet
from shyre.features import OriginFeatures
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.variations import rewire
from shyre.observations import CandidateSettings
from tests.tiny import TRAIN


def plainly_rewired(hypergraph, draws):
    """A slot is a hyperedge and a place in it. A swap hands each of two slots to the other node."""
    groups = [list(group) for group in hypergraph.hyperedges]
    slots = {}
    for row, group in enumerate(groups):
        for place, node in enumerate(group):
            slots.setdefault(node, []).append((row, place))
    for a, b, c, d, e in draws:
        first = int(a * len(groups))
        around = slots[groups[first][int(b * len(groups[first]))]]
        second = around[int(c * len(around))][0]
        i, j = int(d * len(groups[first])), int(e * len(groups[second]))
        u, v = groups[first][i], groups[second][j]
        if u not in groups[second] and v not in groups[first]:
            groups[first][i], groups[second][j] = v, u
            slots[u][slots[u].index((first, i))] = second, j
            slots[v][slots[v].index((second, j))] = first, i
    return [tuple(sorted(group)) for group in groups]


@pytest.mark.parametrize("seed", range(10))
def test_rewiring_is_its_plain_definition_and_keeps_sizes_and_degrees(random_hypergraph, seed):
    before = random_hypergraph(seed, nodes=30, hyperedges=40)
    after = rewire(before, 2, np.random.default_rng(seed))
    plain = plainly_rewired(before, np.random.default_rng(seed).random((2 * len(before), 5)))
    assert list(after.hyperedges) == list(dict.fromkeys(plain)) != list(before.hyperedges)
    repeated = after.hyperedges.take(np.repeat(np.arange(len(after)), after.counts))
    whole = before.hyperedges.take(np.repeat(np.arange(len(before)), before.counts))
    assert sorted(repeated.sizes) == sorted(whole.sizes)
    assert sorted(sum(plain, ())) == sorted(before.hyperedges.members)


def test_only_a_tangled_hypergraph_gets_rewired_views():
    def new_hyperedges(hypergraph, **settings):
        settings = CandidateSettings(views=4, overlays=0, **settings)
        data = TrainingSet.of(hypergraph, [OriginFeatures()], preparation=settings)
        own = set(map(frozenset, data.hypergraph.groups()))
        true = (
            Hypergraph(v.candidates.sets.take(v.labels), v.candidates.projection.graph.labels)
            for v in data.views
        )
        return sum(frozenset(g) not in own for part in true for g in part.groups()), data.rewired

    chain = Hypergraph.of([i, i + 1, i + 2] for i in range(0, 200, 2))
    assert new_hyperedges(TRAIN) > (20, True)
    assert new_hyperedges(TRAIN, rewiring=0) == new_hyperedges(chain) == (0, False)
