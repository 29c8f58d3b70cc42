"""A worker process: `python -m linkgap.cases.worker FOLDER SERVER`, given one job's id on standard input."""

import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from linkgap.cases import jobs, processes
from linkgap.cases.database import Database
from linkgap.cases.values import Job
from linkgap.model.documents import network_from_dict, problem_from_dict
from linkgap.model.errors import InputError
from linkgap.model.result import Communities, Progress, Result

TICK = 0.1
TICKS_BETWEEN_SAVES = 3


class Reporter:
    """Passes on what the solver reports, from a thread of its own, so that the solver never waits for the disk."""

    def __init__(self, database: Database, job: Job) -> None:
        self.stop = threading.Event()
        self._database, self._job = database, job
        self._history: list[Progress] = []
        self._best: Result | None = None

    def on_progress(self, progress: Progress) -> None:
        """Of a stretch in which neither size nor bound moves, only the ends are kept."""
        recent = {(each.size, each.lower_bound, each.verified) for each in (*self._history[-2:], progress)}
        self._history = [
            *(self._history[:-1] if len(self._history) > 1 and len(recent) == 1 else self._history),
            progress,
        ]

    def on_result(self, result: Result) -> None:
        self._best = result

    def watch(self) -> None:
        """Set `stop` when the user asks, or when the solver overlooks its time limit."""
        overdue = time.monotonic() + self._job.time_limit + 1
        while not self.stop.wait(TICK):
            with suppress(InputError):
                job = jobs.load_job(self._database, self._job.id)
                if not job or job.state != "running" or time.monotonic() > overdue:
                    self.stop.set()

    def save(self) -> None:
        history, best = self._history, None
        while True:
            began = time.monotonic()
            with suppress(InputError):  # A busy store gets the next report; the final save says what is wrong.
                if (latest := self._best) and latest is not best:
                    jobs.save_output(self._database, self._job.id, latest)
                    best = latest
                if history is not self._history:
                    jobs.save_history(self._database, self._job.id, history := self._history)
            # A large result takes long to write: leave most of the time to the solver.
            time.sleep(max(TICK * TICKS_BETWEEN_SAVES, 4 * (time.monotonic() - began)))


def work(database: Database, job: Job, solve: Callable[..., Result], detect: Callable[..., Communities]) -> None:
    document = jobs.load_input(database, job.id)
    subject: Any = network_from_dict(document) if job.kind == "communities" else problem_from_dict(document)
    if not jobs.mark_running(database, job.id):
        return
    reporter = Reporter(database, job)
    for task in (reporter.watch, reporter.save):
        threading.Thread(target=task, daemon=True).start()
    output: Result | Communities
    if job.kind == "communities":
        output = detect(subject, job.method, time_limit=job.time_limit, stop=reporter.stop)
    else:
        output = solve(subject, stop=reporter.stop, on_progress=reporter.on_progress, on_result=reporter.on_result)
    jobs.save_output(database, job.id, output, final=True)


def serve(load_solver: Callable[[], tuple[Callable[..., Result], Callable[..., Communities]]]) -> NoReturn:
    """Load the solver, then wait for a job and do it."""
    database, server = Database(Path(sys.argv[1])), sys.argv[2]
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which then ends its workers.
    threading.Thread(target=_end_with, args=(server,), daemon=True).start()
    solve, detect = load_solver()
    job_id = sys.stdin.read()
    try:
        if job := jobs.load_job(database, job_id):
            work(database, job, solve, detect)
    except InputError as error:
        jobs.end_job(database, job_id, "failed", str(error))
    except MemoryError:
        jobs.end_job(database, job_id, "failed", "It ran out of memory. Try the quick search, or fewer people.")
    except Exception:
        traceback.print_exc()
        jobs.end_job(database, job_id, "failed", "linkgap met an error of its own. Its terminal has the details.")
    finally:
        os._exit(0)  # Solver threads may still be running.


def _end_with(server: str) -> NoReturn:
    while processes.find(server):
        time.sleep(2 * TICK)
    os._exit(1)


def _load_solver() -> tuple[Callable[..., Result], Callable[..., Communities]]:
    """Imported late, so that a worker already ends with its server while it loads and compiles."""
    from linkgap.modularity.detection import detect
    from linkgap.solvers.solve import solve
    from linkgap.solvers.warm import warm_up

    warm_up()
    return solve, detect


if __name__ == "__main__":
    serve(_load_solver)
