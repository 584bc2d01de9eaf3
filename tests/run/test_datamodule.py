"""``train.py`` trains through the DataModule that its config names."""

from shyre.datasets.datamodule import HypergraphDataModule
from tests.run import jobs

SERVED = []


class Watching(HypergraphDataModule):
    def train_dataloader(self):
        SERVED.append((self.trainer.datamodule is self, type(self.batches).__name__))
        return super().train_dataloader()


def test_each_stage_takes_its_loaders(tmp_path):
    own = f"data._target_={__name__}.Watching"
    for name, more in (("own", [own]), ("usual", [])):
        assert jobs.in_this_process(tmp_path, f"hydra.run.dir={tmp_path / name}", *more) == 0
    assert SERVED == [(True, "TableDataModule"), (True, "GraphDataModule")]
    assert jobs.scores(tmp_path / "own") == jobs.scores(tmp_path / "usual")
