"""Small seeded fits, one for each kind of graph.

``python tests/released/seeded.py FOLDER``, run on a release, stores their models, checkpoints and
results there.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import shyre
from shyre.datasets import Synthetic
from shyre.datasets.invented_measurements import invented_measurement
from shyre.hypergraphs.noise import with_noise
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.models.schedule import Schedule
from shyre.observations import History, Observations, Periods
from shyre.sampling import CandidateSettings

TRAIN, QUERY = Synthetic(40, 80).halves()
CASES = {
    "plain": (GNNHead(hidden=6), {}),
    "counts": (MLPHead(hidden=6), {"weights": "repeats", "node_counts": True}),
    "fractional": (MLPHead(hidden=6), {"weights": "fractional"}),
    "noisy": (MLPHead(hidden=6), {"noisy": True}),
    "measured": (GNNHead(hidden=6), {"weights": "confidence"}),
    "periods": (GNNHead(hidden=6), {"observations": [Periods()]}),
    "history": (MLPHead(hidden=6), {"observations": [History()]}),
    "attributes": (MLPHead(hidden=6), {}),
}
COLOURS = {f"p{person}": "ab"[person % 2] for person in range(40)}


def timed(groups):
    return replace(groups, times=np.arange(len(groups)) // 20)


def graph_for(case):
    settings = CASES[case][1]
    if case == "measured":
        return invented_measurement(np.random.default_rng(1), 0.5)[0]
    if case == "periods":
        return Observations([Periods()]).graph_of(timed(QUERY))
    graph = QUERY.project(weights=settings.get("weights"), node_counts="node_counts" in settings)
    return with_noise(graph, 0.05 * (case == "noisy"), 0, np.random.default_rng(0))


def fitted(case, **training):
    head, settings = CASES[case]
    small = {"schedule": Schedule(max_epochs=1), "preparation": CandidateSettings(views=3)}
    model = shyre.Reconstructor(head, seed=7, start=None, **small, **settings)
    if case == "measured":
        graph, groups = invented_measurement(np.random.default_rng(0), 0.5)
        return model.fit(groups, graph=graph, **training)
    inputs = {"attributes": COLOURS} if case == "attributes" else {}
    return model.fit(timed(TRAIN) if case == "periods" else TRAIN, **inputs, **training)


def outcome(model, case):
    """Figures that any change in the candidates, the weights or the decoding would move."""
    inputs = {"attributes": {"attributes": COLOURS}, "history": {"history": TRAIN}}.get(case, {})
    result, scored = model.predict_with_candidates(graph_for(case), **inputs)
    return {
        "candidates": len(scored.candidates),
        "total_probability": float(scored.probabilities.sum()),
        "hyperedges": len(result),
        "members": sum(map(len, result.hyperedges)),
        "validation": model.validation["jaccard"],
    }


if __name__ == "__main__":
    outcomes = {}
    for name in CASES:
        made = fitted(name, checkpoints=Path(sys.argv[1], name))
        made.save(Path(sys.argv[1], f"{name}.shyre"))
        outcomes[name] = outcome(made, name)
    Path(sys.argv[1], "outcomes.json").write_text(json.dumps(outcomes, indent=2) + "\n")
