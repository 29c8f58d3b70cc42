"""Deadlines and the Stop button, as one object that long work consults."""

from __future__ import annotations

import threading
import time


class OutOfTime(Exception):
    """The deadline passed or the run was stopped. Work records its findings as it goes, so nothing is lost."""


class Clock:
    """Runs out after some seconds, or as soon as one of its `stops` is set."""

    def __init__(self, seconds: float, *stops: threading.Event | None) -> None:
        self.started = time.monotonic()
        self.deadline = self.started + seconds
        self._cancelled = threading.Event()
        self._stops = [self._cancelled, *filter(None, stops)]

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        if any(stop.is_set() for stop in self._stops):
            return 0.0
        return max(self.deadline - time.monotonic(), 0.0)

    def check(self) -> None:
        if not self.remaining:
            raise OutOfTime

    def cancel(self) -> None:
        """End this clock and every part of it."""
        self._cancelled.set()

    def part(self, share: float = 1.0, most: float = float("inf")) -> Clock:
        """A clock for a share of the time that is left, which also ends when this one does."""
        return Clock(min(self.remaining * share, most), *self._stops)
