"""What a program can be written against: names, arguments, flags and config keys.

``python tests/released/surface.py``, run on a release, prints them for a file in ``surfaces``.
"""

import ast
import dataclasses
import inspect
import json
import pkgutil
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


def _defined(module):
    names = set(getattr(module, "__all__", []))
    for node in ast.parse(inspect.getsource(module)).body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        names |= {n.id for t in filter(None, targets) for n in ast.walk(t) if hasattr(n, "id")}
        names.add(getattr(node, "name", "_"))
    return sorted(name for name in names if not name.startswith("_"))


def _record():
    found = pkgutil.walk_packages(shyre.__path__, "shyre.")
    names = {}
    for path in ["shyre", *(m.name for m in found if not m.name.endswith("__main__"))]:
        module = import_module(path)
        for name in _defined(module):
            value = getattr(module, name)
            ours = str(getattr(value, "__module__", "")).startswith("shyre")
            if ours and inspect.isclass(value):
                members = {f"{path}:{name}.{k}": v for k, v in attributes(value).items()}
                names |= members if value.__module__ == path else {}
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
