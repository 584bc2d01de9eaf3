import subprocess
import sys

import pytest
import torch

from shyre._compat import layers
from shyre.datamodules.batch import Links
from shyre.models import messages


def test_a_column_layer_is_the_plain_one_turned():
    linear, rows = messages.ColumnLinear(5, 3), torch.rand(7, 5)
    torch.testing.assert_close(linear(rows.T).T, torch.nn.Linear.forward(linear, rows))


@pytest.mark.parametrize(
    ("own", "of_pyg", "features"),
    [
        (messages.EdgeMessages, layers.EdgeCompetition, 4),
        (messages.ContextMessages, layers.CliqueContext, 1),
    ],
)
def test_the_pyg_layers_give_the_same_messages(own, of_pyg, features):
    torch.manual_seed(0)
    pairs = torch.stack([torch.randint(9, (30,)), torch.randint(4, (30,))])
    state, logit = torch.randn(9, 6), torch.randn(9, 1)
    links = Links(pairs, 1 + torch.rand(4, features))
    one, other = own(6), of_pyg(6)
    other.load_state_dict(one.state_dict())
    torch.testing.assert_close(one(state.T, logit.T, links).T, other(state, logit, links))


def test_prediction_imports_no_library_of_training():
    code = (
        "import sys, shyre; shyre.reconstruct([(1, 2), (2, 3), (1, 3), (3, 4)]);"
        "print({'torch_geometric', 'pytorch_lightning', 'hydra', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
