"""The files being imported in this tab and the choices made on them, kept so that a click does not read them again."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from linkgap.files.formats.detect import Opened, open_source
from linkgap.files.formats.sheets import Sheet
from linkgap.files.networks import Loaded, choices_of, choose_layout, load_network
from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload
from linkgap.model.errors import InputError

T = TypeVar("T")

_COLUMNS = ("source_column", "target_column", "weight_column")
_LAYOUT = ("shape", "header_row", *_COLUMNS)
_PEOPLE = ("people_header_row", "name_column", "label_column")
# Choices that stop making sense when another one changes.
_DEPENDENTS = {"separator": _LAYOUT, "sheet": (*_LAYOUT, "people_sheet"), "shape": _COLUMNS, "people_sheet": _PEOPLE}


@dataclass
class Reading:
    key: str
    uploads: list[Upload]
    """The links, and perhaps the people."""
    chosen: dict[str, Any] = field(default_factory=dict)
    opened: Opened | None = None
    loaded: Loaded | None = None
    error: InputError | None = None
    choices: ReadOptions = field(default_factory=ReadOptions)
    """What was chosen, with as many guesses as were made before any error."""
    _derived: dict[Hashable, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.uploads[0].name

    @property
    def sheet(self) -> Sheet | None:
        sheets = self.opened.sheets if self.opened else []
        return sheets[int(self.choices.sheet or 1) - 1] if sheets else None

    def choose(self, option: str, value: Any) -> None:
        dropped = _DEPENDENTS.get(option, ())
        self.chosen = {key: kept for key, kept in self.chosen.items() if key not in dropped} | {option: value}
        self._reset(reopen=option in ("encoding", "separator"))

    def guess_again(self) -> None:
        reopen, self.chosen = bool({"encoding", "separator"} & set(self.chosen)), {}
        self._reset(reopen=reopen)

    def _reset(self, *, reopen: bool) -> None:
        self.opened = None if reopen else self.opened
        self.loaded, self.error, self._derived = None, None, {}

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Work something out once for the present choices."""
        if key not in self._derived:
            self._derived[key] = compute()
        return self._derived[key]

    def read(self) -> None:
        self.choices = options = ReadOptions(**self.chosen, people=next(iter(self.uploads[1:]), None))
        try:
            self.opened = self.opened or open_source(self.uploads[0], options)
            self.loaded = load_network(self.opened, options)
            self.choices = self.loaded.choices
        except InputError as error:
            self.error = error.with_traceback(None)
            if self.opened:
                self.choices = replace(options, encoding=self.opened.encoding)
                with suppress(InputError):
                    self.choices = choices_of(choose_layout(self.opened, options)[0], self.opened, options)


def read_uploads(key: str, uploads: list[Upload]) -> Reading:
    """`key` identifies the files. Choices on the links outlive a change of the people file."""
    reading = current_reading()
    if reading is None or reading.key != key:
        earlier, reading = reading, Reading(key, uploads)
        if earlier and earlier.uploads[0] == uploads[0]:
            kept = {
                option: value for option, value in earlier.chosen.items() if option not in ("people_sheet", *_PEOPLE)
            }
            reading = replace(reading, chosen=kept, opened=earlier.opened)
        st.session_state["reading"] = reading
    if not reading.loaded and not reading.error:
        with st.spinner("Reading…"):
            reading.read()
    return reading


def current_reading() -> Reading | None:
    return st.session_state.get("reading")


def forget_reading() -> None:
    st.session_state.pop("reading", None)
