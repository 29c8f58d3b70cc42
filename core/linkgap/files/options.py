"""Every choice in reading a file, declared once. Each is a Python keyword, a flag and a control in the app."""

# `_option` returns a dataclass field, which ruff cannot see.
# ruff: noqa: RUF009

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any, Literal

from linkgap.files.sources import Source
from linkgap.model.errors import InputError
from linkgap.model.problem import check_choice

Shape = Literal[
    "links", "matrix", "contact-lists", "event-list", "event-rows", "event-table", "event-table-transposed", "people"
]
Directions = Literal["add", "once"]
Place = str | int
"""A sheet or a column, by name or by number from 1. An int is always a number."""

NONE = "none"
AND = "+"
"""Joins the columns of an option that takes several: Debit+Credit, or 4+5."""

SHAPE_TITLES: dict[Shape, str] = {
    "links": "a list of links",
    "matrix": "a matrix of people by people",
    "contact-lists": "people, each with their contacts",
    "event-list": "a list of people and their events",
    "event-rows": "events, each with its people",
    "event-table": "a table of people by events",
    "event-table-transposed": "a table of events by people",
    "people": "a list of people, without links",
}
SHAPES = tuple(SHAPE_TITLES)
DIRECTIONS = {"add": "add the two weights", "once": "count the heavier one only"}
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMALS = {"point": ".", "comma": ","}
SEVERAL_NAMES = {"split": "several people", "keep": "one person"}
BLANK_NAMES = {"above": "the same person as in the row above", "skip": "nobody, so the row is no link"}
REPEATED_WEIGHTS = {"add": "a weight of its own, to be added up", "once": "the pair's total, to be counted once"}


@dataclass(frozen=True)
class Option:
    """What the command line and the app say about a field of `ReadOptions`."""

    title: str
    help: str
    kind: Literal["switch", "choice", "text", "row", "column", "sheet", "file"]
    choices: Mapping[Any, str] = field(default_factory=dict)
    """Value → meaning. An option of the kind "text" takes other values too."""
    about: Literal["links", "people", "groups"] = "links"
    """The table that it steers. The options on the people also steer the group table."""
    carries_over: bool = True
    """Whether it holds for another file with the same headings."""


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _option(*description: Any, **more: Any) -> Any:
    option = Option(*description, **more)
    return field(default=False if option.kind == "switch" else None, metadata={"option": option})


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. `None` means: guess, or ask."""

    sheet: Place | None = _option(
        "Sheet", "the sheet, or the network in a file that holds several", "sheet", carries_over=False
    )
    all_sheets: bool = _option("Read every sheet", "read every sheet that holds links", "switch")
    shape: Shape | None = _option("Layout", "how the table is laid out", "choice", SHAPE_TITLES)
    header_row: int | None = _option(
        "Header row", "the row with the column names; 0 for none", "row", carries_over=False
    )
    source_column: Place | None = _option(
        "First person", "the first person of a link, or the person of an event list", "column"
    )
    target_column: Place | None = _option(
        "Second person", "the second person of a link, or the event of an event list", "column"
    )
    further_columns: Place | None = _option(
        "Further people", "more people whom the first is linked with, such as Cc+Bcc, or none", "column"
    )
    weight_column: Place | None = _option(
        "Weight", "the weight of a link, two columns to add such as Debit+Credit, or none", "column"
    )
    owner: str | None = _option(
        "Whose log this is", "whose log this is, for a file with one column of people", "text", carries_over=False
    )
    several_names: str | None = _option(
        "A cell such as “Ann; Bob” is", "split a cell that lists names, or keep it as one name", "choice", SEVERAL_NAMES
    )
    blank_names: str | None = _option(
        "A blank first person is",
        "take a blank first person from the row above, or skip the row",
        "choice",
        BLANK_NAMES,
    )
    repeated_weights: str | None = _option(
        "The weight on each row of a pair is",
        "add up the weights on a pair's rows, or count a total that each row repeats once",
        "choice",
        REPEATED_WEIGHTS,
    )
    encoding: str | None = _option("Encoding", "the text encoding, such as utf-8 or cp1252", "text", carries_over=False)
    separator: str | None = _option(
        "Separator",
        "comma, semicolon, tab, bar, space or one character",
        "text",
        {name: name for name in SEPARATORS},
        carries_over=False,
    )
    decimal: str | None = _option(
        "Decimal mark",
        "the decimal mark in weights: point or comma",
        "text",
        {"point": "point: 1,250.5", "comma": "comma: 1.250,5"},
    )
    both_directions: Directions | None = _option(
        "When both A–B and B–A are given",
        "add the weights of A-B and B-A, or count the larger once",
        "choice",
        DIRECTIONS,
    )
    count_repeats: bool = _option(
        "Count repeated links as weight", "without weights, count each repeat of a pair as weight", "switch"
    )
    keep_spellings: bool = _option(
        "Keep different spellings apart", "keep apart names that differ only in case, spacing or form", "switch"
    )
    keep_stand_ins: bool = _option(
        "Keep “Unknown” and “Withheld” as people", "read Unknown, Withheld and the like as people", "switch"
    )
    unweighted: bool = _option("Ignore weights", "give every link the weight 1", "switch")
    largest_component: bool = _option(
        "Keep only the largest connected part", "keep only the largest connected part", "switch"
    )
    people: Source | None = _option(
        "Table of people", "a second file with labels and attributes", "file", about="people", carries_over=False
    )
    people_sheet: Place | None = _option(
        "Sheet of people", "the sheet that lists people, or none", "sheet", about="people", carries_over=False
    )
    people_header_row: int | None = _option(
        "Its header row", "its row with the column names; 0 for none", "row", about="people", carries_over=False
    )
    name_column: Place | None = _option(
        "Names, as the links give them",
        "its column with the names that the links use",
        "column",
        about="people",
        carries_over=False,
    )
    label_column: Place | None = _option(
        "Names to show instead",
        "its column with the names to show, or none",
        "column",
        about="people",
        carries_over=False,
    )
    group_column: Place | None = _option(
        "Groups", "its column with the groups", "column", about="groups", carries_over=False
    )

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, _checked(name, option, value))
        if self.decimal is not None and self.decimal not in DECIMALS.values():
            check_choice("decimal mark", self.decimal, tuple(DECIMALS))
        separator = self.separator
        if separator is not None and (len(separator) != 1 or separator in '"\r\n\0'):
            check_choice("separator", separator, tuple(SEPARATORS))
        if self.owner is not None and not self.owner.strip():
            raise InputError("The owner of the log is blank. Give their name or number.")

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        for name in keywords:
            check_choice("reading options", name, tuple(OPTIONS))
        return cls(**keywords)

    def carried_over(self) -> dict[str, Any]:
        """The options that are set here and hold for another file with the same headings."""
        values = {name: getattr(self, name) for name, option in OPTIONS.items() if option.carries_over}
        return {name: value for name, value in values.items() if value is not None and value is not False}


OPTIONS: dict[str, Option] = {declared.name: declared.metadata["option"] for declared in fields(ReadOptions)}


def _checked(name: str, option: Option, value: Any) -> Any:
    """The value as a plain Python one: NumPy's integers and booleans are as good as Python's."""
    if option.kind == "switch":
        if isinstance(value, str) or value not in (True, False):
            raise InputError(f"{name} must be True or False, not {value!r}.")
        return bool(value)
    value = int(value) if isinstance(value, Integral) else value
    if option.kind == "choice":
        check_choice(name.replace("_", " "), value, tuple(option.choices))
    if option.kind == "row" and (not isinstance(value, int) or value < 0):
        raise InputError(f"The header row must be a row number, or 0 for no header, not {value!r}.")
    return str(value) if option.kind == "text" else value


class ChoiceNeeded(InputError):
    """Reading cannot go on until a question is answered. The app asks `question`; the message names the flags."""

    MOST_SHOWN = 12

    def __init__(
        self,
        question: str,
        option: str,
        answers: Mapping[Any, str] | None = None,
        samples: Mapping[Any, Sequence[str]] | None = None,
        settings: Mapping[Any, Mapping[str, Any]] | None = None,
    ) -> None:
        self.question = question
        self.option = option
        self.answers = dict(answers or {})
        """Answer → its meaning. Without any, the answer is a text that the user types."""
        self.samples = dict(samples or {})
        """Answer → a few values of the file, as that answer would read them."""
        self._settings = dict(settings or {})
        self.guesses: ReadOptions | None = None
        """The options, with what had been guessed when the question came up."""
        super().__init__(f"{question} {self._how_to_answer()}.")

    def options_for(self, answer: Any) -> dict[str, Any]:
        """The options that give an answer. A pair of columns takes more than one."""
        return dict(self._settings.get(answer, {self.option: answer}))

    def _how_to_answer(self) -> str:
        ways = []
        for answer, meaning in list(self.answers.items())[: self.MOST_SHOWN]:
            flags = " ".join(f"{flag(name)} {value}" for name, value in self.options_for(answer).items())
            examples = f": {', '.join(self.samples[answer])}" if self.samples.get(answer) else ""
            ways.append(f"{flags if self._settings else answer} ({meaning}{examples})")
        if self._settings:
            return f"Choose with these flags (in Python, keywords with underscores): {'; '.join(ways)}"
        how = f"with {flag(self.option)} (in Python, {self.option})"
        return f"Choose {how}: {'; '.join(ways)}" if ways else f"Say so {how}"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.option, self.answers, self.samples, self._settings), vars(self)
