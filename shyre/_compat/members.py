"""Attributes and keyword arguments that were renamed, and a way to add members to a class."""

import functools
from collections.abc import Callable
from types import FunctionType, ModuleType
from typing import Any

from shyre._compat.names import MEMBERS


def extend(cls: type, donor: type, replace: bool = True) -> None:
    """Give ``cls`` the members that ``donor`` defines. Without ``replace``, only those it lacks."""
    for name, value in vars(donor).items():
        if (name == "__init__" or not name.startswith("__")) and (
            replace or not hasattr(cls, name)
        ):
            setattr(cls, name, value)


def overrides(part: object, *names: str) -> bool:
    """Whether a class from outside shyre gives ``part`` any of these members."""
    theirs = (base for base in type(part).__mro__ if not base.__module__.startswith("shyre."))
    return any(name in vars(base) for base in theirs for name in names)


def add_old_members(module: ModuleType) -> None:
    """Let the classes and functions that the module defines take the old names of ``MEMBERS``."""
    for name, value in list(vars(module).items()):
        if name.startswith("_") or getattr(value, "__module__", None) != module.__name__:
            continue
        if isinstance(value, type):
            _add_old_members(value)
        elif keywords := _old_keywords(value):
            setattr(module, name, _accepting(keywords, value))


def _add_old_members(cls: type) -> None:
    own = {*vars(cls), *vars(cls).get("__annotations__", ())}
    renamed = {old: new for old, new in MEMBERS.items() if new in own}
    for name, value in list(vars(cls).items()):
        function = getattr(value, "__func__", value)  # of a class method or a static one
        if keywords := renamed if name == "_replace" else _old_keywords(function):
            wrapped = _accepting(keywords, function)
            setattr(cls, name, wrapped if function is value else type(value)(wrapped))
    for old, new in renamed.items():
        setattr(cls, old, vars(cls)[new] if callable(vars(cls).get(new)) else _forward(new))


def _forward(new: str) -> property:
    return property(lambda self: getattr(self, new))


def _old_keywords(function: Any) -> dict[str, str]:
    if not isinstance(function, FunctionType):
        return {}
    code = function.__code__
    arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    return {old: new for old, new in MEMBERS.items() if new in arguments}


def _accepting(keywords: dict[str, str], function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def renaming(*args: Any, **kwargs: Any) -> Any:
        for old in keywords.keys() & kwargs.keys():
            kwargs[keywords[old]] = kwargs.pop(old)
        return function(*args, **kwargs)

    renaming.old_keywords = keywords  # type: ignore[attr-defined]
    return renaming
