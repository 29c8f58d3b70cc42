"""What the store holds, as values."""

import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from typing import Literal

from linkgap.cases.users import Role, allows
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Detection, Problem
from linkgap.model.result import Progress, Status
from linkgap.model.settings import Settings, Task
from linkgap.records.following import Clash
from linkgap.records.shaping import Shaping

JobState = Literal["queued", "starting", "running", "stopping", "finished", "stopped", "interrupted", "failed"]
ACTIVE: tuple[JobState, ...] = ("queued", "starting", "running", "stopping")
ENDED: tuple[JobState, ...] = ("finished", "stopped", "interrupted", "failed")


def new_id() -> str:
    return secrets.token_hex(8)


def now() -> str:
    return timestamp(datetime.now(UTC))


def timestamp(moment: datetime) -> str:
    """A moment as it is stored. These texts sort as the moments do."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def storable(text: str) -> str:
    """The text without what SQLite cannot hold: halves of surrogate pairs, and NUL."""
    return text.encode(errors="replace").decode().replace("\0", " ")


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
    role: Role
    owner: str | None

    @property
    def editable(self) -> bool:
        return allows(self.role, "editor")


@dataclass(frozen=True)
class FileEntry:
    """One of a case's files as it is listed, without its records."""

    id: str
    name: str
    sha256: str
    sheet: str
    rows: int
    added: datetime


@dataclass(frozen=True)
class Case:
    """A network, and what its analyst now believes and asks about it.

    The groups, the marks and the candidates in the settings are those that apply now, under merged names.
    """

    id: str
    name: str
    network: Network
    groups: Mapping[str, str]
    task: Task
    settings: Settings
    marks: tuple[Mark, ...]
    groups_from: Detection | None
    """The method whose communities were taken as the groups, if they were."""
    files: tuple[FileEntry, ...]
    """Empty if the network was given whole, with no records behind it."""
    shaping: Shaping
    waiting_marks: tuple[Mark, ...]
    """Marks on what the shaping leaves out. They apply again when it comes back."""
    clashes: tuple[Clash, ...]
    """Where merged names have different groups or marks. Neither applies until the analyst chooses."""
    network_key: str
    """Changes exactly when the network does."""
    role: Role
    """That of the user who loaded the case."""

    @property
    def editable(self) -> bool:
        return allows(self.role, "editor")

    @cached_property
    def solved_network(self) -> Network:
        """The network as a run would see it: without weights if so set, with confirmed links, without doubted ones."""
        try:
            return self.belief().marked_network
        except InputError:  # The Solve page says what is wrong with the settings or the marks.
            return self.network.unweighted() if self.settings.unweighted else self.network

    @property
    def belief_settings(self) -> Settings:
        """Only the settings that an assessment heeds, so that no other can stop one or make it stale."""
        names = ["unweighted", "seed"]
        if self.groups or self.settings.resolution != "fit":  # Without groups there is nothing to fit it to.
            names.append("resolution")
        if any(mark.kind == "confirmed" for mark in self.marks):
            names += ["step", "max_weight"]  # They decide what a confirmed link weighs.
        return Settings(**{name: getattr(self.settings, name) for name in names})

    def belief(self) -> Problem:
        """What an assessment weighs."""
        return replace(self, task="add", settings=self.belief_settings).problem()

    def problem(self) -> Problem:
        """The case's question. Without groups, the best communities are the target."""
        return Problem(self.task, self.network, self.groups or "exact", self.settings, self.marks, self.groups_from)


@dataclass(frozen=True)
class Job:
    """Work for a worker process: a run, which answers a question, or an analysis for the Groups page."""

    id: str
    case_id: str
    kind: str
    """A key of `kinds.KINDS`."""
    number: int
    """Runs count from 1 within their case. An analysis has 0."""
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
