"""What a solve returns. The page, the command line and the report all show the same `Result`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, get_args

from linkgap.model.headline import FOR_THIS_PLACEMENT, headline
from linkgap.model.problem import Detection, Problem
from linkgap.model.sentences import Sentence
from linkgap.model.version import __version__

Status = Literal["optimal", "verified", "unverified", "infeasible", "no_answer"]
FixKind = Literal["merge", "unknown", "widen", "raise-cap", "reassign", "more-time", "free", "fit", "unweighted"]

STATUSES: tuple[Status, ...] = get_args(Status)
STATUS_MEANINGS: Mapping[Status, str] = {
    "optimal": "Proven to work, and proven to be the smallest answer among the allowed links.",
    "verified": "Proven to work. A smaller answer may exist.",
    "unverified": "No better grouping was found, but the proof did not finish.",
    "infeasible": "Proven that no answer exists.",
    "no_answer": "The run ended before it found an answer or proved that there is none.",
}
CAUTION = "These links are hypotheses to check, not evidence about any person."
NO_GROUP = "no group"
# An answer of up to this many steps can be checked by hand, however small the network is.
CHECKABLE = 20
# With few people known, an answer can be small beside the network and still be about everyone but them.
MOST_LINKS_A_KNOWN_PERSON = 10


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
    resolution: float = 1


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
    """The partition that the answer makes best: everyone's group or, for those in `placed`, their community."""
    placed: tuple[str, ...]
    """People whose group was unknown."""
    misplaced: tuple[str, ...]
    """Known people who, in the network as given, are outside the community matched with their group."""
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
    resolution: float = 1
    every_placement: bool = False
    """Whether the bound and the status hold wherever the people in `placed` go, or only where `groups` has them."""
    sentence_parts: tuple[Sentence, ...] = ()
    """Every reason, fix, explanation and note that names someone, with its names apart from its words."""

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
        return headline(self)

    @property
    def status_meaning(self) -> str:
        meaning = STATUS_MEANINGS[self.status]
        if self.status == "optimal" and self.placed and self.size and not self.every_placement:
            return f"{meaning.removesuffix('.')}, {FOR_THIS_PLACEMENT}."
        return meaning

    @cached_property
    def known(self) -> Mapping[str, str]:
        """The belief: the group of everyone who was given one."""
        return self.groups if isinstance(self.problem.groups, str) else self.problem.groups

    @cached_property
    def believed_groups(self) -> frozenset[str]:
        """The other labels in `groups` are communities of unknown people."""
        return frozenset(self.known.values())

    @cached_property
    def near(self) -> Mapping[str, str]:
        """The unknown people who land in a believed group's community. That does not make them members."""
        return {name: self.groups[name] for name in self.placed if self.groups[name] in self.believed_groups}

    def group_of(self, name: str) -> str:
        """Where a person stands, in the words to show: "North", "near North" or "no group"."""
        if name in self.known:
            return self.known[name]
        return f"near {self.near[name]}" if name in self.near else NO_GROUP

    def remoteness(self, link: Link) -> int:
        """How far a link is from the belief: 0 between known people, then 1 for each unknown end and 3 if not near."""
        return sum(0 if name in self.known else 1 if name in self.near else 3 for name in (link.source, link.target))

    @property
    def out_of_proportion(self) -> bool:
        """Whether the answer adds more than the network or the belief can bear, which speaks against the groups."""
        problem = self.problem
        if problem.task != "add" or self.size is None or self.size <= CHECKABLE * problem.step:
            return False
        network = problem.marked_network
        most_links = min(network.link_count, CHECKABLE + MOST_LINKS_A_KNOWN_PERSON * len(self.known))
        return self.size > network.total_weight or len(self.links) > max(most_links, CHECKABLE)

    def fixed_problem(self, fix: Fix) -> Problem:
        """The problem with one of `fixes` or `reassignments` applied."""
        problem = self.problem
        new_settings: Mapping[FixKind, dict[str, Any]] = {
            "widen": {"candidates": "any"},
            "raise-cap": {"max_weight": fix.value},
            "more-time": {"time_limit": fix.value or problem.settings.time_limit},
            "free": {"unknown": "free"},
            "fit": {"resolution": "fit"},
            "unweighted": {"unweighted": True, "max_weight": None, "step": None},
        }
        if fix.kind in new_settings:
            return replace(problem, settings=replace(problem.settings, **new_settings[fix.kind]))
        groups = dict(self.known)
        if fix.kind == "merge":
            merged = " + ".join(fix.groups)
            groups = {name: merged if label in fix.groups else label for name, label in groups.items()}
        elif fix.kind == "unknown":
            groups = {name: label for name, label in groups.items() if name not in fix.people}
        else:
            groups.update(dict.fromkeys(fix.people, fix.groups[0]))
        method = problem.groups if isinstance(problem.groups, str) else problem.groups_from
        return replace(problem, groups=groups, groups_from=method)
