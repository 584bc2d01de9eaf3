"""A model for a graph whose nodes have earlier groups, trained on those."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from shyre.errors import HistoryError
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.past import cut_at
from shyre.observations import History, Observation, Observations, Periods
from shyre.progress import log, silenced
from shyre.scoring.metrics import scores
from shyre.scoring.periods import by_period

if TYPE_CHECKING:
    from shyre.estimator import Reconstructor

_FEWEST = 6


def learnt_from(
    history: Hypergraph,
    own: list[Observation],
    fitted: Callable[[Hypergraph, list[Observation]], Reconstructor],
    **inputs: Any,
) -> Reconstructor:
    """A model with the observations ``own``, which reads a history too if that helps on this one.

    Habits change, and then earlier groups mislead. So the latest third of the history is held out.
    Two models learn from the rest, one as a plain hypergraph and one with its first half as the
    past of its second. The one that does better on the latest third is trained again on the whole.

    Args:
        fitted: trains a model on some groups, with some observations.
        inputs: further arguments of ``predict``.
    """
    if len(history) < _FEWEST:
        advice = "if they are groups of this graph, give them with --known"
        raise HistoryError(
            f"a history of under {_FEWEST} groups is too short to learn from; {advice}"
        )

    def trained(groups: Hypergraph, remembers: bool) -> Reconstructor:
        return fitted(groups, own + [History()] * remembers)

    def score(model: Reconstructor, **given: Any) -> float:
        result = model.predict(Observations(own).graph_of(latest), **given, **inputs)
        if result.events is None:
            return scores(result, latest)["jaccard"]
        (period,) = (each.period for each in own if isinstance(each, Periods))
        return scores(*by_period(result.events, latest, period))["jaccard"]

    earlier, latest = (part.compact() for part in cut_at(history, 2 / 3))
    with silenced():
        without = score(trained(earlier, False))
        remembering = score(trained(earlier, True), history=cut_at(earlier, 0.5)[1])
    helps = remembering > without
    log.info(
        f"on the latest third of the history, looking up earlier groups scores {remembering:.2f}, "
        f"against {without:.2f} without; so the model "
        + ("looks them up" if helps else "learns only the domain from them")
    )
    return trained(history, helps)
