"""Defaults that the plan may adapt to the training data. A config spells them ``auto``.

They are numbers like any other. Their type tells them from the same number given by the user, which
the plan leaves alone.

>>> is_auto(AutoFloat(0.5)), is_auto(0.5), AutoFloat(0.5) == 0.5
(True, False, True)
"""

from typing import Any

import yaml

AUTO = "auto"


class AutoFloat(float):
    """A default that the plan may adapt."""


class AutoInt(int):
    """A whole default that the plan may adapt."""


# PyYAML writes only the types that it knows, and a program may dump a head's settings.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    _dumper.add_representer(AutoFloat, _dumper.represent_float)
    _dumper.add_representer(AutoInt, _dumper.represent_int)


def is_auto(value: object) -> bool:
    """Whether the value is left to the plan."""
    return isinstance(value, AutoFloat | AutoInt)


def can_be_auto(part: object, name: str) -> bool:
    """Whether the part's class, or a base of it, leaves this setting to the plan by default."""
    return any(is_auto(vars(base).get(name)) for base in type(part).__mro__)


def fixed(value: Any) -> Any:
    """The value as a plain number, which no rule changes any more."""
    return type(value).__base__(value) if is_auto(value) else value  # type: ignore[misc]


def chosen(value: Any, by_rule: Any) -> Any:
    """The value if the user gave it, and else what the rule says."""
    return fixed(by_rule) if is_auto(value) else value
