"""UCINET's DL format: full and half matrices, edge lists and node lists, with one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from linkgap.files import limits
from linkgap.files.formats.graph import LABEL, NUMBERED_PAIR, WEIGHT, GraphFile, check_links_ahead
from linkgap.files.text.names import fold
from linkgap.files.text.numbers import is_zero
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

_DATA = re.compile(r"\bdata\s*:", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(row|col|column|level|matrix)\s+)?labels\s*:", re.IGNORECASE)
_SETTING = re.compile(
    r"\b(?:(n[rcm]?)[=,\s]++(\d{1,12})\b|format[\s=]*+(\w+)|diagonal[\s=]*+(\w+)"
    r"|(?:(row|col|column)\s+)?labels[\s=:]*+(embedded)\s*:?)",
    re.IGNORECASE,
)
_TOKEN = re.compile(r""""([^"]*)"|'([^']*)'(?=[\s,]|$)|([^\s,]+)""")
_FORMATS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}


def _tokens(text: str) -> list[str]:
    return ["".join(groups) for groups in _TOKEN.findall(text)] if re.search("[\"',]", text) else text.split()


@dataclass
class _Mode:
    """The people, or the events, of a file."""

    size: int
    labels: list[str]
    embedded: bool
    prefix: str = ""

    def __post_init__(self) -> None:
        self._positions = {fold(label): position for position, label in enumerate(self.labels)}
        self._positions |= {label: position for position, label in enumerate(self.labels)}

    def key(self, position: int) -> str:
        return f"{self.prefix}{position + 1}"

    def position(self, word: str) -> int | None:
        """Where a word of a list points. An embedded label takes the next free place."""
        if not self.embedded and re.fullmatch("[0-9]{1,9}", word):
            return int(word) - 1 if 1 <= int(word) <= self.size else None
        if word not in self._positions and fold(word) not in self._positions:
            if len(self.labels) >= self.size or not (self.embedded or not word.isdecimal()):
                return None
            self._positions[fold(word)] = len(self.labels)
            self.labels.append(word)
        return self._positions.get(word, self._positions.get(fold(word)))

    def nodes(self) -> dict[str, dict[str, str]]:
        size = len(self.labels) if self.embedded else self.size
        return {self.key(i): {LABEL: self.labels[i]} if i < len(self.labels) else {} for i in range(size)}


def read_dl(name: str, text: str) -> list[GraphFile]:
    parts = _DATA.split(text, maxsplit=1)
    if len(parts) < 2:
        raise _fault(name, "the line DATA: is missing")
    settings, lists = _header(parts[0])
    layout = _FORMATS.get(settings.get("format", "fm"), settings.get("format", ""))
    if layout not in _FORMATS.values():
        raise _fault(name, f"the format {quote(layout)} is not one of {', '.join(sorted(set(_FORMATS.values())))}")
    sizes = [int(settings.get(key) or settings.get("n") or 0) for key in ("nr", "nc")]
    if not all(sizes):
        raise _fault(name, "the number of nodes, N=, is missing")
    limits.check_people(sizes[0])
    limits.check_links(sizes[1])
    levels = int(settings.get("nm", 1))
    announced = {"": sizes[0], "row": sizes[0], "col": sizes[1]}
    labels = {side: _label_list(text, announced.get(side, levels)) for side, text in lists.items()}
    row_labels, column_labels = (labels.get(side) or labels.get("", []) for side in ("row", "col"))
    two_modes = layout.endswith("2") or sizes[0] != sizes[1]
    two_modes |= bool(row_labels and column_labels) and not set(map(fold, row_labels)) & set(map(fold, column_labels))
    embedded = [side in settings or "embedded" in settings for side in ("row", "col")]
    rows = _Mode(sizes[0], list(row_labels if two_modes else row_labels or column_labels), embedded[0])
    columns = _Mode(sizes[1], list(column_labels or rows.labels), embedded[1], "event " * two_modes)
    for mode in (rows, columns):
        if len(mode.labels) > mode.size:
            raise _fault(
                name, f"{len(mode.labels):,} labels are listed for {mode.size:,} nodes; quote those with spaces"
            )

    if "list" in layout:
        check_links_ahead(parts[1], "\n", NUMBERED_PAIR)
        first_line = parts[0].count("\n") + 1
        graphs = _lists(name, parts[1], first_line, rows, columns if two_modes else rows, layout.startswith("edge"))
    else:
        diagonal = settings.get("diagonal") not in ("absent", "no")
        graphs = _matrices(name, _tokens(parts[1]), rows, columns, layout, diagonal, levels)
    events = columns.nodes() if two_modes else {}
    titles = labels.get("level") or labels.get("matrix", [])
    nodes, event_keys = rows.nodes() | events, frozenset(events)
    for number, graph in enumerate(graphs):
        graph.name = titles[number] if number < len(titles) else f"Network {number + 1}"
        graph.nodes, graph.events = nodes, event_keys
        if (missing := rows.size - len(nodes) + len(events)) > 0:
            graph.notes.append(f"The file announces {rows.size:,} people but never names {missing:,} of them.")
    return graphs


def _fault(name: str, what: str) -> InputError:
    return InputError(f"{name} is not valid DL: {what}. Correct it, or export it from UCINET again.")


def _header(text: str) -> tuple[dict[str, str], dict[str, str]]:
    """The settings, and the lists of labels by what they label."""
    start, *lists = _LABELS.split(re.sub(r"(?i)labels\s*:\s*embedded", "labels embedded", text))
    labels = {}
    for side, body in zip(lists[::2], lists[1::2], strict=True):
        # Settings may follow a list, on lines of their own.
        end = re.search(r"(?im)^[ \t]*+(?:format\s*=|diagonal\b|n[rcm]?\s*=|(?:\w+ )?labels[\s=]*+embedded)", body)
        side = (side or "").lower()
        labels["col" if side == "column" else side] = body[: end.start() if end else None]
        start += " " + (body[end.start() :] if end else "")
    settings = {}
    for size, value, layout, diagonal, side, embedded in _SETTING.findall(start.lower()):
        key = size or ("format" if layout else "diagonal" if diagonal else side[:3] or embedded)
        settings[key] = value or layout or diagonal or embedded
    return settings, labels


def _label_list(text: str, announced: int) -> list[str]:
    """Labels with spaces are quoted, or stand one to a line, or are parted by commas. Their number tells which."""
    if len(words := _tokens(text)) == announced:
        return words
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if '"' not in text and "," in text:
        return [label.strip() for line in lines for label in line.split(",") if label.strip()]
    if '"' not in text and len(lines) == announced:
        return lines
    return words


def _lists(name: str, data: str, first_line: int, rows: _Mode, columns: _Mode, are_edges: bool) -> list[GraphFile]:
    graphs = [GraphFile("", unit="line" if are_edges else "entry")]
    for line, content in enumerate(data.split("\n"), first_line):
        words = _tokens(content)
        if words in (["!"], ["|"]):
            graphs.append(GraphFile("", unit=graphs[0].unit))
            continue
        if are_edges and len(words) > 3:
            raise _fault(name, f"line {line} has more than two nodes and a weight; quote names with spaces")
        keys = []
        for index, word in enumerate(words[:2] if are_edges else words):
            mode = columns if index else rows
            position = mode.position(word)
            if position is None:
                raise _fault(name, f"{quote(word)} in line {line} is not one of the {mode.size:,} nodes announced")
            keys.append(mode.key(position))
        for key in keys[1:]:
            graphs[-1].add_edge(keys[0], key, {WEIGHT: words[2]} if are_edges and words[2:] else {}, line * are_edges)
    return [graph for graph in graphs if graph.edges] or graphs[:1]


def _matrices(
    name: str, words: list[str], rows: _Mode, columns: _Mode, layout: str, diagonal: bool, levels: int
) -> list[GraphFile]:
    limits.check_cells(rows.size * columns.size)

    def span(row: int) -> Iterator[int]:
        start = row if layout == "upperhalf" else 0
        stop = row + 1 if layout == "lowerhalf" else columns.size
        return (column for column in range(start, stop) if diagonal or column != row)

    cells = rows.size * columns.size if layout == "fullmatrix" else rows.size * (rows.size + 1) // 2
    each = cells - rows.size * (not diagonal) + rows.size * rows.embedded + columns.size * columns.embedded
    if (
        each < 1
        or len(words) != each * levels
        or (rows.size != columns.size and (layout != "fullmatrix" or not diagonal))
    ):
        raise _fault(name, f"its header calls for {each * levels:,} values but {len(words):,} follow")
    graphs, stream = [], iter(words)
    for _ in range(levels):
        heads = [next(stream) for _ in range(columns.size)] if columns.embedded else columns.labels
        names, found = [], []
        for row in range(rows.size):
            names += [next(stream)] if rows.embedded else []
            found += [(row, at, word) for at, word in zip(span(row), stream, strict=False) if not is_zero(word)]
            limits.check_links((len(found) - rows.size) // 2)
        rows.labels, columns.labels = names or rows.labels or ([] if columns.prefix else heads), heads
        order = _column_order(name, rows.labels, heads) if heads and not columns.prefix else range(columns.size)
        graphs.append(GraphFile("", is_matrix=True))
        for row, column, word in found:
            graphs[-1].add_edge(rows.key(row), columns.key(order[column]), {WEIGHT: word})
    return graphs


def _column_order(name: str, rows: list[str], columns: list[str]) -> list[int] | range:
    """The row that each column stands for."""
    if list(map(fold, rows)) == list(map(fold, columns)):
        return range(limits.MAX_PEOPLE)
    positions = {fold(label): position for position, label in enumerate(rows)}
    strangers = [label for label in columns if fold(label) not in positions]
    if strangers or len(columns) != len(rows):
        raise _fault(
            name,
            "its rows and columns have different labels" + (f", such as {quote(strangers[0])}" if strangers else ""),
        )
    return [positions[fold(label)] for label in columns]
