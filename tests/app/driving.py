"""A real server and a real browser, for the tests and the benchmark."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self
from urllib.parse import parse_qs, urlsplit

import psutil
from playwright.sync_api import Browser, Locator, Page, Request, expect

ROOT = Path(__file__).parents[2]
# Seconds to wait for anything. The first solve on a machine compiles the kernels, and a busy machine needs longer.
PATIENCE = float(os.environ.get("LINKGAP_TEST_PATIENCE", "90"))
SIGN_IN_VARIABLES = ("LINKGAP_PASSPHRASE", "LINKGAP_OIDC_", "LINKGAP_ADMINS", "LINKGAP_SIGN_IN_")
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    # Blocking here, not with Playwright's routes, leaves the browser's cache on.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_chromium() -> str | None:
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "chrome"])), None)


def wait_until(condition: Callable[[], Any]) -> Any:
    """Return the first true value of `condition`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def living(processes: list[psutil.Process]) -> list[psutil.Process]:
    def alive(process: psutil.Process) -> bool:
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if alive(process)]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Server:
    """The app on a free loopback port, with its cases in `home`."""

    def __init__(self, home: Path, *, plain_streamlit: bool = False, **environment: str) -> None:
        self.home = home
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        streamlit = ["streamlit", "run", str(ROOT / "streamlit_app.py"), "--server.port"]
        self._command = [sys.executable, "-m", *(streamlit if plain_streamlit else ["linkgap", "app", "--port"])]
        inherited = {key: value for key, value in os.environ.items() if not key.startswith(SIGN_IN_VARIABLES)}
        self._environment = {**inherited, "LINKGAP_HOME": str(home), "STREAMLIT_SERVER_HEADLESS": "true", **environment}

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self) -> None:
        self.home.mkdir(parents=True, exist_ok=True)
        self.process = subprocess.Popen([*self._command, str(self.port)], env=self._environment, cwd=self.home)
        wait_until(self._listening)

    def workers(self) -> list[psutil.Process]:
        return living(psutil.Process(self.process.pid).children(recursive=True))

    def stop(self) -> None:
        """Kill the server without warning, and wait until its workers have noticed."""
        workers = self.workers() if self.process.poll() is None else []
        self.process.kill()
        self.process.wait()
        wait_until(lambda: not living(workers))

    def _listening(self) -> bool:
        assert self.process.poll() is None, "the server ended"
        return is_listening(self.port)


def new_page(browser: Browser, outside: list[str], **options: Any) -> Page:
    """A page in a fresh laptop-sized browser. Requests that would leave loopback are listed in `outside`."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, **options)
    context.set_default_timeout(PATIENCE * 1000)

    def note(request: Request) -> None:
        if re.match(r"\w+://(?!127\.0\.0\.1[:/])", request.url):
            outside.append(request.url)

    context.on("request", note)
    return context.new_page()


def settle(page: Page) -> None:
    """Wait until Streamlit has finished drawing the page."""
    page.locator(
        '[data-testid="stApp"][data-test-script-state="notRunning"] [data-testid="stHeading"]'
    ).first.wait_for()


def wait_for_graphs(page: Page, canvases: int = 2) -> None:
    """Wait until this many graphs have something painted on them."""
    painted = """() => [...document.querySelectorAll('.vis-network canvas')].filter(it =>
        it.width && it.getContext('2d').getImageData(0, 0, it.width, it.height).data.some(Boolean)).length"""

    def drawn() -> int:
        page.wait_for_timeout(50)
        return sum(frame.evaluate(painted) for frame in page.frames if not frame.is_detached())

    wait_until(lambda: drawn() >= canvases)


def press(scope: Page | Locator, name: str) -> None:
    """Click the one button that says this. An icon's name, which precedes the label, is skipped."""
    button = scope.get_by_role("button", name=re.compile(rf"^([a-z_]+ (icon )?)?{re.escape(name)}$"))
    # While a page is drawn again, a button that moves is there twice.
    expect(button).to_have_count(1, timeout=PATIENCE * 1000)
    button.first.click()


def visit(page: Page, name: str) -> None:
    """Go to a page by the sidebar."""
    page.get_by_test_id("stSidebar").get_by_role("link", name=name).click()
    page.wait_for_url(f"**/{name}*")
    settle(page)


def unfold(page: Page, label: str) -> None:
    """Open an expander, and wait until it has stopped growing. Until then its contents move, and a click can miss."""
    expander = page.locator("details").filter(has=page.get_by_text(label, exact=True))
    expander.locator("summary").click()
    wait_until(lambda: expander.evaluate("it => it.open && !it.style.height && !it.getAnimations().length"))


def options_of(page: Page, label: str) -> Locator:
    """Open a drop-down list. Scrolling to it can close it again, so that may take more than one click."""
    options = page.get_by_role("option")

    def opened() -> int:
        page.get_by_role("combobox", name=label).click()
        page.wait_for_timeout(300)
        return options.count()

    wait_until(opened)
    return options


def query(page: Page, name: str) -> str:
    return parse_qs(urlsplit(page.url).query).get(name, [""])[0]
