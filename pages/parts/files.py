"""Handing a file to the user. Every download of every page goes through here."""

import sys
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime import memory_media_file_storage

from linkgap.cases import activity
from pages.parts.state import database
from pages.parts.text import explained

# Streamlit knows a file of over 1 MiB by its name, its length and three samples, and serves the first file that it
# stored under that mark. Two answers on one network can agree in all of these, so it has to look at every byte.
memory_media_file_storage._PARTIAL_HASH_THRESHOLD = sys.maxsize  # type: ignore[misc]


def download_button(
    label: str,
    make: Callable[[], bytes],
    file_name: str,
    mime: str,
    *,
    key: str,
    log: tuple[str, str] | None = None,
    **looks: Any,
) -> None:
    """A button whose file is made only when it is clicked. `looks` are further arguments of `st.download_button`.

    `log` is a case's id and what to call the file in its activity log, in words that name nothing from the case. It is
    left out only for a file that belongs to no case, or whose `make` writes to the log itself.
    """
    # The file is made on another thread, which no longer knows who is asking.
    asker = database()

    def log_and_make() -> bytes:
        if log:
            case_id, what = log
            activity.record(asker, case_id, "download", what)
        return make()

    st.download_button(label, log_and_make, file_name, mime, key=key, on_click="ignore", **looks)


def log_saved_picture() -> None:
    """A picture is made by the browser, from what it was already shown, so the log only learns of it afterwards."""
    if case_id := st.query_params.get("case"):
        with explained():
            activity.record(database(), case_id, "download", "a picture of the network")
