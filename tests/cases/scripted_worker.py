"""The real worker around a solver that behaves, or misbehaves, as the problem's seed tells it to."""

import os
import time
from dataclasses import replace
from enum import IntEnum

from linkgap.cases.kinds import KINDS
from linkgap.cases.worker import serve
from linkgap.model.errors import InputError
from linkgap.model.result import Progress
from tests.cases.examples import result_for


class Script(IntEnum):
    FINISH = 0
    WAIT_FOR_STOP = 1
    IGNORE_STOP = 2
    REFUSE = 3
    CRASH = 4


def solve(problem, terms):
    script = problem.settings.seed
    if script == Script.REFUSE:
        raise InputError("The model is too large.")
    if script == Script.CRASH:
        raise RuntimeError("a secret name")
    for step in range(100):
        terms.on_progress(Progress(step / 100, 1, 0, True))
    if terms.method:  # An assessment has none, and takes no result.
        terms.on_output(result_for(problem))
    if script == Script.WAIT_FOR_STOP:
        terms.stop.wait()
    if script == Script.IGNORE_STOP:
        time.sleep(600)
    return result_for(problem, "optimal")


def load_solver():
    time.sleep(float(os.environ.get("COMPILE_SECONDS", 0)))


if __name__ == "__main__":
    serve(load_solver, dict.fromkeys(KINDS, replace(KINDS["add"], perform=solve)))
