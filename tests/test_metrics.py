import numpy as np
import pytest

from shyre.baselines import Edges
from shyre.hypergraphs import Hypergraph
from shyre.scoring.metrics import calibration_error, scores


def test_scores_match_nodes_by_label():
    found = scores(Hypergraph.of(["ba", "ab", "c", "xy"]), Hypergraph.of(["ab", "c", "abc", "d"]))
    expected = {"jaccard": 2 / 5, "precision": 2 / 3, "recall": 1 / 2, "f1": 4 / 7}
    expected |= {"jaccard_3plus": 0}
    assert found == pytest.approx(expected | {"jaccard_no_singles": 1 / 3, "multi_jaccard": 2 / 6})


def test_the_edge_list_scores_nothing_on_groups_of_three_or_more():
    truth = Hypergraph.of(["ab", "bc", "cd", "abc", "wxyz"])
    listed = scores(Edges().reconstruct(truth.project()), truth)
    assert (listed["jaccard"], listed["jaccard_3plus"]) == (3 / 12, 0)
    assert scores(Hypergraph.of(["abc", "xyz", "ab"]), truth)["jaccard_3plus"] == 1 / 3


def test_empty_hypergraphs():
    nothing = Hypergraph.of([])
    assert set(scores(nothing, nothing).values()) == {1}
    assert set(scores(nothing, Hypergraph.of(["abc"])).values()) == {0}


def test_calibration_error_leaves_out_the_plainly_false():
    probabilities, labels = np.array([0.9, 0.9, 0.2, 0.01]), np.array([1, 0, 0, 0])
    assert calibration_error(probabilities, labels) == pytest.approx((0.8 + 0.2) / 3)
