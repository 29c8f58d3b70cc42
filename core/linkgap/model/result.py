"""What a solve returns. The page, the command line and the report all show the same `Result`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, get_args

from linkgap.model.problem import Detection, Problem
from linkgap.model.version import __version__
from linkgap.model.wording import count, number

Status = Literal["optimal", "verified", "unverified", "infeasible", "no_answer"]
FixKind = Literal["merge", "unknown", "widen", "raise-cap", "reassign", "more-time"]

STATUSES: tuple[Status, ...] = get_args(Status)
STATUS_MEANINGS: Mapping[Status, str] = {
    "optimal": "Proven to work, and proven to be the smallest answer among the allowed links.",
    "verified": "Proven to work. A smaller answer may exist.",
    "unverified": "No better grouping was found, but the proof did not finish.",
    "infeasible": "Proven that no answer exists.",
    "no_answer": "The run ended before it found an answer or proved that there is none.",
}
CAUTION = "These links are hypotheses to check, not evidence about any person."


@dataclass(frozen=True)
class Communities:
    """A partition computed from the links alone."""

    method: Detection
    groups: Mapping[str, str]
    modularity: float
    upper_bound: float
    """No partition has a higher modularity than this."""
    proven: bool
    seconds: float
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Link:
    """A link of an answer, with the weight added to it or kept."""

    source: str
    target: str
    weight: float
    shared_contacts: tuple[str, ...] = ()
    score: float = 0.0
    """Its plausibility: the user's score or the resource-allocation index when adding, its weight when keeping."""
    reason: str = ""


@dataclass(frozen=True)
class Answer:
    """One of several equally small sets of links."""

    links: tuple[Link, ...]
    verified: bool


@dataclass(frozen=True)
class Fit:
    """How well the groups fit one network, in modularity: `target` ≤ `best` ≤ `upper_bound`."""

    target: float
    best: float
    """The highest modularity that was found, the groups' own included."""
    upper_bound: float
    """Proven: no partition has a higher modularity."""
    communities: Mapping[str, str]
    """The partition that scores `best`. A community matched with a group carries that group's label."""

    @property
    def gap(self) -> float:
        return self.best - self.target


@dataclass(frozen=True)
class Stage:
    """The modularity of the groups and of the best known other partition, once `changed` links are added or dropped."""

    changed: int
    target: float
    rival: float


@dataclass(frozen=True)
class Progress:
    """The state of a run at one moment."""

    seconds: float
    size: float | None
    lower_bound: float
    verified: bool
    activity: str = ""


@dataclass(frozen=True)
class Fix:
    """A change to the problem that may let the groups hold, or hold with fewer links."""

    kind: FixKind
    text: str
    people: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    value: float | None = None
    """The new cap or time limit; for a reassignment, the estimated saving."""


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of one problem."""

    problem: Problem
    status: Status
    size: float | None
    lower_bound: float
    answers: tuple[Answer, ...]
    """Equally small answers, the one chosen for its plausibility first. Empty when there is none."""
    groups: Mapping[str, str]
    """The group of every person, those in `placed` included."""
    placed: tuple[str, ...]
    """People whose group was unknown. The status and the bound are for this placement of them."""
    misplaced: tuple[str, ...]
    before: Fit
    after: Fit
    """With the first answer applied; without one, with the nearest attempt."""
    seconds: float
    stages: tuple[Stage, ...] = ()
    history: tuple[Progress, ...] = ()
    restricted: bool = False
    """Whether the bound and the status hold only for a restricted set of candidates."""
    explanation: str = ""
    """Why there is no answer."""
    fixes: tuple[Fix, ...] = ()
    reassignments: tuple[Fix, ...] = ()
    """The people whose move to another group would save most. Savings are estimates."""
    statistics: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    """Remarks on the solve. Those on reading the input are in `problem.network.notes`."""
    version: str = __version__

    def __post_init__(self) -> None:
        answered = self.status in ("optimal", "verified", "unverified")
        if self.status not in STATUSES or answered != bool(self.answers) or answered != (self.size is not None):
            raise ValueError("the status does not agree with the answer")
        if self.size is not None and self.status != "unverified" and self.size < self.lower_bound:
            raise ValueError("the answer is below its lower bound")
        if self.status == "optimal" and self.size != self.lower_bound:
            raise ValueError("an optimal answer must meet its lower bound")

    def __repr__(self) -> str:
        return f"<Result {self.status}: {self.sentence}>"

    @property
    def links(self) -> tuple[Link, ...]:
        """The first answer's links: added, or kept."""
        return self.answers[0].links if self.answers else ()

    @cached_property
    def sentence(self) -> str:
        """The result in plain words, claiming no more than was proven."""
        if self.status == "infeasible":
            capped = self.problem.task == "add" and not self.problem.counts_links
            within = f", adding weight{self._terms} up to {number(self.problem.cap)} a link" * capped
            return f"No {self._scope}set of links can make your groups the best fit for this network{within}."
        if self.size is None:
            bound = f" Any {self._scope}answer needs at least {self._amount(self.lower_bound)}{self._terms}."
            return "No answer was found, though one may exist." + (bound if self.lower_bound else "")
        return f"{self._finding(self.size)} {self._standing(self.size)}".strip()

    @property
    def _scope(self) -> str:
        return "allowed " if self.restricted else ""

    @property
    def _terms(self) -> str:
        """What a bound takes for granted."""
        steps = " in whole units" if self.problem.step == 1 else f" in steps of {number(self.problem.step)}"
        placement = " for this placement of the people whose group is unknown"
        return ("" if self.problem.counts_links else steps) + (placement if self.placed else "")

    def _amount(self, size: float) -> str:
        return count(size, "link") if self.problem.counts_links else f"a weight of {number(size)}"

    def _finding(self, size: float) -> str:
        proven, network = self.status != "unverified", self.problem.marked_network
        if self.problem.task == "sparsify":
            kept = f"{number(len(self.links))} of the {count(network.link_count, 'link')}"
            if not self.problem.counts_links:
                kept += f", weighing {number(size)} of {number(network.total_weight)},"
            verb = ("is", "appears to be") if len(self.links) == 1 else ("are", "appear to be")
            return f"{kept} {verb[not proven]} enough to make your groups the best fit for this network."
        if size == 0:
            return f"Your groups {'are already' if proven else 'already appear to be'} the best fit for this network."
        added = count(size, "more link")
        if not self.problem.counts_links:
            added = f"Adding a weight of {number(size)} across {count(len(self.links), 'link')}"
        return f"{added} {'would' if proven else 'may'} make your groups the best fit for this network."

    def _standing(self, size: float) -> str:
        if self.status == "unverified":
            return "No better grouping was found, but this is not proven."
        if size == 0:
            return "No link needs adding."
        if self.status == "optimal":
            return f"No smaller {self._scope}set exists{self._terms}."
        if not self.lower_bound:
            return "A smaller set may exist."
        least = self._amount(self.lower_bound)
        return f"A smaller set may exist, but any {self._scope}set needs at least {least}{self._terms}."

    def fixed_problem(self, fix: Fix) -> Problem:
        """The problem with one of `fixes` or `reassignments` applied."""
        problem, settings = self.problem, self.problem.settings
        if fix.kind == "widen":
            return replace(problem, settings=replace(settings, candidates="any"))
        if fix.kind == "raise-cap":
            return replace(problem, settings=replace(settings, max_weight=fix.value))
        if fix.kind == "more-time":
            return replace(problem, settings=replace(settings, time_limit=fix.value or settings.time_limit))
        groups = dict(self.groups if isinstance(problem.groups, str) else problem.groups)
        if fix.kind == "merge":
            merged = " + ".join(fix.groups)
            groups = {name: merged if label in fix.groups else label for name, label in groups.items()}
        elif fix.kind == "unknown":
            groups = {name: label for name, label in groups.items() if name not in fix.people}
        else:
            groups.update(dict.fromkeys(fix.people, fix.groups[0]))
        return replace(problem, groups=groups)
