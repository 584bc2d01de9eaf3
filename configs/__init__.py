"""The Hydra configs, which also give the Python API and the command line their named parts."""

from importlib.resources import files
from typing import Any

from shyre.errors import ShyreError


def options(group: str) -> list[str]:
    """The names in a config group, such as ``model``."""
    names = (path.name for path in (files(__name__) / group).iterdir())
    return sorted(n.removesuffix(".yaml") for n in names if n.endswith(".yaml") and n[0] != "_")


def named(group: str, name: str) -> dict[str, Any]:
    """The contents of one config, over those of another that its ``defaults`` begin with."""
    import yaml

    if name not in options(group):
        raise ShyreError(f"there is no {group} {name!r}; choose from {', '.join(options(group))}")
    config = yaml.safe_load((files(__name__) / group / f"{name}.yaml").read_text("utf-8"))
    if (parent := config.get("defaults", [None])[0]) in options(group):
        del config["defaults"]
        return named(group, parent) | config
    return config


def defaults() -> dict[str, Any]:
    """The contents of ``train.yaml``, the config that every run starts from."""
    import yaml

    return yaml.safe_load((files(__name__) / "train.yaml").read_text("utf-8"))


def build(config: Any, **settings: Any) -> Any:
    """The object that a config's ``_target_`` names. A refused setting stays a one-line error."""
    from hydra.errors import InstantiationException
    from hydra.utils import instantiate

    try:
        return instantiate(config, **settings, _convert_="all")
    except InstantiationException as error:
        if isinstance(error.__cause__, ShyreError | TypeError):
            raise ShyreError(str(error.__cause__)) from None
        raise
