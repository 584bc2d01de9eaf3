"""Training a model on a history: the earlier groups among a graph's own nodes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from shyre.decoding import ScoredCandidates
from shyre.fitted.model import Model
from shyre.hypergraphs import Graph, Hypergraph
from shyre.observations import History, Observation
from shyre.observations.history import HistoryError
from shyre.progress import silenced

if TYPE_CHECKING:
    from shyre.estimator import Reconstructor

_FEWEST = 6
_PLAIN_SHARE = 0.4


def learnt_from(
    history: Hypergraph,
    own: list[Observation],
    fitted: Callable[[Hypergraph, list[Observation]], Reconstructor],
) -> Reconstructor:
    """Train a model on ``history``, and return it. It uses the history in prediction too.

    Habits change, and then earlier groups mislead in a way that the history itself may not show.
    So its probabilities are mixed with those of a second model, which is trained on the same
    groups but does not look at the history when it predicts.

    Args:
        own: the model's observations, to which ``History`` is added.
        fitted: trains a model on the given groups, with the given observations.
    """
    if len(history) < _FEWEST:
        advice = "if they are groups of this graph, give them with --known"
        raise HistoryError(
            f"a history of under {_FEWEST} groups is too short to learn from; {advice}"
        )
    remembering = fitted(history, [*own, History()])
    with silenced():
        plain = fitted(history, own).model
    assert plain is not None
    parts = {each.name: getattr(remembering.model, each.name) for each in fields(Model)}
    remembering.model = _Mixed(**parts, plain=plain)
    return remembering


@dataclass(frozen=True, eq=False)
class _Mixed(Model):
    plain: Model = field(kw_only=True)

    def score(self, graph: Graph, *arguments: Any, **settings: Any) -> ScoredCandidates:
        own = super().score(graph, *arguments, **settings)
        with silenced():
            other = self.plain.score(graph, *arguments, **settings)
        rows = own.candidates.sets.positions_in(other.candidates.sets)
        gap = np.append(other.probabilities, 0)[rows] - own.probabilities
        return replace(own, probabilities=own.probabilities + _PLAIN_SHARE * gap)
