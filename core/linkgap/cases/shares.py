"""Share links: an unguessable token stands for one result, until it is revoked."""

import secrets
from datetime import datetime

from linkgap.cases.database import Database
from linkgap.cases.values import ENDED, Share, now
from linkgap.model.errors import InputError


def create_share(database: Database, job_id: str, *, anonymous: bool) -> str:
    token = secrets.token_urlsafe(24)
    statement = f"INSERT INTO shares SELECT ?, id, ?, ? FROM jobs WHERE id = ? AND status NOTNULL AND state IN {ENDED}"
    if not database.change(statement, token, anonymous, now(), job_id):
        raise InputError("Only a run that has ended with a result can be shared. Wait for it, or solve again.")
    return token


def find_share(database: Database, token: str) -> Share | None:
    return next(iter(_select(database, "token", token)), None)


def list_shares(database: Database, job_id: str) -> list[Share]:
    return _select(database, "job_id", job_id)


def revoke_share(database: Database, token: str) -> None:
    database.change("DELETE FROM shares WHERE token = ?", token)


def _select(database: Database, column: str, value: str) -> list[Share]:
    rows = database.rows(f"SELECT * FROM shares WHERE {column} = ? ORDER BY rowid", value)
    return [
        Share(row["token"], row["job_id"], bool(row["anonymous"]), datetime.fromisoformat(row["created"]))
        for row in rows
    ]
