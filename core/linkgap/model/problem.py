"""A question about a network, with everything that decides its answer."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from linkgap.model.checks import check_choice, check_has_links, check_positive
from linkgap.model.errors import InputError
from linkgap.model.marks import MARK_KINDS, Mark, MarkKind, can_stand_together
from linkgap.model.methods import BACKENDS, Backend
from linkgap.model.network import MAX_TOTAL_UNITS, Network, Weight, exact, plain
from linkgap.model.settings import TASKS, Candidate, CandidateRule, Settings, Task
from linkgap.model.wording import listing, quote

Detection = Literal["louvain", "greedy", "exact"]
DETECTIONS: tuple[Detection, ...] = get_args(Detection)

# By default an average link weighs between this many steps and ten times as many: finer steps only slow the search.
FEWEST_STEPS_A_LINK = 5


@dataclass(frozen=True)
class Problem:
    """A checked question. `groups` maps people to labels, leaving out the unknown, or names a way to compute them."""

    task: Task
    network: Network
    groups: Mapping[str, str] | Detection
    settings: Settings = field(default_factory=Settings)
    marks: tuple[Mark, ...] = ()
    groups_from: Detection | None = None
    """The method whose communities were taken as the groups, if they are no belief of the analyst's."""
    groups_left_out: int = 0
    """How many believed groups this question leaves out. Their people count as unknown."""

    def __post_init__(self) -> None:
        check_choice("question", self.task, TASKS)
        check_has_links(self.network)
        self.settings.check_method()
        self._check_groups()
        if self.groups_from is not None:
            check_choice("method that gave the groups", self.groups_from, DETECTIONS)
        if isinstance(self.settings.candidates, tuple):
            self._check_people("candidates", [name for pair in self.settings.candidates for name in pair[:2]])
        self._check_marks()
        if not self.marked_network.link_count:
            raise InputError("Every link is marked as doubted. Take the mark off at least one.")
        self._check_step()

    def _check_groups(self) -> None:
        if isinstance(self.groups, str):
            check_choice("groups", self.groups, DETECTIONS)
            if self.settings.resolution == "fit":
                raise InputError(
                    "The resolution cannot be fitted to groups that are computed, since they depend on it. "
                    "Give the groups that you believe in, or the resolution as a number."
                )
        elif not any(name in self.network.index for name in self.groups):
            raise InputError("The groups name nobody in the network. Spell the names as they are in the links.")
        else:
            self._check_people("groups", list(self.groups))

    def _check_people(self, where: str, names: list[str]) -> None:
        if strangers := [name for name in dict.fromkeys(names) if name not in self.network.index]:
            raise InputError(
                f"The {where} name {listing(map(quote, strangers))}, who the network lacks. "
                "Correct the spelling, or add them to the network."
            )

    def _check_marks(self) -> None:
        self._check_people("marks", [name for mark in self.marks for name in mark[:2]])
        linked = {frozenset(link[:2]) for link in self.network.links()} if self.marks else set()
        linked |= {mark.pair for mark in self.marks if mark.kind == "confirmed"}
        seen: dict[frozenset[str], list[MarkKind]] = defaultdict(list)
        for mark in self.marks:
            check_choice("mark", mark.kind, MARK_KINDS)
            named = f"{quote(mark.source)} and {quote(mark.target)}"
            is_repeat = not all(can_stand_together(kind, mark.kind) for kind in seen[mark.pair])
            if mark.source == mark.target or is_repeat:
                raise InputError(f"The mark on {named} is a repeat or a self-link. Mark each pair of people once.")
            if mark.kind in ("keep", "doubt") and mark.pair not in linked:
                raise InputError(f"{named} have no link to {mark.kind}. Mark the pair confirmed or ruled-out.")
            if mark.weight is not None:
                check_positive(f"weight of the mark on {named}", mark.weight)
            seen[mark.pair].append(mark.kind)

    def _check_step(self) -> None:
        step = exact(self.step)
        network = self.marked_network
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

    def only(self, labels: Collection[str]) -> Problem:
        """The same question about some of the groups. Everyone else's group counts as unknown."""
        assert not isinstance(self.groups, str), "computed groups have no labels yet"
        return replace(
            self,
            groups={name: label for name, label in self.groups.items() if label in labels},
            groups_left_out=self.groups_left_out + len(set(self.groups.values()) - set(labels)),
            settings=replace(self.settings, unknown="free"),
        )

    @property
    def backend(self) -> Backend:
        return BACKENDS[self.settings.method]

    @cached_property
    def unknown_people(self) -> tuple[str, ...]:
        """The people to whom the belief gives no group."""
        if isinstance(self.groups, str):
            return ()
        return tuple(name for name in self.network.names if name not in self.groups)

    @cached_property
    def _given_network(self) -> Network:
        return self.network.unweighted() if self.settings.unweighted else self.network

    @cached_property
    def marked_network(self) -> Network:
        """The network that is solved: without weights if so set, with confirmed links and without doubted ones."""
        network = self._given_network
        if not any(mark.kind in ("doubt", "confirmed") for mark in self.marks):
            return network
        weights = {frozenset((source, target)): exact(weight) for source, target, weight in network.links()}
        for mark in self.marks:
            if mark.kind == "doubt":
                del weights[mark.pair]
            elif mark.kind == "confirmed":
                weights[mark.pair] = self._confirmed_weight(mark, weights.get(mark.pair, Decimal()))
        links: list[tuple[str, str, Weight]] = [(min(pair), max(pair), weight) for pair, weight in weights.items()]
        return network.with_links(links)

    def _confirmed_weight(self, mark: Mark, before: Decimal) -> Decimal:
        """With weights ignored, a pair counts up to the cap. With none given, a link that was there counts once."""
        added = exact(mark.weight or self.step)
        most = max(exact(self.cap), before)
        if self.settings.unweighted:
            return min(before + added, most)
        if not self.network.weighted and self.cap <= 1:
            return min(before + added, max(most, added))
        return before + added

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
        must_divide_weights = self.task == "sparsify" and self.settings.stepwise
        if mean > 10 * FEWEST_STEPS_A_LINK * units and not must_divide_weights:
            units = 10 ** math.floor(math.log10(mean / FEWEST_STEPS_A_LINK))
        step = network.weight_of(units)
        return min(step, self.cap) if self.task == "add" else step

    @cached_property
    def decimals(self) -> int:
        """The decimal places needed to write every weight, the step and the cap exactly."""
        places = (-int(exact(value).normalize().as_tuple().exponent) for value in (self.step, self.cap))
        return max(self.marked_network.decimals, *places)

    @property
    def candidates(self) -> CandidateRule | tuple[Candidate, ...]:
        return self.backend.candidates if self.settings.candidates is None else self.settings.candidates

    @property
    def counts_links(self) -> bool:
        """Whether the size of an answer is a number of links, as opposed to an amount of weight."""
        if self.task == "sparsify" and not self.settings.stepwise:
            return True
        return not self.marked_network.weighted and self.step == 1 and (self.task == "sparsify" or self.cap == 1)
