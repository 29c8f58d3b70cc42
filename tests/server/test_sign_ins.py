"""A sign-in's end, with the gate in front of a stand-in for Streamlit and a clock that the test sets."""

import threading
from types import SimpleNamespace

import pytest
import streamlit as st
import uvicorn
from starlette.applications import Starlette
from starlette.responses import PlainTextResponse
from starlette.routing import Route, WebSocketRoute

from linkgap.server import sign_ins, tabs
from linkgap.server.entrance import LARGEST_FORM, Entrance
from linkgap.server.gate import Gate
from tests.app.driving import free_port, wait_until
from tests.app.hosting import PASSPHRASE
from tests.app.tabs import Client, SentAway, Tab


async def silent_socket(socket):
    await socket.accept()
    await socket.receive()


@pytest.fixture
def client(monkeypatch):
    monkeypatch.setenv("LINKGAP_PASSPHRASE", PASSPHRASE)
    monkeypatch.setenv("LINKGAP_SIGN_IN_HOURS", "0.5")
    get_option = st.get_option
    monkeypatch.setattr(st, "get_option", lambda name: ["*"] if name == "server.allowedHosts" else get_option(name))
    routes = [Route("/", lambda _: PlainTextResponse("A case")), WebSocketRoute("/_stcore/stream", silent_socket)]
    port = free_port()
    gate = Gate(Starlette(routes=routes), Entrance(None))
    server = uvicorn.Server(uvicorn.Config(gate, host="127.0.0.1", port=port, log_config=None))
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    wait_until(lambda: server.started)
    with Client(f"http://127.0.0.1:{port}") as client:
        yield client
    server.should_exit = True
    thread.join()


def test_a_sign_in_expires_on_the_server_and_takes_its_idle_tab_with_it(client, monkeypatch):
    now = 0
    monkeypatch.setattr(sign_ins, "time", SimpleNamespace(time=lambda: now))
    monkeypatch.setattr(tabs, "WATCH_INTERVAL", 0.01)
    client.give_passphrase(PASSPHRASE)
    now = 1799
    assert client.get("/").text == "A case"
    with Tab(client) as tab:
        now = 1801
        with pytest.raises(SentAway):
            next(tab.listen())
    assert client.get("/").status_code == 401


@pytest.mark.parametrize(
    "body", [b"", b"\xff=%ff&&=", f"passphrase={PASSPHRASE}&x={'x' * LARGEST_FORM}".encode()], ids=len
)
def test_an_empty_broken_or_endless_form_is_a_wrong_guess(client, body):
    answer = client.post("/sign-in", data=body)
    assert (answer.status_code, "not the passphrase" in answer.text) == (401, True)
