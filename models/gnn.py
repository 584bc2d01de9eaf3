"""A graph network in which candidates share maximal cliques and compete for edges."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional
from torch_geometric.nn import MessagePassing

from shyre.datamodules.batch import Batch, Links
from shyre.models.head import Head
from shyre.models.mlp import MLPHead

_MESSAGE = 8


@dataclass
class GNNHead(Head):
    """An MLP scores each candidate. Then, in each of ``rounds``, every candidate hears what the
    others believe, through its edges and its maximal cliques, and revises its logit.

    Attributes:
        through_edges: whether candidates compete for the edges that they cover.
        through_cliques: whether they hear from the maximal cliques that hold them.
    """

    weight_decay: float = 1.5
    batch_size: int = 2500
    hidden: int = 48
    rounds: int = 2
    dropout: float = 0.1
    through_edges: bool = True
    through_cliques: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "hidden")
        self.require_whole(0, "rounds")
        self.require_number(0, 1, "dropout")

    def network(self, width: int) -> nn.Module:
        return _Network(width, self)

    def screen(self) -> Head:
        shared = ("weight_decay", "members", "adapt_to_size", "scale_by_graph")
        return MLPHead(self.features, hidden=64, **{name: getattr(self, name) for name in shared})


class _Network(nn.Module):
    def __init__(self, width: int, head: GNNHead) -> None:
        super().__init__()
        self.encode = nn.Sequential(
            nn.Linear(width, head.hidden),
            nn.SiLU(),
            nn.Dropout(head.dropout),
            nn.Linear(head.hidden, head.hidden),
        )
        self.readout = nn.Sequential(nn.SiLU(), nn.Linear(head.hidden, 1))
        self.rounds = nn.ModuleList(_Round(head) for _ in range(head.rounds))

    def forward(self, batch: Batch) -> Tensor:
        state = self.encode(batch.x)
        logits = [self.readout(state)]
        for step in self.rounds:
            state = step(state, logits[-1], batch)
            logits.append(self.readout(state))
        return torch.cat(logits, dim=1)


class _Round(nn.Module):
    def __init__(self, head: GNNHead) -> None:
        super().__init__()
        self.edges = EdgeCompetition(head.hidden) if head.through_edges else None
        self.cliques = CliqueContext(head.hidden) if head.through_cliques else None
        heard = sum(layer.width for layer in (self.edges, self.cliques) if layer is not None)
        self.revise = nn.Sequential(
            nn.Linear(head.hidden + heard, head.hidden),
            nn.SiLU(),
            nn.Linear(head.hidden, head.hidden),
        )

    def forward(self, state: Tensor, logit: Tensor, batch: Batch) -> Tensor:
        layers = ((self.edges, batch.edges), (self.cliques, batch.cliques))
        heard = [layer(state, logit, links) for layer, links in layers if layer is not None]
        return state + self.revise(torch.cat([state, *heard], dim=1))


class _ThroughHubs(MessagePassing):
    """Candidates send to their hubs, and each hears back the sum of what the *others* sent."""

    def __init__(self) -> None:
        super().__init__(aggr="sum", flow="target_to_source")

    def exchange(self, sent: Tensor, links: Links) -> Tensor:
        """The sum of each candidate's messages, then the number of its links."""
        candidate, hub = links.pairs
        own = sent.index_select(0, candidate)
        totals = own.new_zeros(len(links.hubs), own.size(1)).index_add_(0, hub, own)
        others = totals.index_select(0, hub) - own
        size = (len(sent), len(links.hubs))
        return self.propagate(
            links.pairs, others=others, hub=links.hubs.index_select(0, hub), size=size
        )


class EdgeCompetition(_ThroughHubs):
    """Every edge must be covered, and with multiplicities covered ``w`` times.

    Along each link come the probability ``Π (1 − p)`` that no other candidate covers the edge, the
    mean and variance of the number that do, what that leaves of ``w``, and a learnt summary of
    those rivals.
    """

    width = 2 * (_MESSAGE + 2) + 1

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.send = nn.Linear(hidden, 4)
        self.hear = nn.Linear(4 + 7, _MESSAGE)

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        p = logit.sigmoid()
        sent = torch.cat([p, functional.softplus(logit), p * (1 - p), p * self.send(state)], dim=1)
        total, count = self.exchange(sent, links).split([_MESSAGE + 2, 1], dim=1)
        return torch.cat([total / count.clamp(min=1), (total / 2).asinh(), count.log1p()], dim=1)

    def message(self, others: Tensor, hub: Tensor) -> Tensor:
        outside, outside_surprise, twins, weight = hub.T
        inside, surprise, variance = others[:, :3].T.contiguous().clamp(min=0)
        covers = inside + outside
        alone = torch.exp(-surprise - outside_surprise)
        need = -torch.log(1.01 - alone)
        # The log odds that this candidate makes up the weight, if the rivals' count is normal.
        gap = (weight - covers - 0.5) * (weight > 0)
        pull = (gap / (variance + outside + 0.25)).clamp(-4, 4)
        facts = torch.stack(
            [need, pull, alone, covers.log1p(), gap.tanh(), variance.log1p(), twins.log()], dim=1
        )
        rivals = others[:, 3:] / (1 + inside[:, None])
        learnt = functional.relu(self.hear(torch.cat([facts, rivals], dim=1)))
        return torch.cat([learnt, facts[:, :2], torch.ones_like(facts[:, :1])], dim=1)


class CliqueContext(_ThroughHubs):
    """A candidate hears how many likely hyperedges share its maximal cliques, and of what kind."""

    width = _MESSAGE + 1

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.send = nn.Linear(hidden, _MESSAGE - 1)

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        p = logit.sigmoid()
        total, count = self.exchange(torch.cat([p, p * self.send(state)], dim=1), links).split(
            [self.width, 1], dim=1
        )
        return total / count.clamp(min=1)

    def message(self, others: Tensor, hub: Tensor) -> Tensor:
        likely = others[:, :1].clamp(min=0)
        parts = [likely.log1p(), others[:, 1:] / (1 + likely), hub.log(), torch.ones_like(hub)]
        return torch.cat(parts, dim=1)
