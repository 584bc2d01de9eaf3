import threading
from types import SimpleNamespace

from shyre import progress


def test_only_a_slow_stage_gets_a_line_off_a_terminal(monkeypatch, capsys):
    with progress.shown():
        with progress.stage("quick"):
            pass
        monkeypatch.setattr(progress, "_ANNOUNCE_AFTER", 0)
        before = set(threading.enumerate())
        with progress.stage("slow"):
            for timer in set(threading.enumerate()) - before:
                timer.join()
    assert capsys.readouterr() == ("", "slow ...\n")


def test_a_long_stage_says_what_is_done_and_left(monkeypatch, capsys):
    clock = iter([0, 1, 10_000, 10_001])
    monkeypatch.setattr(
        progress, "time", SimpleNamespace(monotonic=clock.__next__, perf_counter=int)
    )
    with progress.shown(), progress.stage("predict") as advance, progress.stage("inner") as muted:
        for share in (0.01, 0.25, 0.3):
            muted(share)
            advance(share)
    assert capsys.readouterr().err == "predict ... 25% done, about 500 min left\n"
