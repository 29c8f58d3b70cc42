"""Share links and sign-in, in a browser. Every server here listens on loopback only."""

import pytest
from playwright.sync_api import expect

from linkgap.cases import activity, members, shares
from linkgap.cases.database import Database
from tests.app.driving import Server, options_of, press, settle, visit, wait_for_graphs
from tests.app.examples import NAMES, solved_case, team_case, two_crews
from tests.app.hosting import EDITOR, OWNER, PASSPHRASE, READER, STRANGER
from tests.app.tabs import Client, Tab

pytestmark = pytest.mark.browser

SECRETS = [*NAMES, "Harbour", "Quarry", "Nightjar"]


def listen(page):
    """Returns a function that tells which secrets the server has sent to this page, shown or not."""
    frames = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    return lambda: [secret for secret in SECRETS if any(secret.encode() in frame for frame in frames)]


def sign_in(page, address):
    press(page, "Sign in")
    page.get_by_placeholder("sub").fill(address)
    press(page, "Authorize")
    expect(page.get_by_test_id("stSidebar")).to_contain_text(f"Signed in as {address}")
    settle(page)


def test_an_owner_a_reader_a_stranger_and_a_link_holder(named_server, open_page):
    database, case, run_id = team_case(named_server.home)
    result = f"{named_server.url}/Result?run={run_id}"
    owner = open_page(result)
    sign_in(owner, OWNER)
    owner.reload()
    wait_for_graphs(owner)
    assert "linkgap" not in owner.evaluate("document.cookie")
    press(owner, "Share")
    expect(owner.get_by_role("dialog")).to_contain_text("opens for anyone who has it, without signing in")
    press(owner, "Make a link")
    link = owner.get_by_role("dialog").locator("code").inner_text()

    holder = open_page()
    sockets = []
    holder.on("websocket", lambda socket: sockets.append(socket))
    holder.goto(link)
    wait_for_graphs(holder)
    expect(holder.get_by_role("heading", name="Nightjar")).to_be_visible()
    expect(holder.get_by_text("This link expires on")).to_be_visible()
    assert sockets == []
    assert holder.locator("a[href]:not([href^='#'])").count() == 0
    assert not any(secret in link + holder.content() for secret in (case.id, run_id))
    press(owner, "Revoke")

    # One browser, used by one person after another.
    colleague = open_page()
    leaked = listen(colleague)
    colleague.goto(result)
    sign_in(colleague, STRANGER)
    expect(colleague.get_by_text("This result is not")).to_be_visible()
    visit(colleague, "Cases")
    assert leaked() == []
    press(colleague, "Sign out")
    expect(colleague.get_by_role("button", name="Sign in")).to_be_visible()

    colleague.goto(result)
    sign_in(colleague, READER)
    expect(colleague.get_by_text("You can read this case, not change it")).to_be_visible()
    assert colleague.get_by_role("button", name="Share").count() == 0
    with colleague.expect_download() as download:
        colleague.get_by_test_id("stDownloadButton").get_by_role("button", name="report").first.click()
    assert NAMES[0] in download.value.path().read_text("utf-8")
    members.remove_member(database, case.id, READER)
    expect(colleague.get_by_text("This result is not")).to_be_visible()
    assert not any(secret in colleague.content() for secret in SECRETS)

    expect(holder.get_by_text("Nothing to show")).to_be_visible()
    deeds = {(event.user, event.action) for event in activity.list_events(database, case.id)}
    assert {(OWNER, "share"), ("link holder", "opening"), (READER, "view"), (READER, "download")} <= deeds


@pytest.mark.thorough
def test_an_owner_chooses_members_revokes_a_link_reads_the_log_and_hands_the_case_over(named_server, open_page):
    database, case, run_id = team_case(named_server.home, "![x](http://example.org/x.png) Heron")
    token = shares.create_share(database, run_id, anonymous=True)
    page = open_page(f"{named_server.url}/Cases?case={case.id}")
    sign_in(page, OWNER)
    card = page.locator(f".st-key-case_{case.id}")

    def show(section):
        card.get_by_test_id("stButtonGroup").get_by_text(section).click()

    def give_role(address):
        card.get_by_role("textbox", name="mail address").fill(address)
        press(card, "Give this role")

    show("Members")
    give_role("not an address")
    expect(card.get_by_text("Type the one mail address")).to_be_visible()
    give_role("New@example.org")
    expect(card).to_contain_text("new@example.org")
    settle(page)
    card.get_by_role("button", name="Remove").last.click()
    expect(card).not_to_contain_text(READER)
    expect(page.get_by_text("1 share link still opens")).to_be_visible()

    show("Share links")
    expect(card).to_contain_text("shows run 1 with codes to anyone who has it")
    press(card, "Revoke")
    expect(card).to_contain_text("No share link opens")
    assert not shares.find_share(database, token)

    show("Activity log")
    with page.expect_download() as download:
        press(card, "Export the log")
    log = download.value.path().read_text("utf-8-sig").replace('"', "")
    assert f"{OWNER},members,Removed {READER}" in log
    assert f"{OWNER},view,Viewed the list of runs" in log
    expect(card.get_by_test_id("stDataFrame")).to_contain_text("Revoked link")

    show("Members")
    options_of(page, "Role").get_by_text("Owner").click()
    give_role(EDITOR)
    expect(page.get_by_text("cannot take it back")).to_be_visible()
    assert members.role_in(database, case.id) == "owner"
    press(page, "Hand it over")
    expect(card).to_contain_text("you can edit it")
    expect(card.get_by_role("button", name="Delete")).to_have_count(0)
    expect(card.get_by_role("button", name="Remove")).to_have_count(0)


def test_a_link_with_codes_sends_no_real_name(server, database):
    _, run_id = solved_case(database, "Nightjar", *two_crews())
    token = shares.create_share(database, run_id, anonymous=True)
    client = Client(server.url)
    page = client.get(f"/shared/{token}", headers={"Accept-Encoding": "identity"}).text
    assert "Names are replaced with codes" in page
    with Tab(client) as tab:
        assert tab.open(f"/Result?share={token}").shows("Names are replaced with codes")
        assert [secret for secret in SECRETS if secret in page or tab.shows(secret)] == []


def test_on_loopback_there_is_no_sign_in_and_a_link_that_needs_one_still_shows_one_result(server, database, page):
    case, run_id = solved_case(database, "Nightjar", *two_crews())
    with Tab(Client(server.url)) as tab:
        assert tab.open(f"/Result?run={run_id}").widgets("button", "Sign out") == []
        assert tab.press("Share").shows("The link opens only on this computer")
    assert "is not one of its names" in Client(server.url, name="cases.example").get("/").text

    token = shares.create_share(database, run_id, anonymous=False, public=False)
    page.goto(f"{server.url}/Result?share={token}")
    wait_for_graphs(page)
    settle(page)
    expect(page.get_by_role("heading", name="Nightjar")).to_be_visible()
    assert page.get_by_test_id("stSidebar").count() == page.get_by_test_id("stPageLink").count() == 0
    assert page.get_by_role("button", name="Solve").count() == page.get_by_role("button", name="Share").count() == 0
    shares.revoke_share(database, token)
    expect(page.get_by_text("Nothing to show")).to_be_visible()
    with Tab(Client(server.url)) as tab:
        assert tab.open(f"/Result?share={token}&case={case.id}&run={run_id}").shows("Nothing to show")
        assert not any(map(tab.shows, SECRETS))


@pytest.fixture
def addresses(tmp_path):
    """Every kind of address of a case in the store in `tmp_path`. The share link comes first, to a cold server."""
    database = Database(tmp_path)
    database.prepare()
    case, run_id = solved_case(database, "Nightjar", *two_crews())
    pages = [f"/{page}?case={case.id}" for page in ("Network", "Groups", "Solve", "Cases", "")]
    return [f"/Result?share={shares.create_share(database, run_id, anonymous=False)}", *pages, f"/Result?run={run_id}"]


def test_plain_streamlit_asks_for_the_passphrase_and_shows_no_case_that_has_an_owner(tmp_path, addresses, page):
    owners_store, _, owned_run = team_case(tmp_path, "Corncrake")
    owned_link = shares.create_share(owners_store, owned_run, anonymous=False)
    leaked = listen(page)
    with Server(tmp_path, plain_streamlit=True, LINKGAP_PASSPHRASE=PASSPHRASE) as server:
        for address in addresses:
            with Tab(Client(server.url)) as tab:
                assert tab.open(address).widgets("button", "Sign in")
                assert not any(map(tab.shows, SECRETS))
        with Tab(Client(server.url, name="cases.example")) as tab:
            (message,) = tab.open(addresses[-1]).errors()
            assert "STREAMLIT_SERVER_ALLOWED_HOSTS" in message.replace("\\", "")
            assert not tab.widgets("button")

        with Tab(Client(server.url)) as tab:
            tab.open("/").press("Sign in", Passphrase=PASSPHRASE)
            for address in ("/Cases", f"/Result?share={owned_link}", f"/Result?run={owned_run}"):
                assert not tab.open(address).shows("Corncrake")
            (link,) = tab.open(addresses[-1]).press("Share").press("Make a link").widgets("code")[:1]
            assert tab.shows("anyone who has it and knows the passphrase")
            assert not shares.find_share(owners_store, link.code_text.partition("/Result?share=")[2]).public

        page.goto(server.url + addresses[0])
        page.get_by_label("Passphrase", exact=True).fill("open says me")
        press(page, "Sign in")
        expect(page.get_by_text("That is not the passphrase")).to_be_visible()
        assert leaked() == []
        page.get_by_label("Passphrase", exact=True).fill(PASSPHRASE)
        press(page, "Sign in")
        wait_for_graphs(page)
        assert "Nightjar" in leaked()


def test_plain_streamlit_with_another_allowed_host_and_no_passphrase_shows_no_data(tmp_path, addresses):
    with Server(tmp_path, plain_streamlit=True, STREAMLIT_SERVER_ALLOWED_HOSTS="127.0.0.1 cases.example") as server:
        for address in addresses:
            with Tab(Client(server.url)) as tab:
                assert tab.open(address).shows("no passphrase is set")
                assert not any(map(tab.shows, SECRETS))
