"""A worker process: `python -m linkgap.cases.worker FOLDER SERVER`, given one job's id on standard input."""

import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from linkgap.cases import jobs, processes
from linkgap.cases.database import Database
from linkgap.cases.kinds import KINDS, Kind, Terms, load_solver
from linkgap.cases.users import SYSTEM
from linkgap.cases.values import Job
from linkgap.model.errors import InputError
from linkgap.model.result import Progress

# Seconds between looks at the store and at the server: short enough for Stop to feel prompt.
WATCH_PAUSE = 0.1
# Seconds between saves: pages look no more often than this.
SAVE_PAUSE = 0.3
# A large result takes long to write. Resting this many times as long leaves most of the time to the solver.
REST_PER_SAVE = 4
# Seconds past its time limit at which the solver is told to stop, before the runner kills it.
OVERDUE = 1.0


class Reporter:
    """Passes on what the solver reports, from a thread of its own, so that the solver never waits for the disk."""

    def __init__(self, database: Database, job: Job) -> None:
        self.stop = threading.Event()
        self._database = database
        self._job = job
        self._history: list[Progress] = []
        self._best: object = None
        self._has_output = threading.Event()

    def on_progress(self, progress: Progress) -> None:
        """Of a stretch in which neither size nor bound moves, only the ends are kept."""
        recent = [*self._history[-2:], progress]
        standings = {(each.size, each.lower_bound, each.verified) for each in recent}
        extends_stretch = len(recent) == 3 and len(standings) == 1
        earlier = self._history[:-1] if extends_stretch else self._history
        self._history = [*earlier, progress]

    def on_output(self, output: object) -> None:
        self._best = output
        self._has_output.set()

    def watch(self) -> None:
        """Set `stop` when the user asks, or when the solver overlooks its time limit."""
        overdue = time.monotonic() + self._job.time_limit + OVERDUE
        while not self.stop.wait(WATCH_PAUSE):
            with suppress(InputError):
                job = jobs.load_job(self._database, self._job.id)
                if not job or job.state != "running" or time.monotonic() > overdue:
                    self.stop.set()

    def save(self) -> NoReturn:
        """Keep saving what has changed. The first output is saved at once, since a page is waiting to show it."""
        saved_history, saved_output = self._history, None
        while True:
            began = time.monotonic()
            history, output = self._history, self._best
            with suppress(InputError):  # A busy store gets the next report; the final save says what is wrong.
                if output is not saved_output:
                    jobs.save_output(self._database, self._job.id, output)
                    saved_output = output
                if history is not saved_history:
                    jobs.save_history(self._database, self._job.id, history)
                    saved_history = history
            pause = max(SAVE_PAUSE, REST_PER_SAVE * (time.monotonic() - began))
            if output is None:
                self._has_output.wait(pause)
            else:
                time.sleep(pause)


def work(database: Database, job: Job, kind: Kind) -> None:
    subject = kind.read_subject(jobs.load_input(database, job))
    if not jobs.mark_running(database, job.id):
        return
    reporter = Reporter(database, job)
    for duty in (reporter.watch, reporter.save):
        threading.Thread(target=duty, daemon=True).start()
    terms = Terms(job.method, job.time_limit, reporter.stop, reporter.on_progress, reporter.on_output)
    jobs.save_output(database, job.id, kind.perform(subject, terms), final=True)


def serve(load: Callable[[], None] = load_solver, kinds: Mapping[str, Kind] = KINDS) -> NoReturn:
    """Load the solver, then wait for a job and do it."""
    database, server = Database(Path(sys.argv[1]), SYSTEM), sys.argv[2]
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which then ends its workers.
    threading.Thread(target=_end_with, args=(server,), daemon=True).start()
    load()
    job_id = sys.stdin.read()
    try:
        if job := jobs.load_job(database, job_id):
            work(database, job, kinds[job.kind])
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
        time.sleep(2 * WATCH_PAUSE)
    os._exit(1)


if __name__ == "__main__":
    serve()
