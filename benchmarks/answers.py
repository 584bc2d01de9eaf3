"""Fifty questions that are answered from the truth, with models that saw no family of the data."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from benchmarks.general import composed, held_out
from benchmarks.tables import ANSWERED, ANSWERED_WITH, Result
from shyre import Graph, Hypergraph, Reconstruction, Reconstructor, load
from shyre.hypergraphs.directed import directed_groups, memberships
from shyre.observations.periods.side_by_side import as_events, graph_with_times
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
        graph = data.graph_of(truth, seed)
        if data.period:
            graph, truth = graph_with_times(graph), as_events(truth)
        else:
            truth = replace(truth, times=None)
        for method, found in checked(model, graph, truth).items():
            metrics = {f"test/{score}": value for score, value in found.items()}
            yield (name, f"checked: {method}", str(seed)), "finished", metrics


def checked(model: Reconstructor, graph: Graph, truth: Hypergraph) -> dict[str, dict[str, float]]:
    """The metrics with no help, with fifty answers, and with the true ones of the first thirty."""
    true, first = set(_listed(truth)), model.predict(graph)
    questions = model.ask(graph, 50)
    answers = [each in true for each in _dated(questions, questions.times)]
    answered = model.predict(graph, answers=questions.to_pandas().assign(answer=answers))
    known = _found(first).take(np.flatnonzero([g in true for g in _listed(_found(first))[:30]]))
    results = {"none": first, "answers": answered, "confirmed": model.predict(graph, known=known)}
    found = {name: scores(result, truth) for name, result in results.items()}
    right = np.array([group in true for group in _listed(_found(answered))])
    larger = memberships(_found(answered))[0].sizes > 2
    for suffix, among in (("", right), ("_3plus", right[larger])):
        if estimate := getattr(answered, f"precision{suffix}"):
            found["answers"] |= {
                f"precision_error{suffix}": abs(estimate.mean - among.mean()),
                f"range_holds{suffix}": float(estimate.low <= among.mean() <= estimate.high),
                f"range_width{suffix}": estimate.high - estimate.low,
            }
    return found


def _found(result: Reconstruction) -> Hypergraph:
    return result.hypergraph if result.events is None else result.events


def _listed(groups: Hypergraph) -> list[Any]:
    each = directed_groups(groups) if groups.ends else list(map(frozenset, groups.groups()))
    return _dated(each, groups.times)


def _dated(groups: list[Any], times: np.ndarray | None) -> list[Any]:
    return groups if times is None else list(zip(groups, times.tolist(), strict=True))
