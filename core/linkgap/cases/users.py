"""Who is asking, and the one rule that decides what they may do with a case."""

import sqlite3
from dataclasses import dataclass
from typing import Literal, get_args

from linkgap.model.errors import InputError

Role = Literal["reader", "editor", "owner"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each role may do all that those before it may."""

# A case that is hidden from the user must look exactly like one that does not exist.
NO_SUCH_CASE = "This case has been deleted, or is not open to you. Open another one on the Cases page."
REFUSALS: dict[Role, str] = {
    "reader": NO_SUCH_CASE,
    "editor": "You can read this case, but not change it. Ask its owner to make you an editor.",
    "owner": "Only the owner of this case can do that. Ask them, or an administrator.",
}


class Refused(InputError):
    """The user's role does not allow this, or the case does not exist."""


@dataclass(frozen=True)
class User:
    """Someone who uses the store. `User("ann@example.org")` is a named user."""

    id: str
    """The mail address of a named user, and otherwise empty."""
    name: str = ""
    """What the activity log calls someone who has no address."""
    administrator: bool = False
    """Counts as the owner of every case."""
    local: bool = False
    """Counts as the owner of the cases that have none."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "id", self.id.strip().lower())

    @property
    def title(self) -> str:
        return self.id or self.name

    def owns(self, owner: str | None) -> bool:
        """Whether the user has an owner's rights in a case with this owner, or with none."""
        return self.administrator or (self.local if owner is None else self.id == owner)


LOCAL = User("", "local user", local=True)
"""Whoever uses linkgap without named users: on their own computer, or with the passphrase."""
VISITOR = User("", "link holder")
"""Someone who has not signed in. They can open a public share link, and nothing else."""
SYSTEM = User("", "linkgap", administrator=True)
"""The job runner and its workers, which serve every case."""


def role_of(connection: sqlite3.Connection, user: User, case_id: str) -> Role | None:
    """The user's role in a case, or None if they have none or there is no such case."""
    case = connection.execute(
        "SELECT owner, (SELECT role FROM members WHERE case_id = cases.id AND user = ?) AS membership"
        " FROM cases WHERE id = ?",
        (user.id, case_id),
    ).fetchone()
    if not case:
        return None
    return "owner" if user.owns(case["owner"]) else case["membership"]


def allows(role: Role | None, least: Role) -> bool:
    return role is not None and ROLES.index(role) >= ROLES.index(least)


def require(connection: sqlite3.Connection, user: User, case_id: str, least: Role) -> Role:
    """Return the user's role, or refuse if it is below `least`."""
    role = role_of(connection, user, case_id)
    if role is None:
        raise Refused(NO_SUCH_CASE)
    if not allows(role, least):
        raise Refused(REFUSALS[least])
    return role
