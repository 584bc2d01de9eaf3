"""Times are right or refused: zones, short years, several columns, lists and spells."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from shyre import Hypergraph, ShyreError, read_graph, read_hypergraph, reconstruct, write_hypergraph
from shyre.hypergraphs.timeline import Timeline
from shyre.hypergraphs.times import Period, as_written
from shyre.interop import as_graph
from tests.files.test_times import events_of, rows_of


@pytest.fixture
def periods(save):
    """A function from the cells of a column of times to the periods that they make."""

    def read(cells, period=None, **flags):
        rows = "".join(f'a{row},b{row},"{cell}"\n' for row, cell in enumerate(cells))
        graph = read_graph(save(f"source,target,time\n{rows}", "g.csv"), time="time", **flags)
        return as_written(graph.timeline.coarsened(period).times).tolist()

    return read


@pytest.mark.parametrize(
    "other",
    [
        "2031/03/04 8:30:00 PM GMT+9",
        "Tue Mar 04 2031 20:30:00 GMT+0900 (Japan Standard Time)",
        "2031-03-04 17:00 UTC+05:30",
        "Tue, 4 Mar 2031 06:30:00 EST",
        "4 Mar 2031 04:30 PDT",
        "2031-03-04 11.30 GMT",
    ],
)
def test_one_moment_in_two_zones(periods, other):
    assert periods(["2031-03-04T11:30:00Z", other]) == ["2031-03-04T11:30:00"]


@pytest.mark.parametrize(
    ("cells", "flags", "expected"),
    [
        ([20310301090000, 20310302085959], {"period": "1d"}, ["2031-03-01", "2031-03-02"]),
        ([203103010900, 203103020900], {"period": "1d"}, ["2031-03-01", "2031-03-02"]),
        ([2031030109, 2031030209], {"period": "1d"}, ["2031-03-01", "2031-03-02"]),
        (["12/31/65", "1/2/66"], {}, ["1965-12-31", "1966-01-02"]),
        (["99-03-01", "98-03-02"], {}, ["1998-03-02", "1999-03-01"]),
        (["31-03-01"], {"time_format": "year-first"}, ["2031-03-01"]),
        (["31-03-01"], {"time_format": "day-first"}, ["2001-03-31"]),
        ([47920.5], {"time_format": "serial"}, ["2031-03-13T12:00:00"]),
        (["3/13/2031 9:05\u202fPM"], {}, ["2031-03-13T21:05:00"]),
        (["13.03.2031 14.45"], {}, ["2031-03-13T14:45:00"]),
        (["2031-03-13 14.45.07"], {}, ["2031-03-13T14:45:07"]),
        (["2031-03-13 14:45:07.25"], {}, ["2031-03-13T14:45:07.250000"]),
        ([0.2, 0.3, 0.7], {"period": "0.1"}, [0.2, 0.3, 0.7]),
        (
            ["2031-03-02", "2031-03-03", "2031-03-09"],
            {"period": "1w"},
            ["2031-02-24", "2031-03-03"],
        ),
        ([1930262399, 1930262400], {"period": "1w"}, [1929657600, 1930262400]),
        ([-490, -481, 14], {"period": "10y"}, [-490, 10]),
        (
            ["2031-03-04T14:59Z", "2031-03-04T15:00Z"],
            {"period": "1d", "timezone": "Asia/Tokyo"},
            ["2031-03-04", "2031-03-05"],
        ),
        ([1930262399, 1930262400], {"period": "1d", "timezone": "-05:00"}, ["2031-03-02"]),
        (
            ["2031-01-04 12:00 CET", "2031-07-04 12:00 CEST", "2031-01-04 11:00Z"],
            {"timezone": "Europe/Paris"},
            ["2031-01-04T12:00:00", "2031-07-04T12:00:00"],
        ),
        (["2001; 2003", "2002"], {}, [2001, 2002, 2003]),
        (["2001,2003", "2002"], {}, [2001, 2002, 2003]),
        (["[1, 2, 3]", "[7]"], {}, [1, 2, 3, 7]),
        (["2031-03-04 09:00|2031-03-05 09:00"], {"period": "1d"}, ["2031-03-04", "2031-03-05"]),
        (["Mar 4, 2031; Mar 5, 2031"], {}, ["2031-03-04", "2031-03-05"]),
        (["<[2001.0, 2003.0]; [2006.0, 2006.0]>"], {"period": "1"}, [2001, 2002, 2003, 2006]),
    ],
)
def test_periods(periods, cells, flags, expected):
    assert periods(cells, **flags) == expected


@pytest.mark.parametrize(
    ("cells", "flags", "cause"),
    [
        (["31-03-01", "31-03-02"], {}, "line 2: .*--time-format year-first"),
        (["12/31/49", "1/2/50"], {}, "both sides of 50"),
        ([1930262399, 1930262400000, 1930262401], {}, "line 3: .*in another unit"),
        (["2031-03-04 12:00Z", "2031-03-04 12:00 IST"], {}, "line 3: the zone .* --timezone"),
        (["2031-03-04 12:00", "2031-03-04 12:00+01:00"], {}, "line 2: the zone .* --timezone"),
        (["2031-03-04 12:00 JST"], {"timezone": "Europe/Paris"}, "line 2: the zone"),
        (["2031-03-04 12:00"], {"timezone": "Mars/Olympus"}, "--timezone is a name such as"),
        ([2001], {"timezone": "../etc"}, "--timezone is a name such as"),
    ],
)
def test_refusals(periods, cells, flags, cause):
    with pytest.raises(ShyreError, match=cause):
        periods(cells, **flags)


@pytest.mark.parametrize(
    ("header", "cells", "time", "expected"),
    [
        ("day,month,year", "4,3,2031", "day,month,year", "2031-03-04"),
        ("y,m,d", "2031,March,4", "y,m,d", "2031-03-04"),
        ("year,month", "2031,3", "year,month", "2031-03-01"),
        ("year,month,day,hour", "2031,3,4,9", "year,month,day,hour", "2031-03-04T09:00:00"),
        ("year,week", "2031,9", "year,week", "2031 9"),
        ("time,place,date", "14.45,x,2031-03-04", None, "2031-03-04T14:45:00"),
        ("date,timestamp", "2031-03-03,1930262400", "timestamp", 1930262400),
        ("date,start,end", "2031-03-04,09:00,10:30", None, "2031-03-04T09:00:00"),
        ("DA,PY", "2031-03-04,2019", None, 2019),
    ],
)
def test_a_time_in_several_columns(save, header, cells, time, expected):
    graph = read_graph(save(f"source,target,{header}\na,b,{cells}\n", "g.csv"), time=time)
    assert list(rows_of(graph)) == [f"a b {expected}"]


SPELLS = "source,target,n,start,end\na,b,2,2001,2003\nb,c,1,2002,2002\nc,d,1,2002,\n"


def test_a_spell_is_in_each_period_that_it_overlaps(save):
    frame = pd.read_csv(path := save(SPELLS, "g.csv"))
    for graph in (
        read_graph(path, time="start..end", weights="repeats"),
        as_graph(frame, weights="repeats"),
    ):
        assert rows_of(graph) == {"a b 2001": 2, "b c 2002": 1, "c d 2002": 1}
        rows = graph.timeline.coarsened("1y")
        assert (rows.times[rows.periods].tolist(), rows.weights.tolist()) == (
            [2001, 2002, 2002, 2002, 2003, 2003],
            [2, 2, 1, 1, 2, 1],
        )
    assert sorted(set(reconstruct(frame, period="1y").events.times)) == [2001, 2002, 2003]
    with pytest.raises(ShyreError, match="line 2: the end '1999' is before the start"):
        read_graph(save(SPELLS.replace("2003", "1999")), time="start..end")


def test_members_are_together_while_their_spells_overlap(save):
    path = save("board,person,start,end\nx,a,2001,2002\nx,b,2002,2003\n", "h.csv")
    assert events_of(read_hypergraph(path, time="start..end", period="1y")) == [
        "a 2001",
        "ab 2002",
        "b 2003",
    ]


def test_overlaps_against_their_definition():
    starts = np.random.default_rng(0).integers(-20, 20, 50)
    ends = starts + np.random.default_rng(1).integers(0, 12, 50)
    found = set(
        zip(*(each.tolist() for each in Period.parse(5).overlapped(starts, ends)), strict=True)
    )
    assert found == {(i, t // 5 * 5) for i in range(50) for t in range(starts[i], ends[i] + 1)}
    meeting = np.array([["2031-03-04T09"], ["2031-03-04T10"]], "M8[s]")
    assert len(Period.parse("1h").overlapped(*meeting)[0]) == 1
    with pytest.raises(ShyreError, match="give a longer one"):
        Period.parse(1).overlapped(np.array([0]), np.array([10**12]))


@pytest.mark.parametrize("size", [6, 2**31 - 1])
def test_a_timeline_against_its_definition(size):
    rng = np.random.default_rng(0)
    pairs, times = size - 1 - rng.integers(0, 6, (200, 2)), rng.integers(-2, 3, 200)
    totals = {}
    for pair, time in zip(np.sort(pairs).tolist(), times.tolist(), strict=True):
        totals[time, *pair] = totals.get((time, *pair), 0) + 1
    for weights in (None, np.ones(200, int)):
        rows = Timeline.of(pairs, times, weights)
        assert list(zip(rows.times[rows.periods], *rows.pairs.T, strict=True)) == sorted(totals)
    assert rows.weights.tolist() == [totals[key] for key in sorted(totals)]


def test_the_times_of_graph_files(save):
    pajek = save('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 1 [1-2,4]\n2 3 1 [3-*]\n')
    rows = read_graph(pajek).timeline.coarsened(1)
    assert rows.times[rows.periods].tolist() == [1, 2, 3, 4, 4]
    value = '<attvalue for="weight" value="{0}" start="{0}" end="{0}"/>'
    edge = f'<edge source="a" target="b"><attvalues>{value.format(1)}{value.format(5)}</attvalues>'
    gexf = save(f"<gexf><graph><edges>{edge}</edge></edges></graph></gexf>")
    assert rows_of(read_graph(gexf, weights="repeats")) == {"a b 1": 1, "a b 5": 5}


@pytest.mark.parametrize("name", ["h.json", "h.graphml", "h.gmt"])
def test_written_dates_are_read_back(tmp_path, name):
    plain, dates = Hypergraph.of(["ab", "bc"]), np.array(["2031-03-04", "2031-06-12"], "M8[D]")
    spans = {"first": dates, "last": dates + 1}
    write_hypergraph(
        Hypergraph(plain.hyperedges, plain.labels, times=dates, edge_data=spans), tmp_path / name
    )
    back = read_hypergraph(tmp_path / name)
    assert (back.times == dates).all() and (back.edge_data["last"] == dates + 1).all()


def test_one_time_on_every_row_changes_nothing():
    frame = nx.to_pandas_edgelist(nx.florentine_families_graph())
    plain, timed = reconstruct(frame), reconstruct(frame.assign(book=1))
    assert timed.events is None and timed.probabilities.tolist() == plain.probabilities.tolist()


def test_a_known_group_after_the_last_period_is_refused():
    frame = pd.DataFrame(
        {"source": ["a", "a"], "target": ["b", "b"], "date": ["2031-02-01", "2031-03-01"]}
    )

    def known(date):
        return pd.DataFrame({"group": [1, 1], "node": ["a", "b"], "date": date})

    assert reconstruct(frame, period="1mo", known=known("2031-03-31")).known.any()
    with pytest.raises(ShyreError, match="in none of the graph's periods"):
        reconstruct(frame, period="1mo", known=known("2031-04-01"))
