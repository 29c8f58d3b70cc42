"""Work on another thread, which a deadline can walk away from."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from linkgap.modularity.clock import OutOfTime

THREAD_NAME = "linkgap-background"


class Background:
    """Starts at once. Its thread is no daemon, since Python aborts if it exits while one is inside HiGHS."""

    def __init__(self, work: Callable[..., None], *arguments: Any) -> None:
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._run, args=(work, *arguments), name=THREAD_NAME)
        self._thread.start()

    def _run(self, work: Callable[..., None], *arguments: Any) -> None:
        try:
            with suppress(OutOfTime):
                work(*arguments)
        except Exception as error:
            self._error = error

    def wait(self, seconds: float | None) -> bool:
        """Whether the work has ended within `seconds`. Raises what it raised."""
        self._thread.join(seconds)
        if self._error:
            raise self._error
        return not self._thread.is_alive()


def any_running() -> bool:
    return any(thread.name == THREAD_NAME for thread in threading.enumerate())
