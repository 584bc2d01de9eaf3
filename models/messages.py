"""shyre's own message passing: candidates meet on edges and nodes, in cliques and in groups.

A tensor here has a *column* for each candidate, link or hub. These are many and their features
few, and torch's vector instructions run along rows, so that takes half the time of the usual way.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from shyre.datamodules.batch import Links

_MESSAGE = 8


class ColumnLinear(nn.Linear):
    """``nn.Linear`` on each column."""

    def forward(self, columns: Tensor) -> Tensor:
        return torch.addmm(self.bias[:, None], self.weight, columns)


class HubMessages(nn.Module):
    """Candidates send to their hubs, and each hears back the sum of what the *others* sent."""

    def hear_back(self, sent: Tensor, links: Links) -> Tensor:
        """Pass what the candidates ``sent``, ``(features, n)``, to their hubs and back.

        Returns:
            A column for each candidate: the sum over its links of what :meth:`compose` gives.
        """
        candidate, hub = links.pairs
        # Under mixed precision, a total less one of its terms would be mostly rounding.
        own = _take(sent.to(links.hubs.dtype), candidate)
        others = _take(_sum_at(own, hub, len(links.hubs)), hub) - own
        return self.deliver(others, _take(links.hubs.T, hub), links, sent.size(1))

    def deliver(self, others: Tensor, hub: Tensor, links: Links, candidates: int) -> Tensor:
        """Sum at each candidate what :meth:`compose` gives for its links."""
        return _sum_at(self.compose(others, hub), links.pairs[0], candidates)

    def compose(self, others: Tensor, hub: Tensor) -> Tensor:
        """Return a column for each link, which is its message.

        Args:
            others: for each link, the sum of what the other candidates sent to its hub.
            hub: for each link, the features of its hub.
        """
        raise NotImplementedError


class EdgeMessages(HubMessages):
    """Tells a candidate how far each of its edges is already covered by other candidates.

    With ``p`` the probabilities of those rivals and ``w`` the edge's weight, a message has
    ``Π (1 − p)``, the chance that no rival covers the edge; ``Σ p`` and ``Σ p (1 − p)``, the mean
    and variance of the number that do; ``w − Σ p``; and a learnt summary of the rivals' states.

    From states ``(hidden, n)``, logits ``(1, n)`` and ``Batch.edges``, it gives ``(width, n)``.
    """

    width = 2 * (_MESSAGE + 2) + 1

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.send = ColumnLinear(hidden, 4)
        self.hear = ColumnLinear(4 + 7, _MESSAGE)

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        p = logit.sigmoid()
        sent = torch.cat([p, functional.softplus(logit), p * (1 - p), p * self.send(state)])
        total, count = self.hear_back(sent, links).split([_MESSAGE + 2, 1])
        count = count.detach()
        return torch.cat([total / count.clamp(min=1), (total / 2).asinh(), count.log1p()])

    def compose(self, others: Tensor, hub: Tensor) -> Tensor:
        unlinked_mean, unlinked_hazard, merged_edges, weight = hub.split(1)
        sums, states = others.split([3, 4])
        linked_mean, hazard, variance = sums.relu().split(1)
        expected_covers = linked_mean + unlinked_mean
        uncovered = torch.exp(-unlinked_hazard - hazard)  # a hazard is −Σ log(1 − p)
        # The log odds in favour of this candidate, given that the edge is covered ...
        cover_odds = -torch.log(1.01 - uncovered)
        # ... and given its weight, if the number of rivals on it is normal.
        weight_left = (weight - 0.5 - expected_covers) * (weight > 0)
        weight_odds = (weight_left / (variance + (unlinked_mean + 0.25))).clamp(-4, 4)
        counts = [expected_covers.log1p(), weight_left.tanh(), variance.log1p(), merged_edges.log()]
        rivals = states * (1 + linked_mean).reciprocal()
        learnt = self.hear(torch.cat([cover_odds, weight_odds, uncovered, *counts, rivals])).relu()
        return torch.cat([learnt, cover_odds, weight_odds, torch.ones_like(weight)])


class CountMessages(nn.Module):
    """Tells a candidate how far the expected occurrences on each of its edges meet its count.

    A candidate expects to occur ``p`` times a learnt number, from 1 to the count of its lightest
    edge. A message compares the edge's count with the sum of those, with and without its own.

    Its arguments are as for :class:`EdgeMessages`. Without counts, it says nothing.
    """

    width = _MESSAGE + 1

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.send = ColumnLinear(hidden, 1)
        self.hear = ColumnLinear(5, _MESSAGE - 2)

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        (candidate, hub), count = links.pairs, state.size(1)
        if not links.hubs[:, 3].any():
            return state.new_zeros(self.width, count)
        unlinked, _, _, weight = _take(links.hubs.T, hub).split(1)
        lightest = weight.new_ones(1, count)
        lightest.scatter_reduce_(1, candidate[None], weight, "amin", include_self=False)
        expected = logit.sigmoid() * (1 + (lightest - 1) * self.send(state).sigmoid())
        own = _take(expected, candidate)
        total = _take(_sum_at(own, hub, len(links.hubs)), hub) + unlinked
        misses = [((weight - total) / (weight + 0.5).sqrt()).asinh()]
        misses.append(((weight + 0.1) / (total + 0.1)).log())
        others = [(weight - total + own).asinh(), own / (total + 0.1), weight.log1p()]
        learnt = self.hear(torch.cat([*misses, *others])).relu()
        heard = _sum_at(torch.cat([learnt, *misses, torch.ones_like(own)]), candidate, count)
        return torch.cat([heard[:-1] / heard[-1:].detach().clamp(min=1), expected.log1p()])


class ContextMessages(HubMessages):
    """Tells a candidate how many likely hyperedges share its hubs, and of what kind.

    Its arguments are as for :class:`EdgeMessages`, with ``Batch.cliques`` or ``Batch.nodes``.
    """

    width = _MESSAGE + 1

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.send = ColumnLinear(hidden, _MESSAGE - 1)

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        p = logit.sigmoid()
        heard = self.hear_back(torch.cat([p, p * self.send(state)]), links)
        total, count = heard.split([self.width, 1])
        return total / count.detach().clamp(min=1)

    def compose(self, others: Tensor, hub: Tensor) -> Tensor:
        likely, states = others.split([1, _MESSAGE - 1])
        likely = likely.relu()
        mean = states * (1 + likely).reciprocal()
        return torch.cat([likely.log1p(), mean, hub.log(), torch.ones_like(hub)])


class GroupMessages(HubMessages):
    """Tells a candidate how likely the others on its hubs are, such as its group at other times.

    With ``p`` their probabilities, a message has ``Σ p``, ``Σ p⁴``, which counts the sure ones,
    both also as shares of all on the hub, and a learnt summary of their states.

    Its arguments are as for :class:`EdgeMessages`, with any links of ``Batch.further``.
    """

    width = _MESSAGE + 1

    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.send = ColumnLinear(hidden, _MESSAGE - 4)

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        p = logit.sigmoid()
        return self.hear_back(torch.cat([p, p.square().square(), p * self.send(state)]), links)

    def compose(self, others: Tensor, hub: Tensor) -> Tensor:
        linked, states = others.split([2, _MESSAGE - 4])
        unlinked, appearances = hub.split([2, 1])
        sums, mean = linked.relu() + unlinked, states * (1 + linked[:1].relu()).reciprocal()
        return torch.cat([(2 * sums).log1p(), 2 * sums / appearances, appearances.log(), mean])


def _take(columns: Tensor, places: Tensor) -> Tensor:
    return columns.gather(1, places.expand(len(columns), -1))


def _sum_at(columns: Tensor, places: Tensor, count: int) -> Tensor:
    sums = columns.new_zeros(len(columns), count)
    return sums.scatter_add_(1, places.expand(len(columns), -1), columns)
