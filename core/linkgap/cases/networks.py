"""Storing each network of a case once, under a key made from its content.

Where a stored problem or result would hold its network, it holds that key.
"""

import hashlib
import sqlite3
from dataclasses import dataclass

from linkgap.cases.values import to_json
from linkgap.model.documents import Document


@dataclass(frozen=True)
class PackedNetwork:
    """A network's document as JSON text, with its key."""

    key: str
    text: str


def pack(network: Document) -> PackedNetwork:
    members = {field: f"{to_json(field)}:{to_json(value)}" for field, value in network.items()}
    # Empty fields do not count, so that a later format which adds one gives an old network the same key.
    content = ",".join(members[field] for field in sorted(network) if network[field])
    return PackedNetwork(hashlib.sha256(content.encode()).hexdigest(), "{" + ",".join(members.values()) + "}")


def detach(document: Document) -> tuple[Document, PackedNetwork | None]:
    """The document with a key in place of its network, and that network. Communities, for one, hold none."""
    if "problem" in document:
        problem, network = detach(document["problem"])
        return {**document, "problem": problem}, network
    if "network" not in document:
        return document, None
    network = pack(document["network"])
    return {**document, "network": network.key}, network


def key_in(document: Document) -> str | None:
    """The key that `detach` left in a document."""
    return document.get("problem", document).get("network")


def attach(document: Document, network: Document) -> Document:
    """Undo `detach`."""
    if "problem" in document:
        return {**document, "problem": attach(document["problem"], network)}
    return {**document, "network": network}


def insert(connection: sqlite3.Connection, case_id: str, network: PackedNetwork) -> None:
    connection.execute("INSERT OR IGNORE INTO networks VALUES (?, ?, ?)", (case_id, network.key, network.text))


def select(connection: sqlite3.Connection, case_id: str, key: str) -> str | None:
    """A network's JSON text. Parse it after the transaction, which keeps writers waiting."""
    query = "SELECT document FROM networks WHERE case_id = ? AND key = ?"
    row = connection.execute(query, (case_id, key)).fetchone()
    return row["document"] if row else None


def delete_unused(connection: sqlite3.Connection, case_id: str) -> None:
    connection.execute(
        "DELETE FROM networks WHERE case_id = :case AND key NOT IN ("
        " SELECT network_key FROM cases WHERE id = :case"
        " UNION SELECT network_key FROM jobs WHERE case_id = :case AND network_key NOTNULL)",
        {"case": case_id},
    )
