"""Made-up directed groups: logs of mail, networks of reactions, and citations between teams."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from shyre.datasets.invented import invented_domain, invented_teams, spread
from shyre.datasets.invented_logs import Rng, grown, ties_of
from shyre.datasets.invented_reactions import Sides, invented_reactions
from shyre.datasets.timed import in_periods
from shyre.hypergraphs import Domains, Hypergraph
from shyre.hypergraphs.ends import BICLIQUE
from shyre.interop import as_hypergraph
from shyre.progress import silenced

_REACTIONS, _CITATIONS, _HALVED, _LOGS, _STRETCHES = 70, 25, 15, 90, 20


def directed_domains(logs: Iterable[Hypergraph], seed: int) -> Domains:
    """Return the training domains of the bundled model for stars and bicliques.

    They are random runs of the real ``logs``, and invented directed groups.
    """
    rng = np.random.default_rng([seed, 17])
    makers = [invented_reactions] * _REACTIONS + [_citations] * _CITATIONS + [_halved] * _HALVED
    parts = [_directed(maker(rng)) for maker in makers]
    for number in range(0, len(parts), 6)[1:]:  # in some, the groups recur over periods
        events = parts[number].take(rng.zipf(1.3, len(parts[number])) % len(parts[number]))
        events = Hypergraph(
            events.hyperedges, events.labels, times=rng.integers(12, size=len(events))
        )
        parts[number] = in_periods(events, None)
    parts += [_stretch(invented_mail(rng), rng) for _ in range(_LOGS)]
    parts += [_stretch(log, rng) for log in logs for _ in range(_STRETCHES)]
    return Domains.side_by_side(parts)


def invented_mail(rng: Rng) -> Hypergraph:
    """Generate a log of mail, in which each message is a star from its sender to its recipients.

    A message is new, or like an earlier one of its sender, or a reply. In half of the logs, a few
    messages go to a large share of everyone.
    """
    ties = ties_of(int(spread(30, 500, rng)), rng.uniform(0.5, 1.3), rng)
    count, to_one, more = int(spread(1000, 4000, rng)), rng.uniform(0.5, 0.92), spread(0.8, 4, rng)
    again, varied, replies = rng.uniform(0.1, 0.7), rng.uniform(0.1, 0.5), rng.uniform(0.1, 0.6)
    follows, to_all, together = rng.uniform(0, 0.3), rng.uniform(0.1, 0.6), rng.uniform(0.2, 2)
    log: list[list[int]] = []
    sent: dict[int, list[list[int]]] = {}
    for sender in rng.choice(len(ties), count, p=ties.sum(axis=1) / ties.sum()).tolist():
        recent = log[-min(int(spread(1, 60, rng)), len(log))] if log else []
        sender = recent[0] if recent and rng.random() < follows else sender
        members, own = [sender], sent.get(sender)
        size = 2 if rng.random() < to_one else 2 + int(np.ceil(more * rng.lognormal(-0.3, 1)))
        if recent and rng.random() < replies:
            sender = recent[rng.integers(1, len(recent))]
            members = [sender, *(recent if rng.random() < to_all else recent[:1])]
            members, size = list(dict.fromkeys(members)), 0
        elif own and rng.random() < again:
            members, size = own[-min(int(spread(1, len(own) + 1, rng)), len(own))], 0
        if not size and len(members) > 2 and rng.random() < varied:
            size = len(members) + int(rng.integers(-1, 2))
            members = [members[0], *(node for node in members[1:] if rng.random() < 0.75)]
        log.append(grown(members, min(max(size, 2), 25, len(ties)), ties, together, rng))
        sent.setdefault(log[-1][0], []).append(log[-1])
    for at in rng.integers(count, size=int(spread(2, 20, rng)) * (rng.random() < 0.5)):
        reached = rng.random(len(ties)) < rng.uniform(0.2, 1)
        log[at] = [*log[at], *np.flatnonzero(reached).tolist()]
    return replace(_directed((each[:1], each[1:]) for each in log), times=np.arange(count))


def _stretch(log: Hypergraph, rng: Rng) -> Hypergraph:
    """Return a random run of the log's messages, cut into periods of a random length.

    One time in eight, the run has no times instead.
    """
    count = min(int(spread(300, 4000, rng)), len(log))
    log = log.take(rng.integers(len(log) - count + 1) + np.arange(count)).compact()
    if rng.random() < 1 / 8:
        return replace(log, times=None).take(np.arange(min(count, int(spread(200, 2000, rng)))))
    periods = (np.arange(count) / min(spread(4, 400, rng), count / 3)).astype(int)
    return in_periods(replace(log, times=periods * 86_400), None)


def _citations(rng: Rng) -> Iterator[Sides]:
    """Generate ``(tails, heads)`` pairs of teams, of which some are far more active than others."""
    teams = invented_teams(rng).hyperedges
    teams, count = teams.take(teams.sizes <= 10), int(spread(300, 1500, rng))
    activity = (rng.lognormal(0, rng.uniform(0, 1.5), len(teams)) for _ in range(2))
    tails, heads = (teams.take(rng.choice(len(teams), count, p=a / a.sum())) for a in activity)
    return zip(tails, heads, strict=True)


def _halved(rng: Rng) -> Iterator[Sides]:
    """Yield the groups of an invented domain, each cut at random into ``(tails, heads)``."""
    for group in list(invented_domain(rng).hyperedges)[:1000]:
        members = rng.permutation(group)[:14].tolist()
        yield members[: (cut := 1 + rng.binomial(max(len(members) - 2, 0), 0.5))], members[cut:]


def _directed(groups: Iterable[Sides]) -> Hypergraph:
    with silenced():
        return as_hypergraph([(set(one), set(other)) for one, other in groups], projection=BICLIQUE)
