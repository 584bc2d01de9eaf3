"""A saved model: one safetensors file, with the settings as JSON in its header.

The header's keys are ``shyre_format``, ``settings`` and ``sha256`` (of the settings and the
tensors). Tensors are named for their network: ``head/...``, ``screen/...``, ``pairs-1/...``.
Format 3 names the classes of the observations by their earlier modules.
Format 2 lacks ``given``, ``observations`` and ``signed``. Format 1 also names classes without
their modules, and has no model for noisy graphs.
"""

import hashlib
import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from safetensors import SafetensorError, safe_open
from safetensors.numpy import save

from shyre import configs
from shyre.component import from_plain, to_plain
from shyre.contracts.statistics import TrainingStatistics
from shyre.contracts.views import Settings
from shyre.decoding import Decoder
from shyre.errors import FileError, ShyreError
from shyre.features.scaling import Scaling
from shyre.fitted.model import Model
from shyre.fitted.shared import narrowed, variants_of
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.scorer import Scorer
from shyre.sampling import Sampler
from shyre.system.atomic import atomic_path, file_errors

FORMAT = 4
MIGRATIONS: dict[int, Callable[[dict[str, Any]], None]] = {}
"""By an earlier format, what changes its settings in place to those of today's."""

_SCALING = ("columns", "mean", "deviation", "bounds")


def write_model(
    path: str | PathLike[str],
    model: Model,
    decoder: Decoder,
    seed: int,
    validation: dict[str, float],
) -> None:
    """Save a model with its decoder, seed and validation scores. The write is atomic."""
    settings: dict[str, Any] = {
        "preparation": to_plain(model.preparation),
        "sampler": to_plain(model.sampler),
        "decoder": to_plain(decoder),
        "statistics": asdict(model.statistics),
        "seed": seed,
        "validation": validation,
        "given": {name: to_plain(part, auto=True) for name, part in model.given.items()},
    }
    tensors: dict[str, np.ndarray] = {}
    scorers = {"head": model.scorer, "screen": model.scorer.screen, **model.networks}
    for role, scorer in scorers.items():
        if scorer is not None:
            settings[role] = to_plain(scorer.head)
            tensors |= {f"{role}/{name}": getattr(scorer.scaling, name) for name in _SCALING}
            tensors |= {f"{role}/signed": np.array(True)} if scorer.scaling.signed else {}
            tensors |= {f"{role}/{k}": v.numpy() for k, v in scorer.ensemble.state_dict().items()}
    # safetensors writes an array's memory as it lies, whatever its strides.
    tensors = {name: np.array(value, order="C") for name, value in tensors.items()}
    text = json.dumps(settings, default=lambda number: number.item())
    header = {"shyre_format": str(FORMAT), "settings": text, "sha256": _digest(text, tensors)}
    with atomic_path(path) as temporary:
        temporary.write_bytes(save(tensors, header))


def read_model(
    path: Path, classes: Sequence[type] = (), *, variant: str | None = None
) -> tuple[Model, Decoder, int, dict[str, float]]:
    """Load a model file, and return the model, its decoder, its seed and its validation scores.

    Args:
        classes: the user's own classes that the file may name, as for ``shyre.load``.
        variant: if the model's network is shared, the kind of graph that the model is wanted for.
            By default it is the first.
    """
    version, text, tensors = _read(path)
    try:
        settings = json.loads(text)
        if migrate := MIGRATIONS.get(version):
            migrate(settings)
        model, decoder, seed, validation = _Parts(settings, tensors, classes).assemble()
        if variants := variants_of(model.scorer):
            model = narrowed(model, variant or next(iter(variants)))
        return model, decoder, seed, validation
    except ShyreError as error:
        raise FileError(path, f"cannot be loaded: {error}") from None
    except (LookupError, TypeError, ValueError, RuntimeError, AttributeError) as error:
        cause = " ".join(str(error).split())[:200]
        raise FileError(path, f"is damaged: its parts do not fit together ({cause})") from None


def _read(path: Path) -> tuple[int, str, dict[str, np.ndarray]]:
    with file_errors(path, "read"):
        path.open("rb").close()  # says why better than safetensors does
        try:
            with safe_open(path, "numpy") as file:
                header = file.metadata() or {}
                version = header.get("shyre_format", "")
                if not (version.isdecimal() and len(version) < 10):
                    raise FileError(path, "is not a shyre model")
                if int(version) > FORMAT:
                    cause = f"has model format {version}, but this shyre reads up to {FORMAT}"
                    raise FileError(path, f"{cause}; upgrade to a newer shyre")
                tensors = {name: file.get_tensor(name) for name in file.keys()}  # noqa: SIM118
        except (SafetensorError, TypeError) as error:
            raise FileError(path, f"is damaged, or not a shyre model ({error})") from None
    text = header.get("settings", "")
    if header.get("sha256") != _digest(text, tensors):
        raise FileError(path, "is damaged: its contents do not match their checksum")
    return int(version), text, tensors


@dataclass
class _Parts:
    """A file's contents, which are checked as they become a model."""

    settings: dict[str, Any]
    tensors: dict[str, np.ndarray]
    classes: Sequence[type]

    def assemble(self) -> tuple[Model, Decoder, int, dict[str, float]]:
        settings = self.settings
        if not all(np.isfinite(tensor).all() for tensor in self.tensors.values()):
            raise ValueError("a weight is not a finite number")
        preparation = self.component(settings["preparation"], Settings)
        model = Model(
            preparation,
            self.component(settings["sampler"], Sampler),
            self.scorer("head", self.scorer("screen") if "screen" in settings else None),
            TrainingStatistics(**settings["statistics"]),
            {name: self.scorer(name) for name in preparation.observed.networks},
        )
        for name, used in {"head": model.scorer.head, "preparation": model.preparation}.items():
            stored, kind = settings.get("given", {}).get(name), type(used)
            model.given[name] = self.component(stored, kind, kind) if stored else used
        if not (isinstance(settings["seed"], int) and 0 <= settings["seed"] < 2**32):
            raise ValueError("the seed is not a whole number from 0 to 2**32 - 1")
        validation = {name: float(score) for name, score in settings["validation"].items()}
        return model, self.component(settings["decoder"], Decoder), settings["seed"], validation

    def component(self, stored: Any, kind: type, *classes: type) -> Any:
        component = from_plain(stored, [*self.classes, *classes])
        if not isinstance(component, kind):
            raise TypeError(f"expected a {kind.__name__}")
        return component

    def scorer(self, role: str, screen: Scorer | None = None) -> Scorer:
        name, prefix = self.settings[role]["class"], f"{role}/"
        _import_own_head(name)
        own = {k.removeprefix(prefix): v for k, v in self.tensors.items() if k.startswith(prefix)}
        arrays = {key: own.pop(key) for key in _SCALING}
        head = self.component(self.settings[role], Head)
        scaling = Scaling(
            **arrays, log=not head.scale_by_graph, signed=bool(own.pop("signed", False))
        )
        return Scorer(head, scaling, Ensemble.with_weights(head, scaling.width, own), screen)


def _import_own_head(name: str) -> None:
    """Import the module of the head class ``name``, if a config in ``configs/model`` names it.

    Such a module is not imported until a file needs it, as it may need PyG.
    """
    if name.rpartition(".")[0] in sys.modules:
        return
    for option in configs.options("model"):
        target = configs.named("model", option).get("_target_", "")
        module, _, short = target.rpartition(".")
        if name in (target, short):
            import_module(module)


def _digest(text: str, tensors: dict[str, np.ndarray]) -> str:
    digest = hashlib.sha256(text.encode())
    for name, value in sorted(tensors.items()):
        digest.update(f"{name} {value.dtype} {value.shape}".encode() + value.tobytes())
    return digest.hexdigest()
