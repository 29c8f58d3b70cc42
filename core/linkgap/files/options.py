"""Every choice in reading a file. Each field is a Python keyword and, with dashes, a flag."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from linkgap.files.sources import Source
from linkgap.model.errors import InputError
from linkgap.model.problem import check_choice

Shape = Literal[
    "links", "matrix", "contact-lists", "event-list", "event-rows", "event-table", "event-table-transposed", "people"
]
Directions = Literal["add", "once"]
SHAPES: tuple[Shape, ...] = get_args(Shape)
DIRECTIONS: tuple[Directions, ...] = get_args(Directions)
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMALS = {"point": ".", "comma": ","}

# A sheet or a column, by name or by number from 1. An int is always a number.
Place = str | int
NONE = "none"


@dataclass(frozen=True)
class ReadOptions:
    """`None` means: guess. docs/files.md describes each field."""

    sheet: Place | None = None
    shape: Shape | None = None
    header_row: int | None = None
    source_column: Place | None = None
    target_column: Place | None = None
    weight_column: Place | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    both_directions: Directions | None = None
    count_repeats: bool = False
    keep_spellings: bool = False
    unweighted: bool = False
    largest_component: bool = False
    people: Source | None = None
    people_sheet: Place | None = None
    people_header_row: int | None = None
    name_column: Place | None = None
    label_column: Place | None = None
    group_column: Place | None = None

    def __post_init__(self) -> None:
        if self.shape is not None:
            check_choice("shape", self.shape, SHAPES)
        if self.both_directions is not None:
            check_choice("two directions of a pair", self.both_directions, DIRECTIONS)
        if self.decimal is not None and self.decimal not in DECIMALS.values():
            check_choice("decimal mark", self.decimal, tuple(DECIMALS))
        separator = self.separator
        if separator is not None and (not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n\0'):
            check_choice("separator", separator, tuple(SEPARATORS))
        for row in (self.header_row, self.people_header_row):
            if row is not None and (not isinstance(row, int) or row < 0):
                raise InputError(f"The header row must be a row number, or 0 for no header, not {row!r}.")

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        names = tuple(field.name for field in fields(cls))
        for name in keywords:
            check_choice("reading options", name, names)
        return cls(**keywords)


class ChoiceNeeded(InputError):
    """Reading cannot go on until one option is set. The app asks `question`; the message names the flag."""

    def __init__(self, question: str, option: str, answers: Mapping[Any, str] | None = None) -> None:
        self.question, self.option, self.answers = question, option, dict(answers or {})
        flag = "--" + option.replace("_", "-")
        ways = "; ".join(f"{value} ({meaning})" for value, meaning in list(self.answers.items())[:12])
        super().__init__(f"{question} Choose with {flag} (in Python, {option}): {ways}.")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.option, self.answers)
