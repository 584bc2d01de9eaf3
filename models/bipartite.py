"""A GNN of PyG's layers, over the bipartite graph of candidates and maximal cliques.

To try other layers, copy this file and ``configs/model/bipartite.yaml``.
"""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch_geometric.data import HeteroData
from torch_geometric.nn import GraphConv, SAGEConv

from shyre.component.auto import AutoFloat, AutoInt
from shyre.datamodules.batch import Batch
from shyre.models.graph_head import GraphHead


@dataclass
class BipartiteHead(GraphHead):
    """A graph head whose messages pass only between candidates and their maximal cliques.

    Each candidate is linked to at most three of the maximal cliques that hold it.

    Attributes:
        hidden: the width of a candidate's state, and of a clique's.
        rounds: how often messages go from the candidates to the cliques and back.
        jitter: the deviation of the normal noise that is added to the features in training.
    """

    batch_size: int = AutoInt(8000)
    hidden: int = 32
    rounds: int = 2
    jitter: float = AutoFloat(0.4)
    screen_cut: float = 0.02

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "hidden")
        self.require_whole(0, "rounds")
        self.require(self.rounds <= 100, "rounds", "at most 100")
        self.require_number(0, 10, "jitter")

    def network(self, width: int) -> nn.Module:
        return BipartiteNetwork(width, self.hidden, self.rounds, self.jitter)

    def network_input(self, batch: Batch) -> HeteroData:
        return batch.with_links({"cliques": batch.links["cliques"]}).to_hetero_data()


class BipartiteNetwork(nn.Module):
    """From ``n`` candidates to logits ``(n, rounds + 1)``: at first, and after each round.

    With ``p_c`` the current probability of the candidate ``c``, a round computes

        h_q = norm(W1 h_q + W2 Σ_{c ⊆ q} p_c h_c)            for each maximal clique q
        h_c = h_c + W5 silu(W3 h_c + W4 mean_{q ⊇ c} h_q)    for each candidate c

    So a clique sums up the likely hyperedges in it, and tells each candidate of those rivals.
    """

    def __init__(self, width: int, hidden: int, rounds: int, jitter: float) -> None:
        super().__init__()
        self.rounds, self.jitter = rounds, jitter
        self.encode = nn.Sequential(nn.Linear(width, hidden), nn.SiLU(), nn.Linear(hidden, hidden))
        self.encode_cliques = nn.Linear(1, hidden)
        self.to_cliques = GraphConv((hidden, hidden), hidden, aggr="sum")
        self.norm = nn.LayerNorm(hidden)
        self.to_candidates = SAGEConv((hidden, hidden), hidden, aggr="mean")
        self.revise = nn.Sequential(nn.SiLU(), nn.Linear(hidden, hidden))
        self.readout = nn.Sequential(nn.SiLU(), nn.Linear(hidden, 1))

    def forward(self, data: HeteroData) -> Tensor:
        up, down = data["candidate", "clique"].edge_index, data["clique", "candidate"].edge_index
        x, known = data["candidate"].x, data["candidate"].known
        if self.training:
            x = x + self.jitter * torch.randn_like(x)
        candidates, cliques = self.encode(x), self.encode_cliques(data["clique"].x)
        logits = [self.readout(candidates)]
        for _ in range(self.rounds):
            p = logits[-1][:, 0].sigmoid().masked_fill(known, 1)
            cliques = self.norm(self.to_cliques((candidates, cliques), up, edge_weight=p[up[0]]))
            candidates = candidates + self.revise(self.to_candidates((cliques, candidates), down))
            logits.append(self.readout(candidates))
        return torch.cat(logits, dim=1)
