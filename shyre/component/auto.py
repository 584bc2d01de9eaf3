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
    """Whether the value is left to the plan."""
    return isinstance(value, AutoFloat | AutoInt)


def can_be_auto(part: object, name: str) -> bool:
    """Whether the part's class, or a base of it, leaves this setting to the plan by default."""
    return any(is_auto(vars(base).get(name)) for base in type(part).__mro__)


def fixed(value: Any) -> Any:
    """The value as a plain number, which no rule changes any more."""
    return value.real if is_auto(value) else value


def chosen(value: Any, by_rule: Any) -> Any:
    """The value if the user gave it, and else what the rule says."""
    return fixed(by_rule) if is_auto(value) else value
