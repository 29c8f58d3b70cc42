"""Uploads on their way into a case. Each is read in a child process, and again only when a choice on it changes."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

from linkgap.files.apart import Apart
from linkgap.files.formats.archives import GZIP_MAGIC, ZIP_MAGIC, unpack
from linkgap.files.formats.detect import open_source
from linkgap.files.formats.sheets import Row
from linkgap.files.options import OPTIONS, ChoiceNeeded, ReadOptions
from linkgap.files.preview import Attempt, attempt_apart
from linkgap.files.sources import Upload
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError
from linkgap.records import limits
from linkgap.records.batch import OnProgress
from linkgap.records.collection import Records
from linkgap.records.file import RecordFile
from linkgap.records.layouts import SettledLayouts
from linkgap.records.reading import FileReading, digest, read_opened
from linkgap.records.shaping import RULES, Shaping

Choices = dict[str, Any]
"""Reading options by name."""
Headings = frozenset[tuple[int, str]]
"""The number and the folded heading of each column that has one."""

_COLUMNS = ("source_column", "target_column", "further_columns", "weight_column", "owner")
_LAYOUT = ("shape", "header_row", *_COLUMNS)
_PEOPLE_COLUMNS = ("people_header_row", "name_column", "label_column")
# Choices that stop making sense when another one changes.
_DEPENDENTS = {
    "separator": _LAYOUT,
    "sheet": (*_LAYOUT, "people_sheet"),
    "all_sheets": (*_LAYOUT, "sheet"),
    "shape": _COLUMNS,
    "people_sheet": _PEOPLE_COLUMNS,
}
_CHANGE_THE_HEADINGS = frozenset({"sheet", "header_row", "separator", "encoding"})


@dataclass(eq=False)
class Given:
    """One upload, with what the user chose for it and the latest try at reading it."""

    upload: Upload
    sha256: str
    chosen: Choices = field(default_factory=dict)
    attempt: Attempt[FileReading] | None = None
    tried: ReadOptions | None = None
    """The options that `attempt` was made with."""
    headings: Headings | None = None
    """`None` until it has been read. Empty for a file without a header."""

    @property
    def name(self) -> str:
        return self.upload.name

    @property
    def files(self) -> tuple[RecordFile, ...]:
        return self.attempt.result.files if self.attempt and self.attempt.result else ()

    @property
    def record_count(self) -> int:
        return sum(map(len, self.files))

    @property
    def unused_parts(self) -> tuple[str, ...]:
        """The sheets that hold links too but were not read."""
        return self.attempt.result.unused_parts if self.attempt and self.attempt.result else ()

    @property
    def question(self) -> ChoiceNeeded | None:
        error = self.attempt.error if self.attempt else None
        return error if isinstance(error, ChoiceNeeded) else None

    @property
    def fault(self) -> InputError | None:
        return self.attempt.error if self.attempt and not self.question else None


class Intake:
    """The files that are about to start a case, or to join one that has the files `earlier`.

    A choice on one file's layout holds for every file with the same headings, those of the case included.
    """

    def __init__(self, earlier: Iterable[RecordFile] = (), shaping: Shaping | None = None) -> None:
        self.given: list[Given] = []
        self.people: Given | None = None
        """A table of people that was given as such."""
        self.shaping = shaping or Shaping()
        self.passed_over: list[str] = []
        """A sentence for each upload that is a copy of another, or an archive that could not be opened."""
        self.known: list[Given] = []
        """The latest uploads that the case has already. They can be read again, to replace what it has."""
        self._earlier_names: dict[str, str] = {}
        self._layouts: dict[Headings, Choices] = {}
        """What the user chose, or the case's files were read with. It overrules any guess."""
        self._guessed = SettledLayouts()
        self._records = Records(())
        for file in earlier:
            self._earlier_names[file.sha256] = file.name
            self._layouts[_headings_of_file(file)] = _carried_over(file.choices)

    @property
    def to_read(self) -> list[Given]:
        """Beside one file of links, the table of people is read with it. Beside several, it is read on its own."""
        return [*self.given, self.people] if self.people and len(self.given) != 1 else list(self.given)

    @property
    def files(self) -> list[RecordFile]:
        return [file for given in self.to_read for file in given.files]

    @property
    def records(self) -> Records:
        """The same object for as long as the files stay the same, since it remembers slow steps."""
        if self._records.files != tuple(self.files):
            self._records = Records(self.files)
        return self._records

    def add(self, uploads: Iterable[Upload]) -> None:
        """Take files, and the members of archives. Past the limits of a case, none of them is taken."""
        names = self._earlier_names | {given.sha256: given.name for given in self.given}
        taken, passed_over, known = list(self.given), [], {}
        with Apart() as apart:
            for upload in uploads:
                try:
                    members = _members(apart, upload)
                except InputError as error:
                    passed_over.append(str(error))
                    continue
                for member in members:
                    sha256 = digest(member.data)
                    if sha256 in names and member.data:
                        passed_over.append(self._copy_note(member.name, sha256, names[sha256]))
                        known[sha256] = Given(member, sha256)
                    else:
                        names[sha256] = member.name
                        taken.append(Given(member, sha256))
                limits.check_files(len(self._earlier_names) + len(taken))
                limits.check_total_size(sum(len(given.upload.data) for given in taken))
        limits.check_rows_ahead(given.upload for given in taken)
        self.given, self.passed_over = taken, passed_over
        waiting = {given.sha256 for given in taken}
        self.known = [given for sha256, given in known.items() if sha256 not in waiting]

    def read_known_again(self) -> None:
        self.given, self.known, self.passed_over = [*self.given, *self.known], [], []

    def _copy_note(self, name: str, sha256: str, first: str) -> str:
        where = "is in the case already" if sha256 in self._earlier_names else "was given already"
        return f"{name} {where}{'' if name == first else f', as {first}'}. It counts once."

    def describe_people(self, upload: Upload | None) -> None:
        """Give the table of people, or take it away."""
        self.people = Given(upload, digest(upload.data)) if upload else None
        for given in self.given:
            given.chosen = {name: value for name, value in given.chosen.items() if OPTIONS[name].about == "links"}

    def remove(self, gone: Collection[Given]) -> None:
        self.given = [given for given in self.given if given not in gone]
        self.passed_over, self.known = [], []
        if self.people in gone:
            self.describe_people(None)

    def alike(self, given: Given) -> list[Given]:
        """The other files with the same headings."""
        return [
            other for other in self.given if other is not given and given.headings and other.headings == given.headings
        ]

    def choose(self, given: Given, choices: Mapping[str, Any]) -> None:
        """Overrule guesses on a file. Rules go into the shaping, since they hold for the whole case."""
        self.shaping = replace(self.shaping, **{name: choices[name] for name in RULES if name in choices})
        own = {name: value for name, value in choices.items() if name not in RULES}
        given.chosen = _updated(given.chosen, own)
        # Weights that cannot be read have to be ignored while reading. Any others are kept, for a change of mind.
        if "unweighted" in choices and (not given.files or "unweighted" in given.chosen):
            given.chosen["unweighted"] = choices["unweighted"]
        if _CHANGE_THE_HEADINGS & own.keys():
            given.headings = None
        elif given.headings and (shared := {name: value for name, value in own.items() if OPTIONS[name].carries_over}):
            self._layouts[given.headings] = _updated(self._layouts.get(given.headings, {}), shared)
            for other in self.alike(given):
                other.chosen = _updated(other.chosen, shared)

    def guess_again(self, given: Given) -> None:
        """Forget the choices on a file, and those that it shared with others."""
        self._layouts.pop(given.headings or frozenset(), None)
        for other in self.alike(given):
            other.chosen = {name: value for name, value in other.chosen.items() if not OPTIONS[name].carries_over}
        given.chosen, given.headings = {}, None

    def read(self, on_progress: OnProgress) -> None:
        """Read what has not been read with its present choices. A call that is cut short loses no finished file."""
        waiting = [given for given in self.to_read if given.headings is None or given.tried != self._options(given)]
        # The largest file of a layout has most to guess from, so it settles the layout for the others.
        waiting.sort(key=lambda given: -len(given.upload.data))
        records = sum(given.record_count for given in self.to_read if given not in waiting)
        with Apart() as apart:
            for done, given in enumerate(waiting):
                limits.check_records(records)
                on_progress(done, len(waiting), given.name)
                self._try(apart, given)
                if given.headings is None:
                    self._take_settled_layout(apart, given)
                if given.files and not given.chosen:
                    self._guessed.learn(given.files[0])
                records += given.record_count

    def _try(self, apart: Apart, given: Given) -> None:
        options = self._options(given)
        read = partial(read_opened, sha256=given.sha256, shaping=self.shaping, layouts=self._guessed)
        given.attempt, given.tried = attempt_apart(apart, read, given.upload, options), options

    def _take_settled_layout(self, apart: Apart, given: Given) -> None:
        """Only a first reading shows a file's headings. It is read again if their settled layout is another."""
        assert given.attempt
        preview, guessed = given.attempt.preview, given.attempt.choices
        given.headings = _headings(preview.columns if preview else {})
        settled = self._layouts.get(given.headings, {}) if given.headings else {}
        if any(value != getattr(guessed, name) for name, value in settled.items()) or (settled and given.question):
            given.chosen = settled | given.chosen
            self._try(apart, given)

    def _options(self, given: Given) -> ReadOptions:
        options = ReadOptions(**given.chosen, keep_spellings=self.shaping.keep_spellings)
        if given is self.people:
            return replace(options, shape=options.shape or "people")
        return replace(options, people=self.people.upload) if self.people and len(self.given) == 1 else options


def cells_of_rows(upload: Upload, choices: ReadOptions, numbers: Collection[int]) -> dict[int, Row]:
    """The cells of some rows of the sheet that was read, by row number."""
    with Apart() as apart:
        return apart.call(upload.name, _cells_of_rows, upload, choices, frozenset(numbers))


def _cells_of_rows(upload: Upload, choices: ReadOptions, numbers: frozenset[int]) -> dict[int, Row]:
    sheet = open_source(upload, choices).sheets[int(choices.sheet or 1) - 1]
    return {number: row for number, row in enumerate(islice(sheet.rows(), max(numbers)), 1) if number in numbers}


def _members(apart: Apart, upload: Upload) -> list[Upload]:
    may_be_archive = upload.data.startswith((ZIP_MAGIC, GZIP_MAGIC))
    return apart.call(upload.name, unpack, upload) if may_be_archive else [upload]


def _updated(chosen: Choices, changes: Choices) -> Choices:
    outdated = {dependent for name in changes for dependent in _DEPENDENTS.get(name, ())}
    return {name: value for name, value in chosen.items() if name not in outdated} | changes


def _carried_over(choices: Mapping[str, Any]) -> Choices:
    return {
        name: value
        for name, value in choices.items()
        if name in OPTIONS and OPTIONS[name].carries_over and name not in RULES
    }


def _headings(columns: Mapping[int, str]) -> Headings:
    return frozenset((number, fold(heading)) for number, heading in columns.items() if heading.strip())


def _headings_of_file(file: RecordFile) -> Headings:
    """A stored file has a made-up title in place of a blank heading, and a number after a repeated one."""
    titles = {number: title for number, title in enumerate(file.headings, 1) if title != f"column {number}"}
    return _headings({number: title.removesuffix(f" ({number})") for number, title in titles.items()})
