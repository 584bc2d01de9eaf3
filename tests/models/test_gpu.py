"""Training and prediction on CUDA, against the same on the CPU."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import torch
from pytorch_lightning import Callback

import shyre
from shyre.datasets import Synthetic
from shyre.models.ensemble import Ensemble
from shyre.observations import Noise, Observations, Periods
from tests.tiny import quick

pytestmark = [
    pytest.mark.gpu,
    pytest.mark.skipif(not torch.cuda.is_available(), reason="needs CUDA"),
]

GPU = "cuda"
CASES = {
    "count": ("count", []),
    "motif": ("motif", []),
    "bipartite": ("bipartite", []),
    "gnn": ("gnn", []),
    "gnn with periods": ("gnn", [Periods()]),
    "gnn with noise": ("gnn", [Noise(0.05)]),
}
each_case = pytest.mark.parametrize("case", CASES)


def tensors_of(labelled):
    batch = labelled.batch
    links = [part for both in batch.links.values() for part in both]
    return [batch.x, batch.maximal, *links, labelled.labels, labelled.holdout_keys]


class Watch(Callback):
    """Notes where the head and its batches are, and whether the loaders pin those."""

    def __init__(self):
        self.devices, self.pinned = set(), set()

    def on_train_start(self, trainer, _module):
        for loader in (trainer.train_dataloader, trainer.datamodule.val_dataloader()):
            tensors = (each for labelled in loader for each in tensors_of(labelled))
            self.pinned |= {each.is_pinned() for each in tensors if each.numel()}

    def on_train_batch_start(self, _trainer, module, labelled, _step):
        self.devices |= {each.device.type for each in (*tensors_of(labelled), *module.parameters())}


@cache
def task(case):
    """The hyperedges to train on, the query's graph, and its true hyperedges."""
    train, truth = Synthetic(400, 900).halves()
    if "periods" in case:
        train, truth = (replace(h, times=np.arange(len(h)) % 5) for h in (train, truth))
    return train, Observations(CASES[case][1]).graph_of(truth, np.random.default_rng(0)), truth


@cache
def trained(case, accelerator):
    (head, observations), watch = CASES[case], Watch()
    model = quick(head, 200, {"accelerator": accelerator}, observations=observations, start=None)
    return model.fit(task(case)[0], callbacks=[watch]), watch


def loaded(case, accelerator, folder):
    """The model that was trained on the GPU, from its file."""
    trained(case, GPU)[0].save(folder / "model.shyre")
    return shyre.load(folder / "model.shyre").set_params(schedule__accelerator=accelerator)


@pytest.fixture
def devices(monkeypatch):
    """The kinds of device that networks have run on."""
    seen, forward = set(), Ensemble.forward

    def noting(self, batch):
        seen.add(batch.x.device.type)
        return forward(self, batch)

    monkeypatch.setattr(Ensemble, "forward", noting)
    return seen


@each_case
def test_training_runs_on_the_gpu_and_leaves_the_model_on_the_cpu(case):
    model, watch = trained(case, GPU)
    assert watch.devices == {GPU}
    scorers = (model.model.scorer, model.model.scorer.screen, *model.model.networks.values())
    assert all(weights.is_cpu for s in scorers if s for weights in s.ensemble.parameters())


@each_case
def test_batches_are_pinned_for_the_gpu_only(case):
    assert trained(case, "cpu")[1].pinned == {False}
    assert trained(case, GPU)[1].pinned == {True}


@each_case
def test_training_on_the_gpu_scores_about_as_on_the_cpu(case):
    """The devices draw other random numbers, so they differ as two seeds would."""
    _, graph, truth = task(case)
    on_cpu, on_gpu = (trained(case, each)[0].score(graph, truth) for each in ("cpu", GPU))
    allowed = 0.15 if "noise" in case else 0.05  # three seeds span 0.11 with noise, or else 0.02
    assert on_cpu > 0.25 and on_gpu == pytest.approx(on_cpu, abs=allowed)


@each_case
@pytest.mark.parametrize("known", [False, True], ids=["alone", "with known groups"])
def test_probabilities_on_the_gpu_agree_with_those_on_the_cpu(case, known, tmp_path, devices):
    _, graph, truth = task(case)
    given = {"known": truth.take(np.arange(10))} if known else {}

    def probabilities(accelerator):
        model = loaded(case, accelerator, tmp_path)
        devices.clear()
        scored = model.predict_with_candidates(graph, **given)[1]
        assert devices == {accelerator}
        return dict(zip(map(tuple, scored.candidates.sets), scored.probabilities, strict=True))

    on_cpu, on_gpu = probabilities("cpu"), probabilities(GPU)
    gaps = [abs(on_cpu.get(key, 0) - on_gpu.get(key, 0)) for key in on_cpu | on_gpu]
    # Rounding can move a candidate across the screen's cut, or a pair across the repair's.
    assert len(gaps) > 500 and np.quantile(gaps, 0.99) < 1e-3 and np.mean(gaps) < 1e-3
