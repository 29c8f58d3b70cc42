"""What became of every row of a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from linkgap.model.wording import count, listing

EMPTY = "empty"
HEADER = "the header"
ABOVE = "above the table"
NO_NAME = "a name is missing"
STAND_IN = "the name is NA, Unknown or the like"
REMARK = "a remark or a total"


@dataclass
class Report:
    """Every row is counted once: as read, as merged into an earlier one, or as left out."""

    unit: str = "row"
    """What is counted: a table's rows, or a graph file's entries."""
    read: int = 0
    merged: dict[str, list[int]] = field(default_factory=dict)
    """Reason → row numbers, from 1."""
    left_out: dict[str, list[int]] = field(default_factory=dict)

    @property
    def total(self) -> int:
        return self.read + _size(self.merged) + _size(self.left_out)

    @property
    def lost(self) -> dict[str, list[int]]:
        """The rows left out that held something."""
        return {reason: rows for reason, rows in self.left_out.items() if reason not in (EMPTY, HEADER)}

    def leave_out(self, reason: str, rows: Iterable[int]) -> None:
        if rows := list(rows):
            self.left_out.setdefault(reason, []).extend(rows)

    def counted(self, amount: int) -> str:
        return count(amount, self.unit, "entries" if self.unit == "entry" else "")

    def located(self, rows: list[int]) -> str:
        """As "2 rows (4 and 9)"."""
        return f"{self.counted(len(rows))} ({'number ' * (len(rows) == 1)}{listing(map(str, sorted(rows)))})"

    def summary(self) -> str:
        fates = {
            "read": self.read,
            "merged into an earlier one": _size(self.merged),
            "left out": _size(self.lost),
            "header": len(self.left_out.get(HEADER, ())),
            "empty": len(self.left_out.get(EMPTY, ())),
        }
        return f"{self.counted(self.total)}: {', '.join(f'{size:,} {fate}' for fate, size in fates.items() if size)}."

    def notes(self) -> list[str]:
        return [
            *(f"Merged {self.located(rows)}: {reason}." for reason, rows in self.merged.items()),
            *(f"Left out {self.located(rows)}: {reason}." for reason, rows in self.lost.items()),
        ]


def _size(rows_by_reason: dict[str, list[int]]) -> int:
    return sum(map(len, rows_by_reason.values()))
