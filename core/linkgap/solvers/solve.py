"""The one way in: a problem goes to a back end and comes back as a result, on time."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable

from linkgap.model.problem import Problem
from linkgap.model.result import Progress, Result
from linkgap.solvers.background import Background
from linkgap.solvers.explain.result import explain
from linkgap.solvers.run import Run
from linkgap.solvers.warm import warm_up

GRACE = 0.4
"""How long after the deadline a back end may take to return, before the result is built without it."""
POLL_SECONDS = 0.02
REPORT_EVERY = 0.25
PREVIEW_EVERY = 0.25
PAUSES_A_PREVIEW = 5
"""A large result takes long to build, so the solver then gets this many times as long to itself."""


def solve(
    problem: Problem,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> Result:
    """Solve within the problem's time limit, or until `stop` is set.

    `on_result` is given a provisional result now and then while the best answer changes, from another thread.
    """
    warm_up()
    run = Run(problem, stop)
    finished = threading.Event()
    previews = Background(_preview, run, on_result, finished) if on_result else None
    try:
        _wait_for(Background(run.work), run, on_progress)
    finally:
        finished.set()
    try:
        if stop and stop.is_set():
            run.ledger.notes.append("The run was stopped early.")
        if previews:
            previews.wait(None)
        return explain(run.evidence())
    finally:
        run.clock.cancel()


def _wait_for(work: Background, run: Run, on_progress: Callable[[Progress], None] | None) -> None:
    """Until the work ends, or its time and the grace have passed."""
    clock = run.clock
    reported, given_up_at = 0.0, None
    try:
        while not work.wait(POLL_SECONDS):
            if given_up_at is None and not clock.remaining:
                given_up_at = clock.elapsed + GRACE
            if given_up_at is not None and clock.elapsed > given_up_at:
                return
            if on_progress and clock.elapsed > reported + REPORT_EVERY:
                reported = clock.elapsed
                on_progress(run.ledger.progress())
    except BaseException:
        clock.cancel()
        raise


def _preview(run: Run, on_result: Callable[[Result], None], finished: threading.Event) -> None:
    ledger, shown, pause = run.ledger, None, PREVIEW_EVERY
    while not finished.wait(pause) and run.clock.remaining:
        pause = PREVIEW_EVERY
        state = ledger.best, ledger.alternatives, ledger.savings, ledger.lower_bound
        if ledger.best and state != shown:
            began, shown = time.monotonic(), state
            on_result(explain(run.evidence()))
            pause += PAUSES_A_PREVIEW * (time.monotonic() - began)
