"""The manual's TLS set-up, with a real nginx on loopback."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor, as_completed
from urllib.parse import parse_qs, urlsplit

import pytest
from requests.adapters import HTTPAdapter

from linkgap.cases import activity
from tests.app.examples import NAMES, team_case
from tests.app.hosting import OWNER, PASSPHRASE, PUBLIC_NAME, Nginx, find_nginx
from tests.app.tabs import Client, Tab


@pytest.fixture(autouse=True)
def _needs_nginx():
    if not (find_nginx() and shutil.which("openssl")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the TLS tests need nginx and openssl on the PATH")


def client_of(proxy, source="127.0.0.1"):
    """A browser on the computer with this loopback address."""
    client = Client(proxy.url, name=PUBLIC_NAME, certificate=proxy.certificate)
    client.mount("https://", adapter := HTTPAdapter())
    adapter.init_poolmanager(2, 2, source_address=(source, 0))
    return client


def test_sign_in_pages_files_and_links_work_through_the_proxy(named_server, tmp_path):
    database, case, run_id = team_case(named_server.home)
    with Nginx(tmp_path, named_server.port) as proxy:
        owner = client_of(proxy)
        asked = parse_qs(urlsplit(owner.post("/sign-in").headers["location"]).query)
        assert asked["redirect_uri"] == [f"{owner.origin}/sign-in/callback"]
        owner.sign_in(OWNER)
        assert {cookie.secure for cookie in owner.cookies if cookie.name.startswith("linkgap")} == {True}

        with Tab(owner) as tab:
            tab.open(f"/Result?run={run_id}")
            assert owner.upload(tab.session_id).ok
            assert NAMES[0] in owner.get(tab.make_download(tab.offer("report"))).text
            (link,) = tab.press("Share").press("Make a link").widgets("code")
            assert tab.shows("anyone who has it, without signing in**, from any computer")
        assert link.code_text.startswith(f"{owner.origin}/shared/")
        assert NAMES[0] in client_of(proxy).get(link.code_text, headers={"X-Forwarded-For": "192.0.2.1"}).text
    assert activity.list_events(database, case.id)[0].summary.endswith("from 127.0.0.1")


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="only Linux has a second loopback address ready")
def test_behind_the_proxy_a_guesser_delays_nobody_else_whoever_they_claim_to_be(passphrase_server, tmp_path):
    def guess(number):
        claim = {"X-Forwarded-For": f"192.0.2.{number}"}
        return client_of(proxy, "127.0.0.2").give_passphrase("wrong", headers=claim).text

    with Nginx(tmp_path, passphrase_server.port) as proxy, ThreadPoolExecutor() as pool:
        assert "not the passphrase" in guess(1)
        assert "not the passphrase" in guess(2)
        # One of these waits out the pause, and meanwhile the other is turned back.
        first = next(as_completed(pool.submit(guess, number) for number in (3, 4)))
        assert "Wait a moment" in first.result()
        assert client_of(proxy, "127.0.0.3").give_passphrase(PASSPHRASE).status_code == 303
