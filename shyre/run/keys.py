"""Hydra accepts any ``+key=value``, so a run looks for the keys that nothing would read."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from omegaconf import DictConfig, OmegaConf

from shyre import configs
from shyre.errors import ShyreError


def check_keys(config: DictConfig) -> None:
    """Raise if the config has a top-level key that neither shyre nor an interpolation reads.

    Unknown keys within a section are refused later, by the class that the section builds.
    """
    default = configs.defaults()
    groups = (key for entry in default["defaults"] if isinstance(entry, dict) for key in entry)
    read = [key for key in (*default, *groups) if key not in ("defaults", "experiment", "sweep")]
    referred = re.findall(r"\$\{(?:oc\.select: *)?\.*(\w+)", repr(OmegaConf.to_container(config)))
    for key in map(str, config):
        if key not in (*read, *referred):
            advice = "".join(f"; did you mean {near}?" for near in get_close_matches(key, read, 1))
            raise ShyreError(f"nothing reads the key {key!r}{advice}")
    callbacks = config.get("callbacks") or {}
    for name, callback in callbacks.items() if isinstance(callbacks, DictConfig) else ():
        if callback is not None and not (
            isinstance(callback, DictConfig) and "_target_" in callback
        ):
            raise ShyreError(f"nothing reads the key 'callbacks.{name!s}': it has no _target_")


def targets(value: Any) -> Iterator[str]:
    """Yield every ``_target_`` in a config of plain dicts and lists, at any depth."""
    if isinstance(value, dict) and "_target_" in value:
        yield str(value["_target_"])
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from targets(item)
