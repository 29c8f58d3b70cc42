"""Share links and the passphrase. Every server here listens on loopback only."""

import pytest
from playwright.sync_api import expect

from linkgap.cases import shares
from linkgap.cases.database import Database
from tests.app.driving import Server, press, settle, wait_for_graphs
from tests.app.examples import NAMES, solved_case, two_crews

pytestmark = pytest.mark.browser

SECRETS = [*NAMES, "Harbour", "Quarry", "Nightjar"]


def listen(page):
    """Returns a function that tells which secrets the server has sent to this page, shown or not."""
    frames = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    return lambda: [secret for secret in SECRETS if any(secret.encode() in frame for frame in frames)]


def test_a_share_link_shows_one_result_and_nothing_once_revoked(server, database, open_page):
    case, run_id = solved_case(database, "Nightjar", *two_crews())
    owner = open_page(f"{server.url}/Result?run={run_id}")
    press(owner, "Share")
    expect(owner.get_by_text("The link opens only on this computer")).to_be_visible()
    press(owner, "Make a link")
    link = owner.get_by_role("dialog").locator("code").inner_text()
    assert case.id not in link
    assert run_id not in link

    guest = open_page(link)
    wait_for_graphs(guest)
    settle(guest)
    expect(guest.get_by_role("heading", name="Nightjar")).to_be_visible()
    assert guest.url == link
    assert guest.get_by_test_id("stSidebar").count() == guest.get_by_test_id("stPageLink").count() == 0
    assert guest.get_by_role("button", name="Solve").count() == guest.get_by_role("button", name="Share").count() == 0

    press(owner, "Revoke")
    expect(guest.get_by_text("Nothing to show")).to_be_visible()
    for address in (link, f"{link[:-1]}&case={case.id}&run={run_id}"):
        stranger = open_page()
        leaked = listen(stranger)
        stranger.goto(address)
        expect(stranger.get_by_text("Nothing to show")).to_be_visible()
        settle(stranger)
        assert leaked() == []


def test_a_link_with_codes_sends_no_real_name(server, database, page):
    _, run_id = solved_case(database, "Nightjar", *two_crews())
    leaked = listen(page)
    page.goto(f"{server.url}/Result?share={shares.create_share(database, run_id, anonymous=True)}")
    wait_for_graphs(page)
    settle(page)
    assert leaked() == []


@pytest.fixture
def addresses(tmp_path):
    """Every kind of address of a case in the store in `tmp_path`. The share link comes first, to a cold server."""
    database = Database(tmp_path)
    database.prepare()
    case, run_id = solved_case(database, "Nightjar", *two_crews())
    pages = [f"/{page}?case={case.id}" for page in ("Network", "Groups", "Solve", "Cases", "")]
    return [f"/Result?share={shares.create_share(database, run_id, anonymous=False)}", *pages, f"/Result?run={run_id}"]


def test_with_a_passphrase_no_page_shows_a_case_without_it(tmp_path, addresses, page):
    leaked = listen(page)
    with Server(tmp_path, plain_streamlit=True, LINKGAP_PASSPHRASE="open sesame") as server:
        for address in addresses:
            page.goto(server.url + address)
            expect(page.get_by_role("button", name="Sign in")).to_be_visible()
            settle(page)
        page.get_by_label("Passphrase", exact=True).fill("open says me")
        press(page, "Sign in")
        expect(page.get_by_text("That is not the passphrase")).to_be_visible()
        assert leaked() == []

        page.get_by_label("Passphrase", exact=True).fill("open sesame")
        press(page, "Sign in")
        wait_for_graphs(page)
        assert "Nightjar" in leaked()


def test_plain_streamlit_with_another_allowed_host_and_no_passphrase_shows_no_data(tmp_path, addresses, page):
    leaked = listen(page)
    with Server(tmp_path, plain_streamlit=True, STREAMLIT_SERVER_ALLOWED_HOSTS="127.0.0.1 cases.example") as server:
        for address in addresses[:2]:
            page.goto(server.url + address)
            expect(page.get_by_text("Set LINKGAP_PASSPHRASE")).to_be_visible()
            settle(page)
    assert leaked() == []
