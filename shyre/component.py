"""The base of every part that a config names and a saved model stores."""

from dataclasses import fields
from numbers import Integral
from typing import Any, ClassVar

from shyre.errors import ShyreError


class Component:
    """A dataclass of settings: numbers, text, other components, and lists of those.

    A saved model stores a component as its class name and fields. Loading looks the name up among
    the classes that are already imported, so a file can never cause an import or a call of its own.
    """

    _classes: ClassVar[dict[str, type["Component"]]] = {}

    def __init_subclass__(cls) -> None:
        Component._classes[cls.__name__] = cls

    def require(self, holds: bool, field: str, rule: str) -> None:
        """Refuse a setting that breaks a rule."""
        if not holds:
            raise ShyreError(f"{field} must be {rule}, not {getattr(self, field)!r}")

    def require_whole(self, least: int, *names: str) -> None:
        """Refuse settings that are not whole numbers from ``least`` up."""
        for name in names:
            value = getattr(self, name)
            holds = isinstance(value, Integral) and value >= least  # type: ignore[operator]
            self.require(holds, name, f"a whole number from {least} up")

    def require_number(self, low: float, high: float, *names: str) -> None:
        """Refuse settings that are not numbers from ``low`` to ``high``."""
        for name in names:
            value = getattr(self, name)
            holds = isinstance(value, int | float) and low <= value <= high
            self.require(holds, name, f"a number from {low:g} to {high:g}")


def to_plain(value: Any) -> Any:
    """A component as JSON values."""
    if isinstance(value, Component):
        settings = {f.name: to_plain(getattr(value, f.name)) for f in fields(value)}  # type: ignore[arg-type]
        return {"class": type(value).__name__, **settings}
    return [to_plain(item) for item in value] if isinstance(value, list | tuple) else value


def from_plain(value: Any) -> Any:
    """The inverse of :func:`to_plain`."""
    if isinstance(value, dict):
        name = value["class"]
        if name not in Component._classes:
            raise ShyreError(f"it uses {name!r}; import the module that defines that class first")
        settings = {key: from_plain(item) for key, item in value.items() if key != "class"}
        return Component._classes[name](**settings)
    return [from_plain(item) for item in value] if isinstance(value, list) else value
