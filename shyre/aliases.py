"""Every name that a release had and that has changed since. No other file knows the old ones.

An import hook adds them to each module as it loads, so they cost nothing until then.
"""

import functools
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import FunctionType, ModuleType
from typing import Any


def _into(old: str, new: str, names: str) -> dict[str, str]:
    return {f"{old}.{name}": f"{new}.{name}" for name in names.split()}


MOVED = {
    "datamodules.candidates": "datamodules.base",
    "datamodules.views": "datamodules.training_set",
    "decoding.cover": "decoding.set_cover",
    "files.atomic": "atomic",
    "files.source": "files.input",
    "model": "fitted.model",
    "model_file": "fitted.model_file",
    "report.drawing": "drawing.figure",
    "resemblance": "hypergraphs.resemblance",
    **{name: f"results.{name}" for name in ("against_cliques", "doubtful_edges", "reconstruction")},
    **{name: f"scoring.{name}" for name in ("metrics", "near_matches")},
    **_into("fitted", "hypergraphs", "noise_check resemblance"),
    **_into("fitted", "decoding.weighted", "fit_to_weights"),
    "sampling.views": "hypergraphs.variations",
    **_into("decoding", "decoding.weighted", "counts partition prices propagation proposals"),
    **_into("decoding", "decoding.weighted", "search windows"),
    **_into("files", "files.formats", "edge_lists gml hif hyperedge_lists matrix_market pajek"),
    **_into("files", "files.formats", "xml_graphs"),
    **_into("files", "files.tables", "doubts layout names numbers separators spellings table"),
    **_into("report", "drawing", "outlines style text"),
}
"""Old modules, and the modules that they now are."""

NAMES = {
    "bundled": {"locate": "fitted.bundled:locate"},
    "cli.learning": {"reconstruct": "cli.reconstructing:reconstruct"},
    "datamodules.base": {
        "GraphDataModule": "datamodules.graph:GraphDataModule",
        "TableDataModule": "datamodules.table:TableDataModule",
    },
    "datamodules.training_set": {"Preparation": "sampling:CandidateSettings"},
    "decoding": {"Beliefs": "decoding:ScoredCandidates"},
    "decoding.base": {"Beliefs": "decoding.base:ScoredCandidates"},
    "estimator": {"load_for": "one_call:load_for", "reconstruct": "one_call:reconstruct"},
    "files.input": {
        "Source": "files.input:Input",
        "open_source": "files.input:open_input",
        "shown": "files.input:quoted",
    },
    "fitted.model": {"Experience": "fitted.statistics:TrainingStatistics"},
    "models.gnn": {
        "CliqueContext": "models.layers:CliqueContext",
        "EdgeCompetition": "models.layers:EdgeCompetition",
    },
    "report.table": {"Cell": "report.table:Entry", "Table": "report.table:ReportTable"},
}
"""By today's module: old names in it, and where each now is."""

MEMBERS = {
    "beliefs": "scored",
    "believe": "score",
    "experience": "statistics",
    "lots": "holdout_keys",
    "lots_of": "holdout_keys_of",
    "predict_with_beliefs": "predict_with_candidates",
}
"""Old attributes and keyword arguments, which hold in the modules under ``_WITH_OLD_MEMBERS``."""

_WITH_OLD_MEMBERS = ("datamodules", "decoding", "estimator", "fitted.model", "models")

STORED_CLASSES = {"Preparation": "CandidateSettings"}
"""Old names of the classes in model files."""

RELEASED_DEFAULTS = {
    "GNNHead": {
        "hidden": 48,
        "rounds": 2,
        "through_cliques": True,
        "dropout": 0.1,
        "weight_decay": 1.5,
        "batch_size": 2500,
    }
}
"""By head, the defaults that have changed since checkpoints had no marks."""


def install() -> None:
    """Make the old names work."""
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, _: Any = None) -> ModuleSpec | None:
        if not name.startswith("shyre."):
            return None
        short = name.removeprefix("shyre.")
        if short in MOVED:
            return ModuleSpec(name, _Moved())  # type: ignore[arg-type]
        if short not in NAMES and not short.startswith(_WITH_OLD_MEMBERS):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _WithOldNames(name, spec.loader.path)
        return spec


class _Moved:
    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.removeprefix("shyre.")]
        sys.modules[module.__name__] = import_module(f"shyre.{new}")


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        if old := NAMES.get(self.name.removeprefix("shyre.")):
            vars(module)["__getattr__"] = functools.partial(_old_name, self.name, old)
            if hasattr(module, "__all__"):
                module.__all__.extend(old)
        for name, value in list(vars(module).items()):
            if name.startswith("_") or getattr(value, "__module__", None) != self.name:
                continue
            if isinstance(value, type):
                _add_old_members(value)
            elif keywords := _old_keywords(value):
                setattr(module, name, _accepting(keywords, value))


def _old_name(module: str, old: dict[str, str], name: str) -> Any:
    if name not in old:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    home, new = old[name].split(":")
    return getattr(import_module(f"shyre.{home}"), new)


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
