"""Additions to Hydra's Optuna sweeper: resuming a stopped search, and reporting failed trials."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import signature
from pathlib import Path
from typing import Any

from hydra.experimental.callback import Callback
from hydra.utils import get_object
from omegaconf import DictConfig, open_dict, read_write

from shyre.errors import ShyreError

_begun: list["ResumableSearch"] = []


class ResumableSearch(Callback):
    """A Hydra callback that keeps the Optuna study in the sweep's folder, so that it can resume.

    A resumed search runs only the trials that are still needed to reach ``n_trials``.
    """

    def on_multirun_start(self, config: DictConfig, **_: Any) -> None:
        import optuna

        for library in ("optuna", "alembic"):
            logging.getLogger(library).setLevel(logging.WARNING)
        sweeper, self.folder = config.hydra.sweeper, Path(config.hydra.sweep.dir).absolute()
        self.folder.mkdir(parents=True, exist_ok=True)
        _fit_space_to_head(config)
        # Searches on other data or in another space must not learn from each other's trials.
        space = [f"{key}={value}" for key, value in (sweeper.params or {}).items()]
        overrides = [o for o in config.hydra.overrides.task if not o.startswith("sweep=")]
        self.name = sweeper.study_name or " ".join([*sorted(overrides), "|", *sorted(space)])
        self.url = sweeper.storage or f"sqlite:///{self.folder / 'optuna.db'}"
        storage = optuna.storages.RDBStorage(self.url)
        trials = self._trials()
        for trial in trials:
            if trial.state.name == "RUNNING":  # it was stopped: run it again, in its folder
                storage.set_trial_state(trial._trial_id, optuna.trial.TrialState.WAITING)
        states = [trial.state.name for trial in trials]
        self.failed_before = states.count("FAIL")
        with read_write(sweeper):
            sweeper.study_name, sweeper.storage = self.name, self.url
            sweeper.n_trials = max(sweeper.n_trials - states.count("COMPLETE"), 0)
            if sweeper.sampler.get("seed") is not None:  # or it would draw the same trials again
                sweeper.sampler.seed += len(trials)
        _begun.append(self)

    def check(self) -> None:
        """Raise if a trial has failed since the start."""
        states = [trial.state.name for trial in self._trials()]
        if failed := states.count("FAIL") - self.failed_before:
            raise ShyreError(
                f"{failed} of {failed + states.count('COMPLETE')} trials failed; "
                f"the run.json of each, in {self.folder}, says why"
            )

    def _trials(self) -> list[Any]:
        import optuna

        try:
            return optuna.load_study(study_name=self.name, storage=self.url).trials
        except KeyError:
            return []


def _fit_space_to_head(config: DictConfig) -> None:
    """Adapt the ``model.*`` keys of the search space to the chosen head, in place.

    A key that the head's YAML lacks gets Hydra's ``+`` prefix if the head takes that argument, and
    is dropped if it does not.
    """
    space: Any = config.hydra.sweeper.params or {}
    settings = {f"model.{name}" for name in signature(get_object(config.model._target_)).parameters}
    for key in [key for key in space if key.startswith("model.") and key.count(".") == 1]:
        if key.removeprefix("model.") not in config.model:
            with read_write(space), open_dict(space):
                choices = space.pop(key)
                space.update({f"+{key}": choices} if key in settings else {})


@contextmanager
def failed_trials_reported() -> Iterator[None]:
    """Raise a ``ShyreError`` after the block if it ran a search in which a trial failed."""
    try:
        yield
    except ValueError:  # what the sweeper raises when no trial at all has completed
        _check()
        raise
    else:
        _check()
    finally:
        _begun.clear()


def _check() -> None:
    for search in _begun:
        search.check()
