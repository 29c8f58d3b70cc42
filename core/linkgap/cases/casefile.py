"""The case file: one case with its results, as versioned plain JSON."""

import json
from datetime import UTC, datetime

from linkgap.cases import jobs, store
from linkgap.cases.database import Database
from linkgap.cases.values import ENDED, Case, JobState, new_id, to_json
from linkgap.model import documents
from linkgap.model.documents import Document, reading
from linkgap.model.errors import InputError
from linkgap.model.problem import MARK_KINDS, check_choice, check_positive
from linkgap.model.result import Result
from linkgap.model.version import __version__

CASE_FORMAT = "linkgap-case"
CASE_VERSION = 1


def export_case(database: Database, case_id: str) -> bytes:
    """The case and every run that has ended with a result. Share links stay behind."""
    case = store.load_case(database, case_id)
    if not case:
        raise InputError(store.DELETED)
    runs = [
        {
            "created": run.created.isoformat(),
            "state": run.state,
            "message": run.message,
            "result": documents.result_to_dict(result),
        }
        for run in reversed(jobs.list_runs(database, case.id))
        if not run.active and (result := jobs.load_result(database, run))
    ]
    document = {
        "format": CASE_FORMAT,
        "format_version": CASE_VERSION,
        "version": __version__,
        "name": case.name,
        "task": case.task,
        "settings": documents.settings_to_dict(case.settings),
        "groups": dict(case.groups),
        "marks": store.marks_to_list(case.marks),
        "network": documents.network_to_dict(case.network),
        "runs": runs,
    }
    return to_json(document).encode()


def import_case(database: Database, data: bytes) -> Case:
    """Add the file's case as a new one. All of it is checked first, so a bad file changes nothing."""
    with reading("case file"):
        document = _parse(data)
        case = _case(document)
        runs = [_run(run) for run in document["runs"]]
        with database.transaction(write=True) as connection:
            case = store.insert_case(connection, case)
            for run in runs:
                jobs.insert_ended_run(connection, case.id, *run)
    return case


def _parse(data: bytes) -> Document:
    document = json.loads(data) if data.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{") else {}
    if document.get("format") != CASE_FORMAT:
        raise InputError("This is not a linkgap case file. Use a file made with Export on the Cases page.")
    if document["format_version"] > CASE_VERSION:
        raise InputError("This case file was written by a newer linkgap. Upgrade linkgap to open it.")
    return document


def _case(document: Document) -> Case:
    network, settings = (
        documents.network_from_dict(document["network"]),
        documents.settings_from_dict(document["settings"]),
    )
    groups, marks = dict(document["groups"]), store.marks_from_list(document["marks"])
    check_choice("question", document["task"], ("add", "sparsify"))
    for mark in marks:
        check_choice("mark", mark.kind, MARK_KINDS)
        check_positive("weight of a mark", mark.weight or 1)
    # Settings that do not suit the network are left for the Solve page to point out, as in any other case.
    pairs = (*marks, *(settings.candidates if isinstance(settings.candidates, tuple) else ()))
    named = {*groups, *(name for pair in pairs for name in pair[:2])}
    if named - network.index.keys() or not all(isinstance(label, str) and label for label in groups.values()):
        raise ValueError("the case and its network name different people")
    return Case(new_id(), str(document["name"]), network, groups, document["task"], settings, marks)


def _run(document: Document) -> tuple[Result, JobState, str, datetime]:
    if document["state"] not in ENDED:
        raise ValueError("not the state of an ended run")
    created = datetime.fromisoformat(document["created"]).astimezone(UTC)
    return documents.result_from_dict(document["result"]), document["state"], str(document["message"]), created
