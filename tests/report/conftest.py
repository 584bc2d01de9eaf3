import itertools

import pytest
import yaml

from shyre.datasets import Synthetic
from shyre.files import write_hypergraph
from shyre.hypergraphs import Hypergraph, maximal_cliques
from shyre.run.folder import Record, write_json
from shyre.scoring.metrics import scores


@pytest.fixture
def make_run(tmp_path):
    """Writes a run's folder under ``tmp_path / "runs"``, with Max Clique's reconstruction."""
    numbers = itertools.count()

    def make(method="count", variant=(), seed=0, metrics=None, config=None, query=None, **record):
        folder = tmp_path / "runs" / f"{next(numbers):03}"
        folder.mkdir(parents=True)
        source = {"people": 30, "emails": 50}
        query = query or Synthetic(**source).halves()[1].distinct()
        found = Hypergraph(maximal_cliques(query.project()), query.labels)
        record = {"data": "synthetic", "status": "finished", **record}
        Record(method, variant=list(variant), seed=seed, **record).write(folder)
        write_hypergraph(found, folder / "reconstruction.txt")
        test = {f"test/{name}": value for name, value in scores(found, query).items()}
        del test["test/multi_jaccard"]
        times = {"time/train": 2.0, "time/total": 3.0}
        write_json(folder / "metrics.json", test | times | (metrics or {}))
        data = {"source": {"_target_": "shyre.datasets.Synthetic", **source}}
        (folder / "config.yaml").write_text(yaml.safe_dump({"data": data, **(config or {})}))
        return folder

    return make
