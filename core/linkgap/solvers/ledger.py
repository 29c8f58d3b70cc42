"""The evidence that a run has gathered, and the one place where evidence becomes a status."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from linkgap.model.result import Fix, Progress, Status
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival
from linkgap.solvers.instance import Instance, Selection


@dataclass(frozen=True, eq=False)
class Entry:
    """An answer that no known rival beats."""

    selection: Selection
    verified: bool = False
    upper_bound: int | None = None
    """What an unfinished proof showed of any rival's score."""
    rivals: Sequence[Rival] = ()
    """Rivals that it beats. They say why its links are needed, and let a search carry on from it."""

    @property
    def size(self) -> int:
        return len(self.selection)


@dataclass(frozen=True)
class Obstacle:
    """Why the groups cannot hold, and what would help."""

    explanation: str
    fixes: tuple[Fix, ...] = ()


@dataclass(eq=False)
class Ledger:
    """Threads write to it while they work, so a run that is cut short at any moment still has a result."""

    instance: Instance
    clock: Clock
    lower_bound: int = 0
    """Proven: no smaller selection holds."""
    verified: Entry | None = None
    candidate: Entry | None = None
    """An unverified answer. It matters only while it is smaller than the verified one."""
    alternatives: tuple[Entry, ...] = ()
    infeasible: bool = False
    obstacle: Obstacle | None = None
    attempt: Selection | None = None
    """The last selection that failed, for the gap that is left."""
    reassignments: tuple[Fix, ...] = ()
    statistics: defaultdict[str, float] = field(default_factory=lambda: defaultdict(int))
    notes: list[str] = field(default_factory=list)
    history: list[Progress] = field(default_factory=list)
    activity: str = "Looking for an answer"
    lock: threading.RLock = field(default_factory=threading.RLock)

    def offer(self, entry: Entry, *, wins_ties: bool = True) -> None:
        with self.lock:
            if not entry.verified:
                self.candidate = entry
            elif self.verified is None or entry.size < self.verified.size + wins_ties:
                self.verified = entry
            self._record()

    def withdraw_candidate(self) -> None:
        with self.lock:
            self.candidate = None
            self._record()

    def raise_bound(self, size: int) -> None:
        """Record a proof that every selection smaller than `size` fails."""
        with self.lock:
            self.lower_bound = max(self.lower_bound, size)
            if self.instance.candidates.complete and self.lower_bound > self.instance.ceiling:
                self.infeasible = True
            self._record()

    def refute(self, obstacle: Obstacle) -> None:
        """Record a proof that no selection holds."""
        with self.lock:
            self.infeasible, self.obstacle = True, obstacle

    @property
    def smaller_candidate(self) -> Entry | None:
        """The unverified answer, unless the bound has refuted it or a verified one is as small."""
        candidate, verified = self.candidate, self.verified
        if candidate and self.lower_bound <= candidate.size and not (verified and verified.size <= candidate.size):
            return candidate
        return None

    @property
    def best(self) -> Entry | None:
        return None if self.infeasible else self.verified or self.smaller_candidate

    @property
    def status(self) -> Status:
        best = self.best
        if best is None:
            return "infeasible" if self.infeasible else "no_answer"
        if not best.verified:
            return "unverified"
        return "optimal" if best.size <= self.lower_bound else "verified"

    @property
    def closed(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def progress(self) -> Progress:
        with self.lock:
            best, size = self.best, self.instance.size
            found = size(best.size) if best else None
            return Progress(
                self.clock.elapsed, found, size(self.lower_bound), bool(best and best.verified), self.activity
            )

    def _record(self) -> None:
        now, last = self.progress(), self.history[-1] if self.history else None
        if last is None or (now.size, now.lower_bound, now.verified) != (last.size, last.lower_bound, last.verified):
            self.history.append(now)
