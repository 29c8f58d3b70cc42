"""A real server and a real browser, for the tests and the benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import psutil

ROOT = Path(__file__).parents[2]
PATIENCE = 90  # Seconds. The first solve on a machine compiles the kernels.
CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def find_chromium():
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "chrome"])), None)


def wait_until(condition, patience=PATIENCE):
    """Return the first true value of `condition`."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def living(processes):
    def alive(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if alive(process)]


class Server:
    """The app on a free loopback port, with its cases in `home`."""

    def __init__(self, home, *, plain_streamlit=False, **environment):
        self.home = Path(home)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        streamlit = ["streamlit", "run", str(ROOT / "streamlit_app.py"), "--server.port"]
        self._command = [sys.executable, "-m", *(streamlit if plain_streamlit else ["linkgap", "app", "--port"])]
        inherited = {key: value for key, value in os.environ.items() if key != "LINKGAP_PASSPHRASE"}
        self._environment = {**inherited, "LINKGAP_HOME": str(home), "STREAMLIT_SERVER_HEADLESS": "true", **environment}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.home.mkdir(parents=True, exist_ok=True)
        self.process = subprocess.Popen([*self._command, str(self.port)], env=self._environment, cwd=self.home)
        wait_until(self._listening)

    def workers(self):
        return living(psutil.Process(self.process.pid).children(recursive=True))

    def stop(self):
        """Kill the server without warning, and wait until its workers have noticed."""
        workers = self.workers() if self.process.poll() is None else []
        self.process.kill()
        self.process.wait()
        wait_until(lambda: not living(workers))

    def _listening(self):
        assert self.process.poll() is None, "the server ended"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def new_page(browser, outside, **options):
    """A page in a fresh laptop-sized browser. Requests that leave loopback are blocked and listed in `outside`."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, **options)
    context.set_default_timeout(PATIENCE * 1000)

    def block(route):
        outside.append(route.request.url)
        route.abort()

    context.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), block)
    return context.new_page()


def settle(page):
    """Wait until Streamlit has finished drawing the page."""
    page.locator(
        '[data-testid="stApp"][data-test-script-state="notRunning"] [data-testid="stHeading"]'
    ).first.wait_for()


def wait_for_graphs(page, canvases=2):
    """Wait until this many graphs have something painted on them."""
    painted = """() => [...document.querySelectorAll('.vis-network canvas')].filter(it =>
        it.width && it.getContext('2d').getImageData(0, 0, it.width, it.height).data.some(Boolean)).length"""

    def drawn():
        page.wait_for_timeout(50)
        return sum(frame.evaluate(painted) for frame in page.main_frame.child_frames if not frame.is_detached())

    wait_until(lambda: drawn() >= canvases)
