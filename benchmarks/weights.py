"""The bundled models for weights, on queries. The seed is that of the sampler."""

from collections.abc import Iterator

import shyre
from benchmarks.general import composed
from benchmarks.tables import MEASURED, WEIGHT_SETS, Result
from shyre.datasets import named_source
from shyre.observations import CandidateSettings
from shyre.scoring.metrics import scores
from shyre.scoring.near_matches import near_scores

_TASKS = [
    ("fractional", False),
    ("fractional", True),
    ("multiplicity", False),
    ("multiplicity", True),
]


def bundled_for_sums() -> Iterator[Result]:
    """Fractional weights and multiplicities, with and without node counts."""
    for data in WEIGHT_SETS:
        truth = named_source(data).halves()[1].distinct()
        for kind, counted in _TASKS:
            model = shyre.load(f"{kind}-node-counts" if counted else kind)
            graph = CandidateSettings(weights=kind, node_counts=counted).graph_of(truth)
            for model.seed in range(3):
                result = model.predict(graph)
                found = scores(result, truth) | {"weights_met": result.weights_met}
                key = (data, f"bundled {kind}{' counts' * counted}", str(model.seed))
                yield key, "finished", {f"test/{name}": value for name, value in found.items()}


def bundled_for_confidences() -> Iterator[Result]:
    """It saw no real graph, so it needs no sides."""
    model = shyre.load("confidence")
    for name in MEASURED:
        data = composed(name)
        truth = data.load(0)[1]
        for model.seed in range(3):
            found = near_scores(model.predict(data.graph_of(truth, 0)), truth)
            metrics = {f"test/{score}": value for score, value in found.items()}
            yield (name, "bundled confidence", str(model.seed)), "finished", metrics
