import pytest
import torch

from shyre.models.muon import Muon, orthogonal


@pytest.mark.parametrize("shape", [(16, 40), (50, 20)])
def test_singular_values_come_near_to_one_and_directions_stay(shape):
    torch.manual_seed(0)
    matrix = 100 * torch.randn(shape)
    left, _, right = torch.linalg.svd(matrix, full_matrices=False)
    values = left.T @ orthogonal(matrix) @ right.T
    torch.testing.assert_close(values, values.diag().diag(), atol=1e-3, rtol=0)
    assert 0.6 < values.diag().min() <= values.diag().max() < 1.25


def test_it_fits_a_layer_and_its_bias():
    torch.manual_seed(0)
    teacher, pupil, x = torch.nn.Linear(20, 20), torch.nn.Linear(20, 20), torch.randn(200, 20)
    optimizer, target = Muon(pupil.parameters(), 0.01, weight_decay=0), teacher(x).detach()
    for step in range(300):
        for group in optimizer.param_groups:
            group["lr"] = 0.02 * (1 - step / 300)
        optimizer.zero_grad()
        (pupil(x) - target).square().mean().backward()
        optimizer.step()
    for own, true in zip(pupil.parameters(), teacher.parameters(), strict=True):
        torch.testing.assert_close(own, true, atol=0.03, rtol=0)
