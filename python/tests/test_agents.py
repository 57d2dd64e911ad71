"""An agent in Python is under the same guards as one in Rust."""

import contextlib
import contextvars
import decimal
import random
import sys
import threading
import time

import line_rendezvous as lr
import pytest
from conftest import algorithm, sweep

SMALL = {"cases": 40, "max_distance": 20}


def peeks(view, plan, n):
    with contextlib.suppress(lr.OutsideView):
        view.label(view.seen().stop)
    plan.wait(1)


def divides(view, plan, n):
    plan.z_walk(2 // (2 - n))


@pytest.mark.parametrize(
    ("step", "claim", "detail"),
    [
        (sweep, "bound", "no meeting"),
        (peeks, "view", "read offset 1"),
        (lambda view, plan, n: view.label(-(10**30)), "view", "read offset"),
        (divides, "panic", "in divides\n    plan.z_walk(2 // (2 - n))"),
        (lambda view, plan, n: sys.exit(3), "panic", "SystemExit: 3"),
        (lambda view, plan, n: plan.wait(-1), "panic", "cannot be negative"),
        (lambda view, plan, n: None, "plan", "takes no time"),
    ],
)
def test_a_fault_is_a_counterexample_that_replays_and_is_drawn(step, claim, detail):
    mine = algorithm(step)
    result = lr.fuzz(algorithm=mine, out="out", **SMALL)
    row = result.counterexamples[0]
    assert not result.held and row["violation"] == claim and detail in row["detail"]
    outcome = lr.replay(row, algorithm=mine)
    assert outcome.failures[0] == (claim, row["detail"]) and "<svg" in outcome.figure.svg
    assert lr.main(mine, ["replay", "out/counterexamples.csv"]) == 1


def test_a_plan_without_end_is_a_fault():
    def endless(view, plan, n):
        while True:
            plan.z_walk(1)

    assert "never ended its plan" in lr.run(3, algorithm=algorithm(endless)).failures[0][1]


def test_a_call_that_never_returns_is_a_fault_and_is_ended():
    ended = threading.Event()

    def stalls(view, plan, n):
        try:
            while True:
                pass
        finally:
            ended.set()

    outcome = lr.run(3, algorithm=algorithm(stalls, patience=0.2))
    assert "did not return" in outcome.failures[0][1] and ended.wait(30)


def compute(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end:
        pass


@pytest.mark.parametrize("pause", [compute, time.sleep])
def test_the_wait_for_other_agents_is_no_stall(pause):
    seen = set()

    def slow_once_on_each_thread(view, plan, n):
        if threading.get_ident() not in seen:
            seen.add(threading.get_ident())
            pause(0.1)

    mine = algorithm(slow_once_on_each_thread, patience=1, simultaneous=True)
    result = lr.exhaust(algorithm=mine, max_distance=4, window=2, threads=32)
    assert len(seen) > 16 and result.summary["complete"]
    assert all("takes no time" in row["detail"] for row in result.counterexamples)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a thread's processor time")
def test_the_wait_for_the_hosts_threads_is_no_stall():
    others = [threading.Thread(target=compute, args=[0.2]) for _ in range(8)]

    def slow_at_first(view, plan, n):
        if others[0].ident is None:
            for thread in others:
                thread.start()
            compute(0.2)
        sweep(view, plan, n)

    assert not lr.run(3, delay=999, algorithm=algorithm(slow_at_first, patience=0.6)).failures


@pytest.mark.parametrize("pause", [compute, time.sleep])
def test_a_stall_ends_a_campaign_on_many_threads(pause):
    def stalls(view, plan, n):
        while True:
            pause(0.002)

    result = lr.fuzz(algorithm=algorithm(stalls, patience=0.2), threads=32, **SMALL)
    assert not result.held and "did not return" in result.counterexamples[0]["detail"]


@pytest.mark.parametrize("call", [lambda mine: lr.run(3, algorithm=mine), None])
@pytest.mark.parametrize(
    ("bound", "error"), [(lambda _: 1 / 0, ZeroDivisionError), (lambda _: -1, ValueError)]
)
def test_a_bound_that_fails_leaves_no_verdict(call, bound, error):
    with pytest.raises(error):
        (call or (lambda mine: lr.fuzz(algorithm=mine, **SMALL)))(algorithm(sweep, bound))


def test_an_agent_that_moves_at_random_is_no_fault_of_the_tool():
    mine = algorithm(lambda view, plan, n: plan.walk(random.choice([-9, 9])))
    assert lr.fuzz(algorithm=mine, **SMALL).summary["tool_faults"] == []


def test_no_call_sees_the_context_of_another():
    variable, seen = contextvars.ContextVar("variable", default=0), set()

    def look():
        seen.add((variable.get(), decimal.getcontext().prec))
        variable.set(1)
        decimal.getcontext().prec = 1

    mine = algorithm(lambda *given: look() or sweep(*given), lambda facts: look() or 99)
    lr.fuzz(cases=5, max_distance=3, algorithm=mine)
    assert seen == {(0, decimal.DefaultContext.prec)}


def test_a_correct_algorithm_holds_with_what_it_assumes():
    class Leader(lr.Agent):
        def __init__(self, briefing):
            self.briefing = briefing

        def plan(self, view, plan):
            if self.briefing.is_alpha:
                plan.z_walk(self.briefing.distance)
            plan.wait(10**30)

    class Roles(lr.Algorithm):
        name = "roles"

        def agent(self, briefing):
            return Leader(briefing)

        def bound(self, facts):
            return 3.0 * facts.distance

        def assumptions(self):
            return lr.Assumptions(knows_role=True, knows_distance=True)

    result = lr.exhaust(algorithm=Roles(), max_distance=3, window=2, model="crossing")
    assert result.held and max(row["time"] / row["distance"] for row in result.worst) == 3


def test_an_agent_reads_integers_where_they_fit():
    read = []

    def reads(view, plan, n):
        read.extend(view.label(at) for at in view.seen() if n == 1)
        plan.z_walk(1)

    pins = {-1: 7, 0: 2**100 + 3, 1: "2^^6+1"}
    lr.run(9, delay=10**6, algorithm=algorithm(reads), pins=pins, model="crossing")
    assert read[:3] == [7, 2**100 + 3, lr.Label("2^^6+1")]
    assert [type(label) for label in read[:3]] == [int, int, lr.Label]


@pytest.mark.parametrize(
    "wrong", [lr.Algorithm, 3, type("Nameless", (type(algorithm(sweep)),), {"name": None})()]
)
def test_what_is_no_algorithm_is_bad_input(wrong):
    with pytest.raises(ValueError):
        lr.run(3, algorithm=wrong)
