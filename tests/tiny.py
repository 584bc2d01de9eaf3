"""A small made-up task, and a model that trains on it in a moment."""

from dataclasses import dataclass

import torch

import shyre
from shyre import configs
from shyre.datasets import Synthetic
from shyre.models.head import Head
from shyre.observations import CandidateSettings
from shyre.planning.schedule import Schedule

TRAIN, QUERY = Synthetic(120, 260).halves()
GRAPH = QUERY.project()


def quick(head="count", steps=40, trainer=None, **settings):
    settings.setdefault("preparation", CandidateSettings(views=2))
    schedule = Schedule(**{"max_epochs": 2, "steps_per_epoch": steps // 2, **(trainer or {})})
    return shyre.Reconstructor(head, schedule=schedule, **settings)


def answer(model):
    """The probabilities of all the query's candidates."""
    return model.predict_with_candidates(GRAPH)[1].probabilities.tolist()


HYPERGRAPH_SETS = [
    name for name in configs.options("data") if "source" in configs.named("data", name)
]


class Linear(torch.nn.Module):
    """Its weights lie transposed in memory."""

    def __init__(self, width):
        super().__init__()
        self.weight = torch.nn.Parameter(torch.randn(2, width).T / 10)
        self.bias = torch.nn.Parameter(torch.zeros(1))

    def forward(self, batch):
        return batch.x @ self.weight + self.bias


@dataclass
class LinearHead(Head):
    def network(self, width):
        return Linear(width)
