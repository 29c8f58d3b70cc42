"""`server`, `database`, `page` and `open_page` are for browser tests, and `idle_runner` for the others."""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from linkgap.cases import jobs, runner
from linkgap.cases.database import Database
from tests.app.driving import CHROMIUM_FLAGS, PATIENCE, Server, find_chromium, new_page
from tests.app.forms import IdleRunner
from tests.app.hosting import PASSPHRASE, PUBLIC_NAME, MockProvider

TEAM_SETTINGS = {"LINKGAP_PASSPHRASE": PASSPHRASE, "STREAMLIT_SERVER_ALLOWED_HOSTS": f"127.0.0.1 {PUBLIC_NAME}"}


@pytest.fixture
def idle_runner(tmp_path, monkeypatch):
    """Gives pages that run in this process a store of their own, and no workers."""
    monkeypatch.setenv("LINKGAP_HOME", str(tmp_path))
    monkeypatch.delenv("LINKGAP_PASSPHRASE", raising=False)
    monkeypatch.setattr(runner, "Runner", IdleRunner)
    monkeypatch.setattr(runner, "_shared", None)


@pytest.fixture(scope="session")
def browser():
    chromium = find_chromium()
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("browser tests need chromium on the PATH")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """One server for all tests that need no special one, so each of them makes its own cases."""
    with Server(tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture(scope="session")
def provider():
    with MockProvider() as provider:
        yield provider


@pytest.fixture(scope="session")
def named_server(provider, tmp_path_factory):
    """A server with named users. It keeps its passphrase for the links that need it."""
    with Server(tmp_path_factory.mktemp("named"), **TEAM_SETTINGS, **provider.variables) as server:
        yield server


@pytest.fixture(scope="session")
def passphrase_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("passphrase"), **TEAM_SETTINGS) as server:
        yield server


@pytest.fixture(autouse=True)
def _no_job_outlives_its_test(request):
    """A run or an assessment that is left going on the shared server would slow every later test."""
    server = request.getfixturevalue("server") if "server" in request.fixturenames else None
    yield
    if server and (database := Database(server.home)).path.exists():
        for job in jobs.active_jobs(database):
            jobs.request_stop(database, job.id)


@pytest.fixture
def database(server):
    """The shared server's store."""
    database = Database(server.home)
    database.prepare()
    return database


@pytest.fixture
def open_page(browser):
    """Opens an address in a fresh browser. The test fails if any page asks for something from outside."""
    pages, outside = [], []

    def open_page(url=None, **options):
        pages.append(page := new_page(browser, outside, **options))
        if url:
            page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.context.close()
    assert outside == []


@pytest.fixture(scope="session")
def warm_browser(browser):
    outside = []
    return new_page(browser, outside).context, outside


@pytest.fixture
def page(warm_browser):
    """A new tab, and so a new session, in a browser that has Streamlit's scripts cached. It may not reach outside."""
    context, outside = warm_browser
    outside.clear()
    yield context.new_page()
    for tab in context.pages[1:]:
        tab.close()
    assert outside == []
