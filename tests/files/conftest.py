import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "files", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


@pytest.fixture
def save(tmp_path):
    """A function that writes text or bytes to a new file and gives its path."""

    def write(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def edges():
    """A function that gives a graph's edges by label, each with its weight or None."""

    def by_label(graph):
        weights = [None] * graph.n_edges if graph.weights is None else graph.weights.tolist()
        pairs = (tuple(sorted(graph.labels[end] for end in edge)) for edge in graph.edges.tolist())
        return dict(zip(pairs, weights, strict=True))

    return by_label


@pytest.fixture(scope="session")
def groups():
    """A function that gives a hypergraph's rows as sets of labels."""
    return lambda hypergraph: [set(group) for group in hypergraph.groups()]
