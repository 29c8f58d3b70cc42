"""Check that the requirements resolve to wheels on every platform and Python that `start.py` accepts. Needs uv."""

import os
import runpy
import subprocess
import sys
from itertools import product
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
START = runpy.run_path(str(CHECKOUT / "start.py"))
UV_PLATFORMS = {
    "win-amd64": "x86_64-pc-windows-msvc",
    "macos-arm64": "aarch64-apple-darwin",
    "linux-x86_64": "x86_64-manylinux_2_28",
    "linux-aarch64": "aarch64-manylinux_2_28",
}
# It is published only as source, and is plain Python, so it needs no compiler.
PLAIN_SOURCE = "python-louvain"
REQUIREMENTS = (CHECKOUT / "requirements.txt").read_text("utf-8").replace("-e .", "")


def complaint(platform: str, python: str, *flags: str) -> str:
    """What uv says if some requirement has no wheel there, and otherwise nothing."""
    command = ["uv", "pip", "compile", "--quiet", "-", "--only-binary", ":all:", "--no-binary", PLAIN_SOURCE]
    command += ["--python-platform", UV_PLATFORMS[platform], "--python-version", python, *flags]
    command += ["--python", sys.executable]  # Or uv would search the machine for each version.
    environment = {**os.environ, "MACOSX_DEPLOYMENT_TARGET": f"{START['OLDEST_MACOS']}.0"}
    done = subprocess.run(command, input=REQUIREMENTS, env=environment, capture_output=True, text=True)
    return f"{platform}, Python {python}:\n{done.stderr}" if done.returncode else ""


targets = list(product(START["PLATFORMS"], START["PYTHONS"]))
# The first answer fills uv's cache, from which most of the others follow without asking the index again.
if complaints := "".join(complaint(*target, "--offline") and complaint(*target) for target in targets):
    sys.exit(complaints)
print(f"The requirements resolve to wheels for all {len(targets)} pairs of platform and Python.")
