"""A case's owner, editors and readers."""

import re
import sqlite3
from dataclasses import dataclass

from linkgap.cases.activity import Deed, log
from linkgap.cases.database import Database
from linkgap.cases.users import ROLES, Role, User, role_of
from linkgap.model.checks import check_choice
from linkgap.model.errors import InputError

MAIL_ADDRESS = re.compile(r"[^@\s<>,;]{1,64}@[^@\s<>,;]{1,255}")


@dataclass(frozen=True)
class Member:
    """A named user with a role in a case."""

    address: str
    role: Role


def role_in(database: Database, case_id: str) -> Role | None:
    """The user's role in a case, or None if they have none or there is no such case."""
    with database.transaction() as connection:
        return role_of(connection, database.user, case_id)


def list_members(database: Database, case_id: str) -> list[Member]:
    """The owner, if there is one, then the editors and the readers. Administrators need no membership."""
    with database.using(case_id, "reader") as connection:
        owner = _owner(connection, case_id)
        query = "SELECT user, role FROM members WHERE case_id = ? ORDER BY role, user"
        members = [Member(*row) for row in connection.execute(query, (case_id,))]
    return [Member(owner, "owner"), *members] if owner else members


def set_member(database: Database, case_id: str, address: str, role: Role) -> None:
    """Give a colleague a role. Making them the owner hands the case over, and its former owner becomes an editor."""
    check_choice("role", role, ROLES)
    address = User(address).id
    with database.using(case_id, "owner", write=True) as connection:
        if not database.user.id:
            raise InputError("Members need named users. Set up sign-in through your organisation's provider first.")
        if not MAIL_ADDRESS.fullmatch(address) or not address.isprintable():
            raise InputError("Type the one mail address that your colleague signs in with, such as ann@example.org.")
        owner = _owner(connection, case_id)
        _check_not_owner(address, owner)
        if role == "owner":
            connection.execute("DELETE FROM members WHERE case_id = ? AND user = ?", (case_id, address))
            connection.execute("UPDATE cases SET owner = ? WHERE id = ?", (address, case_id))
            if owner:
                connection.execute("INSERT INTO members VALUES (?, ?, 'editor')", (case_id, owner))
        else:
            connection.execute("INSERT OR REPLACE INTO members VALUES (?, ?, ?)", (case_id, address, role))
        log(connection, database.user, case_id, Deed("members", f"Gave {address} the role of {role}"))


def remove_member(database: Database, case_id: str, address: str) -> None:
    address = User(address).id
    with database.using(case_id, "owner", write=True) as connection:
        _check_not_owner(address, _owner(connection, case_id))
        if connection.execute("DELETE FROM members WHERE case_id = ? AND user = ?", (case_id, address)).rowcount:
            log(connection, database.user, case_id, Deed("members", f"Removed {address}"))


def _owner(connection: sqlite3.Connection, case_id: str) -> str | None:
    return connection.execute("SELECT owner FROM cases WHERE id = ?", (case_id,)).fetchone()["owner"]


def _check_not_owner(address: str, owner: str | None) -> None:
    if address == owner:
        raise InputError(f"{address} owns this case. To change their role, first make someone else the owner.")
