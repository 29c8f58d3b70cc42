"""Taking files in, for a new case or an open one: the uploader, what stands in their way, and how each was read."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import streamlit as st

from linkgap.files.apart import Apart
from linkgap.files.limits import MAX_FILE_BYTES, MEGABYTE
from linkgap.files.options import OPTIONS, ReadOptions
from linkgap.files.sources import Upload
from linkgap.model.errors import InputError
from linkgap.model.wording import count, listing, quote
from linkgap.records.derive import Derived
from linkgap.records.intake import Given, Intake
from pages.parts.network.choices import show_choices
from pages.parts.network.questions import ask
from pages.parts.network.report import show_preview, show_report
from pages.parts.text import literal, show_error

T = TypeVar("T")

# More files than this are counted under the uploader, and more faults than this are folded away.
MOST_NAMED = 4
# The browser drops a file past the uploader's limit unseen once the uploader is emptied. So that limit is left at the
# server's, and the reader refuses a large file by name.
_OWN_LIMIT = f"""<style>
[class*="st-key-upload_"] [data-testid="stFileUploaderDropzoneInstructions"] * {{ display: none; }}
[class*="st-key-upload_"] [data-testid="stFileUploaderDropzoneInstructions"]::after {{
  content: "or drop here · {MAX_FILE_BYTES // MEGABYTE} MB a file"; font-size: 0.875rem; opacity: 0.7;
}}
</style>"""


def uploader(label: str, take: Callable[[list[Upload]], None], *, key: str, several: bool = True) -> None:
    """Hand each upload to `take` and empty the box again: Streamlit cannot refill one that has left the screen."""
    widget = f"upload_{key}_{st.session_state.get(f'uploads_{key}', 0)}"

    def hand_over() -> None:
        files = st.session_state[widget]
        files = files if isinstance(files, list) else [files]
        st.session_state[f"uploads_{key}"] = st.session_state.get(f"uploads_{key}", 0) + 1
        try:
            take([Upload(file.name, file.getvalue()) for file in files if file])
        except InputError as error:
            st.session_state[f"upload_error_{key}"] = error

    st.html(_OWN_LIMIT)
    st.file_uploader(label, accept_multiple_files=several, key=widget, on_change=hand_over)
    if error := st.session_state.pop(f"upload_error_{key}", None):
        show_error(error)


def read_list(read: Callable[..., Iterable[T]], uploads: list[Upload], derived: Derived) -> list[T]:
    """Read lists of a case's people with a function of `name_lists`, in a child process."""
    with Apart() as apart:
        lists = [apart.call(upload.name, read, upload, ReadOptions(), derived.cast) for upload in uploads]
    return [item for items in lists for item in items]


def show_names(intake: Intake, files: list[Given]) -> None:
    """The files that were given, each as a button that removes it."""
    removals = [(literal(given.name), [given]) for given in files]
    if len(files) > MOST_NAMED:
        removals = [(count(len(files), "file"), files)]
    with st.container(horizontal=True, gap="small"):
        for label, gone in removals:
            st.button(
                f":material/description: {label} :material/close:",
                f"remove_{id(gone[0])}",
                help="Remove",
                on_click=intake.remove,
                args=(gone,),
                type="tertiary",
            )


def show_obstacles(intake: Intake) -> bool:
    """Name each file that is not read, ask the next question, and return whether every question is answered."""
    if intake.passed_over:
        st.info(literal(_first_few(intake.passed_over)), icon=":material/info:")
    faults = [given for given in intake.to_read if given.fault]
    for given in faults[:MOST_NAMED]:
        st.error(literal(_fault(given, alone=len(intake.to_read) == 1)), icon=":material/error:")
    if rest := faults[MOST_NAMED:]:
        with st.expander(f"{count(len(rest), 'more file')} could not be read", icon=":material/error:"):
            for given in rest:
                st.markdown(literal(_fault(given, alone=False)))
    _offer_other_sheets(intake)
    asking = [given for given in intake.to_read if given.question]
    if asking:
        _ask_about(intake, asking)
    return not asking


def _offer_other_sheets(intake: Intake) -> None:
    partly_read = [given for given in intake.given if given.unused_parts]
    if not partly_read:
        return

    def read_all() -> None:
        for given in partly_read:
            intake.choose(given, {"all_sheets": True})

    first, others = partly_read[0], len(partly_read) - 1
    text = f"{first.name} also has links in {listing(map(quote, first.unused_parts))}, which were not read."
    more = f" The same goes for {count(others, 'more file')}." if others else ""
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":orange[:material/warning:] {literal(text)}{more}", width="stretch")
        st.button("Read every sheet", on_click=read_all)


def _first_few(sentences: list[str]) -> str:
    shown, rest = sentences[:MOST_NAMED], sentences[MOST_NAMED:]
    if rest:
        shown.append(f"{count(len(rest), 'more file was', 'more files were')} passed over.")
    return " ".join(shown)


def _fault(given: Given, *, alone: bool) -> str:
    cause = str(given.fault)
    named = cause if given.name in cause else f"{given.name}: {cause}"
    return named if alone else f"Left out: {named}"


def _ask_about(intake: Intake, asking: list[Given]) -> None:
    given = asking[0]
    assert given.question
    with st.container(border=True):
        ask(given.question, partial(intake.choose, given), key=given.sha256)
        if len(intake.to_read) == 1:
            return
        about = [f"This is about {given.name}."]
        if others := asking[1:]:
            about.append(f"{count(len(others), 'more file waits', 'more files wait')} for an answer.")
        if intake.alike(given) and OPTIONS[given.question.option].carries_over:
            about.append("Files with the same headings take this one.")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(literal(" ".join(about)), width="stretch")
            st.button("Leave this file out", on_click=intake.remove, args=([given],), type="tertiary")


def show_how_read(intake: Intake, *, with_rules: bool) -> None:
    """The guesses, the cells and the report of one file. With several, the user picks which."""
    files = intake.to_read
    given = files[0] if len(files) == 1 else _pick_file(intake, files)
    choices, preview = st.columns([2, 3], gap="medium")
    with choices:
        show_choices(intake, given, with_rules=with_rules)
    with preview:
        show_preview(given)
        show_report(given)


def _pick_file(intake: Intake, files: list[Given]) -> Given:
    layouts = len({given.headings for given in files if given.files})
    # First the file that the question is about, or else one that was read.
    first = min(range(len(files)), key=lambda at: (not files[at].question, not files[at].files))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        position = st.selectbox(
            f"File ({len(files):,}, in {count(layouts, 'layout')})" if layouts else "File",
            range(len(files)),
            first,
            lambda at: f"{files[at].name} · {_state(files[at])}",
            key=f"file_shown_{len(files)}_{files[first].sha256}",
            width=520,
        )
        st.button("Remove this file", on_click=intake.remove, args=([files[position]],), icon=":material/close:")
    return files[position]


def _state(given: Given) -> str:
    if not given.files:
        return "waits for an answer" if given.question else "not read"
    return count(given.record_count, "record") if given.record_count else "a table of people"
