"""Invented papers whose co-authorship graph is one component, with prolific authors."""

import numpy as np

from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.sets import offsets_of
from shyre.kernels import kernel

_LARGEST = 20
_FROM_THE_TEAM, _ESTABLISHED = 0.55, 0.13


def papers(count: int, seed: int = 0) -> Hypergraph:
    """``count`` papers of 2 to 20 authors, about four on average.

    A paper's lead is an earlier author, mostly picked by the number of their papers. Each other
    author is from one of the lead's last ten papers, is picked by their papers, or is new.
    """
    rng = np.random.default_rng(seed)
    sizes = np.rint(rng.lognormal(1.2, 0.5, count)).clip(2, _LARGEST).astype(np.int64)
    members = _authors(offsets_of(sizes), rng)
    names = [f"a{author}" for author in range(members.max() + 1)]
    return Hypergraph(Sets.from_sizes(members, sizes), names)


@kernel
def _authors(offsets: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The author in each place. ``before`` leads from a place to that author's previous one."""
    members, paper_of = np.empty(offsets[-1], np.int32), np.empty(offsets[-1], np.int32)
    before, latest = np.empty(offsets[-1], np.int32), np.full(offsets[-1], -1, np.int32)
    authors = 0
    for paper in range(len(offsets) - 1):
        start, team = offsets[paper], 0
        for place in range(start, offsets[paper + 1]):
            author = -1
            while author < 0 or latest[author] >= start:  # or is on this paper already
                chance = rng.random() if paper else 1.0
                if place == start and paper:
                    author = members[rng.integers(0, start)]
                    author = author if chance < 0.85 else rng.integers(0, authors)
                elif chance < _FROM_THE_TEAM:
                    author = members[rng.integers(offsets[team], offsets[team + 1])]
                elif chance < _FROM_THE_TEAM + _ESTABLISHED:
                    author = members[rng.integers(0, start)]
                else:
                    author, authors = authors, authors + 1
            if place == start and paper:
                earlier = latest[author]
                for _ in range(rng.integers(0, 10)):
                    earlier = before[earlier] if before[earlier] >= 0 else latest[author]
                team = paper_of[earlier]
            members[place], paper_of[place] = author, paper
            before[place], latest[author] = latest[author], place
    return members
