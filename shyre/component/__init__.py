"""The base of every part that a config names and a saved model stores."""

from collections.abc import Sequence
from dataclasses import fields
from numbers import Integral
from typing import Any, ClassVar

from shyre.component.auto import AUTO, can_be_auto, fixed, is_auto
from shyre.errors import ShyreError
from shyre.progress import log


class Component:
    """A dataclass of settings: numbers, text, other components, and lists of those.

    A saved model stores a component as its class's full name and its fields. Loading looks the name
    up among the classes that are already imported, so a file can never cause an import or a call of
    its own.

    Attributes:
        WHERE_NOT_STORED: for settings that older files lack, the values that those were made with.
    """

    WHERE_NOT_STORED: ClassVar[dict[str, Any]] = {}

    _classes: ClassVar[dict[str, type["Component"]]] = {}

    def __init_subclass__(cls) -> None:
        Component._classes[full_name(cls)] = cls

    def read_auto(self) -> None:
        """Replace each setting given as ``"auto"`` by its default, which the plan may adapt."""
        for name, value in vars(self).items():
            if isinstance(value, str) and value == AUTO and can_be_auto(self, name):
                setattr(self, name, getattr(type(self), name))

    def require(self, holds: bool, field: str, rule: str) -> None:
        """Raise "<field> must be <rule>, not <value>" as a ``ShyreError``, unless ``holds``."""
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


def full_name(cls: type) -> str:
    """Return ``module.ClassName``, as the ``_target_`` of a config spells it."""
    return f"{cls.__module__}.{cls.__qualname__}"


def to_plain(value: Any, *, auto: bool = False) -> Any:
    """Convert a component to JSON values: a dict of its ``class`` name and its fields.

    Nested components and lists are converted too. With ``auto``, a default that the plan may
    adapt is written as ``"auto"`` and not as its number.
    """
    if isinstance(value, Component):
        settings = {f.name: to_plain(getattr(value, f.name), auto=auto) for f in fields(value)}  # type: ignore[arg-type]
        return {"class": full_name(type(value)), **settings}
    if isinstance(value, list | tuple):
        return [to_plain(item, auto=auto) for item in value]
    return AUTO if auto and is_auto(value) else fixed(value)


def from_plain(value: Any, classes: Sequence[type] = ()) -> Any:
    """Rebuild a component from the JSON values that :func:`to_plain` gave.

    Args:
        classes: each is used in place of any stored class of the same name.
    """
    if isinstance(value, dict):
        settings = {key: from_plain(item, classes) for key, item in value.items() if key != "class"}
        cls = _class_named(value["class"], set(settings), classes)
        return cls(**(cls.WHERE_NOT_STORED | settings))
    return [from_plain(item, classes) for item in value] if isinstance(value, list) else value


def namesakes(name: str) -> list[type[Component]]:
    """Return the imported component classes that are called ``name``, in whichever module.

    shyre's own classes come first.
    """
    short = name.rpartition(".")[2]
    found = [cls for cls in Component._classes.values() if cls.__name__ == short]
    return sorted(reversed(found), key=lambda cls: not _is_ours(full_name(cls)))


def _class_named(name: str, settings: set[str], classes: Sequence[type]) -> type[Component]:
    found = namesakes(name)
    if chosen := [cls for cls in found if cls in classes]:
        return chosen[0]
    if name in Component._classes:
        return Component._classes[name]
    if "." in name:  # a class may have moved, but never into shyre or out of it
        found = [cls for cls in found if _is_ours(full_name(cls)) == _is_ours(name)]
    if not found:
        raise ShyreError(f"it uses {name!r}; import the module that defines that class first")
    fitting = [cls for cls in found if settings <= {f.name for f in fields(cls)}] or found  # type: ignore[arg-type]
    if len(fitting) > 1 or ("." in name and not _is_ours(name)):
        log.warning(
            f"the model's {name!r} is taken to be {full_name(fitting[0])}; if it is another class, "
            "give that one as shyre.load(..., classes=[...])"
        )
    return fitting[0]


def _is_ours(name: str) -> bool:
    return name.startswith("shyre.")
