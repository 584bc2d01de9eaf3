import pytest

from shyre import configs
from shyre.datasets import Data, Download, data, named_source, others
from shyre.datasets.data import family_of
from shyre.datasets.pretraining import SAMPLED, SOURCES
from shyre.hypergraphs import Hypergraph

DISTINCT = {
    **{"citeseer": 1004, "diseasome": 752, "groceries": 7011, "walmart": 65_979},
    **{"kosarak": 139_300, "lastfm": 74_765, "corum": 3848, "arxiv": 514, "algebra": 980},
    **{"restaurants": 594, "got": 1905, "email-W3C": 6000, "iAF692": 682, "iJO1366": 2546},
    "chuancai": 553,
}


@pytest.mark.parametrize("name", DISTINCT)
def test_a_set_has_its_published_size_and_two_halves_of_the_corpus_size(data_dir, name):
    source = named_source(name)
    whole = source.reader(source.paths()[0]).distinct()
    assert len(whole) == DISTINCT[name]
    train, query = source.halves()
    assert len(train) + len(query) == min((whole.hyperedges.sizes <= 40).sum(), 4000)
    assert abs(len(train) - len(query)) <= 1 and query.hyperedges.sizes.max() <= 40


def test_the_experiment_runs_all_fifteen_and_all_that_general_samples():
    listed = configs.named("experiment", "corpus")["hydra"]["sweeper"]["params"]["data"]
    names = {name.strip() for name in listed.split(",")}
    assert {*DISTINCT, *SAMPLED} <= names <= set(configs.options("data"))


@pytest.mark.parametrize(
    ("query", "held_out"),
    [
        ("dblp", {"arxiv", "cora", "mag10"}),
        ("walmart", {"groceries"}),
        ("corum", {"diseasome"}),
        ("got", {"got"}),
        ("email-W3C", {"email-Enron", "email-Eu"}),
        ("hosts", set()),
    ],
)
def test_training_on_others_reads_nothing_of_the_querys_family(monkeypatch, query, held_out):
    read, tiny = [], Hypergraph.of(["ab", "bc"])
    monkeypatch.setattr(data, "trimmed_training_half", lambda name: read.append(name) or tiny)
    monkeypatch.setattr(data, "earlier_events", lambda name: read.append(name) or tiny)
    monkeypatch.setattr(others, "invented", lambda *_: [tiny, tiny])
    monkeypatch.setattr(Download, "halves", lambda _: (tiny, tiny))
    monkeypatch.setattr(Download, "as_query", lambda _: tiny)
    section = Data("files", train="others", query=query)
    assert len(section.load(0)[0].parts) > 100
    assert set(SOURCES["general"]) - set(read) == held_out
    assert section.seen_by_general == bool(held_out)


def test_general_learns_from_no_school():
    schools = ("pschool", "hschool", "contact-high-school", "contact-primary-school")
    (family,) = set(map(family_of, schools))
    assert family not in map(family_of, SOURCES["general"])
