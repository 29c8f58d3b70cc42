"""The evidence that a run has gathered, and the one place where evidence becomes a status."""

from __future__ import annotations

import copy
import math
import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from linkgap.model.network import Ints
from linkgap.model.result import Progress, Status
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.obstacles import Obstacle, find_obstacle, stops_every_completion
from linkgap.solvers.quick_bound import bound_for_every_completion, quick_bound

IMPOSSIBLE = math.inf
"""The lower bound where no selection holds."""


class NearbyProof(NamedTuple):
    """No regrouping of the people in the believed groups' communities and in `neighbours` more does better."""

    neighbours: int
    all_neighbours: bool
    people: int


@dataclass(frozen=True, eq=False)
class Solution:
    """A selection under which no known rival beats `target`."""

    selection: Selection
    target: Ints
    verified: bool = False
    upper_bound: int | None = None
    """What an unfinished proof showed of any rival's score."""
    rivals: Sequence[Rival] = ()
    """Rivals that it beats. They say why its links are needed, and let a search carry on from it."""
    nearby: NearbyProof | None = None
    """What is proven of an unverified solution."""

    @property
    def size(self) -> int:
        return len(self.selection)


class Saving(NamedTuple):
    """About how many steps fewer it would take, were a known person in another community."""

    person: int
    community: int
    steps: int


@dataclass(eq=False)
class Ledger:
    """Threads write to it while they work, so a run that is cut short at any moment still has a result.

    Until `open` fixes the target, solutions may each have their own, and only `general_bound` applies to them.
    """

    instance: Instance
    clock: Clock
    target_bound: float = 0
    """Proven: no smaller selection makes the instance's target hold."""
    general_bound: float = 0
    """Proven: no smaller selection makes any completion of the belief hold."""
    verified: Solution | None = None
    unverified: Solution | None = None
    """It matters only while it is smaller than the verified one."""
    alternatives: tuple[Solution, ...] = ()
    obstacle: Obstacle | None = None
    attempt: Selection | None = None
    """The last selection that failed, for the gap that is left."""
    surveyed: Ints | None = None
    """The best known partition of the network as given. No answer may be offered that it beats."""
    savings: tuple[Saving, ...] = ()
    statistics: defaultdict[str, float] = field(default_factory=lambda: defaultdict(int))
    notes: list[str] = field(default_factory=list)
    """Remarks that name nobody."""
    history: list[Progress] = field(default_factory=list)
    activity: str = "Looking for an answer"
    _lock: threading.RLock = field(default_factory=threading.RLock)

    def open(self, instance: Instance) -> None:
        """Turn to an instance, and record what can be seen at once. Solutions for another target are dropped."""
        obstacle = find_obstacle(instance)
        bound = IMPOSSIBLE if obstacle else quick_bound(instance)
        with self._lock:
            self.instance, self.obstacle = instance, obstacle
            self.verified, self.unverified = (
                solution if solution and solution.target is instance.target else None
                for solution in (self.verified, self.unverified)
            )
            self.target_bound, self.attempt = 0, None
            self.raise_general_bound(bound_for_every_completion(instance))
            self.raise_bound(bound)
            if obstacle and stops_every_completion(obstacle, instance):
                self.raise_general_bound(IMPOSSIBLE)

    def move_on(self, solution: Solution) -> None:
        """Turn to the target of a better solution, in one step."""
        with self._lock:
            self.verified, self.alternatives, self.savings = solution, (), ()
            self.open(self.instance.with_target(solution.target))

    def offer(self, solution: Solution, *, wins_ties: bool = True) -> None:
        with self._lock:
            held = self.verified
            if not solution.verified:
                self.unverified = solution
            elif held is None or solution.size < held.size or (wins_ties and solution.size == held.size):
                self.verified = solution
            self._record()

    def withdraw_unverified(self) -> None:
        with self._lock:
            self.unverified = None
            self._record()

    def raise_bound(self, size: float) -> None:
        """Record a proof that every selection smaller than `size` fails for the instance's target."""
        instance = self.instance
        all_refuted = instance.covered == math.inf and size > instance.ceiling
        with self._lock:
            self.target_bound = IMPOSSIBLE if all_refuted else max(self.target_bound, size)
            self._record()

    def raise_general_bound(self, size: float) -> None:
        """Record a proof that every selection smaller than `size` fails, wherever the unknown people are."""
        with self._lock:
            self.general_bound = max(self.general_bound, size)
            self._record()

    def snapshot(self) -> Ledger:
        """A copy that no thread writes to."""
        with self._lock:
            frozen = copy.copy(self)
            frozen.notes, frozen.history = list(self.notes), list(self.history)
            frozen.statistics = self.statistics.copy()
        return frozen

    @property
    def bound(self) -> float:
        """The best bound for the instance's target."""
        return max(self.target_bound, self.general_bound)

    @property
    def closed(self) -> bool:
        """Whether nothing is left to find out about the instance's target."""
        return self.bound == IMPOSSIBLE or (self.verified is not None and self.verified.size <= self.bound)

    @property
    def smaller_unverified(self) -> Solution | None:
        """The unverified solution, unless the bound has refuted it or a verified one is as small."""
        solution, verified = self.unverified, self.verified
        if solution is None or solution.size < self.bound:
            return None
        return solution if verified is None or solution.size < verified.size else None

    @property
    def best(self) -> Solution | None:
        return None if self.bound == IMPOSSIBLE else self.verified or self.smaller_unverified

    @property
    def every_placement(self) -> bool:
        """Whether `lower_bound` holds wherever the unknown people are."""
        if not self.instance.belief.is_partial:
            return True
        return self.target_bound == IMPOSSIBLE or self.general_bound >= self.target_bound

    @property
    def lower_bound(self) -> int:
        """The bound to report. That one completion is impossible says nothing of the others."""
        bounds = (self.target_bound, self.general_bound)
        return int(max((bound for bound in bounds if bound != IMPOSSIBLE), default=0))

    @property
    def status(self) -> Status:
        best = self.best
        if best is None:
            proven = self.general_bound if self.instance.belief.is_partial else self.bound
            return "infeasible" if proven == IMPOSSIBLE else "no_answer"
        if not best.verified:
            return "unverified"
        return "optimal" if best.size <= self.bound else "verified"

    def progress(self) -> Progress:
        with self._lock:
            best, size = self.best, self.instance.size
            found = size(best.size) if best else None
            verified = bool(best and best.verified)
            return Progress(self.clock.elapsed, found, size(self.lower_bound), verified, self.activity)

    def _record(self) -> None:
        def state(progress: Progress) -> tuple[object, ...]:
            return progress.size, progress.lower_bound, progress.verified

        now = self.progress()
        if not self.history or state(now) != state(self.history[-1]):
            self.history.append(now)
