"""The network of Hyper-SAGNN, in its encoder variant. Only :class:`HyperSAGNN` imports this."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from shyre.hypergraphs import Graph


class Network(nn.Module):
    """Scores a set as ``p(set) = mean_i σ(w · (d_i − s_i)² + b)``, over the set's nodes.

    A node's features are ``x_i = tanh(a_i E)``, where ``a_i`` is its row of the adjacency matrix at
    unit length. The static embedding ``s_i`` depends on ``x_i`` alone, and the dynamic one ``d_i``
    attends to the set's other nodes.
    """

    def __init__(self, graph: Graph, width: int, heads: int) -> None:
        super().__init__()
        self.neighbours = graph.neighbours
        self.encoder = nn.Parameter(torch.randn(graph.n_nodes, width) / width**0.5)
        self.norm = nn.LayerNorm(width)
        self.static = nn.Linear(width, width)
        self.attention = nn.MultiheadAttention(width, heads, batch_first=True)
        self.output = nn.Linear(width, 1)

    @classmethod
    def seeded(cls, graph: Graph, width: int, heads: int, rng: np.random.Generator) -> Network:
        """Build a network initialised from ``rng``, leaving torch's own generator as it was."""
        with torch.random.fork_rng(devices=[]):
            torch.default_generator.manual_seed(int(rng.integers(1 << 62)))
            return cls(graph, width, heads)

    def encode(self, nodes: np.ndarray) -> Tensor:
        """Return the ``(len(nodes), width)`` codes ``a_i E``: the features before the ``tanh``."""
        around = self.neighbours.take(nodes)
        members, offsets = torch.from_numpy(around.members).long(), torch.from_numpy(around.offsets)
        sums = functional.embedding_bag(members, self.encoder, offsets[:-1], mode="sum")
        return sums * torch.from_numpy(around.sizes).clamp(min=1).rsqrt()[:, None]

    def reconstruction_error(self, codes: Tensor) -> Tensor:
        """Return the autoencoder's loss on these codes: the mean of ``‖a_i − x_i Eᵀ‖² − ‖a_i‖²``.

        The square is expanded, so that no dense row is formed.
        """
        features = codes.tanh()
        decoded = features @ (self.encoder.T @ self.encoder)
        return ((decoded - 2 * codes) * features).sum(dim=1).mean()

    def forward(self, rows: np.ndarray) -> tuple[Tensor, Tensor]:
        """Return the probability of each row of node ids, and the codes of the distinct nodes."""
        nodes, places = np.unique(rows, return_inverse=True)
        codes = self.encode(nodes)
        where = torch.from_numpy(places.reshape(rows.shape))
        features = self.norm(codes.tanh())
        static = functional.embedding(where, self.static(features).tanh())
        x = functional.embedding(where, features)
        itself = torch.eye(rows.shape[1], dtype=torch.bool)
        dynamic = self.attention(x, x, x, attn_mask=itself, need_weights=False)[0].tanh()
        return self.output((dynamic - static).square()).sigmoid().mean(dim=(1, 2)), codes

    def fit(
        self,
        batches: Iterable[tuple[np.ndarray, np.ndarray]],
        learning_rate: float,
        reconstruction: float,
    ) -> None:
        """Train with one step of Adam for each batch of rows and their labels."""
        optimiser = torch.optim.Adam(self.parameters(), learning_rate, fused=True)
        for rows, labels in batches:
            probabilities, codes = self(rows)
            loss = functional.binary_cross_entropy(probabilities, torch.from_numpy(labels).float())
            optimiser.zero_grad()
            (loss + reconstruction * self.reconstruction_error(codes)).backward()
            optimiser.step()

    @torch.no_grad()
    def score(self, rows: np.ndarray) -> np.ndarray:
        """Return the probability of each row of node ids, without gradients."""
        return self(rows)[0].numpy()
