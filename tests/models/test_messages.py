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


def test_count_messages_compare_each_count_with_the_expected_occurrences():
    layer = messages.CountMessages(3)
    torch.nn.init.zeros_(layer.send.weight), torch.nn.init.zeros_(layer.send.bias)
    # The first candidate lies on both edges, and the second on the heavier one.
    pairs, hubs = torch.tensor([[0, 0, 1], [0, 1, 1]]), torch.tensor([[0, 0, 1, 3], [1, 0, 1, 9.0]])
    heard = layer(torch.rand(3, 2), torch.zeros(1, 2), Links(pairs, hubs))
    expected = torch.tensor([0.5 * 2, 0.5 * 5])  # each is halfway from 1 to its lightest edge
    ratios = (torch.tensor([3.1, 9.1]) / torch.tensor([1.1, 1 + expected.sum() + 0.1])).log()
    torch.testing.assert_close(heard[-1], expected.log1p())
    torch.testing.assert_close(heard[-2], torch.stack([ratios.mean(), ratios[1]]))
    assert not layer(torch.rand(3, 2), torch.zeros(1, 2), Links(pairs, hubs * 0)).any()


def test_prediction_imports_no_library_of_training():
    code = (
        "import sys, shyre; shyre.reconstruct([(1, 2), (2, 3), (1, 3), (3, 4)]);"
        "print({'torch_geometric', 'pytorch_lightning', 'hydra', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
