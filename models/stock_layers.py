"""The graph head's network with PyG's own layers, to compare ours with."""

from collections.abc import Callable
from itertools import cycle, islice

import torch
from torch import Tensor, nn
from torch_geometric.data import HeteroData
from torch_geometric.nn import GATConv, HeteroConv, SAGEConv

STOCK_LAYERS: dict[str, Callable[[int], nn.Module]] = {
    "gat": lambda width: GATConv((width, width), width, add_self_loops=False),
    "sage": lambda width: SAGEConv((width, width), width),
}
"""By ``model.layer``, a function from a width to a layer for a bipartite graph."""

_COLUMNS = {"edge": 4, "clique": 1, "node": 1}


class StockNetwork(nn.Module):
    """In each round, candidates send to their ``hubs``, which then send back.

    Args:
        encode: from a candidate's features to its state of ``hidden`` numbers.
        hubs: their types in ``Batch.to_hetero_data``.
        shared: whether all rounds have the same weights.
    """

    def __init__(
        self,
        encode: nn.Module,
        layer: str,
        hidden: int,
        rounds: int,
        hubs: list[str],
        shared: bool = False,
    ) -> None:
        super().__init__()
        make = STOCK_LAYERS[layer]
        both_ways = (
            [("candidate", "to", hub) for hub in hubs],
            [(hub, "rev_to", "candidate") for hub in hubs],
        )
        self.encode, self.depth = encode, rounds
        self.encode_hubs = nn.ModuleDict({h: nn.Linear(_COLUMNS.get(h, 3), hidden) for h in hubs})
        self.rounds = nn.ModuleList(
            nn.ModuleList(HeteroConv({link: make(hidden) for link in way}) for way in both_ways)
            for _ in range(min(rounds, 1) if shared else rounds)
        )
        self.readout = nn.Sequential(nn.SiLU(), nn.Linear(hidden, 1))

    def forward(self, data: HeteroData) -> Tensor:
        states = {hub: encode(data[hub].x) for hub, encode in self.encode_hubs.items()}
        states["candidate"] = self.encode(data["candidate"].x)
        logits = [self.readout(states["candidate"])]
        for both_ways in islice(cycle(self.rounds), self.depth):
            for layer in both_ways:  # type: ignore[attr-defined]
                for kind, heard in layer(states, data.edge_index_dict).items():
                    states[kind] = states[kind] + nn.functional.silu(heard)
            logits.append(self.readout(states["candidate"]))
        return torch.cat(logits, dim=1)
