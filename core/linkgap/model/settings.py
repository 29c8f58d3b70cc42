"""How to solve. Each setting is declared once, and the command line, the Solve page and the report read that."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Annotated, Any, Literal, NamedTuple

from linkgap.model.checks import MOST_SEED, check_choice, check_positive, check_resolution, check_switch, check_whole
from linkgap.model.errors import InputError
from linkgap.model.methods import BACKENDS, Method
from linkgap.model.wording import count, number

Task = Literal["add", "sparsify"]
Unknown = Literal["free", "outside", "join"]
CandidateRule = Literal["any", "existing", "two-hop", "published"]
Order = Literal["given", "random", "fixed", "dynamic"]
Resolution = float | Literal["fit"]

TASKS: Mapping[Task, str] = {"add": "Missing links", "sparsify": "Essential links"}
UNKNOWN_READINGS: Mapping[Unknown, str] = {
    "free": "They may be near a group, or apart from all of them",
    "outside": "They are in none of the groups",
    "join": "They must each go with one of the groups",
}
CANDIDATE_RULES: Mapping[CandidateRule, str] = {
    "any": "Any two people",
    "existing": "Only people who are already linked",
    "two-hop": "Only people with a shared contact",
    "published": "The paper's choice of 100 pairs",
}
ORDERS: Mapping[Order, str] = {
    "given": "As listed",
    "random": "At random",
    "fixed": "By contribution, ranked once",
    "dynamic": "By contribution, ranked after each removal",
}
DEFAULT_TIME_LIMIT = 60.0
MOST_ANSWERS = 10


class Candidate(NamedTuple):
    """A pair that may gain weight. A higher score makes it more plausible."""

    source: str
    target: str
    score: float | None = None


@dataclass(frozen=True)
class Setting:
    """What users are told about one field of `Settings`, and which values it takes."""

    kind: Literal["switch", "choice", "amount", "whole", "resolution"]
    title: str
    help: str
    section: Literal["question", "links", "search", "published"]
    """Where the Solve page shows it."""
    choices: Mapping[Any, str] = field(default_factory=dict)
    """Each value of a choice, with its title."""
    limits: tuple[int, int] = (0, 0)
    """The least and the most of a whole number."""
    task: Task | None = None
    method: Method | None = None
    """The only question, and the only back end, that it concerns."""
    unit: str = "N"
    """What stands for its value in the command line's help."""

    def concerns(self, task: Task, method: Method) -> bool:
        return self.task in (None, task) and self.method in (None, method)

    def checked(self, name: str, value: Any) -> Any:
        """The value as plain Python. Raises `InputError` if it is not allowed."""
        words = name.replace("_", " ")
        if self.kind == "switch":
            return check_switch(name, value)
        if self.kind == "choice":
            return check_choice(words, value, self.choices)
        if self.kind == "whole":
            return check_whole(words, value, *self.limits)
        if self.kind == "resolution":
            return value if isinstance(value, str) and value == "fit" else check_resolution(value)
        return check_positive(words, value)

    def describe(self, value: Any) -> str:
        """A value in words, which name nobody."""
        if self.kind == "switch":
            return "Yes" if value else "No"
        if isinstance(value, tuple | list):
            return f"A list of {count(len(value), 'pair')}"
        if self.kind == "choice":
            return self.choices[value]
        return "Fitted to the groups" if value == "fit" else number(value)


@dataclass(frozen=True)
class Settings:
    """Checked settings. `None` stands for a default that depends on the problem; see the properties of `Problem`."""

    method: Annotated[
        Method,
        Setting(
            "choice",
            "Method",
            "How the links are chosen.",
            "question",
            choices={name: backend.title for name, backend in BACKENDS.items()},
        ),
    ] = "exact"
    time_limit: Annotated[
        float,
        Setting(
            "amount",
            "Time limit, in seconds",
            "The run ends sooner if it can. At the limit you get the best answer so far.",
            "question",
            unit="SECONDS",
        ),
    ] = DEFAULT_TIME_LIMIT
    unknown: Annotated[
        Unknown,
        Setting(
            "choice",
            "People whose group is unknown",
            "What you believe about the people to whom you gave no group.",
            "question",
            choices=UNKNOWN_READINGS,
        ),
    ] = "free"
    resolution: Annotated[
        Resolution,
        Setting(
            "resolution",
            "Resolution",
            "The scale of the communities: above 1 favours smaller ones, and below 1 larger ones. "
            "It can be fitted to your groups.",
            "links",
            unit="NUMBER|fit",
        ),
    ] = 1
    candidates: Annotated[
        CandidateRule | tuple[Candidate, ...] | None,
        Setting(
            "choice",
            "Candidates: who may get a new link",
            "The pairs that may gain weight. A file may list them, with your own score in a third column.",
            "links",
            choices=CANDIDATE_RULES,
            task="add",
        ),
    ] = None
    max_weight: Annotated[
        float | None,
        Setting(
            "amount",
            "Cap on a link's weight",
            "No link may weigh more than this after adding. By default, the largest weight in the network.",
            "links",
            task="add",
            unit="W",
        ),
    ] = None
    stepwise: Annotated[
        bool,
        Setting(
            "switch",
            "Remove weight in steps, not whole links",
            "Lets a link be kept in part, as the paper does. The size of an answer is then the weight kept.",
            "links",
            task="sparsify",
        ),
    ] = False
    step: Annotated[
        float | None,
        Setting(
            "amount",
            "Step",
            "Weight is added or removed in multiples of this. By default it is chosen from the weights.",
            "links",
            unit="W",
        ),
    ] = None
    alternatives: Annotated[
        int,
        Setting(
            "whole",
            "Answers to look for",
            "Equally small answers show which links are firm and which are arbitrary.",
            "search",
            limits=(1, MOST_ANSWERS),
        ),
    ] = MOST_ANSWERS
    seed: Annotated[
        int,
        Setting(
            "whole",
            "Seed",
            "The same seed gives the same answer, unless the time limit cuts the run short.",
            "search",
            limits=(0, MOST_SEED),
        ),
    ] = 0
    plausible: Annotated[
        bool,
        Setting(
            "switch",
            "Prefer plausible links",
            "Among equally small answers, prefer pairs with known people, shared contacts, your own scores "
            "or heavier links.",
            "search",
        ),
    ] = True
    strict: Annotated[
        bool,
        Setting(
            "switch",
            "Strict: no ties",
            "Your groups must beat every other grouping. Without this, a tie is enough.",
            "search",
        ),
    ] = False
    unweighted: Annotated[bool, Setting("switch", "Ignore weights", "Every link counts as 1.", "search")] = False
    prune: Annotated[
        bool,
        Setting(
            "switch",
            "Prune added links that prove needless",
            "The published heuristic ends by taking out the links that it can do without.",
            "published",
            task="add",
            method="published-heuristic",
        ),
    ] = True
    order: Annotated[
        Order,
        Setting(
            "choice",
            "Order in which links are tried",
            "The published heuristic tries to remove one link at a time, in this order.",
            "published",
            choices=ORDERS,
            task="sparsify",
            method="published-heuristic",
        ),
    ] = "dynamic"
    drop_between: Annotated[
        bool,
        Setting(
            "switch",
            "First drop the links between groups",
            "The published heuristic begins by dropping the links between groups, if the groups then still hold.",
            "published",
            task="sparsify",
            method="published-heuristic",
        ),
    ] = True

    def __post_init__(self) -> None:
        for declared in fields(self):
            name = declared.name
            value = getattr(self, name)
            is_default = value is None and declared.default is None
            is_list = name == "candidates" and isinstance(value, tuple)
            if not is_default and not is_list:
                object.__setattr__(self, name, SETTINGS[name].checked(name, value))

    def check_method(self) -> None:
        """Settings may clash while they are being edited, but not in a problem."""
        if BACKENDS[self.method].published and self.resolution != 1:
            raise InputError(
                "The published methods work only at resolution 1. "
                "Use the method exact or search, or set the resolution back to 1."
            )


SETTINGS: Mapping[str, Setting] = {name: hint.__metadata__[0] for name, hint in Settings.__annotations__.items()}
