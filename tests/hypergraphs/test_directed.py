"""Directed groups as sets of ends, against their plain definitions."""

from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest

from shyre import ShyreError
from shyre.files.arrows import as_listed
from shyre.hypergraphs.directed import directed_groups, undirected
from shyre.interop import as_hypergraph
from shyre.scoring.metrics import scores


def random_groups(projection, seed, nodes=12, count=25):
    rng, groups = np.random.default_rng(seed), []
    for size in rng.integers(2, 6, count):
        members = rng.choice(nodes, size, replace=False).tolist()
        cut = 1 if projection == "star" else rng.integers(1, size)
        sides = frozenset(members[:cut]), frozenset(members[cut:])
        groups.append(tuple(members) if projection == "line" else sides)
    return groups


def arrows_in(group):
    return list(product(*group) if isinstance(group[0], frozenset) else pairwise(group))


def arrows_of(graph):
    listed = as_listed(graph)
    return [(listed.labels[u], listed.labels[v]) for u, v in listed.edges.tolist()]


EACH = pytest.mark.parametrize("projection", ["star", "biclique", "line"])


@EACH
@pytest.mark.parametrize("seed", range(4))
def test_groups_make_the_arrows_of_their_definition(projection, seed):
    groups = random_groups(projection, seed)
    whole = as_hypergraph(groups, projection=projection)
    assert directed_groups(whole) == groups
    assert set(directed_groups(whole.scrambled().compact())) == set(groups)
    members = [set().union(*g) if projection != "line" else set(g) for g in groups]
    assert list(map(set, undirected(whole).groups())) == members
    graph = whole.project(weights="repeats")
    arrows = arrows_of(graph)
    counts = Counter(arrow for group in groups for arrow in arrows_in(group))
    assert dict(zip(arrows, graph.weights.tolist(), strict=True)) == counts
    made = [sorted(arrows[edge] for edge in ids) for ids in graph.edges_of(whole.hyperedges)]
    assert made == [sorted(arrows_in(group)) for group in groups]
    assert graph.member_counts(whole.hyperedges).tolist() == list(map(len, members))


def test_scores_respect_the_roles(caplog):
    truth = as_hypergraph([("a", ["b", "c"]), ("b", "a")], projection="star")
    assert scores(truth, [("a", ["b", "c"]), ("a", "b")])["jaccard"] == pytest.approx(1 / 3)
    one = as_hypergraph([list("abcd")], projection="line")
    assert scores(one, [list("acbd")])["jaccard"] == 0
    assert scores(one, [set("acbd")])["jaccard"] == 1 and "as plain sets" in caplog.text


@pytest.mark.parametrize(
    ("groups", "projection", "cause"),
    [
        ([["a", "b", "c"]], "star", "needs groups with roles"),
        ([{"a", "b"}], "biclique", "needs groups with roles"),
        ([{"a", "b"}], "line", "needs groups with an order"),
        ([("a", "b"), (["a", "b"], ["c"])], "star", "group 2 has the tails 'a' and 'b'"),
        ([["a", "b"], ["a", "b", "a"]], "line", "path 2 visits 'a' twice"),
        ([("a", "b")], "stars", "is one of clique, star, biclique, line"),
    ],
)
def test_groups_that_do_not_suit_are_refused(groups, projection, cause):
    with pytest.raises(ShyreError, match=cause):
        as_hypergraph(groups, projection=projection)


def test_a_sender_is_no_recipient_and_a_group_needs_both_sides(notes):
    found = as_hypergraph([("a", ["a", "b"]), ("c", "c"), ([], ["d"])], projection="star")
    assert directed_groups(found) == [({"a"}, {"b"})]
    assert "2 of the heads" in notes.text and "dropped 2 of 3" in notes.text
