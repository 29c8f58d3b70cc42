"""Whom a cell in a column of people names: one person, several, or nobody."""

from linkgap.files.options import ReadOptions
from linkgap.files.text.name_lists import may_be_list, split_names
from linkgap.files.text.names import is_stand_in, tidy
from linkgap.model.wording import count, listing, quote


class CellNames:
    """Works out each different cell once, and remembers what the user should be told."""

    def __init__(self, options: ReadOptions, marks: str = "") -> None:
        self._options = options
        self._marks = marks
        self._unusual: dict[str, list[str]] = {}
        self.ordinary: set[str] = set()
        """The cells that are one person's name as they stand."""
        self._lists: list[str] = []
        self._stand_ins: set[str] = set()

    def is_ordinary(self, cell: str) -> bool:
        """Whether a cell is one person's name as it stands. If so, it joins the `ordinary` ones."""
        if cell in self.ordinary:
            return True
        if cell in self._unusual or may_be_list(cell) or is_stand_in(cell) or not tidy(cell):
            return False
        self.ordinary.add(cell)
        return True

    def of(self, cell: str) -> list[str]:
        """The names, of which there is at least one. It is blank for nobody."""
        if self.is_ordinary(cell):
            return [cell]
        if cell not in self._unusual:
            names = [cell] if self._options.several_names == "keep" else split_names(cell, self._marks)
            if len(names) > 1:
                self._lists.append(cell)
            self._unusual[cell] = self.real(names)
            if self._unusual[cell] == [cell] != [""]:
                self.ordinary.add(cell)
        return self._unusual[cell]

    @property
    def seen(self) -> list[str]:
        """Every different cell so far."""
        return [*self._unusual, *self.ordinary.difference(self._unusual)]

    def real(self, names: list[str]) -> list[str]:
        """The names without blanks and stand-ins, or one blank if none is left."""
        real = []
        for name in names:
            if not self._options.keep_stand_ins and is_stand_in(name):
                self._stand_ins.add(tidy(name))
            elif tidy(name):
                real.append(name)
        return real or [""]

    def notes(self) -> list[str]:
        notes = []
        if self._lists:
            example = listing(quote(tidy(name)) for name in self._unusual[self._lists[0]])
            notes.append(f"{count(len(self._lists), 'list was', 'lists were')} split into people, such as {example}.")
        if self._stand_ins:
            names = listing(map(quote, sorted(self._stand_ins)), most=10)
            notes.append(f"Read as blanks, since they may stand for anybody: {names}. They can be kept as people.")
        return notes
