"""Naming a process so that another one, even after a restart, can tell whether it still runs."""

from contextlib import suppress

import psutil


def identity(pid: int | None = None) -> str:
    """The number and the start time of a process, by default this one. Numbers alone are reused."""
    process = psutil.Process(pid)
    # Counted from boot, since setting the clock moves the reported start time on Linux.
    started = process.create_time() - (psutil.boot_time() if psutil.LINUX else 0)
    return f"{process.pid}@{started:.2f}"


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
