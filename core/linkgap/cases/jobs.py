"""Jobs in the store: their input, their state and their best answer so far.

The store is the only channel between pages, the runner and the workers, so nothing is lost with any of them.
"""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import asdict
from datetime import datetime
from functools import lru_cache

from linkgap.cases.database import Database
from linkgap.cases.processes import identity
from linkgap.cases.store import DELETED
from linkgap.cases.values import ACTIVE, Job, JobState, new_id, now, to_json
from linkgap.model import documents
from linkgap.model.documents import Document, reading
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.problem import Detection, Problem
from linkgap.model.result import Communities, Progress, Result

IS_ACTIVE = f"state IN {ACTIVE}"


def queue_run(database: Database, case_id: str, problem: Problem) -> str:
    document = to_json(documents.problem_to_dict(problem))
    with database.transaction(write=True) as connection:
        return _queue(connection, case_id, problem.task, problem.settings.method, problem.settings.time_limit, document)


def queue_communities(database: Database, case_id: str, network: Network, method: Detection, time_limit: float) -> str:
    document = to_json(documents.network_to_dict(network))
    with database.transaction(write=True) as connection:
        return _queue(connection, case_id, "communities", method, time_limit, document)


def record_communities(database: Database, case_id: str, communities: Communities) -> None:
    """Keep communities that were quick enough to compute without a worker."""
    with database.transaction(write=True) as connection:
        job_id = _insert(connection, case_id, "communities", communities.method, 0, "finished")
        _write_output(connection, job_id, communities, _serialise(communities))


def insert_ended_run(
    connection: sqlite3.Connection, case_id: str, result: Result, state: JobState, message: str, created: datetime
) -> None:
    settings = result.problem.settings
    job_id = _insert(connection, case_id, result.problem.task, settings.method, settings.time_limit, state)
    connection.execute("UPDATE jobs SET message = ?, created = ? WHERE id = ?", (message, created.isoformat(), job_id))
    _write_output(connection, job_id, result, _serialise(result))


def load_job(database: Database, job_id: str) -> Job | None:
    return next(iter(_select(database, "id = ?", job_id)), None)


def list_runs(database: Database, case_id: str) -> list[Job]:
    """A case's runs, the newest first."""
    return _select(database, "case_id = ? AND kind != 'communities'", case_id)[::-1]


def community_jobs(database: Database, case_id: str) -> dict[str, Job]:
    """The latest search for communities by each method."""
    return {job.method: job for job in _select(database, "case_id = ? AND kind = 'communities'", case_id)}


def active_jobs(database: Database) -> list[Job]:
    """The jobs of all cases that have not ended, in the order of the queue."""
    return _select(database, IS_ACTIVE)


def load_input(database: Database, job_id: str) -> Document:
    return _document(database, "inputs", job_id)


def load_result(database: Database, job: Job) -> Result | None:
    """A run's final result, or its best saved answer."""
    return _result(database, job.id, job.output_key) if job.output_key else None


def load_communities(database: Database, job: Job) -> Communities | None:
    return documents.communities_from_dict(_document(database, "outputs", job.id)) if job.output_key else None


def forget_results() -> None:
    """Drop the parsed results that are kept in memory."""
    _result.cache_clear()


def mark_starting(database: Database, job_id: str, worker: str) -> bool:
    return database.change(
        "UPDATE jobs SET state = 'starting', worker = ? WHERE id = ? AND state = 'queued'", worker, job_id
    )


def mark_running(database: Database, job_id: str) -> bool:
    return database.change(
        "UPDATE jobs SET state = 'running', started = ? WHERE id = ? AND state = 'starting'", now(), job_id
    )


def request_stop(database: Database, job_id: str) -> None:
    """Ask a running job for its best answer. One that has not begun ends here."""
    database.change(
        "UPDATE jobs SET state = CASE WHEN started IS NULL THEN 'stopped' ELSE 'stopping' END"
        f" WHERE id = ? AND {IS_ACTIVE}",
        job_id,
    )


def save_history(database: Database, job_id: str, history: Iterable[Progress]) -> None:
    document = to_json([asdict(progress) for progress in history])
    database.change(f"UPDATE jobs SET history = ? WHERE id = ? AND {IS_ACTIVE}", document, job_id)


def save_output(database: Database, job_id: str, output: Result | Communities, *, final: bool = False) -> None:
    """Keep the best answer so far. An ended job's answer never changes, so that it can be shared and cached."""
    document = _serialise(output)
    with database.transaction(write=True) as connection:
        if connection.execute(f"SELECT 1 FROM jobs WHERE id = ? AND {IS_ACTIVE}", (job_id,)).fetchone():
            _write_output(connection, job_id, output, document)
            if final:
                _end(connection, job_id, "finished", "")


def end_job(database: Database, job_id: str, state: JobState, message: str = "") -> None:
    """End a job with what it has saved, unless it has ended already."""
    with database.transaction(write=True) as connection:
        _end(connection, job_id, state, message)


def _end(connection: sqlite3.Connection, job_id: str, state: JobState, message: str) -> None:
    connection.execute(
        "UPDATE jobs SET state = CASE WHEN state = 'stopping' AND :state = 'finished' THEN 'stopped' ELSE :state END,"
        f" message = :message, server = NULL, worker = NULL, history = '[]' WHERE id = :id AND {IS_ACTIVE}",
        {"state": state, "message": message.encode(errors="replace").decode(), "id": job_id},
    )
    connection.execute("DELETE FROM inputs WHERE job_id = ?", (job_id,))


def _queue(connection: sqlite3.Connection, case_id: str, kind: str, method: str, limit: float, document: str) -> str:
    job_id = _insert(connection, case_id, kind, method, limit, "queued")
    connection.execute("UPDATE jobs SET server = ? WHERE id = ?", (identity(), job_id))
    connection.execute("INSERT INTO inputs VALUES (?, ?)", (job_id, document))
    return job_id


def _insert(connection: sqlite3.Connection, case_id: str, kind: str, method: str, limit: float, state: JobState) -> str:
    if not connection.execute("UPDATE cases SET updated = ? WHERE id = ?", (now(), case_id)).rowcount:
        raise InputError(DELETED)
    last = connection.execute("SELECT max(number) FROM jobs WHERE case_id = ?", (case_id,)).fetchone()[0] or 0
    job_id = new_id()
    connection.execute(
        "INSERT INTO jobs (id, case_id, kind, number, method, time_limit, created, state)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (job_id, case_id, kind, 0 if kind == "communities" else last + 1, method, limit, now(), state),
    )
    return job_id


def _serialise(output: Result | Communities) -> str:
    if isinstance(output, Result):
        return to_json(documents.result_to_dict(output))
    return to_json(documents.communities_to_dict(output))


def _write_output(connection: sqlite3.Connection, job_id: str, output: Result | Communities, document: str) -> None:
    status, sentence = (output.status, output.sentence) if isinstance(output, Result) else (None, None)
    connection.execute("INSERT OR REPLACE INTO outputs VALUES (?, ?)", (job_id, document))
    connection.execute(
        "UPDATE jobs SET output_key = ?, status = ?, sentence = ? WHERE id = ?", (new_id(), status, sentence, job_id)
    )


def _select(database: Database, condition: str, *values: object) -> list[Job]:
    rows = database.rows(f"SELECT * FROM jobs WHERE {condition} ORDER BY rowid", *values)
    with reading("saved run"):
        return [_job(dict(row)) for row in rows]


def _job(row: Document) -> Job:
    times = {key: row[key] and datetime.fromisoformat(row[key]) for key in ("created", "started")}
    return Job(**{**row, **times, "history": tuple(Progress(**progress) for progress in json.loads(row["history"]))})


def _document(database: Database, table: str, job_id: str) -> Document:
    rows = database.rows(f"SELECT document FROM {table} WHERE job_id = ?", job_id)
    with reading("saved run"):
        return json.loads(rows[0]["document"])


@lru_cache(maxsize=16)
def _result(database: Database, job_id: str, output_key: str) -> Result:
    return documents.result_from_dict(_document(database, "outputs", job_id))
