"""Reading in a child process, so that a crash or a lack of memory costs one file and never the server.

The child runs this module. It takes pickled calls on its standard input and answers each on its standard output.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

from linkgap.model.errors import InputError

T = TypeVar("T")

# Of address space. The largest files within the limits take about a third of this.
MOST_BYTES = 3 * 2**30
# For one file. The slowest within the limits takes about a minute.
MOST_SECONDS = 600


class Apart:
    """A child process that reads files. It starts with the first call, and again after a call that ended it.

    Use it in a `with` block, from one thread at a time.
    """

    def __init__(self, most_bytes: int = MOST_BYTES, most_seconds: float = MOST_SECONDS) -> None:
        self._most_bytes = most_bytes
        self._most_seconds = most_seconds
        self._child: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def call(self, name: str, function: Callable[..., T], *arguments: Any) -> T:
        """Return or raise what `function`, which the child imports, does. `name` is the file's, for messages.

        Whatever else goes wrong is an `InputError` too.
        """
        request = pickle.dumps((function, arguments))
        child = self._child = self._child or self._start()
        assert child.stdin and child.stdout
        deadline = threading.Timer(self._most_seconds, child.kill)
        deadline.daemon = True
        deadline.start()
        try:
            child.stdin.write(request)
            child.stdin.flush()
            result, error = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            raise InputError(
                f"{name} could not be read: it is damaged, or takes more memory or time than one file is given. "
                "Save only the table of links, as CSV, and try that."
            ) from None
        finally:
            deadline.cancel()
        if error:
            raise error
        return result

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.kill()
            # Leaving the block closes the pipes and waits. What was still to be written is of no use now.
            with suppress(OSError), child:
                pass

    def _start(self) -> "subprocess.Popen[bytes]":
        import_path = [os.environ.get("PYTHONPATH"), _checkout_folder()]
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(filter(None, import_path)),
            # Each thread of NumPy's BLAS reserves address space, which counts towards the cap.
            "OPENBLAS_NUM_THREADS": "1",
        }
        # -P keeps the working folder, which may hold anything, off the child's import path.
        command = [sys.executable, "-P", "-m", __name__, str(self._most_bytes)]
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)


def _checkout_folder() -> str | None:
    """A checkout's package has to be pointed out. An installed one must not come before the standard library."""
    folder = Path(__file__).resolve().parents[2]
    return None if folder.name in ("site-packages", "dist-packages") else str(folder)


def _cap_memory(most_bytes: int) -> None:
    """Linux enforces the cap. macOS may refuse or ignore it, and Windows has no such call."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # A core dump would leave the file's contents on disk.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def _serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # What a library prints must not end up among the answers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        answer: tuple[Any, InputError | None]
        try:
            answer = function(*arguments), None
        except InputError as error:
            answer = None, error
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _cap_memory(int(sys.argv[1]))
    with suppress(MemoryError, KeyboardInterrupt):
        _serve()
