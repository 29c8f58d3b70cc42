"""What is computed for the Groups page and kept: communities, and the assessment of a belief.

Each is stored with its *basis*, all that it depends on, and is found only while the case still has that basis.
Computing one changes nothing in the case, so a reader may ask for it.
"""

import hashlib
import sqlite3

from linkgap.cases import jobs, networks
from linkgap.cases.database import Database
from linkgap.cases.jobs import JobRequest, Payload
from linkgap.cases.values import Case, Job, to_json
from linkgap.model import documents
from linkgap.model.problem import Detection
from linkgap.model.result import Communities


def community_jobs(database: Database, case: Case, resolution: float = 1) -> dict[str, Job]:
    """The search for this network's communities at a resolution, by each method that has been tried."""
    condition = "case_id = ? AND kind = 'communities' AND basis = ?"
    return {job.method: job for job in jobs.find(database, condition, case.id, _communities_basis(case, resolution))}


def queue_communities(
    database: Database, case: Case, method: Detection, time_limit: float, resolution: float = 1
) -> str:
    """Have a worker compute the communities of `case.solved_network`."""
    request = JobRequest(case.id, "communities", method, time_limit, _communities_basis(case, resolution))
    job_input = Payload({"network": documents.network_to_dict(case.solved_network), "resolution": resolution})
    with database.using(case.id, "reader", write=True) as connection:
        _drop_earlier_communities(connection, request)
        return jobs.insert_queued(connection, request, job_input)


def keep_communities(database: Database, case: Case, communities: Communities) -> None:
    """Keep communities of `case.solved_network` that were quick enough to compute without a worker."""
    request = JobRequest(
        case.id, "communities", communities.method, 0, _communities_basis(case, communities.resolution)
    )
    output = Payload(documents.communities_to_dict(communities))
    with database.using(case.id, "reader", write=True) as connection:
        _drop_earlier_communities(connection, request)
        jobs.insert_ended(connection, request, output)


def assessment_job(database: Database, case: Case) -> Job | None:
    """The assessment of the belief as it now stands, or None. `jobs.load_output` gives its rows so far."""
    condition = "case_id = ? AND kind = 'assess' AND basis = ?"
    return next(iter(jobs.find(database, condition, case.id, _assessment_basis(case))), None)


def queue_assessment(database: Database, case: Case, time_limit: float) -> str:
    """Have a worker assess `case.belief()`. This ends and drops the case's earlier assessment."""
    request = JobRequest(case.id, "assess", "", time_limit, _assessment_basis(case))
    job_input = Payload(documents.problem_to_dict(case.belief()))
    with database.using(case.id, "reader", write=True) as connection:
        connection.execute("DELETE FROM jobs WHERE case_id = ? AND kind = 'assess'", (case.id,))
        networks.delete_unused(connection, case.id)
        return jobs.insert_queued(connection, request, job_input)


def _assessment_basis(case: Case) -> str:
    settings = documents.settings_to_dict(case.belief_settings)
    parts = [case.network_key, sorted(case.groups.items()), case.groups_from, case.marks, settings]
    return hashlib.sha256(to_json(parts).encode()).hexdigest()


def _communities_basis(case: Case, resolution: float) -> str:
    return to_json({"network": case.network_key, "resolution": float(resolution), "changes": _changes_to_network(case)})


def _changes_to_network(case: Case) -> list[object]:
    """All that makes the solved network differ from the case's own."""
    changes: list[object] = [mark for mark in case.marks if mark.kind in ("confirmed", "doubt")]
    if any(mark.kind == "confirmed" for mark in case.marks):
        changes += [case.settings.step, case.settings.max_weight]  # They decide what a confirmed link weighs.
    if case.settings.unweighted and case.network.weighted:
        changes.append("unweighted")
    return changes


def _drop_earlier_communities(connection: sqlite3.Connection, request: JobRequest) -> None:
    connection.execute(
        "DELETE FROM jobs WHERE case_id = ? AND kind = 'communities' AND method = ? AND basis = ?",
        (request.case_id, request.method, request.basis),
    )
    networks.delete_unused(connection, request.case_id)
