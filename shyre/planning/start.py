"""Which trained model, if any, training starts from."""

from dataclasses import replace
from os import PathLike

from shyre.component.auto import AUTO
from shyre.contracts.views import Settings
from shyre.datamodules.training_set import TrainingSet
from shyre.errors import FileError
from shyre.fitted import pretrained
from shyre.fitted.model import Model
from shyre.fitted.model_file import read_model
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.scorer import Scorer
from shyre.models.torch_state import private_random_state
from shyre.progress import log
from shyre.weights import COUNTS

Start = str | PathLike[str] | None


def starting_point(start: Start, head: Head, data: TrainingSet) -> tuple[Start, Model | None]:
    """Choose the trained model that training starts from. It must have ``head``'s architecture.

    With ``"auto"``, that is a bundled model if the hyperedges are few and the architectures are the
    same. How the head is optimised, as by its learning rate, has no bearing on that.

    Returns:
        The model's name or file, and the model. Both are None if training starts from scratch.
    """
    if start is None:
        return None, None
    if start != AUTO:
        path, variant = pretrained.find(start)
        model = read_model(path, variant=variant)[0]
        if part := _difference(model, head, data):
            raise FileError(start, f"has another {part}, so this training cannot start from it")
        return start, model
    if not (name := bundled_start(head, data)):
        return None, None
    model = read_model(pretrained.file_of(name), variant=name)[0]
    if part := _difference(model, head, data):
        log.info(f"the bundled {name} model has another {part}, so training starts from scratch")
        return None, None
    log.info(f"with so few hyperedges, training starts from the bundled {name} model")
    return name, model


def bundled_start(head: Head, data: TrainingSet) -> str | None:
    """Return the name of the bundled model for such graphs if the data are scarce, or else None.

    It is None too if no bundled model suits the head and the observations.
    """
    observed = data.preparation.observed
    may_serve = head.takes_graph and all(each.BUNDLED for each in observed.all)  # they are GNNs
    wanted = may_serve and observed.bundled in pretrained.NAMES and data.summary.scarce
    return observed.bundled if wanted else None


def _difference(model: Model, head: Head, data: TrainingSet) -> str | None:
    """Return the name of the first part that keeps ``model`` from being tuned, or None.

    The model may lack the last of the feature sets, and may have further ones of the whole graph.
    """
    theirs, own = (
        [each for each in features if head.best_features or not each.OF_GRAPH]
        for features in (model.scorer.head.features, data.features)
    )
    shared = own if head.best_features else own[: len(theirs)]
    alike = {
        "kind of graph": _kind(model.preparation) == _kind(data.preparation),
        "sampler": type(model.sampler) is type(data.sampler),
        "set of features": shared == theirs,
        "head": _same_network(
            model.scorer, head.shaped_like(model.scorer.head).adapted(data.summary)
        ),
    }
    return next((part for part, same in alike.items() if not same), None)


def _kind(settings: Settings) -> tuple[object, ...]:
    observed = settings.observed
    return observed.kind in COUNTS, observed.networks, observed.projection.EXACT


def _same_network(scorer: Scorer, head: Head) -> bool:
    scaling = ("best_features", "scale_by_graph", "split_by_maximal")
    if type(head) is not type(scorer.head) or any(
        getattr(head, name) != getattr(scorer.head, name) for name in scaling
    ):
        return False
    with private_random_state():
        fresh = Ensemble(replace(head, members=1), scorer.scaling.width, 0)
    try:
        fresh.members[0].load_state_dict(scorer.ensemble.members[0].state_dict())
    except RuntimeError:
        return False
    return True
