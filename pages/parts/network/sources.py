"""Where a new case comes from: files, pasted cells or a sample. What was given outlives a visit to another page."""

import streamlit as st

from linkgap.cases import case_records
from linkgap.cases.values import Case
from linkgap.files.formats.known import FORMATS_READ
from linkgap.files.limits import MEGABYTE
from linkgap.files.samples import SAMPLES, Sample
from linkgap.files.sources import Upload
from linkgap.files.template import template_workbook
from linkgap.model.errors import InputError
from linkgap.records.intake import Intake
from linkgap.records.samples import RETURNS_SAMPLE, sample_records
from pages.parts.files import download_button
from pages.parts.network.reading import forget_reading
from pages.parts.network.uploads import show_names, uploader
from pages.parts.state import database, open_case
from pages.parts.text import literal, show_error

PASTED = "Pasted cells"
# The browser sends the box's text again with every click.
MOST_PASTED_BYTES = 25 * MEGABYTE
FILES, PASTE, SAMPLE = "Upload files", "Paste cells", "Pick a sample"


def pick_source(intake: Intake) -> bool:
    """Offer the ways in, and return whether the files that were given are to be shown."""
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        way = st.segmented_control(
            "Source",
            (FILES, PASTE, SAMPLE),
            default=FILES,
            required=True,
            label_visibility="collapsed",
            key=_key("source"),
            persist_state="session",
        )
        download_button(
            "Download a template workbook",
            template_workbook,
            "linkgap-template.xlsx",
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            key="template",
            type="tertiary",
            icon=":material/download:",
        )
    if way == SAMPLE:
        _samples()
        return False
    if way == PASTE:
        _paste(intake)
    else:
        _upload(intake)
    return bool(intake.given)


def forget_sources() -> None:
    """Leave the page empty for the next network."""
    forget_reading()
    st.session_state["imports"] = st.session_state.get("imports", 0) + 1


def start_sample(sample: Sample) -> Case:
    """Save a sample as a new case, and make it this tab's."""
    case = case_records.create_case_from_files(database(), sample.title, *sample_records(sample))
    open_case(case.id)
    return case


def _key(name: str) -> str:
    return f"{name}_{st.session_state.get('imports', 0)}"


def _upload(intake: Intake) -> None:
    left, right = st.columns(2, gap="medium")
    with left, st.container(gap="xsmall"):
        uploader("Links: one file, several, or a zip", intake.add, key="links")
        show_names(intake, intake.given)
    with right, st.container(gap="xsmall"):
        label = "People, with their groups or other details (optional)"
        uploader(label, lambda files: intake.describe_people(next(iter(files), None)), key="people", several=False)
        show_names(intake, [intake.people] if intake.people else [])
    if not intake.given:
        left.caption(
            "Call records, a list of links, a matrix, or people by events. Titles and other columns can stay in. "
            f"It reads {FORMATS_READ}."
        )
        right.caption("One row for each person. If that is a sheet of the same workbook, it is found without this.")


def _paste(intake: Intake) -> None:
    key = f"{_key('pasted')}_{st.session_state.get('refused_pastes', 0)}"
    with st.form("paste", border=False):
        st.text_area(
            "Copy the cells in your spreadsheet and paste them here",
            height=130,
            placeholder="From\tTo\tCalls\nAnn\tBob\t3\nBob\tCy\t1",
            key=key,
            persist_state="session",
        )
        st.form_submit_button("Read these cells", on_click=_take_paste, args=(intake, key))
    if error := st.session_state.pop("paste_error", None):
        show_error(error)
    if any(given.name != PASTED for given in intake.given):
        show_names(intake, intake.given)


def _take_paste(intake: Intake, key: str) -> None:
    """Pasted cells replace those that were pasted before."""
    cells = st.session_state[key].encode(errors="replace")
    try:
        if len(cells) > MOST_PASTED_BYTES:
            st.session_state["refused_pastes"] = st.session_state.get("refused_pastes", 0) + 1
            del st.session_state[key]
            raise InputError(
                f"That is {len(cells) / MEGABYTE:,.1f} MB of cells, and {MOST_PASTED_BYTES // MEGABYTE} MB can be "
                "pasted. Save them as a file and upload it."
            )
        intake.remove([given for given in intake.given if given.name == PASTED])
        intake.add([Upload(PASTED, cells)] if cells.strip() else [])
    except InputError as error:
        st.session_state["paste_error"] = error


def _samples() -> None:
    samples = (SAMPLES[0], RETURNS_SAMPLE, *SAMPLES[1:])
    for column, sample in zip(st.columns(len(samples), border=True), samples, strict=True):
        column.markdown(f"**{literal(sample.title)}**")
        column.caption(literal(sample.description))
        column.space("stretch")
        if column.button("Use this sample", key=f"sample_{sample.key}"):
            start_sample(sample)
            forget_sources()
            st.rerun()
