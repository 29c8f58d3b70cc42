"""A layout that is settled once serves every file with the same headings."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from linkgap.files.formats.detect import Opened
from linkgap.files.guessing.header import find_table
from linkgap.files.options import NONE, ReadOptions
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError
from linkgap.records.file import RecordFile

_COLUMNS = ("source_column", "target_column", "further_columns", "weight_column")


class SettledLayouts:
    """The columns that were found in earlier lists of links, by their headings.

    Reusing them reads a return of three rows like the long one beside it, and saves half of the time a file takes.
    """

    def __init__(self) -> None:
        self._by_headings: dict[tuple[str, ...], dict[str, Any]] = {}

    def learn(self, file: RecordFile) -> None:
        choices = file.choices
        if choices.get("shape") == "links" and choices.get("header_row") and choices.get("source_column"):
            # A column of weights or copies that is blank in this file may be filled in the next, so "none" is not kept.
            columns = {name: choices[name] for name in _COLUMNS if choices.get(name, NONE) != NONE}
            self._by_headings.setdefault(tuple(map(fold, file.headings)), columns | {"shape": "links"})

    def applied(self, opened: Opened, options: ReadOptions) -> ReadOptions:
        """The options with the settled columns, if this file has one table and the user chose no layout."""
        is_open = all(getattr(options, name) is None for name in ("shape", "source_column", "target_column"))
        if is_open and self._by_headings and len(opened.sheets) == 1:
            with suppress(InputError):
                table = find_table(opened.sheets[0], options.header_row)
                headings = tuple(fold(heading) or f"column {at}" for at, heading in enumerate(table.headings, 1))
                settled = self._by_headings.get(headings, {})
                settled = settled and {**settled, "header_row": table.header_row}
                return replace(options, **{name: settled[name] for name in settled if getattr(options, name) is None})
        return options
