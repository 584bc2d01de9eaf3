"""The paper's figures, as Jaccard × 100 on the query split."""

import pytest

from shyre.baselines import BayesianMDL, CliqueCover, MaxClique, Peeling
from shyre.hypergraphs import Hypergraph
from shyre.scoring.metrics import scores

PUBLISHED = {  # Max Clique, clique cover, Bayesian-MDL
    "enron": (4.19, 6.61, 4.57),
    "pschool": (0.09, 1.95, 0.18),
    "hschool": (2.38, 6.89, 3.58),
    "foursquare": (9.62, 79.89, 69.93),
    "hosts": (22.41, 41.00, 40.24),
    "directors": (100, 100, 100),
    "crime": (78.76, 75.78, 74.91),
}
PEELING = {"enron": 19.79, "foursquare": 83.91, "hosts": 67.86, "crime": 80.47}


def score(baseline, folder):
    truth = Hypergraph.of(map(str.split, (folder / "test.txt").read_text().splitlines()))
    return 100 * scores(baseline.reconstruct(truth.project(multiplicity=True)), truth)["jaccard"]


@pytest.mark.parametrize("data", PUBLISHED)
def test_plain_graphs(data_dir, data):
    max_clique, cover, mdl = PUBLISHED[data]
    assert score(MaxClique(), data_dir / data) == pytest.approx(max_clique, abs=0.005)
    assert score(CliqueCover(), data_dir / data) >= cover - 3
    assert score(BayesianMDL(sweeps=100), data_dir / data) >= mdl - 3


@pytest.mark.parametrize("data", PEELING)
def test_multiplicities(data_dir, data):
    assert score(Peeling(), data_dir / data) >= PEELING[data]
