"""The one model that serves stars and bicliques, with or without counts and times."""

from dataclasses import replace

from shyre.estimator import Reconstructor
from shyre.hypergraphs.ends import STAR
from shyre.observations import Bicliques, CandidateSettings, Observation, Stars


def takes_any_arrows(model: Reconstructor) -> bool:
    """Whether it is such a model."""
    return any(isinstance(each, Bicliques) and each.any_graph for each in model.observations)


def told(
    model: Reconstructor, projection: str, weights: str | None, *others: Observation
) -> Reconstructor:
    """Return the same network, as a model for such graphs and any further observations."""
    rule = (Stars if projection == STAR else Bicliques)(any_graph=True)
    settings = CandidateSettings(weights=weights, observations=[rule, *others])
    parts = {"sampler": model.sampler, "decoder": model.decoder, "seed": model.seed}
    found = Reconstructor(model.head, preparation=settings, **parts)  # type: ignore[arg-type]
    fitted = model._fitted()
    given = fitted.given | {"preparation": settings}
    found.model = replace(fitted, preparation=settings, given=given)
    return found
