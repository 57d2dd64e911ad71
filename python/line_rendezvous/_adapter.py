"""Calls a user's `Algorithm` for the compiled half, which does so from many threads."""

import ctypes
import math
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import Context

from ._algorithms import Agent, Algorithm, Briefing, Facts
from ._native import Label, Plan, View
from ._source import Source

_FRAMES = 20
"""The innermost frames that a traceback shows."""
_ENDING_SECONDS = 0.3
_LONGEST_SECONDS = 1e9


class _Ended(BaseException):
    """Ends the user's code once its command is over."""


class Adapter:
    """One command's use of an algorithm."""

    def __init__(self, algorithm: Algorithm) -> None:
        name = getattr(algorithm, "name", None)
        self.name = name() if callable(name) else name
        if not isinstance(self.name, str):
            raise ValueError(f'{type(algorithm).__name__} needs a name, as in name = "mine"')
        self.assumptions = algorithm.assumptions()
        self.patience = min(algorithm.patience(), _LONGEST_SECONDS)
        self.failure: BaseException | None = None
        """What `Algorithm.bound` raised. It leaves no verdict, so the caller raises it again."""
        self._algorithm = algorithm
        self._source = Source(algorithm)
        self._busy: set[int] = set()
        self._is_closed = False

    def plan(
        self,
        agent: Agent | None,
        briefing: tuple[bool | None, int | None, tuple[int, int] | None],
        view: View,
        plan: Plan,
    ) -> tuple[Agent | None, str | None]:
        """The agent, made if there is none yet, and the traceback if it raised an exception."""
        thread = threading.get_ident()
        try:
            self._busy.add(thread)
            if self._is_closed:
                raise _Ended
            # What one call sets, such as the precision of `decimal`, must not reach another run.
            context = Context()
            if agent is None:
                agent = context.run(self._algorithm.agent, Briefing(*briefing))
            context.run(agent.plan, view, plan)
            return agent, None
        except BaseException as error:
            own = error.__traceback__.tb_next if error.__traceback__ else None
            lines = traceback.format_exception(type(error), error, own, limit=-_FRAMES)
            return agent, "".join(lines).rstrip()
        finally:
            self._busy.discard(thread)

    def bound(
        self, distance: int, lmin: Label | int, start_labels: tuple[Label | int, Label | int]
    ) -> int:
        """The algorithm's bound, as a whole round."""
        thread = threading.get_ident()
        try:
            self._busy.add(thread)
            if self._is_closed:
                raise _Ended
            bound = Context().run(self._algorithm.bound, Facts(distance, lmin, start_labels))
            if bound is None or not bound >= 0:
                raise ValueError(f"the bound of {self.name} must be a round, not {bound}")
            return math.floor(min(bound, 2**63))
        except BaseException as error:
            if not self._is_closed:
                self.failure = self.failure or error
            raise
        finally:
            self._busy.discard(thread)

    def source(self) -> list[tuple[str, int]]:
        """The digests of its code and data. Asked before and after the trial runs, on which the
        bound may fail: they are no instances of the user's."""
        self.failure = None
        return self._source.read()

    def close(self) -> None:
        """Ends the calls that are still running, such as an endless loop, which would slow the
        interpreter for as long as it lives."""
        self._is_closed = True
        deadline = time.monotonic() + _ENDING_SECONDS
        while self._busy and time.monotonic() < deadline:
            for thread in list(self._busy):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(thread), ctypes.py_object(_Ended)
                )
            time.sleep(0.01)
        self._source.note_changes()


@contextmanager
def adapted(algorithm: Algorithm) -> Iterator[Adapter]:
    """An adapter for the time of one command."""
    adapter = Adapter(algorithm)
    try:
        yield adapter
    finally:
        adapter.close()
    if adapter.failure is not None:
        raise adapter.failure
