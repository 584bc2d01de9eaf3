"""An optimiser that learns in fewer steps where training is long."""

from collections.abc import Callable, Iterable
from typing import Any

import torch
from torch import Tensor

_LEAST_SIDE, _MOMENTUM = 16, 0.95
_POLYNOMIAL, _TURNS = (3.4445, -4.7750, 2.0315), 5


class Muon(torch.optim.AdamW):
    """Muon (Jordan et al., 2024) for the larger weight matrices, and AdamW for the rest.

    A matrix moves along its momentum, made orthogonal, by about as much as AdamW would move it.
    """

    def __init__(self, parameters: Iterable[Tensor], *arguments: Any, **settings: Any) -> None:
        groups: dict[bool, list[Tensor]] = {False: [], True: []}
        for each in parameters:
            groups[each.ndim == 2 and min(each.shape) >= _LEAST_SIDE].append(each)
        listed = [{"params": own, "orthogonal": kind} for kind, own in groups.items()]
        super().__init__(listed, *arguments, **settings)

    def step(self, closure: Callable[[], Any] | None = None) -> Any:
        loss, group = closure and closure(), self.param_groups[1]
        with torch.no_grad():
            for weights in (each for each in group["params"] if each.grad is not None):
                momentum = self.state[weights].setdefault("momentum", torch.zeros_like(weights))
                ahead = weights.grad.lerp(momentum.lerp_(weights.grad, 1 - _MOMENTUM), _MOMENTUM)
                weights *= 1 - group["lr"] * group["weight_decay"]
                weights -= group["lr"] * 0.2 * max(weights.shape) ** 0.5 * orthogonal(ahead)
                weights.grad = None  # so that AdamW leaves it alone
        super().step()
        return loss


def orthogonal(matrix: Tensor) -> Tensor:
    """Return the matrix with its singular values brought near 1, by Newton-Schulz iteration."""
    if matrix.size(0) > matrix.size(1):
        return orthogonal(matrix.T).T
    (a, b, c), matrix = _POLYNOMIAL, matrix / matrix.norm().clamp(min=1e-7)
    for _ in range(_TURNS):
        gram = matrix @ matrix.T
        matrix = a * matrix + (b * gram + c * gram @ gram) @ matrix
    return matrix
