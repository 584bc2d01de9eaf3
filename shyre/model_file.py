"""A saved model: one safetensors file, with the settings as JSON in its header.

Format 1 has the header keys ``shyre_format``, ``settings`` and ``sha256`` (of the settings and the
tensors). Tensors are named ``head/...`` and ``screen/...``.
"""

import hashlib
import json
from dataclasses import asdict
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import torch
from safetensors import SafetensorError, safe_open
from safetensors.numpy import save

from shyre import configs
from shyre.component import from_plain, to_plain
from shyre.datamodules.views import Preparation
from shyre.decoding import Decoder
from shyre.errors import FileError, ShyreError
from shyre.features.scaling import Scaling
from shyre.files.atomic import atomic_path, file_errors
from shyre.model import Experience, Model
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.scorer import Scorer
from shyre.sampling import Sampler

FORMAT = 1
_SCALING = ("columns", "mean", "deviation", "bounds")


def write_model(
    path: str | PathLike[str],
    model: Model,
    decoder: Decoder,
    seed: int,
    validation: dict[str, float],
) -> None:
    """Write atomically."""
    settings: dict[str, Any] = {
        "preparation": to_plain(model.preparation),
        "sampler": to_plain(model.sampler),
        "decoder": to_plain(decoder),
        "experience": asdict(model.experience),
        "seed": seed,
        "validation": validation,
    }
    tensors: dict[str, np.ndarray] = {}
    for role, scorer in (("head", model.scorer), ("screen", model.scorer.screen)):
        if scorer is not None:
            settings[role] = to_plain(scorer.head)
            tensors |= {f"{role}/{name}": getattr(scorer.scaling, name) for name in _SCALING}
            tensors |= {f"{role}/{k}": v.numpy() for k, v in scorer.ensemble.state_dict().items()}
    text = json.dumps(settings, default=lambda number: number.item())
    header = {"shyre_format": str(FORMAT), "settings": text, "sha256": _digest(text, tensors)}
    with atomic_path(path) as temporary:
        temporary.write_bytes(save(tensors, header))


def read_model(path: Path) -> tuple[Model, Decoder, int, dict[str, float]]:
    """What :func:`write_model` was given."""
    text, tensors = _read(path)
    try:
        settings = json.loads(text)
        screen = _scorer("screen", settings, tensors, None) if "screen" in settings else None
        model = Model(
            _component(settings["preparation"], Preparation),
            _component(settings["sampler"], Sampler),
            _scorer("head", settings, tensors, screen),
            Experience(**settings["experience"]),
        )
        return (
            model,
            _component(settings["decoder"], Decoder),
            settings["seed"],
            settings["validation"],
        )
    except ShyreError as error:
        raise FileError(path, f"cannot be loaded: {error}") from None
    except (KeyError, TypeError, ValueError, RuntimeError) as error:
        cause = " ".join(str(error).split())[:200]
        raise FileError(path, f"is damaged: its parts do not fit together ({cause})") from None


def _read(path: Path) -> tuple[str, dict[str, np.ndarray]]:
    with file_errors(path, "read"):
        path.open("rb").close()  # says why better than safetensors does
        try:
            with safe_open(path, "numpy") as file:
                header = file.metadata() or {}
                version = header.get("shyre_format", "")
                if not version.isdecimal():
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
    return text, tensors


def _scorer(
    role: str, settings: dict[str, Any], tensors: dict[str, np.ndarray], screen: Scorer | None
) -> Scorer:
    _import_own_head(settings[role]["class"])
    head = _component(settings[role], Head)
    own = {k.removeprefix(f"{role}/"): v for k, v in tensors.items() if k.startswith(f"{role}/")}
    arrays = {name: own.pop(name) for name in _SCALING}
    scaling = Scaling(**arrays, log=not head.scale_by_graph)
    with torch.random.fork_rng(devices=[]):
        ensemble = Ensemble(head, scaling.width, holdout=0)
    ensemble.load_state_dict({name: torch.from_numpy(value) for name, value in own.items()})
    return Scorer(head, scaling, ensemble, screen)


def _import_own_head(name: str) -> None:
    """Import the head of that name if ``configs/model`` has it; only now, as PyG takes seconds."""
    for option in configs.options("model"):
        module, _, target = configs.named("model", option)["_target_"].rpartition(".")
        if target == name:
            import_module(module)


def _component(plain: Any, kind: type) -> Any:
    component = from_plain(plain)
    if not isinstance(component, kind):
        raise TypeError(f"expected a {kind.__name__}")
    return component


def _digest(text: str, tensors: dict[str, np.ndarray]) -> str:
    digest = hashlib.sha256(text.encode())
    for name, value in sorted(tensors.items()):
        digest.update(f"{name} {value.dtype} {value.shape}".encode() + value.tobytes())
    return digest.hexdigest()
