"""A program that was written against a release keeps working."""

import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from hydra.utils import get_object

from tests.released import surface

RELEASES = [json.loads(p.read_text()) for p in Path(__file__).with_name("surfaces").iterdir()]


def released(section):
    """The entries of every release, under one heading."""
    return [entry for release in RELEASES for entry in release[section].items()]


MODULES = sorted({key.partition(":")[0] for key, _ in released("names")})


def takes(function, parameters):
    """Whether the calls that the released parameters allowed still bind, to the same places."""
    now, renamed = surface.parameters(function), {}
    for called in (function, function.__init__, function.__new__):
        renamed |= getattr(called, "old_keywords", {})
    names = [parameter.strip("*=") for parameter in now]
    old_names = [renamed.get(p.strip("*="), p.strip("*=")) for p in parameters]
    for place, (name, old) in enumerate(zip(old_names, parameters, strict=True)):
        new = now[names.index(name)] if name in names else None
        if new is None or (old.endswith("=") and not new.endswith("=")):
            return False
        if not old.startswith("*") and (new.startswith("*") or names.index(name) != place):
            return False
    return all(new.endswith("=") for new in now if new.strip("*=") not in old_names)


def test_the_check_of_parameters_notices_a_break():
    def function(a, b=1, *, c=2): ...

    assert takes(function, ["a", "b"]) and takes(function, ["a", "*b=", "*c="])
    for broken in (["b", "a"], ["a="], ["a", "b", "c"], ["a", "*d="], []):
        assert not takes(function, broken)


@pytest.mark.parametrize("path", MODULES)
def test_names_and_arguments(path):
    for key, parameters in released("names"):
        module, _, name = key.partition(":")
        if module == path:
            *owners, last = name.split(".")
            owner = reduce(getattr, owners, import_module(path))
            assert hasattr(owner, last) or last in surface.attributes(owner), key
            assert parameters is None or takes(getattr(owner, last), parameters), key


def test_flags():
    now = surface.flags()
    for command, flags in released("flags"):
        assert set(flags) <= set(now[command])


@pytest.mark.parametrize("choice", sorted(dict(released("configs"))))
def test_config_keys(choice):
    keys = {key for release in RELEASES for key in release["configs"].get(choice, [])}
    assert keys <= surface.config_keys(choice)[0]


def test_targets():
    assert all(callable(get_object(t)) for release in RELEASES for t in release["targets"])
