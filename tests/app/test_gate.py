"""Every route and action against every role, over plain HTTP and WebSockets."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.cookies import SimpleCookie

import pytest
from websockets.exceptions import InvalidStatus

from linkgap.cases import activity, jobs, members, shares, store
from linkgap.cases.database import Database
from linkgap.cases.users import LOCAL, SYSTEM, VISITOR, User
from linkgap.model.errors import InputError
from linkgap.server.sign_ins import HEADER
from tests.app.examples import NAMES, solved_case, team_case, two_crews
from tests.app.hosting import ADMIN, EDITOR, OWNER, PASSPHRASE, READER, STRANGER
from tests.app.tabs import Client, SentAway, Tab

# Those with the fewest rights come first, so on a cold server theirs are the first requests.
ROLES = {"visitor": None, "stranger": STRANGER, "reader": READER, "editor": EDITOR, "owner": OWNER, "admin": ADMIN}
ANYONE = set(ROLES)
SIGNED_IN = ANYONE - {"visitor"}
MEMBERS = SIGNED_IN - {"stranger"}
EDITORS = MEMBERS - {"reader"}
OWNERS = {"owner", "admin"}
NOBODY = set()

# The visitor holds every link, and has never signed in.
ROUTES = {
    "/shared/{link}": ANYONE,
    "/shared/{link}/alive": ANYONE,
    "/shared/{link}/Cases": NOBODY,
    "/shared/{link}/%2e%2e/%2e%2e/Cases": NOBODY,
    "/shared/{expired}": NOBODY,
    "/shared/{expired}/alive": NOBODY,
    "/shared/{revoked}": NOBODY,
    "/shared/{earlier}": MEMBERS,
    "/shared/": NOBODY,
    "/sign-in": ANYONE,
    "/sign-in/callback?code=1&state=2": NOBODY,
    "/_stcore/health": ANYONE,
    "/_stcore/host-config": ANYONE,
    "/_stcore/metrics": SIGNED_IN,
    "/_stcore/agent/interact": NOBODY,
    "/media/0123.html": NOBODY,
    "/component/name/index.html": NOBODY,
    "/favicon.png": SIGNED_IN,
    "/": SIGNED_IN,
    **{f"/{page}?case={{case}}": SIGNED_IN for page in ("Network", "Groups", "Solve", "Result", "Cases")},
    "/Result?run={run}": SIGNED_IN,
}
# Who is sent anything of the case when a tab runs this page.
PAGES = {
    "/Result?run={run}": MEMBERS,
    "/Result?share={link}": MEMBERS,
    "/Result?share={earlier}": MEMBERS,
    "/Result?share={expired}": NOBODY,
    **{f"/{page}?case={{case}}": MEMBERS for page in ("Network", "Groups", "Solve", "Cases")},
    "/": MEMBERS,
}
ACTIONS = {
    "list": (MEMBERS, lambda database, case, run: case.id in [entry.id for entry in store.list_cases(database)]),
    "open": (MEMBERS, lambda database, case, run: bool(store.load_case(database, case.id))),
    "read the log": (MEMBERS, lambda database, case, run: activity.list_events(database, case.id)),
    "export the log": (MEMBERS, lambda database, case, run: activity.export_log(database, case.id)),
    "list members": (MEMBERS, lambda database, case, run: members.list_members(database, case.id)),
    "change groups": (EDITORS, lambda database, case, run: store.save_groups(database, case.id, {NAMES[0]: "A"})),
    "change settings": (
        EDITORS,
        lambda database, case, run: store.save_question(database, case.id, "add", case.settings),
    ),
    "solve": (EDITORS, lambda database, case, run: jobs.queue_run(database, case.id, case.problem())),
    "share": (EDITORS, lambda database, case, run: shares.create_share(database, run, anonymous=False)),
    "see links": (EDITORS, lambda database, case, run: bool(shares.list_shares(database, run))),
    "add a member": (OWNERS, lambda database, case, run: members.set_member(database, case.id, "x@y.org", "reader")),
    "remove a member": (OWNERS, lambda database, case, run: members.remove_member(database, case.id, "x@y.org")),
}


def signed_in(server, address):
    client = Client(server.url)
    if address:
        assert client.sign_in(address).status_code == 303
    return client


def links_of(database, run_id):
    revoked = shares.create_share(database, run_id, anonymous=False)
    shares.revoke_share(database, revoked)
    return {
        "link": shares.create_share(database, run_id, anonymous=False),
        "earlier": shares.create_share(database, run_id, anonymous=False, public=False),
        "expired": shares.create_share(database, run_id, anonymous=False, days=1e-9),
        "revoked": revoked,
    }


def is_served(client, route, secrets):
    answer = client.get(route)
    assert answer.headers["Cache-Control"] == "no-store", route
    assert answer.status_code < 500, route
    assert answer.status_code < 300 or not any(secret in answer.text for secret in secrets), route
    return answer.status_code < 300


def is_shown(client, page, secrets):
    try:
        with Tab(client) as tab:
            assert tab.open(page).errors() == [], page
            return any(map(tab.shows, secrets))
    except InvalidStatus as refusal:
        assert refusal.response.status_code == 403
        return False


def test_every_route_and_page_against_every_role_from_a_cold_start(named_server):
    if store.list_cases(Database(named_server.home, SYSTEM)):
        named_server.stop()  # Another test has used it.
        named_server.start()
    database, case, run_id = team_case(named_server.home, "Corncrake")
    parts = {"case": case.id, "run": run_id, **links_of(database, run_id)}
    secrets = [case.name, *NAMES]
    clients = {role: signed_in(named_server, address) for role, address in ROLES.items()}

    def allowed(table, gets, roles):
        return {
            address: {role for role in roles if gets(clients[role], address.format(**parts), secrets)}
            for address in table
        }

    outsiders = ["visitor", "stranger"]
    assert allowed(PAGES, is_shown, outsiders) == dict.fromkeys(PAGES, NOBODY)
    assert allowed(ROUTES, is_served, ROLES) == ROUTES
    assert allowed(PAGES, is_shown, ROLES) == PAGES


def test_every_action_against_every_role(tmp_path):
    database, case, run_id = team_case(tmp_path)
    shares.create_share(database, run_id, anonymous=False)
    users = {role: User(address, administrator=address == ADMIN) for role, address in ROLES.items() if address}
    users |= {"visitor": VISITOR, "passphrase": LOCAL}

    def may(user, action):
        try:
            return action(database.as_user(user), case, run_id) is not False
        except InputError:
            return False

    for name, (roles, action) in ACTIONS.items():
        assert {role for role, user in users.items() if may(user, action)} == roles, name
    for role in [*sorted(users.keys() - OWNERS), "owner"]:
        may(users[role], lambda database, case, run: store.delete_case(database, case.id))
        assert (store.load_case(database, case.id) is None) == (role == "owner"), role


def test_a_stranger_cannot_tell_a_case_from_none_and_only_administrators_see_earlier_cases(named_server):
    _, case, run_id = team_case(named_server.home)
    earlier, _ = solved_case(Database(named_server.home), "Whimbrel", *two_crews())
    with Tab(signed_in(named_server, STRANGER)) as tab:
        for page, hidden in [("/Groups?case=", case.id), ("/Groups?case=", earlier.id), ("/Result?run=", run_id)]:
            shown = [[alert.body for alert in tab.open(page + id).widgets("alert")] for id in (hidden, "0" * 16)]
            assert shown[0] == shown[1] != []
    with Tab(signed_in(named_server, ADMIN)) as tab:
        assert tab.open(f"/Solve?case={earlier.id}").shows("Whimbrel")


def test_a_reader_can_press_whatever_is_offered_and_changes_nothing(named_server):
    database, case, run_id = team_case(named_server.home)
    pressed = []
    with Tab(signed_in(named_server, READER)) as tab:
        for page in ("Network", "Groups", "Solve", "Result", "Cases"):
            address = f"/{page}?case={case.id}"
            labels = {button.label for button in tab.open(address).widgets("button") if not button.disabled}
            for label in labels - {"Sign out"}:
                assert tab.open(address).press(label).errors() == [], (page, label)
                pressed.append(label)
    assert pressed
    assert store.load_case(database, case.id) == case
    assert [run.id for run in jobs.list_runs(database, case.id)] == [run_id]


def test_a_download_an_upload_and_a_session_belong_to_one_sign_in(named_server):
    _, _, run_id = team_case(named_server.home)
    clients = {role: signed_in(named_server, address) for role, address in ROLES.items()}
    with Tab(clients["owner"]) as owners_tab, ExitStack() as stack:
        offer = owners_tab.open(f"/Result?run={run_id}").offer("report")
        address = owners_tab.make_download(offer)
        assert {role for role, client in clients.items() if is_served(client, address, NAMES)} == {"owner"}
        assert {role for role, client in clients.items() if client.upload(owners_tab.session_id).ok} == {"owner"}

        strangers_tab = stack.enter_context(Tab(clients["stranger"], resume=owners_tab.session_id))
        assert strangers_tab.open("/").session_id != owners_tab.session_id
        assert strangers_tab.make_download(offer) == ""


def test_a_removed_member_loses_their_tab_and_their_downloads(named_server):
    database, case, run_id = team_case(named_server.home)
    with Tab(signed_in(named_server, READER)) as tab:
        offer = tab.open(f"/Result?run={run_id}").offer("report")
        address = tab.make_download(offer)
        assert NAMES[0] in tab.client.get(address).text
        members.remove_member(database, case.id, READER)
        assert tab.client.get(address).status_code == 404
        with pytest.raises(SentAway):
            tab.make_download(offer)
    with Tab(tab.client, resume=tab.session_id) as reconnected, pytest.raises(SentAway):
        reconnected.make_download(offer)


def test_beside_named_users_the_passphrase_opens_earlier_links_and_nothing_else(named_server, provider):
    database, case, run_id = team_case(named_server.home)
    client = Client(named_server.url)
    address = client.get(f"/Result?share={links_of(database, run_id)['earlier']}").headers["location"]
    assert "Passphrase" in client.get(address).text
    assert NAMES[0] in client.post(address, {"passphrase": PASSPHRASE}).text
    assert client.give_passphrase(PASSPHRASE).headers["location"].startswith(f"{provider.url}/")
    assert client.get(f"/Result?run={run_id}").status_code == 401
    assert NAMES[0] not in client.post(address, {"passphrase": "open says me"}).text
    assert activity.list_events(database, case.id)[0].user == "link holder with the passphrase"


def test_each_of_a_crowd_of_readers_is_logged(named_server):
    database, case, run_id = team_case(named_server.home)
    link = f"/shared/{shares.create_share(database, run_id, anonymous=False)}"
    readers = [f"192.0.2.{number}" for number in range(8)]
    with ThreadPoolExecutor(len(readers)) as pool:
        pages = pool.map(
            lambda reader: Client(named_server.url).get(link, headers={"X-Forwarded-For": reader}), readers
        )
        assert all(NAMES[0] in page.text for page in pages)
    openings = activity.list_events(database, case.id, actions=["opening"])
    assert sorted(event.summary.split()[-1] for event in openings) == readers


def test_after_a_sign_out_the_provider_must_ask_who_is_there(named_server):
    client = signed_in(named_server, STRANGER)
    assert "prompt=login" not in client.post("/sign-in").headers["location"]
    with Tab(client) as tab, pytest.raises(SentAway):
        tab.open("/").press("Sign out")
    assert "prompt=login" in client.post("/sign-in").headers["location"]


def test_a_provider_that_is_down_or_says_no_lets_nobody_in(named_server, provider, monkeypatch):
    client, other = Client(named_server.url), Client(named_server.url)
    asked = client.post("/sign-in").headers["location"]
    denied = client.post(asked, {"action": "deny"}).headers["location"]
    assert "access_denied" in client.get(denied).text

    granted = client.post(client.post("/sign-in").headers["location"], {"sub": OWNER}).headers["location"]
    assert "began in another browser" in other.get(granted).text
    monkeypatch.setattr(provider, "down", True)
    for answer in (client.get(granted), client.post("/sign-in")):
        assert answer.status_code == 502
        assert "Check that it is up" in answer.text
    assert client.get("/").status_code == other.get("/").status_code == 401


def test_the_passphrase_gives_a_cookie_that_opens_unowned_cases_until_sign_out(passphrase_server):
    _, owned, _ = team_case(passphrase_server.home, "Corncrake")
    database = Database(passphrase_server.home)
    _, run_id = solved_case(database, "Nightjar", *two_crews())
    links = links_of(database, run_id)
    earlier = f"/Result?share={links['earlier']}"
    client = Client(passphrase_server.url)
    assert NAMES[0] in client.get(f"/shared/{links['link']}").text
    assert client.get(f"/shared/{links['earlier']}").headers["location"] == earlier
    assert client.get(earlier).status_code == 401
    assert not is_shown(client, earlier, NAMES)

    answer = client.post("/sign-in", {"passphrase": PASSPHRASE, "next": earlier})
    (cookie,) = SimpleCookie(answer.headers["set-cookie"]).values()
    assert (cookie["httponly"], cookie["samesite"], cookie["max-age"]) == (True, "lax", str(12 * 3600))
    assert answer.headers["location"] == earlier
    assert is_shown(client, earlier, NAMES)
    assert not is_shown(client, f"/Cases?case={owned.id}", [owned.name])

    with Tab(client) as tab, Tab(client) as idle:
        idle.open("/")
        with pytest.raises(SentAway):
            tab.open("/").press("Sign out")
        with pytest.raises(SentAway):
            list(idle.listen())
    assert client.get("/").status_code == 401
    with Tab(client, resume=idle.session_id) as reconnected, pytest.raises(SentAway):
        next(reconnected.listen())


def test_other_sites_names_and_claimed_identities_get_nothing(passphrase_server):
    client = Client(passphrase_server.url)
    other_site = "http://127.0.0.1:1"
    assert client.give_passphrase(PASSPHRASE, headers={"Origin": other_site}).status_code == 403
    with pytest.raises(InvalidStatus), Tab(client, headers={HEADER: "anyone"}):
        pass
    for elsewhere in ("//cases.example", "/\\cases.example", "https://cases.example", "/\t/cases.example"):
        assert client.post("/sign-in", {"passphrase": PASSPHRASE, "next": elsewhere}).headers["location"] == "/"
    with pytest.raises(InvalidStatus), Tab(client, origin=other_site):
        pass
    assert "STREAMLIT_SERVER_ALLOWED_HOSTS" in Client(passphrase_server.url, name="other.example").get("/").text


def test_a_paste_that_is_too_large_gets_a_message_and_keeps_its_connection(passphrase_server):
    client = Client(passphrase_server.url)
    client.give_passphrase(PASSPHRASE)
    with Tab(client) as tab:
        (box,) = tab.open("/Network").choose("Source", "Paste cells").widgets("text_area")
        (message,) = tab.press("Read these cells", **{box.label: "a\tb\n" * 7_000_000}).errors()
    assert "Save them as a file" in message
