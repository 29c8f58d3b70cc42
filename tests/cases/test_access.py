"""The rules of access. Nothing here listens on, or contacts, anything but loopback."""

import socket

import pytest

from linkgap.cases.access import GUESS_MEMORY, MOST_CLIENTS, Throttle, answers_to, exposure
from linkgap.model.errors import InputError
from linkgap.server.launcher import launch, server_flags

LOCAL = ["localhost", "127.0.0.1", "::1"]


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    for name in ("LINKGAP_PASSPHRASE", "STREAMLIT_SERVER_ALLOWED_HOSTS"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize("address", ["127.0.0.1", "127.8.0.1", "::1", "LocalHost"])
def test_loopback_lets_nobody_else_in(address):
    assert exposure(address, LOCAL, ["localhost"]) == ""


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ((None, LOCAL), "every address"),
        (("", LOCAL), "every address"),
        (("0.0.0.0", LOCAL), "0.0.0.0"),
        (("::", LOCAL), "::"),
        (("127.0.0.1.example", LOCAL), "127.0.0.1.example"),
        (("127.0.0.1", []), "any host"),
        (("127.0.0.1", [*LOCAL, "*"]), "any host"),
        (("127.0.0.1", ["cases.example"]), "cases.example"),
        (("127.0.0.1", LOCAL, ["cases.example"]), "accepts pages from"),
    ],
)
def test_any_other_setting_is_named(settings, reason):
    assert reason in exposure(*settings)


@pytest.mark.parametrize("passphrase", ["", "  "])
def test_the_launcher_refuses_another_address_before_it_opens_a_socket(monkeypatch, passphrase):
    monkeypatch.setenv("LINKGAP_PASSPHRASE", passphrase)
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("it opened a socket"))
    with pytest.raises(InputError, match="LINKGAP_PASSPHRASE"):
        launch("0.0.0.0", 8501)


def test_an_allowed_host_needs_the_passphrase_too(monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "localhost cases.example")
    with pytest.raises(InputError, match=r"cases\.example"):
        server_flags("127.0.0.1", 8501)
    monkeypatch.setenv("LINKGAP_PASSPHRASE", "open sesame")
    assert "--server.allowedHosts=cases.example" in server_flags("127.0.0.1", 8501)


def test_named_users_stand_in_for_the_passphrase():
    assert "--server.address=0.0.0.0" in server_flags("0.0.0.0", 8501, named_users=True)


def test_only_a_server_beyond_loopback_answers_to_any_name(monkeypatch):
    monkeypatch.setenv("LINKGAP_PASSPHRASE", "open sesame")
    assert "--server.allowedHosts=*" in server_flags("0.0.0.0", 8501)
    assert "--server.allowedHosts=*" not in server_flags("127.0.0.1", 8501)


def test_a_taken_or_impossible_port_is_one_message():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="in use"):
        launch("127.0.0.1", taken.getsockname()[1])
    with pytest.raises(InputError, match="65535"):
        launch("127.0.0.1", 70_000)


def guess(throttle, address, text):
    """The pause before the guess, and whether it was right."""
    with throttle.turn(address) as pause:
        return pause, throttle.admits(address, text)


@pytest.fixture
def throttle(monkeypatch):
    monkeypatch.setenv("LINKGAP_PASSPHRASE", "s\u00e9same")
    monkeypatch.setattr("time.monotonic", lambda: 100.0)
    return Throttle()


def test_each_wrong_guess_doubles_the_wait_for_the_next(throttle):
    texts = ["", "sesame", "s\u00e9sam", "\ud800", "a", "b", "se\u0301same", "s\u00e9same"]
    pauses, verdicts = zip(*(guess(throttle, "192.0.2.1", text) for text in texts), strict=True)
    assert verdicts == (False,) * 6 + (True,) * 2
    assert pauses == (0, 1, 2, 4, 8, 16, 16, 0)


@pytest.mark.parametrize(
    ("guesser", "other", "pause"),
    [
        ("192.0.2.1", "192.0.2.2", 0),
        ("2001:db8::1", "2001:db8:0:1::1", 0),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", 0),
        ("2001:db8::1", "2001:db8::2", 1),
        ("::ffff:192.0.2.1", "192.0.2.1", 1),
    ],
)
def test_a_wrong_guess_delays_only_its_own_client(throttle, guesser, other, pause):
    guess(throttle, guesser, "wrong")
    assert guess(throttle, other, "s\u00e9same") == (pause, True)


def test_a_client_has_one_guess_checked_at_a_time(throttle):
    with throttle.turn("192.0.2.1"):
        with pytest.raises(InputError, match="Wait a moment"):
            guess(throttle, "192.0.2.1", "s\u00e9same")
        assert guess(throttle, "192.0.2.2", "s\u00e9same") == (0, True)


def test_ever_new_addresses_share_one_pause_until_they_are_forgotten(throttle, monkeypatch):
    pauses = [guess(throttle, f"client {number}", "wrong")[0] for number in range(MOST_CLIENTS + 3)]
    assert pauses == [0] * (MOST_CLIENTS + 1) + [1, 2]
    monkeypatch.setattr("time.monotonic", lambda: 100.0 + GUESS_MEMORY)
    assert [guess(throttle, f"later {number}", "wrong")[0] for number in range(2)] == [0, 0]


def test_without_a_passphrase_no_guess_is_right():
    assert guess(Throttle(), "192.0.2.1", "") == (0, False)


@pytest.mark.parametrize(
    ("host", "answered"),
    [
        ("LOCALHOST.:8501", True),
        ("[::1]:8501", True),
        ("cases.example.org", True),
        ("example.org", False),
        ("localhost.example", False),
        ("cases.example@localhost", False),
        ("localhost/path", False),
        ("[::1", False),
        ("", False),
    ],
)
def test_only_listed_hosts_are_answered(host, answered):
    assert answers_to(host, [*LOCAL, "*.example.org"]) is answered
