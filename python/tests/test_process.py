"""It leaves its process as it found it, whatever else that process does."""

import fcntl
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from importlib import metadata
from pathlib import Path

import line_rendezvous as lr
import pytest
from conftest import algorithm, sweep

SMALL = {"cases": 20, "max_distance": 9, "threads": 1}


def script(code, *words, **options):
    """Runs code that has all of conftest.py, in an interpreter of its own."""
    head = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
    Path("script.py").write_text(f"{head}from conftest import *\n{code}")
    words = [sys.executable, "script.py", *words]
    return subprocess.run(words, capture_output=True, text=True, timeout=300, **options)


def test_a_script_that_imports_a_kernel_is_no_notebook():
    code = "import ipykernel.kernelapp\nlr.main(algorithm(sweep))"
    assert script(code, "run", "--distance=5").returncode == 1


@pytest.mark.parametrize("work", ["while True: pass", "while True: time.sleep(0.001)"])
@pytest.mark.parametrize(
    "call", ["algorithm=algorithm(busy)", "algorithm=algorithm(sweep, busy)", "progress=busy"]
)
def test_the_interpreter_can_end_while_a_call_of_ours_runs(work, call):
    code = f"""
import threading, time
started = threading.Event()
def busy(*_):
    started.set()
    {work}
class EndsSlowly:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
sys.ends_slowly = EndsSlowly()
threading.Thread(target=lambda: lr.fuzz(seconds=100, threads=2, {call}), daemon=True).start()
started.wait()
"""
    ended = script(code)
    assert (ended.returncode, ended.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may keep a thread's state")
@pytest.mark.parametrize("ends_at_once", [False, True])
def test_a_threads_state_lasts_from_call_to_call_and_ends_with_the_thread(ends_at_once):
    code = f"""
import threading, time
local, made, freed = threading.local(), [], []
class Value:
    def __del__(self, sleep=time.sleep):
        for _ in range(50):
            sleep(0.002)
        freed.append(True)
class EndsSlowly:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
sys.ends_slowly = EndsSlowly()
def step(view, plan, n):
    if not hasattr(local, "value"):
        local.value = Value()
        made.append(threading.get_native_id())
    sweep(view, plan, n)
lr.fuzz(cases=5, max_distance=3, threads=2, algorithm=algorithm(step))
assert 0 < len(made) == len(set(made))
time.sleep(0.02)
while not {ends_at_once} and len(freed) < len(made):
    time.sleep(0.01)
"""
    ended = script(code)
    assert (ended.returncode, ended.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="it lists threads in /proc")
@pytest.mark.parametrize(
    "call",
    [
        "lr.run(1e8, algorithm='paper', labeling='valley:class=2048', progress=interrupt)",
        "lr.fuzz(min_distance=1e8, max_distance=1e8, min_class=2048, progress=interrupt)",
        "lr.run(1e4, engine='stepwise', progress=interrupt)",
    ],
)
def test_no_thread_works_on_after_an_interrupt(call):
    code = f"""
import os, time
def interrupt(fraction, message):
    raise KeyboardInterrupt
threads = len(os.listdir("/proc/self/task"))
try:
    {call}
except KeyboardInterrupt:
    before = time.process_time()
    while len(os.listdir("/proc/self/task")) > threads:
        time.sleep(0.05)
    print(time.process_time() - before < 3)
"""
    ended = script(code)
    assert (ended.stdout, ended.stderr) == ("True\n", "")


def test_files_stay_together_if_the_working_directory_changes(tmp_path):
    def wanders(view, plan, n):
        os.chdir(tmp_path / "elsewhere")
        sweep(view, plan, n)

    os.mkdir("elsewhere")
    for call in [
        lambda mine: lr.fuzz(algorithm=mine, out="out", **SMALL),
        lambda mine: lr.main(mine, "fuzz --cases 20 --max-distance 9 --out main"),
        lambda mine: lr.exhaust(algorithm=mine, max_distance=1, window=1, out="exhaust"),
        lambda mine: lr.main(mine, "run --distance 3 --trace main.csv --diagram main.svg"),
        lambda mine: lr.run(3, algorithm=mine, trace="trace.csv", diagram="run.svg"),
    ]:
        call(algorithm(wanders))
        os.chdir(tmp_path)
    assert os.listdir("elsewhere") == []
    assert sorted(os.listdir("out")) == sorted(os.listdir("main")) != []


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_child_that_was_forked_meanwhile_does_not_keep_the_lock():
    child = multiprocessing.get_context("fork").Process(target=time.sleep, args=[300])

    def fork(fraction, message):
        if child.pid is None and os.path.exists("out/checkpoint.json"):
            child.start()

    lr.fuzz(seconds=1, max_distance=9, threads=1, out="out", progress=fork)
    try:
        with open("out/.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        assert child.is_alive()
    finally:
        child.kill()


def test_prove_works_with_sigchld_ignored():
    previous = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert lr.prove(algorithm="brisk").held
        assert signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN
    finally:
        signal.signal(signal.SIGCHLD, previous)


def test_the_solver_is_found_where_pip_target_puts_it(tmp_path, monkeypatch):
    [solver] = [file.locate() for file in metadata.files("z3-solver") if file.name == "z3"]
    record = tmp_path / "target" / "z3_solver-9.dist-info" / "RECORD"
    record.parent.mkdir(parents=True)
    record.write_text("../../bin/z3,,\n")
    record.with_name("METADATA").write_text("Name: z3-solver\nVersion: 9\n")
    os.mkdir("target/bin")
    shutil.copy(solver, "target/bin")
    monkeypatch.syspath_prepend(tmp_path / "target")
    monkeypatch.setenv("PATH", "")
    assert lr.prove(algorithm="brisk").held


def test_large_labels_are_freed():
    code = """
import resource
def peak_after(rounds, large=3**10_000):
    for i in range(rounds):
        labels = [large + 500 * i + n for n in range(500)]
        [lr.reduce(lr.Label(label), lr.log_star(label)) for label in labels]
        lr.ruling_set(labels, 1)
        lr.run(1, pins={10**6 + at: 2 * label for at, label in enumerate(labels[:99])})
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(1.2 * peak_after(3) > peak_after(40))
"""
    assert script(code).stdout == "True\n"
