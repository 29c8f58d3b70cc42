"""Runs queued jobs in worker processes, and ends those that will not end by themselves."""

import atexit
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

import psutil

from linkgap.cases import access, jobs, processes
from linkgap.cases.database import Database
from linkgap.cases.folder import data_folder
from linkgap.cases.kinds import KINDS
from linkgap.cases.users import SYSTEM
from linkgap.cases.values import Job
from linkgap.model.errors import InputError

WORKER_COMMAND = (sys.executable, "-P", "-m", "linkgap.cases.worker")
# Seconds that a worker gets to hand in its answer, after Stop and after its time limit, before it is killed.
STOP_GRACE = 1.5
LIMIT_GRACE = 3.0
# Starting a worker takes a core for a while, so the spare waits until the last job's page has been drawn.
SPARE_DELAY = 3.0
# Seconds between looks at the store: short enough for Stop to feel prompt, and long when nothing runs.
BUSY_PAUSE = 0.1
IDLE_PAUSE = 1.0

logger = logging.getLogger(__name__)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """A process that loads the solver, waits to be given one job, does it and ends."""

    def __init__(self, command: Sequence[str], database: Database) -> None:
        self.process = subprocess.Popen(
            [*command, str(database.folder), processes.identity()], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        )
        self.identity = processes.identity(self.process.pid)
        self.deadline = float("inf")
        self.has_run = False
        """Its job is a run, not an analysis."""
        processes.lower_priority(self.process.pid, for_a_team=access.serves_a_team())

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def give(self, job: Job) -> None:
        self.has_run = KINDS[job.kind].is_run
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:  # A dead worker is noticed on the next round.
            pipe.write(job.id.encode())

    def kill(self) -> None:
        with self.process:  # Leaving it closes the pipe and collects the exit code.
            processes.kill(self.identity)


class Runner:
    """Watches the jobs that this process queued, from one background thread.

    Runs have `slots` places, and analyses as many again. Analyses start unasked, so a run must not wait for one.
    """

    def __init__(self, database: Database, slots: int | None = None, command: Sequence[str] = WORKER_COMMAND) -> None:
        self.database = database
        self._store = database.as_user(SYSTEM)
        self._slots = slots or core_count()
        self._command = command
        self._identity = processes.identity()
        self._busy: dict[str, Worker] = {}
        self._spare: Worker | None = None
        self._spare_due = 0.0
        self._woken = threading.Event()
        self._closed = False
        self._recover(jobs.active_jobs(self._store))
        self._thread = threading.Thread(target=self._watch, name="linkgap-jobs", daemon=True)
        self._thread.start()
        atexit.register(self.close)

    def wake(self) -> None:
        """Look at the queue now, not in a second."""
        self._woken.set()

    def close(self) -> None:
        """End every worker. Their jobs keep their best saved answers."""
        atexit.unregister(self.close)
        self._closed = True
        self.wake()
        self._thread.join()
        for worker in filter(None, (self._spare, *self._busy.values())):
            worker.kill()
        with suppress(InputError):  # Whoever opens the store next marks them.
            for job in jobs.active_jobs(self._store):
                if job.server == self._identity:
                    self._abandon(job)

    def _watch(self) -> None:
        complaint = ""
        while not self._closed:
            try:
                self._round()
            except (InputError, OSError, psutil.Error) as error:
                if complaint != str(error):
                    complaint = str(error)
                    logger.warning("Jobs are on hold: %s", complaint)
            self._woken.wait(BUSY_PAUSE if self._busy else IDLE_PAUSE)
            self._woken.clear()

    def _round(self) -> None:
        active = jobs.active_jobs(self._store)
        self._recover(active)
        mine = {job.id: job for job in active if job.server == self._identity}
        for job_id, worker in list(self._busy.items()):
            if self._release(mine.get(job_id), worker):
                del self._busy[job_id]
                self._spare_due = time.monotonic() + SPARE_DELAY
        for job in mine.values():
            if job.state == "queued" and self._has_room(for_run=KINDS[job.kind].is_run):
                self._start(job)
        if not self._spare and self._has_room(for_run=True) and time.monotonic() >= self._spare_due:
            self._spare = Worker(self._command, self._store)

    def _has_room(self, *, for_run: bool) -> bool:
        return sum(worker.has_run == for_run for worker in self._busy.values()) < self._slots

    def _start(self, job: Job) -> None:
        if self._spare and not self._spare.alive:
            self._spare.kill()
            self._spare = None
        self._spare = self._spare or Worker(self._command, self._store)
        if jobs.mark_starting(self._store, job.id, self._spare.identity):
            self._spare.give(job)
            self._busy[job.id] = self._spare
            self._spare = None
            self._spare_due = time.monotonic() + SPARE_DELAY

    def _release(self, job: Job | None, worker: Worker) -> bool:
        """Tell whether the worker is done with, killing it if its job has ended, is gone or is overdue."""
        if job is None:
            worker.kill()
            return True
        # The clock starts once the worker says that it runs: start-up and compilation are not the user's time.
        if job.started:
            allowed = STOP_GRACE if job.state == "stopping" else job.time_limit + LIMIT_GRACE
            worker.deadline = min(worker.deadline, time.monotonic() + allowed)
        died = not worker.alive
        if not died and time.monotonic() < worker.deadline:
            return False
        worker.kill()
        if job.state == "stopping":
            jobs.end_job(self._store, job.id, "stopped")
        elif died:
            jobs.end_job(self._store, job.id, "interrupted", "Its process was ended, or ran out of memory.")
        else:
            jobs.end_job(self._store, job.id, "finished", "It was cut off at its time limit.")
        return True

    def _recover(self, active: list[Job]) -> None:
        """Mark the jobs of servers that are gone. Another living server may share the store, and keeps its own."""
        for job in active:
            if job.server != self._identity and not processes.find(job.server):
                processes.kill(job.worker)
                self._abandon(job)

    def _abandon(self, job: Job) -> None:
        jobs.end_job(self._store, job.id, "interrupted", "linkgap was shut down before it finished.")


_shared: Runner | None = None
_sharing = threading.Lock()


def shared_runner() -> Runner:
    """The one runner of this process, on the store in the data folder. The first call checks that store."""
    global _shared
    with _sharing:
        if _shared and (_shared.database.folder != data_folder() or not _shared.database.path.exists()):
            _shared.close()
            _shared = None
        if not _shared:
            database = Database(data_folder())
            database.prepare()
            _shared = Runner(database)
        return _shared
