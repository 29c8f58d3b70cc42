"""Handing a file to the user. Every download of every page goes through here."""

import sys
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime import memory_media_file_storage

# Streamlit knows a file of over 1 MiB by its name, its length and three samples, and serves the first file that it
# stored under that mark. Two answers on one network can agree in all of these, so it has to look at every byte.
memory_media_file_storage._PARTIAL_HASH_THRESHOLD = sys.maxsize  # type: ignore[misc]


def download_button(
    label: str, make: Callable[[], bytes], file_name: str, mime: str, *, key: str, **looks: Any
) -> None:
    """A button whose file is made only when it is clicked. `looks` are further arguments of `st.download_button`."""
    st.download_button(label, make, file_name, mime, key=key, on_click="ignore", **looks)
