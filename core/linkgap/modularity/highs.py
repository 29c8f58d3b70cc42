"""Running a HiGHS model under a clock."""

from typing import Any, NamedTuple

import highspy

from linkgap.modularity.clock import Clock

Status = highspy.HighsModelStatus
INFINITY = highspy.kHighsInf
PIVOTS_A_PAUSE = 2000
# The thread count is fixed for the life of a process, so every model must ask for the same one.
OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}


class Run(NamedTuple):
    status: Status
    pivots: int


def new_model(**options: Any) -> highspy.Highs:
    model = highspy.Highs()
    for name, value in {**OPTIONS, **options}.items():
        model.setOptionValue(name, value)
    return model


def run_linear(model: highspy.Highs, clock: Clock) -> Run:
    """Solve an LP. Pausing by pivots, not by time, keeps the path the same on every run."""
    model.setOptionValue("simplex_iteration_limit", PIVOTS_A_PAUSE)
    pivots = 0
    while True:
        clock.check()
        model.setOptionValue("time_limit", model.getRunTime() + clock.remaining)
        model.run()
        pivots += model.getInfo().simplex_iteration_count
        if model.getModelStatus() not in (Status.kIterationLimit, Status.kTimeLimit):
            return Run(model.getModelStatus(), pivots)


def run_integer(model: highspy.Highs, clock: Clock) -> Status:
    """Solve an integer program until it ends or the clock does."""

    def interrupt(event: Any) -> None:
        if not clock.remaining:
            event.interrupt()

    clock.check()
    model.setOptionValue("simplex_iteration_limit", 2**31 - 1)
    model.setOptionValue("time_limit", clock.remaining)
    model.cbMipInterrupt.subscribe(interrupt)
    try:
        model.run()
    finally:
        model.cbMipInterrupt.unsubscribe(interrupt)
    return model.getModelStatus()
