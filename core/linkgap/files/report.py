"""What became of every row of a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from linkgap.model.wording import count, listing

EMPTY = "empty"
HEADER = "the header"
ABOVE = "above the table"
NO_NAME = "a name is missing"
REMARK = "a remark or a total"
# These lose nothing, so they need no note.
_HARMLESS = (EMPTY, HEADER)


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
    def merged_count(self) -> int:
        return sum(map(len, self.merged.values()))

    @property
    def left_out_count(self) -> int:
        return sum(map(len, self.left_out.values()))

    @property
    def total(self) -> int:
        return self.read + self.merged_count + self.left_out_count

    def leave_out(self, reason: str, rows: Iterable[int]) -> None:
        if rows := list(rows):
            self.left_out.setdefault(reason, []).extend(rows)

    def counted(self, amount: int) -> str:
        return count(amount, self.unit, "entries" if self.unit == "entry" else "")

    def located(self, rows: list[int]) -> str:
        """As "2 rows (4 and 9)"."""
        return f"{self.counted(len(rows))} ({'number ' * (len(rows) == 1)}{listing(map(str, sorted(rows)))})"

    def summary(self) -> str:
        return (
            f"Of {self.counted(self.total)}: {self.read:,} read, {self.merged_count:,} merged, "
            f"{self.left_out_count:,} left out."
        )

    def notes(self) -> list[str]:
        return [
            *(f"Merged {self.located(rows)}: {reason}." for reason, rows in self.merged.items()),
            *(f"Left out {self.located(rows)}: {why}." for why, rows in self.left_out.items() if why not in _HARMLESS),
        ]
