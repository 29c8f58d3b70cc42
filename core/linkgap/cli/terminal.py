"""What every command needs of the terminal: safe output, Ctrl+C, and a word while the solver compiles."""

import json
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

# Names come from files, and a terminal would obey the control characters in them.
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")
# Loading the solver from its cache takes less than this, so a longer wait means that it is being compiled.
COMPILING_AFTER_SECONDS = 3


def keep_every_script() -> None:
    """Windows gives redirected output a code page, which lacks most scripts. Files and pipes get UTF-8 instead."""
    for stream in (sys.stdout, sys.stderr):
        encoding = stream.encoding if stream.isatty() else "utf-8"
        stream.reconfigure(encoding=encoding, errors="backslashreplace")  # type: ignore[union-attr]


def plain_line(line: str) -> str:
    return line.translate(_CONTROLS)


def show(args: Namespace, document: Callable[[], object], lines: Iterable[str]) -> None:
    print(json.dumps(document()) if args.json else "\n".join(map(plain_line, lines)))


@contextmanager
def stoppable() -> Iterator[threading.Event]:
    """Make the first Ctrl+C stop the run and keep its best answer."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


def load_solver() -> None:
    from linkgap.modularity.compiled import can_cache
    from linkgap.solvers.warm import warm_up

    again = (
        "This happens only once." if can_cache() else "To keep the result, set NUMBA_CACHE_DIR to a writable folder."
    )
    text = f"Compiling the solver. {again}"
    notice = threading.Timer(COMPILING_AFTER_SECONDS, print, [text], {"file": sys.stderr})
    notice.start()
    try:
        warm_up()
    finally:
        notice.cancel()
