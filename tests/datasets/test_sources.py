import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

from shyre.datasets import Data, Download, Synthetic, named_source, split
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph
from tests.tiny import HYPERGRAPH_SETS

CONTENT = b"1 2 3\n3 4\n"
FILES = dict.fromkeys(["train.txt", "test.txt"], hashlib.sha256(CONTENT).hexdigest())


@pytest.fixture
def server(tmp_path, monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.requests += 1
            kind = self.path.split("/")[1]
            busy = kind.isdecimal() and served.requests <= served.busy_for
            self.send_response(int(kind) if busy else 404 if kind == "missing" else 200)
            self.send_header("Retry-After", "0")
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write({"cut": CONTENT[:4], "wrong": CONTENT[::-1]}.get(kind, CONTENT))

        def log_message(self, *_):
            pass

    monkeypatch.setattr("shyre.datasets.sources._WAITS", (0, 0, 0))
    monkeypatch.delenv("SHYRE_DATA", raising=False)
    monkeypatch.setenv("SHYRE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.requests, served.url = 0, f"http://127.0.0.1:{served.server_port}"
        threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
        yield served
        served.shutdown()


def test_files_are_downloaded_once(server):
    for _ in range(2):
        train, _ = Download("toy", f"{server.url}/good", FILES).halves()
    assert train.groups() == [("1", "2", "3"), ("3", "4")] and server.requests == 2


@pytest.mark.parametrize("fault", ["cut", "wrong", "missing"])
def test_a_bad_download_never_enters_the_cache(server, tmp_path, fault):
    with pytest.raises(ShyreError, match=r"put train.txt and test.txt from .* in .*cache.*toy"):
        Download("toy", f"{server.url}/{fault}", FILES).halves()
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize("status", [429, 503])
def test_a_busy_server_is_asked_again_and_then_quoted(server, status):
    source = Download("toy", f"{server.url}/{status}", FILES)
    server.busy_for = 6
    with pytest.raises(ShyreError, match=f"the server answered {status} "):
        source.halves()
    assert server.requests == 4 and len(source.halves()[0]) == 2


def test_a_local_copy_comes_first_and_is_checked(server, tmp_path, monkeypatch):
    monkeypatch.setenv("SHYRE_DATA", str(tmp_path))
    (tmp_path / "toy").mkdir()
    for name in FILES:
        (tmp_path / "toy" / name).write_bytes(CONTENT)
    source = Download("toy", f"{server.url}/good", FILES)
    assert len(source.halves()[1]) == 2 and server.requests == 0
    (tmp_path / "toy" / "test.txt").write_bytes(b"1 2\n")
    with pytest.raises(ShyreError, match=r"test\.txt: is not the published file"):
        source.halves()


@pytest.mark.parametrize("name", sorted(set(HYPERGRAPH_SETS) - {"synthetic"}))
def test_every_digest_matches_its_file(data_dir, name):
    source = named_source(name)
    assert all((data_dir / name / file).is_file() for file in source.files)
    assert [path.name for path in source.paths()] == list(source.files)


def test_a_published_line_that_counts_from_zero_is_data_and_needs_no_warning(data_dir, notes):
    train, _ = named_source("directors").halves()
    assert len(train) == len((data_dir / "directors/train.txt").read_text().splitlines())
    assert not notes.records


def test_synthetic_data_is_seeded_nested_and_overlapping():
    train, query = Synthetic().halves()
    assert train.groups() == Synthetic().halves()[0].groups() != query.groups()
    groups = list(map(set, train.distinct().groups()))
    assert sum(any(a < b for b in groups) for a in groups) > 50
    assert sum(any(len(a & b) > 1 and a - b and b - a for b in groups) for a in groups) > 50


def test_splits():
    sets = Hypergraph.of([range(size) for size in range(1, 9)])
    timed = Hypergraph(sets.hyperedges, sets.labels, times=np.arange(8)[::-1])
    early, late = split(timed, "time")
    assert (early.hyperedges.sizes.min(), late.hyperedges.sizes.max(), late.n_nodes) == (5, 4, 4)
    sizes = [part.hyperedges.sizes.tolist() for part in split(sets, "random", seed=1)]
    assert sorted(sizes[0] + sizes[1]) == list(range(1, 9)) and len(sizes[0]) == 4
    with pytest.raises(ShyreError, match="no times"):
        split(sets, "time")


def test_label_fraction_thins_the_training_side_only():
    whole, few = (Data("made", Synthetic(), label_fraction=f).load(0) for f in (1.0, 0.2))
    assert len(few[0]) == round(0.2 * len(whole[0])) and few[1].groups() == whole[1].groups()
