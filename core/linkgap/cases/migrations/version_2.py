"""The rows of a version 1 store, rewritten for version 2.

A document that cannot be parsed is carried over as it is. Opening it then says that it is damaged, as it did before,
and the other cases are not held up.
"""

import json
import sqlite3
from contextlib import suppress

from linkgap.cases import networks
from linkgap.cases.values import now, to_json
from linkgap.model.documents import Document, reading
from linkgap.model.errors import InputError


def rewrite_rows(connection: sqlite3.Connection) -> None:
    # A job that was stopped in the queue used to keep its input.
    connection.execute("DELETE FROM inputs WHERE job_id IN (SELECT id FROM jobs WHERE state = 'stopped')")
    for case in connection.execute("SELECT id, network_key, settings FROM cases").fetchall():
        _rewrite_case(connection, case)
    connection.execute("DROP TABLE networks_of_version_1")
    for job in connection.execute("SELECT id, case_id, kind FROM jobs").fetchall():
        for table in ("inputs", "outputs"):
            with suppress(InputError), reading("saved run"):
                _detach_network(connection, table, job)


def current_question(settings: Document) -> Document:
    """A case's settings for its next run, which take the new default. Those of a past run keep their meaning."""
    return {"unknown": "free", **settings}


def _rewrite_case(connection: sqlite3.Connection, case: sqlite3.Row) -> None:
    query = "SELECT document FROM networks_of_version_1 WHERE case_id = ?"
    for (text,) in connection.execute(query, (case["id"],)).fetchall():
        network = networks.PackedNetwork(case["network_key"], text)
        with suppress(InputError), reading("network"):
            network = networks.pack(json.loads(text))
        networks.insert(connection, case["id"], network)
        connection.execute("UPDATE cases SET network_key = ? WHERE id = ?", (network.key, case["id"]))
        # Version 1 computed communities only at resolution 1, on the network as it was read.
        basis = to_json({"network": network.key, "resolution": 1.0, "changes": []})
        connection.execute("UPDATE jobs SET basis = ? WHERE case_id = ? AND kind = 'communities'", (basis, case["id"]))
    with suppress(InputError), reading("saved case"):
        settings = to_json(current_question(json.loads(case["settings"])))
        connection.execute("UPDATE cases SET settings = ? WHERE id = ?", (settings, case["id"]))
    connection.execute(
        "INSERT INTO events (case_id, time, user, action, summary) VALUES (?, ?, 'linkgap', 'case', ?)",
        (case["id"], now(), "Upgraded the case. What happened before this was not logged"),
    )


def _detach_network(connection: sqlite3.Connection, table: str, job: sqlite3.Row) -> None:
    for (text,) in connection.execute(f"SELECT document FROM {table} WHERE job_id = ?", (job["id"],)).fetchall():
        document = json.loads(text)
        if (job["kind"], table) == ("communities", "inputs"):
            document = {"network": document, "resolution": 1}
        document, network = networks.detach(document)
        if network:
            networks.insert(connection, job["case_id"], network)
            connection.execute("UPDATE jobs SET network_key = ? WHERE id = ?", (network.key, job["id"]))
            connection.execute(f"UPDATE {table} SET document = ? WHERE job_id = ?", (to_json(document), job["id"]))
