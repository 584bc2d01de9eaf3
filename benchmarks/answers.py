"""Fifty questions that are answered from the truth, with models that saw no family of the data."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from benchmarks.general import composed, held_out
from benchmarks.tables import ANSWERED, ANSWERED_WITH, Result
from shyre import Graph, Hypergraph, Reconstructor, load
from shyre.hypergraphs.directed import directed_groups
from shyre.one_call.any_arrows import told
from shyre.scoring.metrics import scores


def on_plain_graphs() -> Iterator[Result]:
    """The corpus and the logs. The seed is that of the training and of the questions."""
    return _results({name: (name,) for name in ANSWERED})


def with_other_evidence() -> Iterator[Result]:
    """Counts, periods, noise and directed groups. The last two have their bundled models."""
    return _results(ANSWERED_WITH)


def _results(tasks: dict[str, tuple[str, ...]]) -> Iterator[Result]:
    for name, seed in product(tasks, range(3)):
        data = composed(*tasks[name])
        truth, variant = data.load(seed)[1], data.preparation().observed.bundled
        if data.directed:
            model = told(load("directed"), data.directed, data.kind)
        else:
            model = load(variant) if data.has_noise else held_out(data.query_family, variant, seed)
        model.seed = seed
        for method, found in checked(model, data.graph_of(truth, seed), truth).items():
            metrics = {f"test/{score}": value for score, value in found.items()}
            yield (name, f"checked: {method}", str(seed)), "finished", metrics


def checked(model: Reconstructor, graph: Graph, truth: Hypergraph) -> dict[str, dict[str, float]]:
    """The metrics with no help, with fifty answers, and with the true ones of the first thirty."""
    true, first = set(_listed(truth)), model.predict(graph)
    answered = model.predict(graph, answers={each: each in true for each in model.ask(graph, 50)})
    known = [group for group in _listed(first.hypergraph)[:30] if group in true]
    results = {"none": first, "answers": answered, "confirmed": model.predict(graph, known=known)}
    found = {name: scores(result, truth) for name, result in results.items()}
    right = np.array([group in true for group in _listed(answered.hypergraph)])
    larger = np.array(list(map(len, answered.hyperedges))) > 2
    for suffix, among in (("", right), ("_3plus", right[larger])):
        if estimate := getattr(answered, f"precision{suffix}"):
            found["answers"] |= {
                f"precision_error{suffix}": abs(estimate.mean - among.mean()),
                f"range_holds{suffix}": float(estimate.low <= among.mean() <= estimate.high),
                f"range_width{suffix}": estimate.high - estimate.low,
            }
    return found


def _listed(groups: Hypergraph) -> list[Any]:
    return directed_groups(groups) if groups.ends else list(map(frozenset, groups.groups()))
