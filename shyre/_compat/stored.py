"""Model files and checkpoints of earlier releases."""

from dataclasses import fields, replace
from functools import wraps
from pathlib import Path
from types import ModuleType
from typing import Any

from shyre._compat.names import RELEASED_DEFAULTS, STORED_CLASSES


def patch_component(module: ModuleType) -> None:
    """Find stored classes under the names that they had."""
    namesakes = module.namesakes
    vars(module)["namesakes"] = lambda name: namesakes(STORED_CLASSES.get(name, name))


def patch_model_file(module: ModuleType) -> None:
    """Read format 1, which names classes without their modules."""
    scorer, assemble = module._Parts.scorer, module._Parts.assemble

    def from_format_1(settings: dict[str, Any]) -> None:
        settings["statistics"] = settings.pop("experience")
        if "screen" in settings:  # it was trained on the head's features, whatever its own were
            settings["screen"]["features"] = settings["head"]["features"]

    def of_either_class(self: Any, role: str, screen: Any = None) -> Any:
        from shyre.component import namesakes

        try:
            return scorer(self, role, screen)
        except (RuntimeError, ValueError):
            name = self.settings[role]["class"]
            if "." in name or len(namesakes(name)) < 2:
                raise
        theirs = replace(self, classes=[*self.classes, namesakes(name)[1]])  # of the same name
        return scorer(theirs, role, screen)

    def assembled(self: Any) -> Any:
        import shyre.observations  # noqa: F401  they were imported along with this module

        model, *rest = assemble(self)
        return _with_links(model), *rest

    module.MIGRATIONS[1] = from_format_1
    module._Parts.scorer, module._Parts.assemble = of_either_class, assembled


def _with_links(model: Any) -> Any:
    """A head could be told to pass messages between periods that are otherwise kept apart."""
    from shyre._compat.plain import GroupLinks
    from shyre.observations import Periods

    passes = getattr(model.scorer.head, "through_periods", False)
    if passes and model.observed.has(Periods) and not model.observed.links():
        return replace(model, preparation=model.preparation.told([GroupLinks()]))
    return model


def patch_checkpoints(module: ModuleType) -> None:
    """An unmarked checkpoint gets the defaults of its time."""

    def head_for(self: Any, head: Any) -> Any:
        if self.data is not None or type(head).__name__ not in RELEASED_DEFAULTS:
            return head
        members = {
            name.split(".")[2] for name in self.weights if name.startswith("ensemble.members")
        }
        earlier: dict[str, Any] = head.WHERE_NOT_STORED | RELEASED_DEFAULTS[type(head).__name__]
        earlier |= {"members": max(len(members), 1)}
        untouched = {f.name: f.default for f in fields(head) if getattr(head, f.name) == f.default}
        types: dict[str, Any] = {name: type(untouched[name]) for name in untouched.keys() & earlier}
        return replace(head, **{k: kind(earlier[k]) for k, kind in types.items()})  # auto stays so

    module.StartingPoint.head_for = head_for


def patch_reconstructor(module: ModuleType) -> None:
    """Go on from such a checkpoint with the head that it needs."""
    fit = module.Reconstructor.fit

    @wraps(fit)
    def fit_from_any(self: Any, *arguments: Any, **settings: Any) -> Any:
        if not settings.get("ckpt_path"):
            return fit(self, *arguments, **settings)
        from shyre.training.checkpoints import StartingPoint

        given, start = self.head, StartingPoint.read(Path(settings["ckpt_path"]))
        self.head = start.head_for(given)  # type: ignore[attr-defined]
        try:
            return fit(self, *arguments, **settings)
        finally:
            self.head = given

    module.Reconstructor.fit = fit_from_any
