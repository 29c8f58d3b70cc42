"""Every guess of the reader, as a control that overrules it."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from linkgap.files.building.from_lists import SHAPE_TITLES
from linkgap.files.formats.decoding import ENCODINGS
from linkgap.files.formats.sheets import Sheet
from linkgap.files.guessing.table import MOST_TITLE_ROWS, Table, find_table
from linkgap.files.options import NONE, SEPARATORS, ChoiceNeeded
from linkgap.model.errors import InputError
from linkgap.model.wording import capitalise
from pages.parts.network.reading import Reading
from pages.parts.text import literal

COLUMN_ROLES = {
    "links": {"source_column": "First person", "target_column": "Second person", "weight_column": "Weight"},
    "event-list": {"source_column": "Person", "target_column": "Event"},
    "contact-lists": {"source_column": "Person"},
}
SWITCHES = {
    "count_repeats": ("Count repeated links as weight", "For a call log: ten calls between two people weigh 10."),
    "keep_spellings": ("Keep different spellings apart", "Otherwise “Ann Lee” and “ANN LEE” are one person."),
    "unweighted": ("Ignore weights", "Every link then counts the same."),
    "largest_component": ("Keep only the largest connected part", "Leaves out people with no path to the main body."),
}
WEIGHT_HELP = "How strong a link is: the number of calls, say. Without weights, all links count the same."
MOST_COLUMNS = 200


def ask(reading: Reading, need: ChoiceNeeded) -> None:
    """Put a true ambiguity to the user."""
    with st.container(border=True):
        st.markdown(f":material/help: **{literal(need.question)}**")
        with st.container(horizontal=True):
            for value, meaning in need.answers.items():
                st.button(
                    literal(capitalise(meaning)), f"answer_{value}", on_click=reading.choose, args=(need.option, value)
                )


def show_choices(reading: Reading) -> None:
    opened, sheet = reading.opened, reading.sheet
    st.caption("These were guessed from the file. Change any that is wrong.")
    with st.container(horizontal=True):
        if opened and len(opened.parts) > 1:
            _select(reading, "sheet", "Sheet" if sheet else "Network", dict(enumerate(opened.parts, 1)))
        if sheet:
            _select(reading, "header_row", "Header row", _rows(sheet))
    if sheet:
        _select(reading, "shape", "Layout", {shape: capitalise(title) for shape, title in SHAPE_TITLES.items()})
        with suppress(InputError), st.container(horizontal=True):
            columns = _columns(find_table(sheet, reading.choices.header_row))
            for option, label in COLUMN_ROLES.get(reading.choices.shape or "links", {}).items():
                _select(reading, option, label, {NONE: "None", **columns} if option == "weight_column" else columns)
    elif opened and opened.graphs:
        keys = opened.graphs[int(reading.choices.sheet or 1) - 1].edge_attributes
        _select(reading, "weight_column", "Weight", {NONE: "None"} | {key: key for key in keys})
    with st.container(gap=None):
        for option, (label, explanation) in SWITCHES.items():
            key, on = f"{option}_{reading.key}_{option in reading.chosen}", getattr(reading.choices, option)
            st.checkbox(label, on, key, explanation, _changed, (reading, option, key))
    with st.expander("Text, numbers and direction", expanded=reading.opened is None):
        _text_choices(reading)
    _people_choices(reading)
    if reading.chosen:
        st.button("Go back to the guesses", on_click=reading.guess_again, type="tertiary", icon=":material/undo:")


def _text_choices(reading: Reading) -> None:
    if reading.opened is None or reading.opened.encoding:
        _select(reading, "encoding", "Encoding", {name: f"{title} ({name})" for name, title in ENCODINGS.items()})
    if reading.sheet and reading.sheet.separator:
        _select(reading, "separator", "Separator", {name: name.capitalize() for name in SEPARATORS})
    _select(reading, "decimal", "Decimal mark", {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"}, "None seen")
    directions = {"add": "Add the two weights", "once": "Count the heavier one only"}
    _select(reading, "both_directions", "When both A–B and B–A are given", directions, "One link")


def _people_choices(reading: Reading) -> None:
    people = reading.loaded.people if reading.loaded else None
    sheets = reading.loaded.people_sheets if reading.loaded else []
    if not people and len(sheets) < 2:
        return
    with st.expander("The table of people"):
        with st.container(horizontal=True):
            if len(sheets) > 1:
                nothing: dict[Any, str] = {} if reading.choices.people else {NONE: "None"}
                _select(reading, "people_sheet", "Sheet of people", nothing | dict(enumerate(sheets, 1)), "None found")
            if people:
                _select(reading, "people_header_row", "Its header row", _rows(people.table.sheet))
        if people:
            columns = _columns(people.table)
            _select(reading, "name_column", "Names, as the links give them", columns)
            _select(reading, "label_column", "Names to show instead", {NONE: "None", **columns})


def _rows(sheet: Sheet) -> dict[int, str]:
    with suppress(InputError):
        return {0: "None"} | {number: f"Row {number}" for number, _ in sheet.sample[:MOST_TITLE_ROWS]}
    return {0: "None"}


def _columns(table: Table) -> dict[Any, str]:
    """Numbered, so that two columns with one heading can be told apart."""
    columns = [column for column in table.columns[:MOST_COLUMNS] if column.heading or column.filled]
    return {c.index + 1: f"{c.index + 1}: {c.heading}" if c.heading else f"Column {c.index + 1}" for c in columns}


def _select(reading: Reading, option: str, label: str, titles: Mapping[Any, str], unset: str = "Choose") -> None:
    value = getattr(reading.choices, option)
    titles = titles if value is None or value in titles else {**titles, value: str(value)}
    # The value is in the key, so that the control follows a guess that another choice has changed.
    key = f"{option}_{reading.key}_{value}"
    st.selectbox(
        label,
        titles,
        None if value is None else list(titles).index(value),
        titles.__getitem__,
        key,
        WEIGHT_HELP if option == "weight_column" else None,
        _changed,
        (reading, option, key),
        placeholder=unset,
    )


def _changed(reading: Reading, option: str, key: str) -> None:
    reading.choose(option, st.session_state[key])
