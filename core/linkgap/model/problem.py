"""A question about a network, with everything that decides its answer."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from linkgap.model.errors import InputError
from linkgap.model.network import MAX_TOTAL_UNITS, Network, Weight, exact, plain
from linkgap.model.wording import listing, quote

Task = Literal["add", "sparsify"]
Method = Literal["exact", "search", "published-heuristic", "published-ip", "published-ip-plus"]
Detection = Literal["louvain", "greedy", "exact"]
CandidateRule = Literal["any", "existing", "two-hop", "published"]
Order = Literal["given", "random", "fixed", "dynamic"]
MarkKind = Literal["confirmed", "ruled-out", "keep", "doubt"]

METHODS: tuple[Method, ...] = get_args(Method)
DETECTIONS: tuple[Detection, ...] = get_args(Detection)
CANDIDATE_RULES: tuple[CandidateRule, ...] = get_args(CandidateRule)
ORDERS: tuple[Order, ...] = get_args(Order)
MARK_KINDS: tuple[MarkKind, ...] = get_args(MarkKind)

DEFAULT_TIME_LIMIT = 60.0
MOST_ANSWERS = 10


class Candidate(NamedTuple):
    """A pair that may gain weight. A higher score makes it more plausible."""

    source: str
    target: str
    score: float | None = None


class Mark(NamedTuple):
    """What checking a link showed.

    confirmed: a suggested link is real, so it joins the network, with `weight` (default: one step) added.
    ruled-out: the pair is never suggested.
    keep: an existing link is part of every set of essential links.
    doubt: an existing link is treated as absent, and is never suggested.
    """

    source: str
    target: str
    kind: MarkKind
    weight: float | None = None


@dataclass(frozen=True)
class Settings:
    """How to solve. `None` stands for a default that depends on the problem; see the properties of `Problem`."""

    method: Method = "exact"
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0
    strict: bool = False
    unweighted: bool = False
    candidates: CandidateRule | tuple[Candidate, ...] | None = None
    max_weight: float | None = None
    step: float | None = None
    stepwise: bool = False
    """Sparsify by steps of weight, not by whole links. The size is then the weight kept."""
    alternatives: int = MOST_ANSWERS
    """How many equally small answers to look for, the first included."""
    plausible: bool = True
    """Prefer plausible links among equally small answers."""
    prune: bool = True
    """Published addition heuristic: take out added links that turn out to be needless."""
    order: Order = "dynamic"
    """Published removal heuristic: the order in which links are tried."""
    drop_between: bool = True
    """Published removal heuristic: first drop the links between groups, if the groups then still hold."""

    def __post_init__(self) -> None:
        check_choice("method", self.method, METHODS)
        check_choice("order", self.order, ORDERS)
        if isinstance(self.candidates, str):
            check_choice("candidates", self.candidates, CANDIDATE_RULES)
        check_positive("time limit", self.time_limit)
        for name, value in (("maximum weight", self.max_weight), ("step", self.step)):
            if value is not None:
                check_positive(name, value)
        check_seed(self.seed)
        if not isinstance(self.alternatives, int) or not 1 <= self.alternatives <= MOST_ANSWERS:
            raise InputError(f"Alternatives must be a whole number from 1 to {MOST_ANSWERS}, not {self.alternatives}.")


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{value!r} is not a choice for the {name}. Use one of: {', '.join(choices)}.")


def check_positive(name: str, value: object) -> None:
    if not isinstance(value, int | float) or not 0 < value <= MAX_TOTAL_UNITS:
        raise InputError(f"The {name} must be a number above 0 and at most {MAX_TOTAL_UNITS:,}, not {value}.")


def check_seed(seed: object) -> None:
    if not isinstance(seed, int) or not 0 <= seed < 2**32:
        raise InputError(f"The seed must be a whole number from 0 to {2**32 - 1:,}, not {seed}.")


def check_has_links(network: Network) -> None:
    if not network.link_count:
        raise InputError("The network has no links. Give at least one link between two different people.")


@dataclass(frozen=True)
class Problem:
    """A checked question. `groups` maps people to labels, leaving out the unknown, or names a way to compute them."""

    task: Task
    network: Network
    groups: Mapping[str, str] | Detection
    settings: Settings = field(default_factory=Settings)
    marks: tuple[Mark, ...] = ()

    def __post_init__(self) -> None:
        check_choice("question", self.task, get_args(Task))
        check_has_links(self.network)
        if isinstance(self.groups, str):
            check_choice("groups", self.groups, DETECTIONS)
        elif not any(name in self.network.index for name in self.groups):
            raise InputError("The groups name nobody in the network. Spell the names as they are in the links.")
        else:
            self._check_people("groups", list(self.groups))
        if isinstance(self.settings.candidates, tuple):
            self._check_people("candidates", [name for pair in self.settings.candidates for name in pair[:2]])
        self._check_marks()
        if not self.marked_network.link_count:
            raise InputError("Every link is marked as doubted. Take the mark off at least one.")
        self._check_step()

    def _check_people(self, where: str, names: list[str]) -> None:
        if strangers := [name for name in dict.fromkeys(names) if name not in self.network.index]:
            raise InputError(
                f"The {where} name {listing(map(quote, strangers))}, who the network lacks. "
                "Correct the spelling, or add them to the network."
            )

    def _check_marks(self) -> None:
        self._check_people("marks", [name for mark in self.marks for name in mark[:2]])
        linked = {frozenset(link[:2]) for link in self.network.links()} if self.marks else set()
        seen = set()
        for mark in self.marks:
            check_choice("mark", mark.kind, MARK_KINDS)
            pair, named = frozenset(mark[:2]), f"{quote(mark.source)} and {quote(mark.target)}"
            if len(pair) == 1 or pair in seen:
                raise InputError(f"The mark on {named} is a repeat or a self-link. Mark each pair of people once.")
            if mark.kind in ("keep", "doubt") and pair not in linked:
                raise InputError(f"{named} have no link to {mark.kind}. Mark the pair confirmed or ruled-out.")
            if mark.weight is not None:
                check_positive(f"weight of the mark on {named}", mark.weight)
            seen.add(pair)

    def _check_step(self) -> None:
        step, network = exact(self.step), self.marked_network
        if exact(network.total_weight) + exact(self.cap) > MAX_TOTAL_UNITS * Decimal(10) ** -self.decimals:
            raise InputError("The step or the maximum weight has too many digits for these weights. Round it.")
        if self.task == "add" and self.settings.step is not None and self.step > self.cap:
            raise InputError(
                f"The step, {self.step}, is above the maximum weight of a link, {self.cap}. "
                "Lower the step or raise the maximum weight."
            )
        if self.task == "sparsify" and self.settings.stepwise:
            uneven = [units for units in np.unique(network.weights).tolist() if exact(network.weight_of(units)) % step]
            if uneven:
                raise InputError(
                    f"The weight {network.weight_of(uneven[0])} cannot be removed in whole steps of {self.step}. "
                    "Choose a step that divides every weight, or remove whole links."
                )

    @cached_property
    def _given_network(self) -> Network:
        return self.network.unweighted() if self.settings.unweighted else self.network

    @cached_property
    def marked_network(self) -> Network:
        """The network that is solved: without weights if so set, with confirmed links and without doubted ones."""
        network = self._given_network
        doubted = {frozenset(mark[:2]) for mark in self.marks if mark.kind == "doubt"}
        confirmed = [mark for mark in self.marks if mark.kind == "confirmed"]
        if not doubted and not confirmed:
            return network
        links: list[tuple[str, str, Weight]] = [link for link in network.links() if frozenset(link[:2]) not in doubted]
        marked = network.with_links(links + [(m.source, m.target, m.weight or self.step) for m in confirmed])
        return marked if network.weighted or self.cap > 1 or self.step < 1 else marked.unweighted()

    @cached_property
    def cap(self) -> float:
        """The most that a pair may weigh after adding: by default, the largest weight in the network."""
        network = self._given_network
        return plain(exact(self.settings.max_weight or network.weight_of(int(network.weights.max()))))

    @cached_property
    def step(self) -> float:
        """The unit in which weight is added or removed.

        By default it is 1 for whole weights and their greatest common divisor otherwise. Where an average link
        would then be more than 50 steps, adding uses the power of ten that makes it 5 to 50 steps.
        """
        if self.settings.step is not None:
            return plain(exact(self.settings.step))
        network = self._given_network
        units = int(np.gcd.reduce(network.weights)) if network.decimals else 1
        mean = float(network.weights.mean())
        if mean > 50 * units and not (self.task == "sparsify" and self.settings.stepwise):
            units = 10 ** math.floor(math.log10(mean / 5))
        step = network.weight_of(units)
        return min(step, self.cap) if self.task == "add" else step

    @cached_property
    def decimals(self) -> int:
        """The decimal places needed to write every weight, the step and the cap exactly."""
        places = (-int(exact(value).normalize().as_tuple().exponent) for value in (self.step, self.cap))
        return max(self.marked_network.decimals, *places)

    @property
    def candidates(self) -> CandidateRule | tuple[Candidate, ...]:
        if self.settings.candidates is not None:
            return self.settings.candidates
        return "published" if self.settings.method.startswith("published-ip") else "any"

    @property
    def counts_links(self) -> bool:
        """Whether the size of an answer is a number of links, as opposed to an amount of weight."""
        if self.task == "sparsify" and not self.settings.stepwise:
            return True
        return not self.marked_network.weighted and self.step == 1 and (self.task == "sparsify" or self.cap == 1)
