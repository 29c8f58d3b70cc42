"""Set linkgap up in an environment of its own, once, and start it. It needs nothing but Python.

    python start.py                  start the app; on Windows, py start.py
    python start.py --port 8600      pass flags to `linkgap app`
    python start.py backup FILE      run any other linkgap command
    python start.py --set-up [dev]   only set up; `dev` adds the tools for tests and checks

An old Python must get as far as the message that says so. So this file keeps to the syntax of Python 3.7.
"""

from __future__ import annotations

import hashlib
import os
import platform
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent

# CI checks that every requirement has a wheel for each of these, so that nobody needs a compiler.
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = {
    "win-amd64": "Windows on Intel or AMD",
    "macos-arm64": "macOS 12 or later on Apple silicon",
    "linux-x86_64": "Linux on Intel or AMD",
    "linux-aarch64": "Linux on ARM",
}
OLDEST_MACOS = 12
WAYS_ROUND = {
    "win-arm64": "Install the Python for Intel and AMD (64-bit) instead, which Windows on ARM can run.",
    "win32": "Install the 64-bit Python instead.",
    "macos-x86_64": "On Apple silicon, install a Python that is built for it. Numba no longer runs on Intel Macs.",
}
WARM_UP = "from linkgap.solvers.warm import warm_up; warm_up()"


class SetUpError(Exception):
    """Its message names the cause and the fix."""


def this_platform() -> str:
    """The kind of wheel that this Python needs, which under emulation is not that of the machine."""
    if sys.platform == "darwin":
        return f"macos-{platform.machine()}"
    return sysconfig.get_platform()


def check_supported(python: str, system: str, macos: str = "") -> None:
    if python not in PYTHONS:
        launcher = f"py -{PYTHONS[-1]}" if system.startswith("win") else f"python{PYTHONS[-1]}"
        raise SetUpError(
            f"linkgap needs Python {PYTHONS[0]} to {PYTHONS[-1]}, and this is {python}. "
            f"Install one of those and use it, as in: {launcher} start.py"
        )
    if system not in PLATFORMS:
        advice = WAYS_ROUND.get(system, f"It runs on: {'; '.join(PLATFORMS.values())}.")
        raise SetUpError(f"Some of linkgap's libraries are not made for this Python's platform, {system}. {advice}")
    if macos and int(macos.split(".")[0]) < OLDEST_MACOS:
        raise SetUpError(f"linkgap's libraries need macOS {OLDEST_MACOS} or later, and this is {macos}. Update macOS.")


def environment_folder() -> Path:
    """On Windows it is near the top of the disk, since some of Streamlit's paths would else pass 260 characters."""
    if os.environ.get("LINKGAP_ENVIRONMENT"):
        return Path(os.environ["LINKGAP_ENVIRONMENT"]).resolve()
    return Path.home() / ".linkgap-env" if sys.platform == "win32" else CHECKOUT / ".venv"


def python_in(environment: Path) -> Path:
    return environment / "Scripts" / "python.exe" if sys.platform == "win32" else environment / "bin" / "python"


def set_up(environment: Path, *, dev: bool) -> None:
    """Do whatever has not been done for the present requirements. An interrupted set-up goes on the next time."""
    python = python_in(environment)
    if not works(python):
        create(environment)
    pip_install = [str(python), "-m", "pip", "install", "--quiet", "--prefer-binary", "--requirement"]
    advice = "Check the connection to the internet, or to your organisation's package index, and try again."
    for requirements in ("requirements.txt", "requirements-dev.txt") if dev else ("requirements.txt",):
        stamp = environment / f".installed-{requirements}"
        if stamp.exists() and stamp.read_text() == fingerprint(requirements):
            continue
        print(f"Installing {requirements} into {environment}. This takes a few minutes, once.", flush=True)
        run([*pip_install, requirements], f"The libraries could not be installed. {advice}")
        if requirements == "requirements.txt":
            print("Compiling the solver.", flush=True)
            run([str(python), "-c", WARM_UP], f"The solver did not compile. Delete {environment} and try again.")
        stamp.write_text(fingerprint(requirements))


def works(python: Path) -> bool:
    """An environment stops working when the Python that made it is removed."""
    try:
        return subprocess.run([str(python), "-c", "import pip"], capture_output=True).returncode == 0
    except OSError:
        return False


def create(environment: Path) -> None:
    check_supported("{}.{}".format(*sys.version_info), this_platform(), platform.mac_ver()[0])
    if (environment / "pyvenv.cfg").exists():
        shutil.rmtree(environment)
    elif environment.exists() and any(environment.iterdir()):
        raise SetUpError(f"{environment} holds other files. Move it, or set LINKGAP_ENVIRONMENT to a new folder.")
    advice = "Check that the folder is writable. On Debian and Ubuntu, install python3-venv first."
    run([sys.executable, "-m", "venv", str(environment)], f"No environment could be made in {environment}. {advice}")


def fingerprint(requirements: str) -> str:
    """It includes the checkout's place, because the environment runs the code from there."""
    parts = [os.fsencode(CHECKOUT), (CHECKOUT / requirements).read_bytes(), (CHECKOUT / "pyproject.toml").read_bytes()]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()


def run(command: list[str], failure: str) -> None:
    if subprocess.run(command, cwd=CHECKOUT).returncode:
        raise SetUpError(failure)


def linkgap_arguments(arguments: list[str]) -> list[str]:
    names_a_command = bool(arguments) and (not arguments[0].startswith("-") or arguments[0] == "--version")
    return arguments if names_a_command else ["app", *arguments]


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__.rsplit("\n\n", 1)[0])
        return 0
    environment = environment_folder()
    try:
        set_up(environment, dev=arguments == ["--set-up", "dev"])
    except (SetUpError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    if arguments[:1] == ["--set-up"]:
        return 0
    command = [str(python_in(environment)), "-m", "linkgap", *linkgap_arguments(arguments)]
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl+C reaches linkgap too, and this one waits for it to end.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
