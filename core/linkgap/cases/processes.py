"""Naming a process so that another one, even after a restart, can tell whether it still runs."""

from contextlib import suppress

import psutil

# A worker then gets a tenth of a core that the server also wants. With less, a busy laptop would starve a run.
BACKGROUND_NICENESS = 10
# On a team's server, what else wants the core is a colleague's page.
TEAM_NICENESS = 19


def identity(pid: int | None = None) -> str:
    """The number of a process, by default this one, with a mark of when it started. Numbers alone are reused."""
    process = psutil.Process(pid)
    # Setting the clock moves `create_time()` on Linux and macOS. psutil's hash uses a start time that stays put.
    return f"{process.pid}@{hash(process):x}"


def find(name: str | None) -> psutil.Process | None:
    """The living process that has this identity."""
    with suppress(psutil.Error):
        if name and identity(pid := int(name.partition("@")[0])) == name:
            process = psutil.Process(pid)
            return process if process.status() != psutil.STATUS_ZOMBIE else None
    return None


def kill(name: str | None) -> None:
    """End a process and its children: on Windows, a virtual environment's Python is only a launcher."""
    with suppress(psutil.Error):
        if process := find(name):
            for member in (*process.children(recursive=True), process):
                with suppress(psutil.NoSuchProcess):
                    member.kill()


def lower_priority(pid: int, *, for_a_team: bool) -> None:
    """Let pages go first when a worker and the server want the same core."""
    niceness = TEAM_NICENESS if for_a_team else BACKGROUND_NICENESS
    with suppress(psutil.Error):
        psutil.Process(pid).nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if psutil.WINDOWS else niceness)
