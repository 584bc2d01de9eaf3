"""scikit-learn's ``get_params``, ``set_params`` and ``repr``, without depending on it."""

import inspect
from dataclasses import MISSING, fields, is_dataclass, replace
from typing import Any, Self

from shyre.errors import ShyreError


class Parameters:
    """A base class that provides scikit-learn's ``get_params``, ``set_params`` and ``repr``.

    A subclass keeps its constructor's arguments, as given, in ``_given``, and has an attribute
    for each. An argument given as a name or None may become a dataclass in that attribute. The
    fields of the dataclass are parameters too, spelled as in ``head__hidden``.
    """

    _given: dict[str, Any]

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the arguments that would build this object again, untrained.

        Args:
            deep: also list the fields of each part, as in ``head__hidden``.

        Returns:
            Each argument by its name.
        """
        fresh, params = type(self)(**self._given), {}
        for name, given in self._given.items():
            part = self._setting(name)
            params[name] = given if part is given or part == fresh._setting(name) else part
            if deep and is_dataclass(part):
                params |= {f"{name}__{f.name}": getattr(part, f.name) for f in fields(part)}
        return params

    def set_params(self, **params: Any) -> Self:
        """Change arguments, or fields of them. What has been trained stays until the next fit."""
        arguments, nested = self.get_params(deep=False), {}
        for key, value in params.items():
            name, _, field = key.partition("__")
            if name not in arguments:
                raise ShyreError(
                    f"there is no parameter {key!r}; choose from {', '.join(arguments)}"
                )
            if field:
                nested[name, field] = value
            else:
                arguments[name] = value
        changed = type(self)(**arguments)
        for name in {name for name, _ in nested}:
            part = getattr(changed, name)
            settings = {field: value for (owner, field), value in nested.items() if owner == name}
            known = {f.name for f in fields(part)} if is_dataclass(part) else set()
            if unknown := settings.keys() - known:
                raise ShyreError(f"there is no parameter '{name}__{min(unknown)}'")
            arguments[name] = replace(part, **settings)
        changed = type(self)(**arguments)
        vars(self).update({k: v for k, v in vars(changed).items() if k in (*arguments, "_given")})
        return self

    def _setting(self, name: str) -> Any:
        return getattr(self, name)

    def __repr__(self) -> str:
        defaults = {name: p.default for name, p in inspect.signature(type(self)).parameters.items()}
        return _call(self, self.get_params(deep=False), defaults)


def _call(value: Any, settings: dict[str, Any], defaults: dict[str, Any]) -> str:
    changed = (f"{k}={_brief(v)}" for k, v in settings.items() if v != defaults.get(k, MISSING))
    return f"{type(value).__name__}({', '.join(changed)})"


def _brief(value: Any) -> str:
    """Return the ``repr`` of a value, without the fields that have their default or are learnt."""
    if not is_dataclass(value):
        return repr(value)
    shown = [f for f in fields(value) if f.repr]
    defaults = {
        f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in shown
    }
    return _call(value, {f.name: getattr(value, f.name) for f in shown}, defaults)
