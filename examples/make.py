"""Make the example files and the README's picture: python examples/make.py"""

from pathlib import Path

import shyre
from shyre.datasets import Synthetic
from shyre.report import draw

here = Path(__file__).parent
known, hidden = Synthetic().halves()
graph = hidden.project()
shyre.write_hypergraph(known, here / "emails.txt")
edges = (f"{graph.labels[u]} {graph.labels[v]}\n" for u, v in graph.edges.tolist())
(here / "graph.txt").write_text("".join(sorted(edges)))

found = shyre.Reconstructor().fit(known).predict(graph).hypergraph
picture = draw(graph, found, hidden.distinct(), nodes=14, labels=False)
picture.savefig(here.parent / "docs" / "reconstruction.png", dpi=110)
