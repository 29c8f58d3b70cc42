"""Every guess of the reader, as a control that overrules it. Titles and help come from the options' declaration."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from linkgap.files.formats.decoding import ENCODINGS
from linkgap.files.guessing.table import MOST_TITLE_ROWS
from linkgap.files.options import AND, NONE, OPTIONS, ReadOptions
from linkgap.files.preview import Preview
from linkgap.model.wording import capitalise, count
from linkgap.records.intake import Given, Intake
from linkgap.records.shaping import RULES

COLUMNS_OF_SHAPE = {
    "links": ("source_column", "target_column", "weight_column"),
    "event-list": ("source_column", "target_column"),
    "contact-lists": ("source_column",),
}
_EVENT_TITLES = {"source_column": "Person", "target_column": "Event"}
# Any other option on the links is under "More choices", so a new one needs no line here.
_IN_FRONT = ("sheet", "all_sheets", "header_row", "shape", *COLUMNS_OF_SHAPE["links"], "further_columns", "owner")
_OF_TEXT_FILES = ("encoding", "separator")
WEIGHT_HELP = "How strong a link is: the number of calls, say. Without weights, all links count the same."
_NOTHING: dict[Any, str] = {NONE: "None"}


def column_title(option: str, shape: str | None) -> str:
    return OPTIONS[option].title if shape in (None, "links") else _EVENT_TITLES[option]


def help_on(option: str) -> str:
    return f"{capitalise(OPTIONS[option].help)}."


@dataclass(frozen=True)
class _Controls:
    """Draws the controls of one file."""

    intake: Intake
    given: Given
    choices: ReadOptions

    def value(self, option: str) -> Any:
        return getattr(self.intake.shaping if option in RULES else self.choices, option)

    def _key(self, option: str) -> str:
        # The value is in the key, so that the control follows a guess that another choice has changed.
        return f"{option}_{self.given.sha256}_{self.value(option)}"

    def _changed(self, option: str, key: str) -> None:
        value = st.session_state[key]
        if isinstance(value, list):
            value = AND.join(map(str, value)) or NONE
        if not isinstance(value, str) or value.strip():
            self.intake.choose(self.given, {option: value})

    def _wiring(self, option: str) -> dict[str, Any]:
        key = self._key(option)
        return {"key": key, "on_change": self._changed, "args": (option, key)}

    def select(self, option: str, titles: Mapping[Any, str] | None = None, label: str = "") -> None:
        value = self.value(option)
        titles = titles or {choice: capitalise(meaning) for choice, meaning in OPTIONS[option].choices.items()}
        if value is not None and value not in titles:
            titles = {**titles, value: _title_of_several(value, titles)}
        st.selectbox(
            label or OPTIONS[option].title,
            titles,
            None if value is None else list(titles).index(value),
            titles.__getitem__,
            help=WEIGHT_HELP if option == "weight_column" else None,
            placeholder="Not chosen",
            **self._wiring(option),
        )

    def select_several(self, option: str, titles: Mapping[Any, str]) -> None:
        chosen = str(self.value(option)).split(AND)
        st.multiselect(
            OPTIONS[option].title,
            titles,
            [number for number in titles if str(number) in chosen],
            titles.__getitem__,
            help=help_on(option),
            placeholder="None",
            **self._wiring(option),
        )

    def switch(self, option: str) -> None:
        st.checkbox(OPTIONS[option].title, self.value(option), help=help_on(option), **self._wiring(option))

    def text(self, option: str) -> None:
        st.text_input(OPTIONS[option].title, self.value(option), help=help_on(option), **self._wiring(option))

    def by_kind(self, option: str) -> None:
        if OPTIONS[option].kind == "switch":
            self.switch(option)
        elif option == "encoding":
            self.select(option, {name: f"{title} ({name})" for name, title in ENCODINGS.items()})
        elif OPTIONS[option].choices:
            self.select(option)
        else:
            self.text(option)


def show_choices(intake: Intake, given: Given, *, with_rules: bool) -> None:
    """`with_rules` adds the options that hold for the whole case."""
    assert given.attempt
    controls, preview = _Controls(intake, given, given.attempt.choices), given.attempt.preview
    if preview:
        alike = len(intake.alike(given))
        shared = f" The {count(alike, 'other file')} with these headings will follow." if alike else ""
        st.caption(f"These were guessed from the file. Change any that is wrong.{shared}")
        _layout_choices(controls, preview)
        _other_choices(controls, with_rules)
    else:
        st.caption("This file could not be opened. If it is a text file, its encoding or separator may need choosing.")
        for option in _OF_TEXT_FILES:
            controls.by_kind(option)
    _people_choices(controls)
    if given.chosen:
        st.button(
            "Go back to the guesses",
            on_click=intake.guess_again,
            args=(given,),
            type="tertiary",
            icon=":material/undo:",
        )


def _layout_choices(controls: _Controls, preview: Preview) -> None:
    choices = controls.choices
    if len(preview.parts) > 1:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if not choices.all_sheets:
                controls.select("sheet", dict(enumerate(preview.parts, 1)), "" if preview.is_table else "Network")
            controls.switch("all_sheets")
    if not preview.is_table:
        controls.select("weight_column", _NOTHING | {key: key for key in preview.edge_attributes})
        return
    shape, header = st.columns([5, 2])
    with shape:
        controls.select("shape")
    with header:
        controls.select("header_row", _rows(preview))
    if columns := _columns(preview):
        _column_choices(controls, columns)


def _column_choices(controls: _Controls, columns: dict[Any, str]) -> None:
    shape = controls.choices.shape
    options = COLUMNS_OF_SHAPE.get(shape or "links", ())
    with st.container(horizontal=True):
        for option in options:
            if option == "source_column" and controls.choices.owner:
                controls.text("owner")
            elif option != "weight_column":
                controls.select(option, columns, column_title(option, shape))
    if "weight_column" in options:
        with st.container(horizontal=True):
            controls.select("weight_column", _NOTHING | columns)
            controls.select_several("further_columns", columns)


def _other_choices(controls: _Controls, with_rules: bool) -> None:
    options = [option for option in OPTIONS if OPTIONS[option].about == "links" and option not in _IN_FRONT]
    options = [option for option in options if with_rules or option not in RULES]
    switches = [option for option in options if option in RULES and OPTIONS[option].kind == "switch"]
    with st.container(gap=None):
        for option in switches:
            controls.switch(option)
    with st.expander("More choices: text, numbers and direction"):
        for option in options:
            is_idle = option in _OF_TEXT_FILES and controls.value(option) is None
            if option not in switches and not is_idle:
                controls.by_kind(option)


def _people_choices(controls: _Controls) -> None:
    attempt = controls.given.attempt
    assert attempt
    sheets, people = attempt.result.people_sheets if attempt.result else (), attempt.people_preview
    if not people and len(sheets) < 2:
        return
    with st.expander("The table of people"):
        with st.container(horizontal=True):
            if len(sheets) > 1:
                nothing = {} if attempt.choices.people else _NOTHING
                controls.select("people_sheet", nothing | dict(enumerate(sheets, 1)))
            if people:
                controls.select("people_header_row", _rows(people))
        if people and people.columns:
            controls.select("name_column", _columns(people))
            controls.select("label_column", _NOTHING | _columns(people))


def _title_of_several(value: object, titles: Mapping[Any, str]) -> str:
    """For a value that is not on offer, such as two columns that are added up."""
    by_text = {str(choice): title for choice, title in titles.items()}
    return " + ".join(by_text.get(part, part) for part in str(value).split(AND))


def _rows(preview: Preview) -> dict[int, str]:
    return {0: "None"} | {number: f"Row {number}" for number, _ in preview.rows[:MOST_TITLE_ROWS]}


def _columns(preview: Preview) -> dict[Any, str]:
    """Numbered, so that two columns with one heading can be told apart."""
    return {
        number: f"{number}: {heading}" if heading else f"Column {number}" for number, heading in preview.columns.items()
    }
