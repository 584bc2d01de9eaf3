"""Reading times. Each case is checked for the very rows of its timeline."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shyre import Hypergraph, ShyreError, read_graph, read_hypergraph, write_graph, write_hypergraph
from shyre.files import write_events
from shyre.hypergraphs.times import Period, as_written
from shyre.observations import Counts, Observations, Periods


@pytest.fixture
def file(tmp_path):
    def write(text, name="edges.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def rows_of(graph):
    """`{"u v time": weight}`"""
    rows, times = graph.timeline, as_written(graph.timeline.times)
    weights = [None] * len(rows) if rows.weights is None else rows.weights.tolist()
    ends = (" ".join(sorted(str(graph.labels[node]) for node in pair)) for pair in rows.pairs)
    return {f"{e} {times[p]}": w for e, p, w in zip(ends, rows.periods, weights, strict=True)}


def events_of(groups):
    members = ("".join(sorted(map(str, group))) for group in groups.groups())
    return [f"{m} {time}" for m, time in zip(members, as_written(groups.times), strict=True)]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("2020-01-31", "2020-02-01", ["2020-01-31", "2020-02-01"]),
        ("2020/1/31", "2020.02.01", ["2020-01-31", "2020-02-01"]),
        ("31/01/2020", "01/02/2020", ["2020-01-31", "2020-02-01"]),
        ("1/31/20", "2/1/20", ["2020-01-31", "2020-02-01"]),
        ("31.1.99", "1.2.99", ["1999-01-31", "1999-02-01"]),
        ("31 Jan 2020", '"February 1, 2020"', ["2020-01-31", "2020-02-01"]),
        ("31-Jan-75", "1-Feb-75", ["1975-01-31", "1975-02-01"]),
        ("2020-01", "Feb 2020", ["2020-01-01", "2020-02-01"]),
        (
            "2020-01-31T23:30:00-01:00",
            "2020-02-01 07:05:09Z",
            ["2020-02-01T00:30:00", "2020-02-01T07:05:09"],
        ),
        ("1/31/2020 9:05 PM", "2/1/2020 7:00", ["2020-01-31T21:05:00", "2020-02-01T07:00:00"]),
        (
            '"Mon, 14 May 2001 16:39:00 -0700 (PDT)"',
            "Tue May 15 01:02:03 UTC 2001",
            ["2001-05-14T23:39:00", "2001-05-15T01:02:03"],
        ),
        ("1580428800", "1580515200", [1580428800, 1580515200]),
        ("1580428800000000001", "1580428800000000002", [1580428800000000001, 1580428800000000002]),
        ("2019.0", "2020.0", [2019, 2020]),
        ("chapter 9", "chapter 10", ["chapter 9", "chapter 10"]),
        ("spring", "autumn", ["spring", "autumn"]),
    ],
)
def test_spellings(file, one, other, expected):
    graph = read_graph(file(f"source,target,time\na,b,{one}\nb,c,{other}\n"), time="auto")
    assert list(rows_of(graph)) == [f"a b {expected[0]}", f"b c {expected[1]}"]


def test_numbers_that_differ_only_as_text_are_labels(file):
    graph = read_graph(file("source,target,chapter\na,b,1.10\nb,c,1.1\nb,d,1.2\n"))
    assert graph.timeline.times.tolist() == ["1.1", "1.2", "1.10"]


SNAP = "".join(f"{i % 3} {3 + i % 2} {7 * i}\n" for i in range(12))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("28820 1 2\n28840 2 3\n28840 1 3\n", "1 2 28820"),
        ("20\t1\t2\t3A\t3B\n40\t2\t3\t3B\t3B\n40\t3\t1\t3B\t3A\n", "1 2 20"),
        ("t i j\n5 1 2\n6 2 3\n", "1 2 5"),
        ("1 2 1082040961\n3 4 1082155839\n", "1 2 1082040961"),
        (SNAP, "0 3 0"),
        ("6,2,4,1289241911.72836\n2,5,1,1289241941.53378\n", "2 6 1289241911.72836"),
        ("% sym positive\n% 2 3 3\n1 2 1 100\n2 3 1 200\n", "1 2 100"),
        ("a b 2019\nb c 2020\n", "a b 2019"),
        ("1082040961 a x\n1082040999 b y\n", "a x 1082040961"),
        ("x,y,met\na,b,2020-01-05\nb,c,2020-01-06\n", "a b 2020-01-05"),
        ("year,one,other\n2019,a,b\n2020,b,c\n", "a b 2019"),
        ("a b 2020-01-05 10:00:00\nb c 2020-01-06 11:00:00\n", "a b 2020-01-05T10:00:00"),
        ("Date,Time,From,To\n2020-01-05,10:00,a,b\n", "a b 2020-01-05T10:00:00"),
        ("source,target,month,year\na,b,1,2019\nb,c,1,2020\n", "a b 2019"),
    ],
)
def test_a_plain_time_is_used_unasked_and_can_be_turned_off(file, notes, text, first):
    graph = read_graph(file(text))
    assert next(iter(rows_of(graph))) == first and "as the time" in notes.text
    without = read_graph(file(text), time="none")
    assert without.timeline is None and without.labels == graph.labels
    assert np.array_equal(without.edges, graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\na,b,2019\nb,c,2020\n",
        "source,target,value\na,b,1580428800\nb,c,1580515200\n",
        "a b 1\nb c 2\nc d 3\n",
        "".join(f"n{i} n{i + 1} {i + 1}\nn{i + 1} n{i} {i + 1}\n" for i in range(30)),
        "source,target,travel_time\na,b,5\nb,c,7\n",
        "source,target,time\na,b,5.5\nb,c,7.25\n",
        "source,target,times\na,b,5\nb,c,7\n",
        "% sym positive\n1 2 2019\n2 3 2020\n",
        "s,t,w\n1,2,5\n2,3,7\n",
        "reader,book,weight\na,b,5\nb,c,7\n",
        "book,reader,stars\na,b,5\nb,c,7\n",
    ],
)
def test_a_weight_or_an_end_is_no_time(file, text):
    assert read_graph(file(text), time="auto").timeline is None


@pytest.mark.parametrize("times", [(1082040961, 1082040961, 1082155839), (2019, 2019, 2020)])
def test_a_time_is_no_weight_and_repeated_rows_are_counts(file, times):
    graph = read_graph(file("a b {}\na b {}\nb a {}\n".format(*times)), weights="repeats")
    assert graph.weights.tolist() == [3]
    assert rows_of(graph) == {f"a b {times[0]}": 2, f"a b {times[2]}": 1}


def test_weights_add_up_within_a_period_but_the_two_directions_of_one_edge_do_not(file):
    path = file("from,to,count,day\na,b,2,1\nb,a,2,1\na,b,3,2\na,b,4,2\nb,c,1,3\n")
    graph = read_graph(path, weights="repeats")
    assert rows_of(graph) == {"a b 1": 2, "a b 2": 7, "b c 3": 1}
    assert graph.timeline.coarsened(3).weights.tolist() == [9, 1]
    assert read_graph(path).timeline.weights is None  # the rows are not what it counts


def test_columns_reads_only_what_it_names(file, notes):
    path = file("20 1 2\n40 2 3\n40 1 3\n")
    assert read_graph(path, columns="2,3").timeline is None and "--time 1" in notes.text
    assert len(read_graph(path, columns="2,3", time=1).timeline.times) == 2


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        (["01/02/2020", "03/04/2020"], "line 2: .*day-first or month-first.*--time-format day"),
        (["13/02/2020", "02/13/2020"], "line 3: .*another order than '13/02/2020'"),
        (["2020-01-31", "2020-02-30"], "line 3: the date '2020-02-30' cannot be read"),
        (["2020-01-31", "2020-13-01 9:00 PM"], "line 3: .*cannot be read"),
        (["2020-01-31", "soon", "2020-02-01"], "line 3: the date 'soon' cannot be read"),
        (["2019", "2020", "n.d."], "line 4: .*'n.d.' is not a plain number.*--time-format labels"),
        (["2019", '"2,020"'], "line 3: .*is not a plain number"),
        (["2019", "", "2020"], "line 3: the time is missing"),
        (["2019", "NA"], "line 3: the time is missing"),
    ],
)
def test_bad_times_are_refused_but_do_not_stop_a_program_that_never_asked(
    file, notes, times, cause
):
    path = file("source,target,date\n" + "".join(f"a,b,{time}\n" for time in times))
    with pytest.raises(ShyreError, match=cause):
        read_graph(path, time="auto")
    assert read_graph(path).timeline is None and "the times are ignored" in notes.text


@pytest.mark.parametrize(
    ("spelling", "first"),
    [("day-first", "2020-02-01"), ("month-first", "2020-01-02"), ("labels", "01/02/2020")],
)
def test_the_way_forward_works(file, spelling, first):
    path = file("source,target,date\na,b,01/02/2020\nb,c,03/04/2020\n")
    assert as_written(read_graph(path, time_format=spelling).timeline.times)[0] == first


@pytest.mark.parametrize(
    ("period", "times", "starts"),
    [
        ("1d", [86_399, 86_400, 200_000], [0, 86_400, 172_800]),
        ("1h", [1_600_000_000_000, 1_600_003_000_000], [1_599_998_400_000, 1_600_002_000_000]),
        ("1mo", [1_580_515_199, 1_580_515_200], [1_577_836_800, 1_580_515_200]),
        ("10", [9, 10, 25], [0, 10, 20]),
        ("10y", [1999, 2000], [1990, 2000]),
        ("month", [20200131, 20200201], ["2020-01-01", "2020-02-01"]),
        ("q", np.array(["2020-03-31", "2020-04-01"], "M8[D]"), ["2020-01-01", "2020-04-01"]),
        ("7d", np.array(["1970-01-07T23", "1970-01-08T00"], "M8[s]"), ["1970-01-01", "1970-01-08"]),
    ],
)
def test_periods(period, times, starts):
    assert as_written(Period.parse(period).starts(np.array(times))).tolist() == starts


@pytest.mark.parametrize(
    ("period", "times", "cause"),
    [
        ("7d", np.array(["one"], object), "labels such as 'one', which have no length"),
        ("7d", np.array([2019, 2020]), "the times are years"),
        ("7d", np.arange(1, 40), "as seconds make one period; give a bare number"),
        ("7", np.array(["2020-01-01"], "M8[D]"), "give a unit, as in --period 7d"),
        *((text, np.arange(3), "is a length such as") for text in ("0d", "-1d", "1M", "soon", "")),
    ],
)
def test_a_period_that_does_not_apply(period, times, cause):
    with pytest.raises(ShyreError, match=cause):
        Period.parse(period).starts(times)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("sender,recipient,time\na,b,1\na,c,1\nb,a,1\na,b,2\n", {}),
        ("time,from,to,cc\n1,a,b,c\n1,b,a,\n2,a,b,\n", {}),
        ("sender,recipients,time\na,b; c,1\nb,a,1\na,b,2\n", {}),
        ("source,target,time\na,b,1\na,c,1\nb,a,1\na,b,2\n", {"time": True}),
        ("a b 1\na c 1\nb a 1\na b 2\n", {"time": 3}),
        ("1 a b\n1 a c\n1 b a\n2 a b\n", {"time": 1, "format": "messages"}),
        ("time,hyperedge,node\n1,1,a\n1,1,b\n1,1,c\n1,2,a\n1,2,b\n2,3,a\n2,3,b\n", {}),
        ("team,person,day\nx,a,1\nx,b,1\nx,c,1\ny,a,1\ny,b,1\nx,a,2\nx,b,2\n", {"time": "auto"}),
        ("title,authors,no\nX,a;b;c,1\nY,a;b,1\nEmpty,,1\nZ,b;a,2\n", {"time": "no"}),
        ("1 a b c\n1 a b\n2 a b\n", {"time": 1}),
    ],
)
def test_hypergraphs_with_times(file, text, flags):
    assert events_of(read_hypergraph(file(text), **flags)) == ["abc 1", "ab 1", "ab 2"]


def test_numbered_messages_of_one_day_stay_apart(file):
    path = file("message_id,from,to,date\n1,a,b,2020-01-01\n2,a,c,2020-01-01\n")
    assert events_of(read_hypergraph(path)) == ["ab 2020-01-01", "ac 2020-01-01"]


TIMES = st.sampled_from(
    [
        np.array([5, -3, 1_600_000_000]),
        np.array(["2020-01-01", "1960-02-29", "2020-01-02"], "M8[D]"),
        np.array(["2020-01-01T00:00:01", "2020-01-01", "2021-01-01"], "M8[s]"),
        np.array(["=SUM(A1)", 'the "end", 2', "#1"], object),
    ]
)
GROUPS = st.lists(
    st.tuples(st.sets(st.sampled_from("abcdef"), min_size=1), st.integers(0, 2)), min_size=1
)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(GROUPS, TIMES, st.sampled_from([".csv", ".tsv", ".txt"]), st.booleans())
def test_what_is_written_is_read_back(tmp_path_factory, groups, times, suffix, counted):
    folder, found = tmp_path_factory.mktemp("timed"), Hypergraph.of(sorted(g) for g, _ in groups)
    log = Hypergraph(found.hyperedges, found.labels, times=times[[time for _, time in groups]])
    graph = Observations([Periods(), *[Counts(True)] * counted]).graph_of(log)
    write_graph(graph, folder / f"graph{suffix}")
    again = read_graph(
        folder / f"graph{suffix}", weights="repeats" if counted and graph.n_edges else None
    )

    def instants(rows):
        return {k.removesuffix("T00:00:00"): w if counted else 1 for k, w in rows.items()}

    assert instants(rows_of(again)) == instants(rows_of(graph))
    for write in (write_events, write_hypergraph):
        write(log, folder / "log.csv")
        assert (read_hypergraph(folder / "log.csv").times == log.times).all()
