import csv

import pytest
import torch
from pytorch_lightning.loggers import CSVLogger
from torch.nn.functional import binary_cross_entropy

from shyre.datamodules.training_set import TrainingSet
from shyre.datasets import Synthetic
from shyre.models.mlp import MLPHead
from shyre.observations import CandidateSettings
from shyre.planning.schedule import Schedule
from shyre.sampling import CoverSampler
from shyre.training.stages import train


def test_early_stopping_goes_back_to_the_best_epoch(tmp_path):
    head = MLPHead(members=1, weight_decay=0)
    hypergraph = Synthetic(40, 100).halves()[0].distinct()
    data = TrainingSet(hypergraph, CoverSampler(), head.features, CandidateSettings(views=1))
    scorer = train(head, data, Schedule(50, 10, patience=2), CSVLogger(tmp_path))
    with next(tmp_path.rglob("metrics.csv")).open() as file:
        losses = [float(row["val/loss"]) for row in csv.DictReader(file) if row["val/loss"]]
    assert len(losses) < 50 and min(losses) == losses[-3]

    view = data.views[0]
    held = view.holdout_keys < 0.1
    probabilities = torch.from_numpy(scorer.probabilities(view.candidates)[held])
    loss = binary_cross_entropy(probabilities, torch.from_numpy(view.labels[held]).float())
    assert float(loss) == pytest.approx(min(losses), rel=1e-3)


@pytest.mark.parametrize(
    ("hyperedges", "members", "decay"), [(200, 3, 1.5), (4000, 3, 0.75), (100_000, 1, 0.15)]
)
def test_a_head_adapts_to_the_size_of_its_data(hyperedges, members, decay):
    head = MLPHead(members=3).for_size(hyperedges)
    assert (head.members, head.weight_decay) == (members, pytest.approx(decay))
    assert MLPHead().epoch_factor(hyperedges) == 3 / members
