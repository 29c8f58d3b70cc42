"""What a file looks like, as plain data that can be shown whether or not reading it succeeded."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Generic, Protocol, TypeVar

from linkgap.files.apart import Apart
from linkgap.files.building.parts import guessed_choices
from linkgap.files.formats.detect import Opened, open_source
from linkgap.files.formats.sheets import Row
from linkgap.files.guessing.header import find_table
from linkgap.files.guessing.table import locate
from linkgap.files.options import NONE, ChoiceNeeded, Place, ReadOptions
from linkgap.files.sources import Upload
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError

SHOWN_ROWS = 100
SHOWN_COLUMNS = 200


class Read(Protocol):
    """Whatever a way of reading returns, as long as it says what it chose."""

    @property
    def choices(self) -> ReadOptions: ...


R = TypeVar("R", bound=Read)


@dataclass(frozen=True)
class Preview:
    """The top of one sheet, or the attributes of one graph."""

    format: str
    parts: list[str]
    """The names of the file's sheets or networks."""
    is_table: bool
    rows: list[tuple[int, Row]] = field(default_factory=list)
    """The first rows that hold something, each with its number."""
    columns: dict[int, str] = field(default_factory=dict)
    """Number from 1 → heading, which may be blank."""
    edge_attributes: list[str] = field(default_factory=list)

    @property
    def headings_key(self) -> tuple[str, ...] | None:
        """Equal for tables whose columns are headed alike. `None` without a header."""
        key = tuple(fold(self.columns.get(number + 1, "")) for number in range(max(self.columns, default=0)))
        return key if any(key) else None


@dataclass(frozen=True)
class Attempt(Generic[R]):
    """One try at reading a file. It has either a result or an error, which may be a `ChoiceNeeded`."""

    name: str
    choices: ReadOptions
    """The options, with as many guesses as were made."""
    result: R | None = None
    error: InputError | None = None
    preview: Preview | None = None
    """`None` if the file could not even be opened."""
    people_preview: Preview | None = None


def attempt(read: Callable[[Opened, ReadOptions], R], upload: Upload, options: ReadOptions) -> Attempt[R]:
    """Open a file and read it with `read`. Bad input is returned, not raised."""
    try:
        opened = open_source(upload, options)
    except InputError as error:
        return Attempt(upload.name, options, error=error)
    try:
        result = read(opened, options)
        outcome = Attempt(upload.name, result.choices, result)
    except InputError as error:
        guesses = error.guesses if isinstance(error, ChoiceNeeded) else None
        outcome = Attempt(upload.name, guesses or guessed_choices(opened, options), error=error)
    choices = outcome.choices
    preview = preview_of(opened, choices.sheet, choices.header_row)
    return replace(outcome, preview=preview, people_preview=_people_preview(opened, choices))


def attempt_apart(
    apart: Apart, read: Callable[[Opened, ReadOptions], R], upload: Upload, options: ReadOptions
) -> Attempt[R]:
    """As `attempt`, in a child process. What `read` returns must be plain data that pickles."""
    try:
        return apart.call(upload.name, attempt, read, upload, options)
    except InputError as error:
        return Attempt(upload.name, options, error=error)


def preview_of(opened: Opened, sheet: Place | None, header_row: int | None) -> Preview:
    preview = Preview(opened.format, opened.parts, is_table=not opened.graphs)
    with suppress(InputError):
        index = locate(sheet or 1, opened.parts, "sheet")
        if opened.graphs:
            return replace(preview, edge_attributes=opened.graphs[index].edge_attributes)
        top = islice(opened.sheets[index].sample, SHOWN_ROWS)
        preview = replace(preview, rows=[(number, row[:SHOWN_COLUMNS]) for number, row in top])
        columns = find_table(opened.sheets[index], header_row).columns[:SHOWN_COLUMNS]
        used = {column.index + 1: column.heading for column in columns if column.heading or column.filled}
        preview = replace(preview, columns=used)
    return preview


def _people_preview(opened: Opened, choices: ReadOptions) -> Preview | None:
    if choices.people is None and choices.people_sheet in (None, NONE):
        return None
    with suppress(InputError):
        source = opened if choices.people is None else open_source(choices.people, choices, secondary=True)
        return preview_of(source, choices.people_sheet, choices.people_header_row)
    return None
