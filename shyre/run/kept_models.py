"""Models of many domains, kept in the user's cache, since many runs train the very same one."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from shyre.component import to_plain
from shyre.datasets import cache_folder
from shyre.errors import FileError
from shyre.estimator import Reconstructor
from shyre.fitted.model_file import read_model
from shyre.hypergraphs import Domains
from shyre.progress import log
from shyre.system.fingerprints import code_of, fingerprint, modules_of


def fit_once(model: Reconstructor, domains: Domains, fit: Callable[[], object]) -> None:
    """Train ``model`` by calling ``fit`` and cache it, or else load it from the cache.

    A cached model is used only if it has the same training data, settings, seed and code.
    """
    parts = (model.head, model.sampler, model.decoder, model.preparation, model.schedule)
    code = code_of(Reconstructor.__module__, *modules_of(*parts))
    name = fingerprint(domains.parts, to_plain(parts, auto=True), model.seed, code)
    path = Path(cache_folder(), "models", f"{name[:32]}.shyre")
    with suppress(FileError):
        model.model, _, _, model.validation = read_model(path)
        return log.info("an earlier run trained this very model; cache=false trains it again")
    fit()
    with suppress(OSError, FileError):  # a cache that cannot be written only costs time
        path.parent.mkdir(parents=True, exist_ok=True)
        model.save(path)
