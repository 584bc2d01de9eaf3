"""The inputs that the benchmarks make."""

import pytest

from benchmarks.coauthors import papers


@pytest.mark.parametrize("seed", range(3))
def test_the_invented_papers_are_one_component_with_prolific_authors(seed):
    hypergraph = papers(2000, seed)
    sizes, graph = hypergraph.hyperedges.sizes, hypergraph.project()
    assert len(sizes) == 2000 and sizes.min() == 2 and 3.5 < sizes.mean() < 4.5
    assert not graph.components().any() and graph.degrees.max() > 20 * graph.degrees.mean()
    assert hypergraph.groups() == papers(2000, seed).groups()
