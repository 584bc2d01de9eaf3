"""What a program can be written against: names, arguments, flags and config keys.

``python tests/released/surface.py``, run on a release, prints them for a file in ``surfaces``.
Of the names, it lists those that the release offers. The files of c628a71 and ea424cb list all.
"""

import dataclasses
import inspect
import json
import pkgutil
import re
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import typer
from hydra import compose, initialize_config_module
from omegaconf import OmegaConf

import shyre
from shyre.cli.app import app


def parameters(function):
    """Each as ``name``, ``name=`` if it is optional, and with ``*`` first if it is keyword-only."""
    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [
        f"{'*' * (p.kind == p.KEYWORD_ONLY)}{p.name}{'=' * (p.default is not p.empty)}"
        for p in listed
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def attributes(cls):
    """The public attributes that shyre gives a class, with the parameters of its methods."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("shyre")]
    names = {name for base in own for name in vars(base) if not name.startswith("_")}
    if dataclasses.is_dataclass(cls):
        names |= {f.name for f in dataclasses.fields(cls) if not f.name.startswith("_")}
    values = {name: getattr(cls, name, None) for name in sorted(names)}
    methods = {k for k, v in values.items() if callable(v) and inspect.isroutine(v)}
    return {k: parameters(v) if k in methods else None for k, v in values.items()}


def flags():
    """The arguments and flags of each command."""
    commands = typer.main.get_command(app).commands
    return {
        name: [spelling for p in command.params for spelling in (*p.opts, *p.secondary_opts)]
        for name, command in commands.items()
    }


def config_keys(*overrides):
    """The dotted keys of the config that the overrides give, and the classes that it names."""
    with initialize_config_module("shyre.configs", version_base="1.3"):
        config = OmegaConf.to_container(compose("train", list(overrides)))
    leaves = dict(_leaves(config))
    return set(leaves), {value for key, value in leaves.items() if key.endswith("_target_")}


def _leaves(value, prefix=""):
    if isinstance(value, dict | list) and value:
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, f"{prefix}{key}.")
    else:
        yield prefix[:-1], value


def _named_in_the_manual():
    """The dotted names that the docs, the examples and the configs use."""
    texts = [Path("README.md"), Path("train.py"), *Path("docs").glob("*.md"), Path("docs/api.rst")]
    texts += [*Path("examples").glob("*.py"), *Path("configs").rglob("*.yaml")]
    text = "\n".join(path.read_text() for path in texts)
    names = set(re.findall(r"\bshyre(?:\.\w+)+", text))
    for module, listed in re.findall(r"from (shyre[\w.]*) import ([\w, ]+)", text):
        names |= {f"{module}.{name.strip()}" for name in listed.split(",")}
    return names


def _offered():
    """Each module with the names that it offers: those in ``__all__``, and those in the manual."""
    found = pkgutil.walk_packages(shyre.__path__, "shyre.")
    paths = ["shyre", *(m.name for m in found if not re.search(r"__main__|_compat", m.name))]
    offered = {path: set(getattr(import_module(path), "__all__", [])) for path in paths}
    for dotted in _named_in_the_manual():
        path = max((path for path in paths if f"{dotted}.".startswith(f"{path}.")), key=len)
        name = dotted[len(path) + 1 :].partition(".")[0]
        if name and hasattr(import_module(path), name):
            offered[path].add(name)
    return offered


def _record():
    names = {}
    for path, offered in _offered().items():
        for name in sorted(offered):
            value = getattr(import_module(path), name)
            ours = str(getattr(value, "__module__", "")).startswith("shyre")
            if ours and inspect.isclass(value):
                names |= {f"{path}:{name}.{k}": v for k, v in attributes(value).items()}
            names[f"{path}:{name}"] = parameters(value) if ours and callable(value) else None

    root = Path(str(files("shyre.configs")))
    choices = sorted(
        path.relative_to(root).as_posix().removesuffix(".yaml").replace("/", "=", 1)
        for path in root.glob("*/**/[!_]*.yaml")
        if path.parent.name != "paper"
    )
    default, targets = config_keys()
    configs = {"seed=0": sorted(default)}
    for choice in choices:
        keys, named = config_keys(choice)
        group = choice.partition("=")[0] + "."
        configs[choice] = sorted(k for k in keys if k not in default or k.startswith(group))
        targets |= named
    return {"names": names, "flags": flags(), "configs": configs, "targets": sorted(targets)}


if __name__ == "__main__":
    sections = []
    for title, entries in _record().items():
        if isinstance(entries, dict):  # one line an entry
            lines = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
            sections.append(f'"{title}": {{\n{lines}\n}}')
        else:
            sections.append(f'"{title}": {json.dumps(entries, indent=0)}')
    print("{\n" + ",\n".join(sections) + "\n}")
