import io

import pytest

from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph
from shyre.report import draw


def outlined(figure, panel):
    """The labels inside each outline of a panel, with its line style."""
    points = {text.get_text(): text.get_position() for text in figure.axes[0].texts}
    return {
        "".join(sorted(n for n, p in points.items() if patch.get_path().contains_point(p))): (
            patch.get_linestyle()
        )
        for patch in figure.axes[panel].patches
    }


def test_outlines_hold_just_their_nodes_and_show_the_mistakes():
    truth = Hypergraph.of(["abc", "ab", "cd", "de", "ce"])
    figure = draw(truth.project(), Hypergraph.of(["edc", "abc"]), truth)
    assert outlined(figure, 1) == {"abc": "-", "cde": "--"}
    assert outlined(figure, 2) == {"abc": "-", "ab": ":", "cd": ":", "de": ":", "ce": ":"}


def test_a_part_holds_the_node_asked_for_and_every_hyperedge_inside_it():
    letters = "abcdefghijklmnopqrstuvwxy"
    groups = [letters[i : i + 3] for i in range(0, 23, 2)]
    chain = Hypergraph.of(groups)
    figure = draw(chain.project(), chain, nodes=7, around="m")
    shown = {text.get_text() for text in figure.axes[0].texts}
    assert len(figure.axes) == 2 and len(shown) == 7 and "m" in shown
    assert set(outlined(figure, 1)) == {group for group in groups if set(group) <= shown}


@pytest.mark.parametrize("groups", [["a"], ["ab"], ["a", "b", "c"], [range(40)], [["$\\x$", "b"]]])
@pytest.mark.parametrize("empty", [False, True])
def test_odd_graphs_are_drawn(groups, empty):
    truth = Hypergraph.of(groups)
    figure = draw(truth.project(), Hypergraph.of([]) if empty else truth, truth)
    figure.savefig(io.BytesIO(), format="svg")
    assert {text.get_text() for text in figure.axes[0].texts} <= set(map(str, truth.labels))
    assert figure.axes[0].texts


def test_unknown_nodes_are_refused():
    pair = Hypergraph.of(["ab"])
    with pytest.raises(ShyreError, match="no node 'z'"):
        draw(pair.project(), pair, around="z")
    with pytest.raises(ShyreError, match="not in the graph"):
        draw(pair.project(), Hypergraph.of(["az"]))
