"""``plan.yaml``: a run's config with every value that training really used."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf

from shyre import configs
from shyre.run.folder import PLAN
from shyre.system.atomic import write_text

if TYPE_CHECKING:
    from shyre.planning.plan import Plan


def planned_config(config: DictConfig, plan: "Plan") -> DictConfig:
    """Return a copy of the config with the plan's values in place of its own."""
    own: Any = OmegaConf.to_container(config, resolve=True)
    planned = plan.config() | {"clique_limit": plan.preparation.clique_limit}
    return DictConfig(own | planned | {"trainer": own["trainer"] | planned["trainer"]})


def record_plan(
    config: DictConfig, plan: "Plan", folder: Path, logger: Any, **resolved: Any
) -> None:
    """Log the planned config, and write it to ``plan.yaml`` in ``folder``.

    The file has Hydra's settings too, so it is all that is needed to repeat the run.

    Args:
        resolved: the values that the run gave to other keys of the config.
    """
    values: Any = OmegaConf.to_container(planned_config(config, plan))
    values |= resolved
    if logger:
        logger.log_hyperparams(values)
    hydra = configs.defaults()["hydra"]
    method = HydraConfig.get().runtime.choices["model"] if HydraConfig.initialized() else "model"
    hydra["runtime"] = {"choices": {"model": method}}
    write_text(folder / PLAN, OmegaConf.to_yaml(values | {"hydra": hydra}))
