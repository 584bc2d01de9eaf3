import itertools
import logging
import threading
import time
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize
from scipy.sparse import csc_array, random_array

from shyre.decoding import JaccardDecoder
from shyre.decoding.weighted import highs, program
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.program import Program, descend
from shyre.decoding.weighted.work import Work
from shyre.hypergraphs import Hypergraph


@pytest.fixture
def chain(score):
    """Overlapping groups of four with nested pairs, of which the head doubts every third."""
    groups = [range(3 * i, 3 * i + 4) for i in range(90)] + [(3 * i, 3 * i + 1) for i in range(90)]
    truth = Hypergraph.of(groups)

    def make(**weights):
        given = {group: 0.1 if i % 3 else 0.9 for i, group in enumerate(truth.groups())}
        return truth, score(truth.project(**weights), given)

    return make


def decode(scored, **settings):
    return JaccardDecoder(**settings).decode(scored, np.random.default_rng(0))


def test_the_clock_has_no_bearing(chain, monkeypatch):
    truth, scored = chain(weights="fractional")
    hours, solve = itertools.count(step=3600), optimize.milp

    def without_time_limit(*arguments, options, **settings):
        assert "time_limit" not in options
        return solve(*arguments, options=options, **settings)

    monkeypatch.setattr(time, "monotonic", lambda: next(hours))
    monkeypatch.setattr(optimize, "milp", without_time_limit)
    assert sorted(decode(scored, seconds=1).groups()) == sorted(truth.groups())


@pytest.mark.parametrize("little", [{"work": 1e-7}, {"seconds": 1e-6}])
def test_hitting_the_limit_is_said_and_more_work_mends_it(chain, caplog, little):
    scored = chain(weights="fractional")[1]
    demands = Demands(scored.candidates.projection.graph, repeats=True)
    assert not demands.left(decode(scored)).any() and not caplog.messages
    assert demands.left(decode(scored, **little)).any()
    assert caplog.messages == ["mending the weights hit its limit of work; --work 1 allows more"]


def test_no_work_turns_mending_off_without_a_warning(chain, caplog):
    scored = chain(weights="fractional")[1]
    assert decode(scored, work=0).groups() == decode(scored, seconds=0).groups()
    assert len(decode(scored, work=0)) < len(decode(scored)) and not caplog.messages


def test_a_piece_that_is_too_large_for_highs_is_mended_all_the_same(chain, monkeypatch):
    truth, scored = chain(weights="fractional")
    monkeypatch.setattr(program, "_MOST_ENTRIES", 0)
    monkeypatch.setattr(program, "milp", None)
    assert sorted(decode(scored).groups()) == sorted(truth.groups())


def strip(count):
    """Groups of four, each sharing a pair with the next, so that all are one piece."""
    return Hypergraph.of(range(2 * i, 2 * i + 4) for i in range(count))


def test_a_large_piece_with_node_counts_is_mended_though_a_twentieth_is_missed(score):
    truth = strip(100)
    given = {group: 0.9 if i % 25 else 0.05 for i, group in enumerate(truth.groups())}
    scored = score(truth.project(weights="multiplicity", node_counts=True), given)
    scored = replace(scored, candidates=replace(scored.candidates, certain=np.zeros(100, bool)))
    assert len(decode(scored, work=0)) == 96
    assert sorted(decode(scored).groups()) == sorted(truth.groups())


def test_a_piece_that_is_left_as_the_model_has_it_is_named(score, caplog):
    truth = Hypergraph.of([*strip(100).groups(), (2, 3)])
    scored = score(truth.project(weights="multiplicity"), dict.fromkeys(strip(100).groups(), 0.9))
    with caplog.at_level(logging.INFO, "shyre"):
        assert len(decode(scored)) == 100
    assert "not made to fit" in caplog.text


@pytest.mark.parametrize("seed", range(4))
def test_descent_comes_near_the_optimum_of_the_linear_program(seed):
    rng = np.random.default_rng(seed)
    matrix = csc_array((random_array((40, 60), density=0.15, rng=rng) > 0).astype(float))
    matrix = matrix[:, matrix.sum(axis=0) > 0]
    count = matrix.shape[1]
    targets = matrix @ (rng.random(count) < 0.15) + (np.arange(40) == 0)
    problem = Program(matrix, targets, np.zeros(40), rng.uniform(0, 5, count), np.full(count, 9))
    best, found = problem._run(False, np.inf), descend(problem, np.zeros(count))
    assert np.abs(found - best).max() < 0.1


@pytest.mark.parametrize(("blocks", "programs"), [(1, 1), (12, 0)])
def test_many_pieces_with_countless_fits_get_no_integer_program(
    blocks, programs, score, monkeypatch
):
    """Groups of nine that each lack two edges, which only many small groups could explain."""
    graph = Hypergraph.of(range(9 * i, 9 * i + 9) for i in range(blocks)).project(repeats=True)
    lacking = np.isin((graph.edges % 9) @ [10, 1], [1, 23])
    scored, run, whole = score(graph.with_edges(~lacking), {}, repeats=True), Program._run, []

    def counted(self, integer, furthest):
        whole.append(integer)
        return self._greedy(self.costs) if integer else run(self, integer, furthest)

    monkeypatch.setattr(Program, "_run", counted)
    assert not Demands.of(scored).misfit(decode(scored))
    assert sum(whole) == programs


def test_a_program_still_takes_a_deadline():
    one = np.ones(1)
    problem = Program(csc_array(np.eye(1)), one, 0 * one, one, one)
    assert problem.solve(time.monotonic() + 60) == [1] and np.isnan(problem.solve(0)).all()


def test_work_is_refused_whole():
    work = Work(10)
    assert [work.spend(entries) for entries in (6, 5, 4)] == [True, False, True]
    assert work.refused and work.left == 0


def test_highs_runs_in_the_calling_thread_so_that_an_exit_cannot_abort(monkeypatch):
    monkeypatch.setattr(optimize, "milp", lambda *_, **__: threading.current_thread())
    assert highs.milp([1], constraints=(np.eye(1), 0, 1)) is threading.current_thread()
