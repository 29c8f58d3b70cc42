"""Where a network comes from: files, pasted cells or a sample. What was given outlives a visit to another page."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from linkgap.files.limits import MAX_FILE_BYTES, MEGABYTE
from linkgap.files.samples import SAMPLES, load_sample
from linkgap.files.sources import Upload
from linkgap.files.template import template_workbook
from pages.parts.network.reading import Reading, forget_reading, read_uploads
from pages.parts.state import start_case
from pages.parts.text import literal

PASTED = "Pasted cells"


def pick_source() -> Reading | None:
    ways = {"Upload a file": _upload, "Paste cells": _paste, "Pick a sample": _samples}
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        way = st.segmented_control(
            "Source",
            ways,
            default="Upload a file",
            required=True,
            label_visibility="collapsed",
            key=_key("source"),
            persist_state="session",
        )
        st.download_button(
            "Download a template workbook",
            template_workbook,
            "linkgap-template.xlsx",
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
    return ways[way or "Upload a file"]()


def forget_sources() -> None:
    """Leave the page empty for the next network."""
    forget_reading()
    st.session_state.pop("kept_files", None)
    st.session_state["imports"] = st.session_state.get("imports", 0) + 1


def _key(name: str) -> str:
    return f"{name}_{st.session_state.get('imports', 0)}"


def _upload() -> Reading | None:
    left, right = st.columns(2, gap="medium")
    with left:
        links = _file("Links", _key("links_file"))
    with right:
        people = _file("People, with their groups or other details (optional)", _key("people_file"))
    if not links:
        left.caption(
            "Excel, CSV or OpenDocument: a list of links, a call log, a matrix, or people by events. "
            "Also GraphML, GEXF, GML, Pajek and UCINET DL. Titles and other columns can stay in."
        )
        right.caption("One row for each person. If that is a sheet of the same workbook, it is found without this.")
        return None
    files = [file for file in (links, people) if file]
    return read_uploads(
        "+".join(file.file_id for file in files), [Upload(file.name, file.getvalue()) for file in files]
    )


def _file(label: str, key: str) -> UploadedFile | None:
    """Streamlit empties an uploader that leaves the screen and cannot refill it, so a card then stands in for it."""
    kept: dict[str, UploadedFile | None] = st.session_state.setdefault("kept_files", {})
    if (file := kept.get(key)) and not st.session_state.get(key):
        with st.container(gap="xxsmall"):
            st.markdown(f":small[{label}]")
            with st.container(border=True, horizontal=True, vertical_alignment="center"):
                st.markdown(f":material/description: {literal(file.name)}", width="stretch")
                st.button("Remove", f"remove_{key}", on_click=lambda: kept.update({key: None}), icon=":material/close:")
        return file
    return st.file_uploader(
        label,
        key=key,
        on_change=lambda: kept.update({key: st.session_state[key]}),
        max_upload_size=MAX_FILE_BYTES // MEGABYTE,
    )


def _paste() -> Reading | None:
    with st.form("paste", border=False):
        example = "From\tTo\tCalls\nAnn\tBob\t3\nBob\tCy\t1"
        text = st.text_area(
            "Copy the cells in your spreadsheet and paste them here",
            height=130,
            placeholder=example,
            key=_key("pasted"),
            persist_state="session",
        )
        st.form_submit_button("Read these cells")
    return (
        read_uploads(f"pasted{hash(text)}", [Upload(PASTED, text.encode(errors="replace"))]) if text.strip() else None
    )


def _samples() -> None:
    for column, sample in zip(st.columns(len(SAMPLES), border=True), SAMPLES, strict=True):
        column.markdown(f"**{literal(sample.title)}**")
        column.caption(literal(sample.description))
        column.space("stretch")
        if column.button("Use this sample", key=f"sample_{sample.key}"):
            start_case(sample.title, *load_sample(sample.key))
            forget_sources()
            st.rerun()
