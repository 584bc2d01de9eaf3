import numpy as np
import pytest
from hydra import compose, initialize_config_module

from shyre import configs
from shyre.baselines import BASELINES
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.windows import events_of, window
from shyre.hypergraphs import Hypergraph, Sets
from shyre.scoring.metrics import scores


def test_events_go_by_time_and_have_two_to_fifteen_nodes():
    sets = Sets.of([[0, 1], [2], range(16), [1, 2, 3], range(15)])
    log = Hypergraph(sets, range(16), times=np.array([5, 1, 2, 3, 5]))
    assert events_of(log).groups() == [(1, 2, 3), (0, 1), tuple(range(15))]


@pytest.mark.parametrize("seed", range(10))
def test_a_window_ends_with_its_last_new_group(seed):
    rng = np.random.default_rng(seed)
    log = Hypergraph.of(rng.choice(6, 2, replace=False).tolist() for _ in range(60))
    start, wanted, expected = rng.integers(70), rng.integers(1, 12), []
    rest = list(map(frozenset, log.groups()[start:]))
    while len(set(expected)) < min(wanted, len(set(rest))):
        expected.append(rest[len(expected)])
    assert list(map(frozenset, window(log, start, wanted).groups())) == expected


@pytest.mark.parametrize(("invent", "pairs"), [(invented_contacts, 0.6), (invented_messages, 0.3)])
def test_invented_logs_recur_nest_and_follow_the_seed(invent, pairs):
    logs = [invent(np.random.default_rng(seed)) for seed in (0, 1, 2, 0)]
    assert logs[0].groups() == logs[3].groups() != logs[1].groups()
    assert np.mean([np.mean(log.distinct().hyperedges.sizes == 2) for log in logs]) > pairs
    for log in logs:
        assert len(log) > len(log.distinct()) >= 100
        assert log.hyperedges.sizes.min() == 2 < log.hyperedges.sizes.max() <= 15


@pytest.mark.parametrize(
    ("name", "edges"), [("contact-primary-school", 74.8), ("email-Enron", 37.5)]
)
def test_the_windows_of_the_benchmark(data_dir, name, edges):
    with initialize_config_module("shyre.configs", version_base="1.3"):
        data = configs.build(compose("train", [f"data=logs/{name}"]).data)
    train, query = data.source.halves()
    found = BASELINES["edges"]().reconstruct(query.project())
    assert round(100 * scores(found, query)["jaccard"], 1) == edges
    assert train.times.min() >= query.times.max() or train.times.max() <= query.times.min()
