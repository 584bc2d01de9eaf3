"""The model for stars and bicliques on data sets of which it has seen no family."""

from collections.abc import Iterator

from benchmarks.tables import DIRECTED, Result
from shyre import configs
from shyre.bundled import for_arrows
from shyre.datasets import Data, named_source
from shyre.observations import Periods
from shyre.one_call.any_arrows import told
from shyre.scoring.metrics import scores


def with_no_model_named() -> Iterator[Result]:
    """Trained as the bundled ``directed`` is, but on its invented data alone."""
    for seed in range(3):
        model = for_arrows(seed, without="email")
        for name in DIRECTED:
            base, _, period = name.removesuffix("-directed").rpartition("-")
            base, period = (base, period) if base else (period, None)
            projection = configs.named("data", base).get("projection") or "biclique"
            if projection == "line":
                continue
            for kind in ("repeats" if period else "multiplicity", None):
                task = {"projection": projection, "period": period, "weights": kind}
                data = Data(base, named_source(base), events=20_000, **task)
                query = data.load(seed)[1]
                suited = told(model, projection, kind, *[Periods()] * bool(period))
                found = scores(suited.predict(data.graph_of(query, seed)), query)
                metrics = {
                    f"test/{key}": found[key]
                    for key in ("jaccard", "jaccard_no_singles", "jaccard_3plus")
                }
                method = "held out" if kind else "held out no counts"
                yield (name, method, str(seed)), "finished", metrics
