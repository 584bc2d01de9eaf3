"""A graph network in which candidates compete for edges and share nodes."""

from dataclasses import KW_ONLY, dataclass
from itertools import cycle, islice
from typing import Any, ClassVar

import torch
from torch import Tensor, nn

from shyre.datamodules.batch import Batch
from shyre.errors import ShyreError
from shyre.models.graph_head import GraphHead
from shyre.models.messages import ColumnLinear, ContextMessages, EdgeMessages, GroupMessages
from shyre.planning.auto import AutoFloat, AutoInt

_OWN = "competition"
_NOISE_ROWS = 256
_SURE = 7.0  # the logit that a known hyperedge shows its rivals


@dataclass
class GNNHead(GraphHead):
    """An MLP scores each candidate. In each of ``rounds``, every candidate then gets messages from
    the others that share its edges and its nodes, and revises its logit.

    Attributes:
        through_edges: whether messages pass through the edges that candidates cover.
        through_cliques: whether they pass through the maximal cliques that hold candidates.
        layer: ``"competition"`` for shyre's own messages, or PyG's ``"gat"`` or ``"sage"``.
        through_nodes: whether they pass through the nodes of candidates.
        through_periods: whether they pass between a group's appearances in the periods of a graph
            with times. By default they do if it has times.
        shared: whether all rounds have the same weights.
        jitter: the deviation of the noise on the scaled features in training. It keeps the network
            from memorising the features of training hyperedges, so that it uses the messages.
    """

    WHERE_NOT_STORED: ClassVar[dict[str, Any]] = {
        "through_nodes": False,
        "through_periods": False,
        "shared": False,
        "jitter": 0.0,
        "screen_cut": 0.005,
        "screen_share": 1 / 3,
    }

    weight_decay: float = AutoFloat(0.5)
    batch_size: int = AutoInt(8000)
    hidden: int = 32
    rounds: int = 4
    dropout: float = 0.0
    through_edges: bool = True
    through_cliques: bool = False
    layer: str = _OWN
    _: KW_ONLY
    through_nodes: bool = True
    through_periods: bool = AutoInt(False)  # type: ignore[assignment]
    shared: bool = True
    jitter: float = AutoFloat(0.4)
    screen_cut: float = 0.02
    screen_share: float = AutoFloat(0.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "hidden")
        self.require_whole(0, "rounds")
        self.require(self.rounds <= 100, "rounds", "at most 100")
        self.require_number(0, 1, "dropout")
        self.require_number(0, 10, "jitter")
        if self.layer != _OWN:
            from shyre.models.stock_layers import STOCK_LAYERS  # importing PyG takes seconds

            layers = [_OWN, *STOCK_LAYERS]
            self.require(self.layer in layers, "layer", f"one of {', '.join(layers)}")

    def network(self, width: int) -> nn.Module:
        if self.layer == _OWN:
            return _Network(width, self)
        from shyre.models.stock_layers import StockNetwork

        used = {
            "edge": self.through_edges,
            "clique": self.through_cliques,
            "node": self.through_nodes,
            "group": self.through_periods,
        }
        hubs = [hub for hub in used if used[hub]]
        rounds = self.rounds if hubs else 0
        encode = _Encoder(width, self)
        return StockNetwork(encode, self.layer, self.hidden, rounds, hubs, self.shared)

    def network_input(self, batch: Batch) -> Any:
        if self.through_periods and batch.groups is None:
            raise ShyreError("through_periods is for a model that is trained with times")
        return batch if self.layer == _OWN else super().network_input(batch)


class _Encoder(nn.Sequential):
    def __init__(self, width: int, head: GNNHead) -> None:
        super().__init__(
            ColumnLinear(width, head.hidden),
            nn.SiLU(),
            nn.Dropout(head.dropout),
            ColumnLinear(head.hidden, head.hidden),
        )
        self.jitter = head.jitter

    def forward(self, x: Tensor) -> Tensor:
        if self.training and self.jitter:  # a row of noise for each would take longer than a round
            noise = self.jitter * torch.randn_like(x[:_NOISE_ROWS])
            x = x + noise.index_select(0, torch.randint(len(noise), (len(x),), device=x.device))
        return super().forward(x.T).T


class _Network(nn.Module):
    def __init__(self, width: int, head: GNNHead) -> None:
        super().__init__()
        self.encode, self.depth = _Encoder(width, head), head.rounds
        self.readout = nn.Sequential(nn.SiLU(), ColumnLinear(head.hidden, 1))
        distinct = min(head.rounds, 1) if head.shared else head.rounds
        self.rounds = nn.ModuleList(_Round(head) for _ in range(distinct))

    def forward(self, batch: Batch) -> Tensor:
        state = self.encode(batch.x).T
        logits = [self.readout(state)]
        for step in islice(cycle(self.rounds), self.depth):
            shown = logits[-1]
            if batch.known is not None:
                shown = shown.masked_fill(batch.known, _SURE)
            state = step(state, shown, batch)
            logits.append(self.readout(state))
        return torch.cat(logits).T


class _Round(nn.Module):
    def __init__(self, head: GNNHead) -> None:
        super().__init__()
        self.edges = EdgeMessages(head.hidden) if head.through_edges else None
        self.cliques = ContextMessages(head.hidden) if head.through_cliques else None
        self.nodes = ContextMessages(head.hidden) if head.through_nodes else None
        self.groups = GroupMessages(head.hidden) if head.through_periods else None
        layers = (self.edges, self.cliques, self.nodes, self.groups)
        heard = sum(layer.width for layer in layers if layer is not None)
        self.revise = nn.Sequential(
            ColumnLinear(head.hidden + heard, head.hidden),
            nn.SiLU(),
            ColumnLinear(head.hidden, head.hidden),
        )

    def forward(self, state: Tensor, logit: Tensor, batch: Batch) -> Tensor:
        layers = (
            (self.edges, batch.edges),
            (self.cliques, batch.cliques),
            (self.nodes, batch.nodes),
            (self.groups, batch.groups),
        )
        heard = [layer(state, logit, links) for layer, links in layers if layer is not None]
        return state + self.revise(torch.cat([state, *heard]))
