"""Old names do what they did, beyond existing."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import torch
import yaml

from shyre.models.mlp import MLPHead
from shyre.models.schedule import Schedule
from tests.tiny import GRAPH, TRAIN, quick


def test_old_attributes_and_keywords():
    from shyre.datamodules.batch import LabelledBatch
    from shyre.datamodules.candidates import TableDataModule
    from shyre.datamodules.views import Preparation, TrainingSet
    from shyre.decoding import Beliefs
    from shyre.model import Experience, decode

    fitted = quick(preparation=Preparation(views=1)).fit(TRAIN)
    result, beliefs = fitted.predict_with_beliefs(GRAPH)
    assert isinstance(beliefs, Beliefs) and isinstance(fitted.model.experience, Experience)
    again, _ = decode(fitted.decoder, beliefs=fitted.model.believe(GRAPH, 0), seed=0)
    assert again.hyperedges == result.hyperedges

    data = TrainingSet(TRAIN.distinct(), fitted.sampler, fitted.head.features, Preparation(views=1))
    view = data.views[0]
    assert (view.lots == data.lots_of(view.candidates.sets)).all()
    assert not replace(view, lots=np.zeros(1)).holdout_keys.any()
    (labelled,) = TableDataModule(data, fitted.head, 5, 0.1).validation
    assert (labelled.lots < 0.1).all()
    other = LabelledBatch(labelled.batch, labelled.labels, lots=torch.ones(1))
    assert other.lots == 1 and other._replace(lots=2).holdout_keys == 2


def test_a_moved_module_is_the_same_module_and_loads_only_when_asked_for():
    code = (
        "import sys, shyre; assert 'numpy' not in sys.modules;"
        "import shyre.files.atomic, shyre.atomic; assert shyre.files.atomic is shyre.atomic;"
        "from shyre.decoding import *; Beliefs; from shyre import bundled; bundled.locate('email');"
        "shyre.metrics.scores"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_default_settings_are_numbers_to_a_program_that_stores_them():
    values = {"rate": MLPHead().learning_rate, "steps": Schedule().steps_per_epoch}
    assert yaml.safe_dump(values) == yaml.dump(values) == "rate: 0.01\nsteps: 25\n"
    assert json.dumps(values) == '{"rate": 0.01, "steps": 25}'
