import threading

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
