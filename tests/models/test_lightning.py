"""Lightning's and PyG's habits."""

import threading
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
import torch
from pytorch_lightning import Callback, Trainer
from pytorch_lightning.callbacks import EarlyStopping, ModelCheckpoint

import shyre
from shyre.datamodules.batch import Batch
from shyre.datamodules.blocks import Blocks, flat_prior
from shyre.datamodules.graph import GraphDataModule
from shyre.datamodules.table import TableDataModule
from shyre.datamodules.training_set import TrainingSet
from shyre.datasets import Synthetic
from shyre.features import CountFeatures, MotifFeatures
from shyre.models.bipartite import BipartiteHead
from shyre.models.ensemble import Ensemble
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.models.module import HyperedgeClassifier
from shyre.observations import CandidateSettings
from shyre.planning.schedule import Schedule
from tests.tiny import GRAPH, QUERY, TRAIN, answer, quick

FEW = Synthetic(40, 60).halves()[0]


class Spy(Callback):
    def __init__(self):
        self.norms, self.steps = [], 0

    def on_before_zero_grad(self, trainer, module, _optimizer):
        self.trainer = trainer
        if grads := [p.grad.float().flatten() for p in module.parameters() if p.grad is not None]:
            self.norms.append(float(torch.cat(grads).norm()))

    def on_train_batch_end(self, *_):
        self.steps += 1


@pytest.mark.parametrize("precision", ["32-true", "bf16-mixed", "64-true"])
@pytest.mark.parametrize("head", ["count", "gnn"])
def test_gradients_are_clipped_in_any_precision(head, precision, tmp_path):
    spy, settings = Spy(), {"precision": precision, "gradient_clip_val": 0.01}
    model = quick(head, trainer=settings).fit(TRAIN, callbacks=[spy])
    assert spy.trainer.precision == precision
    assert spy.steps == 40
    assert max(spy.norms) == pytest.approx(0.01, rel=0.01)
    model.save(tmp_path / "m")
    assert shyre.load(tmp_path / "m").score(QUERY) == model.score(QUERY) > 0.4


def test_any_trainer_argument_holds_and_an_unknown_one_is_named():
    spy = Spy()
    quick(trainer={"max_epochs": -1, "max_steps": 7, "callbacks": [spy]}).fit(TRAIN)
    assert spy.steps == 7
    with pytest.raises(shyre.ShyreError, match=r"trainer\.max_step is no argument"):
        Schedule(max_step=7)
    with pytest.raises(shyre.ShyreError, match=r"trainer: .*recision"):
        quick(trainer={"precision": "half"}).fit(TRAIN)


def test_the_users_early_stopping_takes_the_place_of_ours():
    spy, stop = Spy(), EarlyStopping("val/loss", min_delta=9, patience=1)
    quick(trainer={"max_epochs": 9}).fit(TRAIN, callbacks=[spy, stop])
    assert spy.steps == 40
    with pytest.raises(shyre.ShyreError, match="val/nope"):
        quick().fit(TRAIN, callbacks=[EarlyStopping("val/nope")])


def test_ckpt_path_goes_on_with_the_checkpoints_screen(tmp_path):
    saving, spy = ModelCheckpoint(tmp_path), Spy()
    first = quick("gnn").fit(TRAIN, callbacks=[saving])
    longer = quick("gnn", trainer={"max_epochs": 3})
    longer.fit(TRAIN, ckpt_path=saving.best_model_path, callbacks=[spy])
    assert spy.steps == 20 and answer(longer) != answer(first)
    screens = (model.model.scorer.screen.ensemble.state_dict() for model in (first, longer))
    torch.testing.assert_close(*screens, rtol=0, atol=0)
    for model, data, cause in [
        (quick("gnn"), QUERY, "other data"),
        (quick(GNNHead(hidden=9)), TRAIN, "another head"),
    ]:
        with pytest.raises(shyre.ShyreError, match=cause):
            model.fit(data, ckpt_path=saving.best_model_path)
    for path, cause in [(tmp_path / "nope", "no such file"), (Path(__file__), "not a checkpoint")]:
        with pytest.raises(shyre.ShyreError, match=cause):
            quick().fit(TRAIN, ckpt_path=path)


@pytest.mark.parametrize(
    ("head", "kind"), [(MLPHead(), TableDataModule), (GNNHead(), GraphDataModule)]
)
def test_a_users_own_trainer(head, kind, tmp_path):
    data = TrainingSet.of(
        TRAIN, head.features, None, CandidateSettings(views=2), cache=tmp_path / "c"
    )
    batches, module = kind(data, head), HyperedgeClassifier(head)
    assert not (tmp_path / "c").exists()
    batches.prepare_data()
    assert list((tmp_path / "c").iterdir()) and "views" not in vars(data)
    trainer = Trainer(max_epochs=2, default_root_dir=tmp_path, accelerator="cpu", devices=1)
    trainer.fit(module, batches)
    assert trainer.validate(module, batches, verbose=False)[0]["val/loss"] < 0.3
    path = trainer.checkpoint_callback.best_model_path
    again = HyperedgeClassifier.load_from_checkpoint(path, head=head)
    shyre.Reconstructor.from_lightning(again, batches).save(tmp_path / "m")
    model = shyre.Reconstructor.from_lightning(module, batches)
    assert answer(shyre.load(tmp_path / "m")) == answer(model) and model.score(QUERY) > 0.4


def test_a_block_as_hetero_data():
    head = GNNHead()
    data = TrainingSet.of(TRAIN, head.features, None, CandidateSettings(views=1))
    batch = GraphDataModule(data, head).validation[0].batch
    graph = batch.to_hetero_data()
    assert graph.validate() and graph.node_types == ["candidate", "edge", "clique", "node"]
    assert graph.is_undirected() and graph["candidate"].x is batch.x
    assert graph["candidate", "clique"].edge_index.equal(batch.cliques.pairs)


@pytest.mark.parametrize("layer", ["gat", "sage"])
def test_stock_layers_learn_and_are_saved(layer, tmp_path):
    model = quick(GNNHead(layer=layer)).fit(TRAIN)
    kinds = {type(part).__name__ for part in model.model.scorer.ensemble.modules()}
    assert f"{layer.upper()}Conv" in kinds and model.score(QUERY) > 0.4
    model.save(tmp_path / "m")
    assert answer(shyre.load(tmp_path / "m")) == answer(model)


@dataclass
class OtherScreen(GNNHead):
    def screen(self):
        return MLPHead([CountFeatures(), MotifFeatures()])


def test_a_screen_has_its_own_features():
    model = quick(OtherScreen()).fit(TRAIN)
    assert model.model.scorer.screen.scaling.width == 8 + 52 and model.score(QUERY) > 0.4
    candidates = model.predict_with_candidates(GRAPH)[1].candidates
    alone = quick(OtherScreen().screen()).fit(TRAIN).model.scorer
    assert (
        model.model.scorer.screen.probabilities(candidates) == alone.probabilities(candidates)
    ).all()


def test_prediction_runs_on_the_accelerator(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    model, seen, threads = quick(GNNHead(batch_size=100), steps=4).fit(TRAIN), set(), set()

    def probabilities(ensemble, batch, _keys):
        tensors = [*ensemble.parameters(), batch.x, *(batch.edges or ()), *(batch.cliques or ())]
        seen.update(tensor.device.type for tensor in tensors)
        threads.add(threading.current_thread())
        return torch.full([len(batch.x)], 0.5)

    if not torch.cuda.is_available():
        with pytest.raises(shyre.ShyreError, match="no accelerator 'cuda'"):
            model.set_params(schedule__accelerator="cuda").predict(GRAPH)
    monkeypatch.setattr(Schedule, "device", lambda _: torch.device("meta"))
    monkeypatch.setattr(Ensemble, "probabilities", probabilities)
    model.predict(GRAPH)
    assert seen == {"meta"} and next(model.model.scorer.ensemble.parameters()).is_cpu
    assert threads == {threading.main_thread()}


@pytest.mark.parametrize("flags", [{"weights": "fractional"}, {"noisy": True}])
def test_ones_own_trainer_gets_the_sampler_and_the_features_of_fit(flags, tmp_path):
    head, settings = MLPHead(), CandidateSettings(views=1, **flags)
    batches = TableDataModule(TrainingSet.of(FEW, head.features, None, settings), head)
    module = HyperedgeClassifier(head)
    Trainer(max_epochs=1, default_root_dir=tmp_path, accelerator="cpu").fit(module, batches)
    own = shyre.Reconstructor.from_lightning(module, batches)
    fitted = quick(head, steps=2, preparation=settings).fit(FEW).model
    assert own.model.sampler == fitted.sampler and own.score(FEW) > 0
    assert own.model.scorer.head.features == fitted.scorer.head.features


@dataclass
class NoScreen(BipartiteHead):
    def screen(self):
        return None


def test_a_graph_head_needs_no_screen(tmp_path):
    quick(NoScreen()).fit(TRAIN).save(tmp_path / "m")
    loaded = shyre.load(tmp_path / "m")
    assert loaded.model.scorer.screen is None and loaded.score(QUERY) > 0.4


def test_the_bipartite_head_links_candidates_to_the_maximal_cliques_that_hold_them():
    head = BipartiteHead()
    view = TrainingSet.of(TRAIN, head.features, None, CandidateSettings(views=1)).views[0]
    found, every = view.candidates, np.arange(len(view.labels))
    rows, edges, cliques = Blocks(found, every, flat_prior(found), len(every))[0]
    x, known = torch.randn(len(rows), 5), torch.arange(len(rows)) < 50
    batch = Batch(x, torch.from_numpy(found.maximal[rows]), edges, cliques)
    graph = head.network_input(batch._replace(known=known))
    assert graph.node_types == ["candidate", "clique"] and len(graph.edge_types) == 2
    candidate, clique = graph["candidate", "clique"].edge_index
    assert candidate.bincount().tolist() == found.holders.sizes[rows].clip(max=3).tolist()
    assert (cliques.hubs[clique, 0].numpy() >= found.sets.sizes[rows][candidate]).all()
    network = head.network(5).eval()
    told, untold = network(graph), network(head.network_input(batch))
    assert told[:, 0].equal(untold[:, 0]) and not told[~known, -1].equal(untold[~known, -1])


def test_a_fit_seeds_no_gpu_that_it_does_not_use(monkeypatch):
    seeded = []
    monkeypatch.setattr(torch.cuda, "manual_seed_all", seeded.append)
    quick(steps=2).fit(FEW)
    assert not seeded
    torch.manual_seed(5)
    assert seeded == [5]
