"""The one LightningModule, which trains any head."""

from copy import deepcopy
from typing import Any

import numpy as np
import torch
from pytorch_lightning import LightningModule
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits
from torch.nn.parameter import is_lazy

from shyre.datamodules.batch import LabelledBatch
from shyre.decoding.cuts import best_cut
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.muon import Muon
from shyre.scoring.metrics import jaccard


class HyperedgeClassifier(LightningModule):
    """Trains a head's networks to tell hyperedges from the other candidates.

    The loss is the cross entropy of every round, with no class weights, since decoders need
    calibrated probabilities.

    It logs ``train/loss``, ``val/loss`` and ``val/jaccard`` after ``prefix``, and remembers its
    best epoch. ``val/jaccard`` is of the best cut of the held-out candidates, with no decoder.

    Args:
        ensemble: the head's networks. By default they are built to fit the DataModule's features.
    """

    ensemble: Ensemble

    def __init__(self, head: Head, ensemble: Ensemble | None = None, prefix: str = "") -> None:
        super().__init__()
        self.head, self.prefix = head, prefix
        if ensemble is not None:
            self.ensemble = ensemble
        self.best: dict[str, Any] = {"loss": float("inf"), "weights": None}
        self._held_out: list[Tensor] = []

    def setup(self, stage: str) -> None:
        data = self.trainer.datamodule  # type: ignore[attr-defined]
        if not hasattr(self, "ensemble"):
            holdout = data.held_out / self.head.members
            self.ensemble = Ensemble(self.head, data.scaling.width, holdout)
        if any(map(is_lazy, self.parameters())):  # layers whose input width is given as -1
            with torch.no_grad():
                self.ensemble(data.draw(np.random.default_rng(0)).batch)

    def training_step(self, labelled: LabelledBatch, _index: int) -> Tensor:
        _, losses, held = self._losses(labelled)
        loss = (losses.mean(dim=2) * ~held).sum() / (~held).sum().clamp(min=1)
        self._report("train/loss", loss, 1)
        return loss

    def validation_step(self, labelled: LabelledBatch, _index: int) -> None:
        logits, losses, held = self._losses(labelled)
        count = max(int(held.sum()), 1)
        self._report("val/loss", (losses[:, :, -1] * held).sum() / count, count)
        both = (logits[:, :, -1].float().sigmoid(), labelled.labels.float().expand_as(held))
        self._held_out.append(torch.stack(both)[:, held].cpu())

    def on_validation_epoch_end(self) -> None:
        (p, true), self._held_out = torch.cat(self._held_out, dim=1).numpy(), []
        reach = getattr(self.trainer.datamodule, "reach", 1)  # type: ignore[attr-defined]
        taken = best_cut(p, p.sum() * (1 / reach - 1))
        score = jaccard(true[taken].sum(), taken.sum(), true.sum() / reach)
        self._report("val/jaccard", torch.tensor(score, device=self.device), 1)

    def on_validation_end(self) -> None:
        if self.trainer.sanity_checking:
            return
        loss = float(self.trainer.callback_metrics[self.prefix + "val/loss"])
        if loss <= self.best["loss"]:
            self.best = {"loss": loss, "weights": deepcopy(self.ensemble.state_dict())}

    def on_save_checkpoint(self, checkpoint: dict[str, Any]) -> None:
        checkpoint["best"] = self.best
        checkpoint["ensemble"] = {"width": self.ensemble.width, "holdout": self.ensemble.holdout}

    def on_load_checkpoint(self, checkpoint: dict[str, Any]) -> None:
        self.best = checkpoint["best"]
        if not hasattr(self, "ensemble"):
            self.ensemble = Ensemble(self.head, **checkpoint["ensemble"])

    def configure_optimizers(self) -> Any:
        rate, decay = float(self.head.learning_rate), float(self.head.weight_decay)
        steps = self.trainer.estimated_stepping_batches
        steps = steps if steps > 0 else float("inf")  # max_epochs=-1
        # The fused optimiser unscales 16-bit gradients itself, too late for them to be clipped.
        fused = not (self.trainer.gradient_clip_val and "mixed" in self.trainer.precision)
        kind = Muon if self.head.optimizer == "muon" else torch.optim.AdamW
        optimizer = kind(self.parameters(), rate, (0.9, 0.98), weight_decay=decay, fused=fused)
        ramp = torch.optim.lr_scheduler.LambdaLR(
            optimizer, lambda step: max(min((step + 1) / 10, 1 - step / steps), 0)
        )
        return {"optimizer": optimizer, "lr_scheduler": {"scheduler": ramp, "interval": "step"}}

    def _losses(self, labelled: LabelledBatch) -> tuple[Tensor, Tensor, Tensor]:
        logits = self.ensemble(labelled.batch)
        labels = labelled.labels[:, None].expand_as(logits)
        losses = binary_cross_entropy_with_logits(logits, labels, reduction="none")
        return logits, losses, self.ensemble.holds_out(labelled.holdout_keys)

    def _report(self, name: str, value: Tensor, weight: int) -> None:
        options: dict[str, Any] = {"on_step": False, "on_epoch": True, "sync_dist": True}
        self.log(self.prefix + name, value, batch_size=weight, **options)
