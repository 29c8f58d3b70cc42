"""What `linkgap app` does beside serving."""

import pytest
import streamlit as st

from linkgap.model.errors import InputError
from linkgap.server import launcher


def test_streamlits_variables_still_count_and_a_wrong_one_is_one_message(monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "team")
    options = launcher._options(["--server.port=8600"])
    assert (options["server.baseUrlPath"], options["server.port"]) == ("team", 8600)
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "perhaps")
    with pytest.raises(InputError, match=r"server\.headless"):
        launcher._options([])


@pytest.mark.parametrize("headless", [False, True])
def test_the_browser_opens_unless_the_server_is_headless(monkeypatch, headless):
    opened = []
    monkeypatch.setattr(st, "get_option", {"server.headless": headless, "server.address": "127.0.0.1"}.get)
    monkeypatch.setattr(launcher, "open_browser", opened.append)
    monkeypatch.setattr("gc.freeze", lambda: None)
    launcher._welcome()
    assert opened == ([] if headless else ["http://127.0.0.1:8501"])
