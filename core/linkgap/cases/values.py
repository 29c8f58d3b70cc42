"""What the store holds, as values."""

import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from linkgap.model.network import Network
from linkgap.model.problem import Mark, Problem, Settings, Task
from linkgap.model.result import Progress, Status

JobState = Literal["queued", "starting", "running", "stopping", "finished", "stopped", "interrupted", "failed"]
ACTIVE: tuple[JobState, ...] = ("queued", "starting", "running", "stopping")
ENDED: tuple[JobState, ...] = ("finished", "stopped", "interrupted", "failed")


def new_id() -> str:
    return secrets.token_hex(8)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def to_json(document: object) -> str:
    return json.dumps(document, separators=(",", ":"))


@dataclass(frozen=True)
class CaseEntry:
    """A case as it is listed, without its contents."""

    id: str
    name: str
    updated: datetime
    people: int
    links: int
    runs: int


@dataclass(frozen=True)
class Case:
    """A network, and what its analyst now believes and asks about it."""

    id: str
    name: str
    network: Network
    groups: Mapping[str, str]
    task: Task
    settings: Settings
    marks: tuple[Mark, ...]

    def problem(self) -> Problem:
        """The case's question. Without groups, the best communities are the target."""
        return Problem(self.task, self.network, self.groups or "exact", self.settings, self.marks)


@dataclass(frozen=True)
class Job:
    """Work for a worker process: a run, which answers a question, or a search for communities."""

    id: str
    case_id: str
    kind: Task | Literal["communities"]
    number: int
    """Runs count from 1 within their case."""
    method: str
    time_limit: float
    created: datetime
    started: datetime | None
    state: JobState
    message: str
    """Why it failed or was cut short."""
    server: str | None
    worker: str | None
    """The processes in charge while it is active; see `processes.identity`."""
    output_key: str | None
    """Changes with every saved answer; None before the first."""
    status: Status | None
    sentence: str | None
    history: tuple[Progress, ...]

    @property
    def active(self) -> bool:
        return self.state in ACTIVE


@dataclass(frozen=True)
class Share:
    """A read-only link to one run's result."""

    token: str
    job_id: str
    anonymous: bool
    created: datetime
