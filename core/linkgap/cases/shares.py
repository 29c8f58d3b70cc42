"""Share links: an unguessable token stands for one result, until it expires or is revoked."""

import hashlib
import secrets
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from linkgap.cases import jobs
from linkgap.cases.activity import Deed, is_repeat, log
from linkgap.cases.caches import Recent
from linkgap.cases.database import Database
from linkgap.cases.kinds import KINDS
from linkgap.cases.users import NO_SUCH_CASE, SYSTEM, Refused, User, allows, require, role_of
from linkgap.cases.values import Job, now, timestamp
from linkgap.model.anonymous import anonymise
from linkgap.model.errors import InputError
from linkgap.model.result import Result

TOKEN_BYTES = 24
DEFAULT_DAYS = 14
MOST_DAYS = 366
# Reloading is no new opening, and a link's holder must not be able to fill the disk with events.
OPENINGS_FOLD_WITHIN = timedelta(minutes=1)

_coded_results: Recent[Result] = Recent(8)


@dataclass(frozen=True)
class Share:
    """A read-only link to one run's result."""

    token: str
    job_id: str
    case_id: str
    run_number: int
    anonymous: bool
    public: bool
    """It opens without signing in. Any other link opens only for someone who may read its case."""
    created: datetime
    expires: datetime | None

    @property
    def expired(self) -> bool:
        return self.expires is not None and self.expires <= datetime.now(UTC)

    @property
    def label(self) -> str:
        """What the activity log calls it. The token cannot be worked out from this."""
        return hashlib.sha256(self.token.encode()).hexdigest()[:6]


@dataclass(frozen=True)
class SharedResult:
    """All that a link's holder may see. With codes, nothing here holds a name."""

    share: Share
    case_name: str
    run: Job
    result: Result


def create_share(
    database: Database, job_id: str, *, anonymous: bool, days: float = DEFAULT_DAYS, public: bool = True
) -> str:
    """Make a link, and return its token."""
    if not 0 < days <= MOST_DAYS:
        raise InputError(f"A link can last for up to {MOST_DAYS} days, not {days}. Choose a number in that range.")
    run = jobs.load_job(database, job_id)
    if not run:
        raise Refused(NO_SUCH_CASE)
    token = secrets.token_urlsafe(TOKEN_BYTES)
    expires = datetime.now(UTC) + timedelta(days=days)
    with database.using(run.case_id, "editor", write=True) as connection:
        if run.active or not run.output_key or not KINDS[run.kind].is_run:
            raise InputError("Only a run that has ended with a result can be shared. Wait for it, or solve again.")
        connection.execute(
            "INSERT INTO shares (token, job_id, anonymous, public, created, expires) VALUES (?, ?, ?, ?, ?, ?)",
            (token, job_id, anonymous, public, now(), timestamp(expires)),
        )
        (share,) = _select(connection, "token", token)
        log(connection, database.user, run.case_id, Deed("share", _making(share, expires)))
    return token


def find_share(database: Database, token: str) -> Share | None:
    """The link with this token, unless it has expired or been revoked. Knowing the token is enough to ask."""
    with database.transaction() as connection:
        return _find(connection, token)


def open_share(database: Database, token: str, *clients: str) -> SharedResult | None:
    """What a link shows to this user, if anything. An opening is logged for each client address, in one write."""
    with database.transaction() as connection:
        share = _find(connection, token)
        if not share or not (share.public or role_of(connection, database.user, share.case_id)):
            return None
        case_name = connection.execute("SELECT name FROM cases WHERE id = ?", (share.case_id,)).fetchone()["name"]
        needs_logging = bool(_new_openings(connection, database.user, share, clients))
    if needs_logging:
        with database.transaction(write=True) as connection:
            for deed in _new_openings(connection, database.user, share, clients):
                log(connection, database.user, share.case_id, deed)

    unrestricted = database.as_user(SYSTEM)
    run = jobs.load_job(unrestricted, share.job_id)
    result = run and jobs.load_result(unrestricted, run)
    if not (run and result):
        return None
    if not share.anonymous:
        return SharedResult(share, case_name, run, result)
    coded = _coded_results.get(run.output_key, lambda: anonymise(result))
    return SharedResult(share, "", replace(run, sentence=coded.sentence, message=""), coded)


def list_shares(database: Database, job_id: str) -> list[Share]:
    """A run's links, the expired ones too. A token opens the result, so only those who may share see any."""
    return _list(database, "job_id", job_id)


def list_case_shares(database: Database, case_id: str) -> list[Share]:
    """The links of all the runs of a case."""
    return _list(database, "case_id", case_id)


def revoke_share(database: Database, token: str) -> None:
    with database.transaction(write=True) as connection:
        for share in _select(connection, "token", token):
            if not role_of(connection, database.user, share.case_id):
                return
            require(connection, database.user, share.case_id, "editor")
            connection.execute("DELETE FROM shares WHERE token = ?", (token,))
            deed = Deed("share", f"Revoked link {share.label} to run {share.run_number}")
            log(connection, database.user, share.case_id, deed)


def _new_openings(connection: sqlite3.Connection, user: User, share: Share, clients: Sequence[str]) -> list[Deed]:
    origins = [f", from {client}" if client else "" for client in dict.fromkeys(clients or [""])]
    deeds = [Deed("opening", f"Opened link {share.label} to run {share.run_number}{origin}") for origin in origins]
    return [deed for deed in deeds if not is_repeat(connection, user, share.case_id, deed, OPENINGS_FOLD_WITHIN)]


def _making(share: Share, expires: datetime) -> str:
    names = "codes" if share.anonymous else "real names"
    reach = "anyone who has it" if share.public else "those who can open the case"
    until = f"{expires:%Y-%m-%d %H:%M} UTC"
    return f"Made link {share.label} to run {share.run_number}, with {names}, for {reach}, until {until}"


def _find(connection: sqlite3.Connection, token: str) -> Share | None:
    return next((share for share in _select(connection, "token", token) if not share.expired), None)


def _list(database: Database, column: str, value: str) -> list[Share]:
    with database.transaction() as connection:
        shares = _select(connection, column, value)
        return [share for share in shares if allows(role_of(connection, database.user, share.case_id), "editor")]


def _select(connection: sqlite3.Connection, column: str, value: str) -> list[Share]:
    query = f"SELECT shares.*, case_id, number FROM shares JOIN jobs ON job_id = id WHERE {column} = ?"
    return [
        Share(
            token=row["token"],
            job_id=row["job_id"],
            case_id=row["case_id"],
            run_number=row["number"],
            anonymous=bool(row["anonymous"]),
            public=bool(row["public"]),
            created=datetime.fromisoformat(row["created"]),
            expires=row["expires"] and datetime.fromisoformat(row["expires"]),
        )
        for row in connection.execute(f"{query} ORDER BY shares.rowid", (value,))
    ]
