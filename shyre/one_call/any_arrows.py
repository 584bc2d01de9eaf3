"""The one model that serves stars and bicliques, with or without counts and times."""

from dataclasses import replace

from shyre.estimator import Reconstructor
from shyre.hypergraphs.ends import STAR
from shyre.observations import Bicliques, CandidateSettings, Observation, Stars


def takes_any_arrows(model: Reconstructor) -> bool:
    """Return True if the model serves stars and bicliques, with or without counts and times."""
    return any(isinstance(each, Bicliques) and each.any_graph for each in model.observations)


def told(
    model: Reconstructor, projection: str, weights: str | None, *others: Observation
) -> Reconstructor:
    """Return a copy of a model for any directed graph, set up for one kind of graph.

    The copy shares the trained network; see :func:`takes_any_arrows`.

    Args:
        projection: ``"star"``, or anything else for bicliques.
        weights: the kind of weights that graphs will have, or None.
        others: further observations, such as ``Periods()``.
    """
    rule = (Stars if projection == STAR else Bicliques)(any_graph=True)
    settings = CandidateSettings(weights=weights, observations=[rule, *others])
    parts = {"sampler": model.sampler, "decoder": model.decoder, "seed": model.seed}
    found = Reconstructor(model.head, preparation=settings, **parts)  # type: ignore[arg-type]
    fitted = model._fitted()
    given = fitted.given | {"preparation": settings}
    found.model = replace(fitted, preparation=settings, given=given)
    return found
