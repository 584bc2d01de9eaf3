import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shyre.errors import ShyreError
from shyre.hypergraphs.labels import neutral_order, positions, text_order

seeded = settings(derandomize=True, deadline=None, max_examples=200)
TEXTS = st.text("ab\0\x7f", max_size=3).flatmap(
    lambda tail: st.sampled_from([tail, "a" * 7 + tail, "b" * 15 + tail, "a" * 30 + tail])
)


@seeded
@given(st.lists(TEXTS | st.integers(-9, 11), max_size=9), st.sampled_from([[], ["é", "\ud800"]]))
def test_labels_are_sorted_as_python_sorts_their_text(labels, odd):
    labels = [*labels, *odd]
    order = sorted(range(len(labels)), key=lambda i: str(labels[i]))
    assert text_order(labels).tolist() == order
    order.sort(key=lambda i: len(str(labels[i])))
    assert text_order(labels, short_first=True).tolist() == order


@seeded
@given(st.lists(TEXTS, max_size=9, unique=True), st.lists(TEXTS, max_size=3))
def test_positions_lead_to_the_same_labels(labels, others):
    shuffled = neutral_order(labels)[1]
    copy = pickle.loads(pickle.dumps(shuffled))
    for some, among in [(labels, shuffled), (shuffled, labels), (others, shuffled), (copy, labels)]:
        found, extended = positions(some, among)
        assert [extended[i] for i in found] == some
        assert extended == list(dict.fromkeys([*among, *some]))


def test_a_label_given_twice_is_refused_in_any_order():
    labels = np.array(["a", "b", "a"])
    shuffled = neutral_order(labels)[1]
    for some, among in [(labels, shuffled), (shuffled, labels), (["c"], labels)]:
        with pytest.raises(ShyreError, match="same label"):
            positions(some, among)


def test_a_label_changed_after_reordering_is_matched_as_it_now_is():
    labels = ["a", "b"]
    shuffled = neutral_order(labels)[1]
    shuffled[shuffled.index("a")] = "z"
    found, extended = positions(shuffled, labels)
    assert [extended[i] for i in found] == shuffled
