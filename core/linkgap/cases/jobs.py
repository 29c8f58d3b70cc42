"""Jobs in the store: their input, their state and their best output so far.

The store is the only channel between pages, the runner and the workers, so nothing is lost with any of them.
"""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from datetime import datetime
from typing import Any

from linkgap.cases import networks
from linkgap.cases.activity import Deed, listed, log
from linkgap.cases.caches import Recent
from linkgap.cases.database import Database
from linkgap.cases.kinds import IS_RUN, KINDS
from linkgap.cases.processes import identity
from linkgap.cases.users import SYSTEM, Role, User, allows, require, role_of
from linkgap.cases.values import ACTIVE, Job, JobState, new_id, now, storable, timestamp, to_json
from linkgap.model import documents
from linkgap.model.documents import Document, reading
from linkgap.model.problem import Problem
from linkgap.model.result import Progress, Result
from linkgap.model.settings import SETTINGS, TASKS, Settings

IS_ACTIVE = f"state IN {ACTIVE}"
JOB_COLUMNS = ", ".join(field.name for field in fields(Job))
ENDINGS = {"finished": "finished", "stopped": "ended early", "interrupted": "was interrupted", "failed": "failed"}

_outputs: Recent[Any] = Recent(32)


@dataclass(frozen=True)
class JobRequest:
    """What a new job is for."""

    case_id: str
    kind: str
    method: str
    time_limit: float
    basis: str = ""
    """What an analysis depends on."""


class Payload:
    """A job's input or output, made ready before the transaction: writing out a large one takes seconds."""

    def __init__(self, document: Document) -> None:
        detached, self.network = networks.detach(document)
        self.text = to_json(detached)
        self.status = document.get("status")
        self.sentence = document.get("sentence")


def queue_run(database: Database, case_id: str, problem: Problem) -> str:
    payload = Payload(documents.problem_to_dict(problem))
    with database.using(case_id, "editor", write=True) as connection:
        job_id = insert_queued(connection, run_request(case_id, problem), payload)
        connection.execute("UPDATE cases SET updated = ? WHERE id = ?", (now(), case_id))
        (run,) = select(connection, database.user, "id = ?", job_id)
        log(connection, database.user, case_id, Deed("run", f"Started run {run.number}", _question(problem)))
    return job_id


def run_request(case_id: str, problem: Problem) -> JobRequest:
    return JobRequest(case_id, problem.task, problem.settings.method, problem.settings.time_limit)


def insert_queued(connection: sqlite3.Connection, request: JobRequest, job_input: Payload) -> str:
    job_id = _insert(connection, request, "queued", now())
    connection.execute("UPDATE jobs SET server = ? WHERE id = ?", (identity(), job_id))
    _write(connection, "inputs", request.case_id, job_id, job_input)
    return job_id


def insert_ended(
    connection: sqlite3.Connection,
    request: JobRequest,
    output: Payload,
    state: JobState = "finished",
    message: str = "",
    created: datetime | None = None,
) -> None:
    """Add a job that was done elsewhere: by a page, or in the store that a case file came from."""
    job_id = _insert(connection, request, state, timestamp(created) if created else now())
    connection.execute("UPDATE jobs SET message = ? WHERE id = ?", (storable(message), job_id))
    _write_output(connection, request.case_id, job_id, output)


def load_job(database: Database, job_id: str) -> Job | None:
    return next(iter(find(database, "id = ?", job_id)), None)


def list_runs(database: Database, case_id: str) -> list[Job]:
    """A case's runs, the newest first."""
    return find(database, f"case_id = ? AND {IS_RUN}", case_id)[::-1]


def active_jobs(database: Database) -> list[Job]:
    """The jobs that have not ended, in the order of the queue."""
    return find(database, IS_ACTIVE)


def find(database: Database, condition: str, *values: object) -> list[Job]:
    with database.transaction() as connection:
        return select(connection, database.user, condition, *values)


def select(connection: sqlite3.Connection, user: User, condition: str, *values: object) -> list[Job]:
    """The jobs that meet an SQL condition, of the cases that the user may read, the oldest first."""
    rows = connection.execute(f"SELECT {JOB_COLUMNS} FROM jobs WHERE {condition} ORDER BY rowid", values).fetchall()
    readable = {case_id for case_id in {row["case_id"] for row in rows} if role_of(connection, user, case_id)}
    with reading("saved run"):
        return [_job(dict(row)) for row in rows if row["case_id"] in readable]


def load_input(database: Database, job: Job) -> Document:
    return _read(database, "inputs", job.id)


def load_output(database: Database, job: Job) -> Any:
    """What a job has saved, of the type that its kind gives, or None. It may be loaded while the job is active."""
    current = load_job(database, job.id) if job.output_key else None
    if not current:
        return None
    from_dict = KINDS[current.kind].output_from_dict
    return _outputs.get((job.id, job.output_key), lambda: from_dict(_read(database, "outputs", job.id)))


def load_result(database: Database, run: Job) -> Result | None:
    """A run's final result, or its best saved answer."""
    return load_output(database, run) if KINDS[run.kind].is_run else None


def request_stop(database: Database, job_id: str) -> None:
    """Ask a running job for its best answer. One that has not begun ends here."""
    with database.transaction(write=True) as connection:
        for job in select(connection, database.user, f"id = ? AND {IS_ACTIVE} AND state != 'stopping'", job_id):
            require(connection, database.user, job.case_id, _role_needed(job))
            if KINDS[job.kind].is_run:
                log(connection, database.user, job.case_id, Deed("run", f"Stopped run {job.number}"))
            if job.started:
                connection.execute("UPDATE jobs SET state = 'stopping' WHERE id = ?", (job_id,))
            else:
                _end(connection, job, "stopped", "")


def mark_starting(database: Database, job_id: str, worker: str) -> bool:
    return _update(database, job_id, "state = 'queued'", state="starting", worker=worker)


def mark_running(database: Database, job_id: str) -> bool:
    return _update(database, job_id, "state = 'starting'", state="running", started=now())


def save_history(database: Database, job_id: str, history: Iterable[Progress]) -> None:
    _update(database, job_id, IS_ACTIVE, history=to_json([asdict(progress) for progress in history]))


def save_output(database: Database, job_id: str, output: object, *, final: bool = False) -> None:
    """Keep the best output so far. An ended job's output never changes, so that it can be shared and cached."""
    job = load_job(database, job_id)
    if not job:
        return
    payload = Payload(KINDS[job.kind].output_to_dict(output))
    with database.transaction(write=True) as connection:
        if job := _changeable(connection, database.user, job_id):
            _write_output(connection, job.case_id, job_id, payload)
            if final:
                _end(connection, job, "finished", "")


def end_job(database: Database, job_id: str, state: JobState, message: str = "") -> None:
    """End a job with what it has saved, unless it has ended already."""
    with database.transaction(write=True) as connection:
        if job := _changeable(connection, database.user, job_id):
            _end(connection, job, state, message)


def _role_needed(job: Job) -> Role:
    return "editor" if KINDS[job.kind].is_run else "reader"


def _changeable(connection: sqlite3.Connection, user: User, job_id: str, condition: str = IS_ACTIVE) -> Job | None:
    for job in select(connection, user, f"id = ? AND {condition}", job_id):
        if allows(role_of(connection, user, job.case_id), "editor"):
            return job
    return None


def _update(database: Database, job_id: str, condition: str, **columns: str) -> bool:
    """Set columns of a job if it meets an SQL condition, and tell whether it did."""
    with database.transaction(write=True) as connection:
        if not _changeable(connection, database.user, job_id, condition):
            return False
        assignments = ", ".join(f"{column} = ?" for column in columns)
        connection.execute(f"UPDATE jobs SET {assignments} WHERE id = ?", (*columns.values(), job_id))
        return True


def _end(connection: sqlite3.Connection, job: Job, state: JobState, message: str) -> None:
    if job.state == "stopping" and state == "finished":
        state = "stopped"
    connection.execute(
        "UPDATE jobs SET state = ?, message = ?, server = NULL, worker = NULL, history = '[]' WHERE id = ?",
        (state, storable(message), job.id),
    )
    connection.execute("DELETE FROM inputs WHERE job_id = ?", (job.id,))
    connection.execute("UPDATE jobs SET network_key = NULL WHERE id = ? AND output_key ISNULL", (job.id,))
    networks.delete_unused(connection, job.case_id)
    if KINDS[job.kind].is_run:
        (sentence,) = connection.execute("SELECT sentence FROM jobs WHERE id = ?", (job.id,)).fetchone()
        log(connection, SYSTEM, job.case_id, Deed("run", f"Run {job.number} {ENDINGS[state]}", sentence or message))


def _insert(connection: sqlite3.Connection, request: JobRequest, state: JobState, created: str) -> str:
    number = 0
    if KINDS[request.kind].is_run:
        query = "SELECT coalesce(max(number), 0) + 1 FROM jobs WHERE case_id = ?"
        (number,) = connection.execute(query, (request.case_id,)).fetchone()
    job_id = new_id()
    connection.execute(
        "INSERT INTO jobs (id, case_id, kind, number, method, time_limit, basis, created, state)"
        " VALUES (:id, :case_id, :kind, :number, :method, :time_limit, :basis, :created, :state)",
        {**asdict(request), "id": job_id, "number": number, "created": created, "state": state},
    )
    return job_id


def _write(connection: sqlite3.Connection, table: str, case_id: str, job_id: str, payload: Payload) -> None:
    connection.execute(f"INSERT OR REPLACE INTO {table} VALUES (?, ?)", (job_id, payload.text))
    if payload.network:
        networks.insert(connection, case_id, payload.network)
        connection.execute("UPDATE jobs SET network_key = ? WHERE id = ?", (payload.network.key, job_id))


def _write_output(connection: sqlite3.Connection, case_id: str, job_id: str, output: Payload) -> None:
    _write(connection, "outputs", case_id, job_id, output)
    connection.execute(
        "UPDATE jobs SET output_key = ?, status = ?, sentence = ? WHERE id = ?",
        (new_id(), output.status, output.sentence and storable(output.sentence), job_id),
    )


def _read(database: Database, table: str, job_id: str) -> Document:
    """A job's input or output, with its network put back."""
    with reading("saved run"):
        with database.transaction() as connection:
            query = f"SELECT case_id, network_key, document FROM {table} JOIN jobs ON job_id = id WHERE id = ?"
            row = connection.execute(query, (job_id,)).fetchone()
            require(connection, database.user, row["case_id"] if row else "", "reader")
            network = networks.select(connection, row["case_id"], row["network_key"]) or ""
        document = json.loads(row["document"])
        return networks.attach(document, json.loads(network)) if networks.key_in(document) else document


def _job(row: Document) -> Job:
    times = {key: row[key] and datetime.fromisoformat(row[key]) for key in ("created", "started")}
    history = tuple(Progress(**progress) for progress in json.loads(row["history"]))
    return Job(**{**row, **times, "history": history})


def _question(problem: Problem) -> str:
    """The question, and the settings that differ from the defaults, so that the log shows what was tried."""
    defaults = vars(Settings())
    changed = [
        f"{SETTINGS[name].title}: {SETTINGS[name].describe(value)}"
        for name, value in vars(problem.settings).items()
        if value != defaults[name]
    ]
    return listed([TASKS[problem.task], *changed])
