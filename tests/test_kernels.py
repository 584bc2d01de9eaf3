import signal
import subprocess
import sys
import threading
import time
from bisect import bisect_left

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shyre.kernels import in_threads, interruptibly, seek

# The kernel never returns, so the process can end only if Ctrl-C gets past it.
ENDLESS = """
import numba
from shyre import kernels

def spin(n):
    while n > 0:
        n = n * 3 % 7
    return n

kernels.kernel = numba.njit(nogil=True)
long = kernels.long_kernel(spin)
long(0)
try:
    print(flush=True)
    {}
except KeyboardInterrupt:
    raise SystemExit(130)
"""


@pytest.mark.parametrize("call", ["long(1)", "kernels.in_threads(long, [1, 1, 1])"])
def test_ctrl_c_gets_past_a_running_kernel(call):
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS.format(call)],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            process.stdout.readline()
            time.sleep(0.2)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()


LOSING = """
import signal, time, shyre.cli.app, shyre.run.entry
signal.signal(signal.SIGINT, signal.default_int_handler)
class Finalised:
    def __del__(self):
        raise KeyboardInterrupt
def work(*_):
    try:
        Finalised()
        for _ in range(3000):
            time.sleep(0.01)
    finally:
        raise OSError("in cleaning up")
shyre.cli.app._run = work
shyre.run.entry.hydra.main = lambda *_, **__: lambda _: work
"""


@pytest.mark.parametrize("entry", ["shyre.cli.app", "shyre.run"])
def test_ctrl_c_is_lost_neither_in_a_finaliser_nor_in_a_later_error(entry):
    script = f"{LOSING}raise SystemExit({entry}.main())"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


def test_a_cached_kernel_follows_a_change_in_one_that_it_calls(tmp_path):
    def write(name, imported, value):
        code = (
            f"from shyre.kernels import kernel\n{imported}\n@kernel\ndef {name}(): return {value}"
        )
        (tmp_path / f"{name}.py").write_text(code)

    write("outer", "from middle import middle", "middle()")
    write("middle", "from inner import inner", "inner()")
    code = "from outer import outer as f; print(f(), len(f.stats.cache_hits))"
    for value, expected in [(1, "1 0"), (1, "1 1"), (22, "22 0")]:
        write("inner", "", value)
        out = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
        assert out.strip() == expected


def test_threads_keep_order_and_raise_the_first_error(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    assert in_threads(lambda n: in_threads(abs, [-n, n]), range(9)) == [[n, n] for n in range(9)]
    with pytest.raises(IndexError):
        in_threads([1, 2].__getitem__, range(9))
    assert interruptibly(threading.current_thread) is not threading.main_thread()


@given(st.lists(st.integers(0, 60), max_size=50), st.integers(0, 50), st.integers(-1, 61))
@settings(derandomize=True, deadline=None, max_examples=300)
def test_seek_is_a_bisection(values, start, value):
    values, start = sorted(values), min(start, len(values))
    found = seek(np.array(values, np.int32), start, len(values), value)
    assert found == bisect_left(values, value, start)
