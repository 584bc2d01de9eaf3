"""Defaults that the plan may adapt to the training data. A config spells them ``auto``.

They calculate as numbers do, but a head prints them with their type. The plan leaves a plain
number alone, and replaces one of these by what the head's rule for that setting says.

>>> AutoFloat(0.5), is_auto(AutoFloat(0.5)), is_auto(0.5)
(AutoFloat(0.5), True, False)
"""

from typing import Any

import yaml

AUTO = "auto"


class AutoFloat(float):
    """A default that the plan may adapt."""

    def __repr__(self) -> str:
        return f"AutoFloat({self.real})"

    __str__ = float.__repr__


class AutoInt(int):
    """A whole default that the plan may adapt."""

    def __repr__(self) -> str:
        return f"AutoInt({self.real})"

    __str__ = int.__repr__


# PyYAML writes only the types that it knows, and a program may dump a head's settings.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    for _kind in (AutoFloat, AutoInt):
        _dumper.add_representer(_kind, lambda dumper, value: dumper.represent_data(value.real))


def is_auto(value: object) -> bool:
    """Return True if the value is a default that the plan may adapt to the training data."""
    return isinstance(value, AutoFloat | AutoInt)


def can_be_auto(part: object, name: str) -> bool:
    """Return True if the setting ``name`` has an auto default in the part's class or a base."""
    return any(is_auto(vars(base).get(name)) for base in type(part).__mro__)


def fixed(value: Any) -> Any:
    """Return an auto default as a plain number, which the plan leaves alone; else the value."""
    return value.real if is_auto(value) else value


def chosen(value: Any, by_rule: Any) -> Any:
    """Return ``value`` if the user set it, or ``by_rule`` if ``value`` is an auto default."""
    return fixed(by_rule) if is_auto(value) else value
