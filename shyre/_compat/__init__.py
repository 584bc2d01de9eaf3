"""What earlier releases offered and today's code no longer has. Only ``shyre/__init__`` imports it.

An import hook completes each module as it loads, so nothing here costs time until it is used.
``names`` lists what has moved. The other modules give today's classes the members that they had.
"""

import functools
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from shyre._compat.members import add_old_members
from shyre._compat.names import FORMER, MOVED, NAMES, PATCHES, WITH_OLD_MEMBERS

__all__ = ["MOVED", "install"]


def install() -> None:
    """Make the old names work."""
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, _: Any = None) -> ModuleSpec | None:
        if not name.startswith("shyre."):
            return None
        short = name.removeprefix("shyre.")
        if short in MOVED:
            return ModuleSpec(name, _Moved())  # type: ignore[arg-type]
        if short not in {*NAMES, *PATCHES, "system.fingerprints"} and not short.startswith(
            WITH_OLD_MEMBERS
        ):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _WithOldNames(name, spec.loader.path)
        return spec


class _Moved:
    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.removeprefix("shyre.")]
        sys.modules[module.__name__] = import_module(f"shyre.{new}")


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        short = self.name.removeprefix("shyre.")
        if short == "system.fingerprints":
            module.FORMER.update(FORMER)
        if old := NAMES.get(short):
            vars(module)["__getattr__"] = functools.partial(_old_name, self.name, old)
            if hasattr(module, "__all__"):
                module.__all__.extend(old)
        if short in PATCHES:
            _found(PATCHES[short])(module)
        if short.startswith(WITH_OLD_MEMBERS):
            add_old_members(module)


def _old_name(module: str, old: dict[str, str], name: str) -> Any:
    if name not in old:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return _found(old[name])


def _found(place: str) -> Any:
    home, name = place.split(":")
    return getattr(import_module(f"shyre.{home}"), name)
