"""Digests of data, settings and code, which tell whether a stored result still holds."""

import hashlib
import re
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import Any

import numpy as np

LATER = {"added": "after a release"}
"""The ``metadata`` for a new field. Digests skip it while it is empty, so stored ones match."""

FORMER: dict[str, str] = {}
"""For each class that has moved, its former ``repr``, which stored digests were made with."""

_IMPORT = re.compile(r"^[ \t]*(?:from +([\w.]+) +)?import +(\([^)]*|.+)", re.MULTILINE)
_sources: dict[str, tuple[object, str]] = {}


def fingerprint(*values: Any) -> str:
    """Return the hex SHA-256 of arrays, tensors, scalars, and dataclasses or containers of them."""
    digest = hashlib.sha256()
    for leaf in _leaves(values):
        if hasattr(leaf, "__array__"):
            leaf = np.ascontiguousarray(leaf)
            digest.update(f"{leaf.dtype}{leaf.shape}".encode() + leaf.tobytes())
        else:  # the default repr of an object has its address, which differs in every process
            text = str(leaf) if isinstance(leaf, int | float) else ascii(leaf)
            digest.update(re.sub(r" at 0x\w+", "", FORMER.get(text, text)).encode() + b"\0")
    return digest.hexdigest()


def modules_of(*values: Any) -> set[str]:
    """Return the names of the modules that define the classes of ``values`` and of their parts."""
    return {(leaf if isinstance(leaf, type) else type(leaf)).__module__ for leaf in _leaves(values)}


def code_of(*modules: str) -> str:
    """Return a fingerprint of the source code of these modules, and of all that they import.

    Installed libraries are left out, unless they are shyre or hold one of ``modules`` themselves.
    """
    roots = {"shyre", *(name.partition(".")[0] for name in modules)}
    roots -= {"torch", "torch_geometric", "pytorch_lightning", "numpy", *sys.stdlib_module_names}
    found: dict[str, str] = {}
    due, seen = list(modules), set()
    while due:
        name = due.pop()
        top = name.partition(".")[0]
        if name in seen or not (top in roots or _is_local(top)):
            continue
        seen.add(name)
        found[name], package = _source(name)
        for origin, names in _IMPORT.findall(found[name]):
            base = resolve_name(origin, package) if package or origin[:1] != "." else ""
            for item in re.findall(r"(?:^|[,(])\s*([\w.]+)", re.sub("#.*", "", names)):
                due += [base, f"{base}.{item}"] if base else [item]
    return fingerprint(sorted(item for item in found.items() if item[1]))


def _leaves(value: Any) -> Iterator[Any]:
    if is_dataclass(value) and not isinstance(value, type):
        yield type(value)
        # Results do not depend on what nodes are called, only on their order.
        parts = [(f, getattr(value, f.name)) for f in fields(value) if f.name != "labels"]
        value = [part for f, part in parts if f.metadata != LATER or len(part or ())]
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        yield len(value)
        for item in value:
            yield from _leaves(item)
    else:
        yield value


def _source(name: str) -> tuple[str, str | None]:
    """Return a module's source text, and the name of its package.

    The text of a loaded module is read once, so later edits to the file do not change it.
    """
    module, spec = sys.modules.get(name), _spec(name)
    loaded = getattr(module, "__spec__", None) or module
    if loaded is None or name not in _sources or _sources[name][0] is not loaded:
        path = Path((spec.origin if spec else getattr(module, "__file__", None)) or "")
        is_source = path.suffix == ".py" and path.is_file()
        _sources[name] = loaded, path.read_bytes().decode("latin-1") if is_source else ""
    return _sources[name][1], spec.parent if spec else None


def _spec(name: str) -> ModuleSpec | None:
    """Return a module's import spec, or None, without importing anything."""
    package, _, _ = name.rpartition(".")
    if not package:
        try:
            return find_spec(name)
        except ValueError:  # a script, which has no spec
            return None
    places = getattr(sys.modules.get(package), "__path__", None)
    if places is None and (parent := _spec(package)):
        places = parent.submodule_search_locations
    try:
        return PathFinder.find_spec(name, list(places)) if places else None
    except KeyError:  # a folder with no __init__.py, in a package that is not loaded
        return None


def _is_local(package: str) -> bool:
    spec = None if package in sys.stdlib_module_names else _spec(package)
    places = [spec.origin, *(spec.submodule_search_locations or [])] if spec else []
    return any(place and not place.startswith(_libraries()) for place in places)


@cache
def _libraries() -> tuple[str, ...]:
    installed = [place for place in sys.path if place.endswith("-packages")]
    return (sysconfig.get_path("stdlib"), *installed)
