"""A graph network in which candidates compete for edges and share nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import compress, cycle, islice
from typing import Any, ClassVar, Self

import torch
from torch import Tensor, nn

from shyre.component.auto import AutoFloat, AutoInt, chosen
from shyre.contracts.statistics import DataSummary
from shyre.datamodules.batch import Batch
from shyre.errors import ShyreError
from shyre.models.graph_head import GraphHead
from shyre.models.messages import (
    ColumnLinear,
    ContextMessages,
    CountMessages,
    EdgeMessages,
    GroupMessages,
)
from shyre.models.rules import Rule, linked_block_size

_OWN = "competition"
_OWN_LINKS = ("edges", "cliques", "nodes", "groups")
_MESSAGES = {"edges": EdgeMessages, "cliques": ContextMessages, "nodes": ContextMessages}
_JITTER_ROWS = 256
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
        further_links: the names of any other links of the observations that they pass through. By
            default they pass through all.
        through_counts: whether further messages of shyre's own compare each edge's count with the
            occurrences that its candidates expect. They help where groups recur.
        shared: whether all rounds have the same weights.
        jitter: the deviation of the noise on the scaled features in training. It keeps the network
            from memorising the features of training hyperedges, so that it uses the messages.
    """

    RULES = GraphHead.RULES | {"batch_size": linked_block_size}
    SHAPE = ("hidden", "through_counts")
    WHERE_NOT_STORED: ClassVar[dict[str, Any]] = {
        "through_nodes": False,
        "through_periods": False,
        "through_counts": False,
        "shared": False,
        "jitter": 0.0,
        "screen_cut": 0.005,
        "screen_share": 1 / 3,
    }

    weight_decay: float = AutoFloat(0.5)
    batch_size: int = AutoInt(8000)
    hidden: int = AutoInt(32)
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
    further_links: list[str] | None = None
    through_counts: bool = AutoInt(False)  # type: ignore[assignment]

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

    @property
    def links(self) -> list[str]:
        """The names of the links that messages pass through."""
        own = (self.through_edges, self.through_cliques, self.through_nodes, self.through_periods)
        return [*compress(_OWN_LINKS, own), *(self.further_links or ())]

    def adapted(self, data: DataSummary, own: Mapping[str, Rule] | None = None) -> Self:
        further = [name for name in data.links if name not in _OWN_LINKS]
        return replace(
            super().adapted(data, own),
            through_periods=chosen(self.through_periods, "groups" in data.links),
            further_links=further if self.further_links is None else self.further_links,
        )

    def with_links(self, links: Sequence[str]) -> Self:
        periods = bool(self.through_periods) and "groups" in links
        further = [name for name in self.further_links or () if name in links]
        return replace(self, through_periods=periods, further_links=further)

    def network(self, width: int) -> nn.Module:
        if self.layer == _OWN:
            return _Network(width, self)
        from shyre.models.stock_layers import StockNetwork

        hubs = [name.removesuffix("s") for name in self.links]
        rounds = self.rounds if hubs else 0
        encode = _Encoder(width, self)
        return StockNetwork(encode, self.layer, self.hidden, rounds, hubs, self.shared)

    def network_input(self, batch: Batch) -> Any:
        if lacking := set(self.links) - batch.links.keys():
            if "groups" in lacking:
                raise ShyreError("through_periods is for a model that is trained with times")
            raise ShyreError(f"no observation of this model has the links {min(lacking)!r}")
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
        if self.training and self.jitter:  # a new row for each would take longer than a round
            rows = self.jitter * torch.randn_like(x[:_JITTER_ROWS])
            x = x + rows.index_select(0, torch.randint(len(rows), (len(x),), device=x.device))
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
        self.links = head.links
        self.counts = CountMessages(head.hidden) if head.through_counts else None
        for name in self.links:
            self.add_module(name, _MESSAGES.get(name, GroupMessages)(head.hidden))
        heard = sum(layer.width for layer in self.children())  # type: ignore[misc]
        self.revise = nn.Sequential(
            ColumnLinear(head.hidden + heard, head.hidden),
            nn.SiLU(),
            ColumnLinear(head.hidden, head.hidden),
        )

    def forward(self, state: Tensor, logit: Tensor, batch: Batch) -> Tensor:
        heard = [getattr(self, name)(state, logit, batch.links[name]) for name in self.links]
        counted = [] if self.counts is None else [self.counts(state, logit, batch.edges)]
        return state + self.revise(torch.cat([state, *counted, *heard]))
