"""Make the example files, which are all invented, and the README's picture.

python examples/make.py
"""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np

import shyre
from shyre.datasets import Synthetic
from shyre.datasets.invented_arrows import invented_mail, invented_reactions
from shyre.datasets.invented_measurements import invented_measurement
from shyre.files import write_events
from shyre.hypergraphs.directed import directed_groups
from shyre.observations import Observations, Periods
from shyre.scoring.near_matches import references

HERE = Path(__file__).parent
CAST = (
    "Valjean Myriel MmeMagloire MlleBaptistine Napoleon Fantine Marguerite Dahlia Zephine "
    "Favourite Judge Brevet Chenildieu"
)


def emails() -> None:
    """One set of emails to train on, and another with its graph."""
    known, hidden = Synthetic().halves()
    graph = hidden.project()
    shyre.write_hypergraph(known, HERE / "emails.txt")
    shyre.write_hypergraph(replace(hidden.distinct(), counts=None), HERE / "truth.txt")
    edges = (f"{graph.labels[u]} {graph.labels[v]}\n" for u, v in graph.edges.tolist())
    (HERE / "graph.txt").write_text("".join(sorted(edges)))


def meetings() -> None:
    """Who met whom on which day in March, the meetings behind that, and those of February."""
    rng = np.random.default_rng(3)
    teams = Synthetic(60, 110, seed=1).halves()[0].distinct()
    rates = rng.lognormal(0, 0.8, len(teams))
    for month, name in (("02", "february.csv"), ("03", "march.csv")):
        log = teams.take(rng.choice(len(teams), 250, p=rates / rates.sum()))
        days = np.datetime64(f"2024-{month}-01") + np.sort(rng.integers(28, size=len(log)))
        log = replace(log, counts=None, times=days).compact()
        write_events(log, HERE / name)
    shyre.write_graph(Observations([Periods()]).graph_of(log), HERE / "met.csv")


def complexes() -> None:
    """A measured network, and two thirds of the groups behind it."""
    graph, groups = invented_measurement(np.random.default_rng(1))
    names = [f"P{node}" for node in range(graph.n_nodes)]
    shyre.write_graph(
        replace(graph, labels=names, weights=graph.weights.round(2)), HERE / "network.tsv"
    )
    groups = references(replace(groups, labels=names))
    shyre.write_hypergraph(
        groups.take(np.arange(len(groups)) % 3 > 0).compact(), HERE / "complexes.txt"
    )


def arrows() -> None:
    """A log of mail with a row for each recipient, and some reactions."""
    rng = np.random.default_rng(5)
    messages = directed_groups(invented_mail(rng))[:500]
    seconds = np.sort(rng.choice(20 * 86_400, len(messages), replace=False))
    times = np.datetime64("2024-03-01T00:00:00") + seconds
    rows = (
        f"p{sender},p{recipient},{time}\n"
        for ((sender,), recipients), time in zip(messages, times, strict=True)
        for recipient in sorted(recipients)
    )
    (HERE / "mail.csv").write_text("".join(["sender,recipient,time\n", *rows]))
    reactions = [(set(tails), set(heads) - set(tails)) for tails, heads in invented_reactions(rng)]
    sides = ([" ".join(f"m{n + 1}" for n in sorted(side)) for side in both] for both in reactions)
    lines = dict.fromkeys(" -> ".join(both) + "\n" for both in sides if all(both))
    (HERE / "reactions.txt").write_text("".join(list(lines)[:200]))


def published_map() -> None:
    """Co-authors as a bibliometric tool publishes them: counts between ids, and a table of ids."""
    papers = Synthetic(40, 40, seed=2).halves()[0].compact()
    graph, counts = papers.project(weights="repeats"), np.zeros(papers.n_nodes, int)
    np.add.at(counts, papers.hyperedges.members, papers.occurrences[papers.hyperedges.owners])
    links = np.column_stack([graph.edges + 1, graph.weights])
    np.savetxt(HERE / "map-network.txt", links, "%d", "\t")
    rows = (f"{i}\tauthor {i}\t{count}\n" for i, count in enumerate(counts, 1))
    (HERE / "map.txt").write_text("".join(["id\tlabel\tweight<Documents>\n", *rows]))


def picture() -> None:
    """Thirteen characters of Les Misérables, from Knuth's graph as NetworkX has it."""
    whole, graph = nx.les_miserables_graph(), nx.empty_graph(CAST.split())
    graph.add_edges_from(whole.subgraph(graph).edges)
    figure = shyre.draw(graph, shyre.reconstruct(graph))
    figure.savefig(HERE.parent / "docs" / "reconstruction.png", dpi=130)


if __name__ == "__main__":
    emails()
    meetings()
    complexes()
    arrows()
    published_map()
    picture()
