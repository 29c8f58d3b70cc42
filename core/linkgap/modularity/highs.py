"""Running a HiGHS model under a clock."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import highspy

from linkgap.modularity.clock import Clock

Status = highspy.HighsModelStatus
INFINITY = highspy.kHighsInf
# Between pauses the clock is read, and other methods get their turn.
PIVOTS_A_PAUSE = 2000
NO_PIVOT_LIMIT = 2**31 - 1
# One thread keeps the path the same on every machine. HiGHS's default gap of 1e-4 would be no proof.
OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}
ANY_THREADS = 0


class Stretch(NamedTuple):
    """How a linear program ended, or paused, and the pivots that it took."""

    status: Status
    pivots: int


def new_model(**options: Any) -> highspy.Highs:
    model = highspy.Highs()
    for name, value in {**OPTIONS, **options}.items():
        model.setOptionValue(name, value)
    return model


def linear_stretches(model: highspy.Highs, clock: Clock) -> Iterator[Stretch]:
    """Solve a linear program, yielding at each pause and at the end.

    Pausing by pivots, not by time, keeps the path the same on every run.
    """
    model.setOptionValue("simplex_iteration_limit", PIVOTS_A_PAUSE)
    status = Status.kIterationLimit
    while status in (Status.kIterationLimit, Status.kTimeLimit):
        clock.check()
        model.setOptionValue("time_limit", model.getRunTime() + clock.remaining)
        status = _run(model)
        yield Stretch(status, model.getInfo().simplex_iteration_count)


def run_linear(model: highspy.Highs, clock: Clock) -> Stretch:
    """Solve a linear program to its end."""
    stretches = list(linear_stretches(model, clock))
    return Stretch(stretches[-1].status, sum(stretch.pivots for stretch in stretches))


def run_integer(model: highspy.Highs, clock: Clock) -> Status:
    """Solve an integer program until it ends or the clock does."""

    def interrupt(event: Any) -> None:
        if not clock.remaining:
            event.interrupt()

    clock.check()
    model.setOptionValue("simplex_iteration_limit", NO_PIVOT_LIMIT)
    model.setOptionValue("time_limit", clock.remaining)
    model.cbMipInterrupt.subscribe(interrupt)
    try:
        return _run(model)
    finally:
        model.cbMipInterrupt.unsubscribe(interrupt)


def _run(model: highspy.Highs) -> Status:
    """The first model to run fixes HiGHS's thread count. If a user's own model chose another, go along with it."""
    if model.run() == highspy.HighsStatus.kError and model.getModelStatus() == Status.kNotset:
        model.setOptionValue("threads", ANY_THREADS)
        model.run()
    return model.getModelStatus()
