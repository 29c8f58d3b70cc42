"""The case file: one case with its records and results, as versioned plain JSON."""

import base64
import json
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from linkgap.cases import activity, jobs, loading, networks, revising, store
from linkgap.cases import contents as rows
from linkgap.cases.contents import Contents
from linkgap.cases.database import Database
from linkgap.cases.migrations.version_2 import current_question
from linkgap.cases.values import ENDED, Case, FileEntry, JobState, to_json
from linkgap.model import documents
from linkgap.model.checks import check_choice, check_positive
from linkgap.model.documents import Document, reading
from linkgap.model.errors import InputError
from linkgap.model.marks import MARK_KINDS, Mark
from linkgap.model.network import Network
from linkgap.model.problem import DETECTIONS
from linkgap.model.settings import TASKS, Candidate
from linkgap.model.version import __version__
from linkgap.records import packing
from linkgap.records.file import RecordFile
from linkgap.records.shaping import Shaping

CASE_FORMAT = "linkgap-case"
CASE_VERSION = 2
BYTE_ORDER_MARK = b"\xef\xbb\xbf"


@dataclass(frozen=True)
class _Run:
    """A checked run from a case file, ready to be stored."""

    request: jobs.JobRequest
    result: jobs.Payload
    state: JobState
    message: str
    created: datetime


def export_case(database: Database, case_id: str) -> bytes:
    """The case and every run that has ended with a result. Members, share links and the log stay behind."""
    with database.using(case_id, "editor") as connection:
        row, files = rows.select_row(connection, case_id)
    contents = rows.parse(row, files).contents
    by_key: dict[str, Document] = {}

    def detached(document: Document) -> Document:
        document, network = networks.detach(document)
        if network and network.key not in by_key:
            by_key[network.key] = json.loads(network.text)
        return document

    runs = [
        {
            "created": run.created.isoformat(),
            "state": run.state,
            "message": run.message,
            "result": detached(documents.result_to_dict(result)),
        }
        for run in reversed(jobs.list_runs(database, case_id))
        if not run.active and (result := jobs.load_result(database, run))
    ]
    document = {
        "format": CASE_FORMAT,
        "format_version": CASE_VERSION,
        "version": __version__,
        "name": row["name"],
        "task": contents.task,
        "settings": documents.settings_to_dict(contents.settings),
        "groups": dict(contents.groups),
        "groups_from": contents.groups_from,
        "marks": rows.marks_to_list(contents.marks),
        "files": [_file_to_dict(database, entry) for entry in files],
        "shaping": contents.shaping.to_dict() if files else None,
        "network": documents.network_to_dict(loading.network_of(database, case_id, row["network_key"])),
        "runs": runs,
    }
    data = to_json({**detached(document), "networks": by_key}).encode()
    activity.record(database, case_id, "download", "the case file")
    return data


def import_case(database: Database, data: bytes) -> Case:
    """Add the file's case as a new one that the user owns. A bad file changes nothing."""
    with reading("case file"):
        document = _parse(data)
        files = [packing.from_bytes(base64.b64decode(file["records"], validate=True)) for file in document["files"]]
        contents = _contents(document, files)
        network = None if files else _network(document, contents)
        revision = revising.work_out(database, revising.Edit(contents, network=network))
        runs = [_run(document, run) for run in document["runs"]]
        with database.transaction(write=True) as connection:
            summary = "Imported the case from a case file"
            case_id = store.insert_case(connection, database, str(document["name"]), revision, summary)
            for run in runs:
                request = replace(run.request, case_id=case_id)
                jobs.insert_ended(connection, request, run.result, run.state, run.message, run.created)
    return store.require_case(database, case_id)


def _file_to_dict(database: Database, entry: FileEntry) -> Document:
    records = base64.b64encode(loading.packed_file(database, entry)).decode()
    return {"name": entry.name, "sha256": entry.sha256, "added": entry.added.isoformat(), "records": records}


def _parse(data: bytes) -> Document:
    """The file's document, in the current version."""
    is_json_object = data.removeprefix(BYTE_ORDER_MARK).lstrip().startswith(b"{")
    document = json.loads(data) if is_json_object else {}
    if document.get("format") != CASE_FORMAT:
        raise InputError("This is not a linkgap case file. Use a file made with Export on the Cases page.")
    if document["format_version"] > CASE_VERSION:
        raise InputError("This case file was written by a newer linkgap. Upgrade linkgap to open it.")
    if document["format_version"] == 1:
        return {**document, "settings": current_question(document["settings"]), "groups_from": None, "files": []}
    return document


def _with_network(case_file: Document, document: Document) -> Document:
    """The case, or one of its results, with its network in place. Version 1 has them there already."""
    if case_file["format_version"] == 1:
        return document
    return networks.attach(document, case_file["networks"][networks.key_in(document)])


def _contents(document: Document, files: list[RecordFile]) -> Contents:
    """Settings that do not suit the network are left for the Solve page to point out, as in any other case."""
    contents = Contents(
        task=document["task"],
        settings=documents.settings_from_dict(document["settings"]),
        groups=dict(document["groups"]),
        groups_from=document["groups_from"],
        marks=rows.marks_from_list(document["marks"]),
        files=tuple(
            replace(loading.entry_for(file), added=_moment(listed["added"]))
            for file, listed in zip(files, document["files"], strict=True)
        ),
        shaping=Shaping.from_dict(document["shaping"]) if files else Shaping(),
    )
    check_choice("question", contents.task, TASKS)
    if contents.groups_from is not None:
        check_choice("source of the groups", contents.groups_from, DETECTIONS)
    for mark in contents.marks:
        check_choice("mark", mark.kind, MARK_KINDS)
        check_positive("weight of a mark", 1 if mark.weight is None else mark.weight)
    if not all(isinstance(text, str) and text for text in (*_names(contents), *contents.groups.values())):
        raise ValueError("a name or a group is not text")
    return contents


def _network(document: Document, contents: Contents) -> Network:
    """The network of a case without files. Any other derives its own, so that it is the one behind its records."""
    network = documents.network_from_dict(_with_network(document, document)["network"])
    if any(name not in network.index for name in _names(contents)):
        raise ValueError("the case and its network name different people")
    return network


def _names(contents: Contents) -> list[str]:
    pairs: list[Mark | Candidate] = [*contents.marks, *contents.candidates]
    return [*contents.groups, *(name for pair in pairs for name in (pair.source, pair.target))]


def _run(case_file: Document, run: Document) -> _Run:
    if run["state"] not in ENDED:
        raise ValueError("not the state of an ended run")
    result = documents.result_from_dict(_with_network(case_file, run["result"]))
    payload = jobs.Payload(documents.result_to_dict(result))
    return _Run(
        jobs.run_request("", result.problem), payload, run["state"], str(run["message"]), _moment(run["created"])
    )


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text).astimezone(UTC)
