"""Showing text that may hold users' names. Streamlit reads nearly every string as Markdown."""

import re
import string
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import streamlit as st

from linkgap.model.errors import InputError

ESCAPES = str.maketrans({sign: f"\\{sign}" for sign in string.punctuation})
# Web and mail addresses, :emoji: and arrows are recognised after escapes are resolved, so they are cut in two instead.
CUTS = re.compile(r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
NOTHING = ":gray[]"


def literal(text: object) -> str:
    """Markdown that shows exactly this text, on one line."""
    return NOTHING.join(piece.translate(ESCAPES) for piece in CUTS.split(" ".join(str(text).split())))


def show_error(error: InputError) -> None:
    st.error(literal(error), icon=":material/error:")


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        st.caption(literal(note))


@contextmanager
def explained() -> Iterator[None]:
    """Show bad input as one message, in place of the rest of the block."""
    try:
        yield
    except InputError as error:
        show_error(error)


def local_time(moment: datetime) -> str:
    """A stored time on the reader's clock."""
    local = moment.astimezone(UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    return f"{local.day} {local:%b %Y, %H:%M}"
