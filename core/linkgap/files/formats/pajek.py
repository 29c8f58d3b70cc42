"""Pajek networks (net, paj) and partitions (clu). networkx lacks the lists, several sections and two modes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from linkgap.files import limits
from linkgap.files.formats.graph import LABEL, NUMBERED_PAIR, WEIGHT, GraphFile, check_links_ahead
from linkgap.files.text.numbers import is_number, is_zero
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

_MOST_VERTICES = 20 * limits.MAX_PEOPLE
_PARTITION = "partition"
# One *Vertices section with a single number in each line.
_ONLY_VALUES = re.compile(
    r"[^*]*+(?:\*partition[^*]*+)?\*vertices[^\r\n]*+(?: *+\t?[-\d.]++ *+(?:[\r\n]|\Z)|\s)++", re.IGNORECASE
)
_TOKEN = re.compile(r'"([^"]*)"|(\S+)')


def tokens(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _TOKEN.findall(line)] if '"' in line else line.split()


@dataclass
class _Section:
    """A line that starts with a star, and the numbered lines below it."""

    keyword: str
    arguments: list[str]
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)


def _sections(text: str) -> list[_Section]:
    sections = [_Section("", [], 0)]
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith("*"):
            keyword, *arguments = tokens(line.replace(":", " :", 1) if not line.lower().startswith("*n") else line)
            sections.append(_Section(keyword[1:].lower(), arguments, number))
        elif line and not line.startswith(("%", "#")):
            sections[-1].rows.append((number, line))
    return sections[1:]


def is_partition(name: str, text: str) -> bool:
    return name.lower().endswith(".clu") or bool(_ONLY_VALUES.fullmatch(text))


def read_partition(name: str, text: str) -> list[GraphFile]:
    return read_pajek(name, text, _PARTITION)


def read_pajek(name: str, text: str, attribute: str | None = None) -> list[GraphFile]:
    """Each network, or each relation of one. A partition becomes an attribute of the networks before it."""
    graphs: list[GraphFile] = []
    relations: dict[str, GraphFile] = {}
    base, title = GraphFile(""), ""
    if links := re.search(r"\*(?:arcs|edges)\b", text, re.IGNORECASE):
        check_links_ahead(text[links.end() :], "\n", NUMBERED_PAIR)
    sections = _sections(text)
    if sum(_sizes(section)[0] for section in sections if section.keyword == "vertices") > _MOST_VERTICES:
        raise InputError(f"{name} declares more than {_MOST_VERTICES:,} vertices in all. Save one network by itself.")
    for section in sections:
        if section.keyword == "network":
            title, attribute = " ".join(section.arguments), None
        elif section.keyword in ("partition", "vector", "permutation", "cluster", "hierarchy"):
            attribute = " ".join(section.arguments) or section.keyword
        elif section.keyword == "vertices" and attribute:
            base = _add_partition(name, section, attribute, base)
        elif section.keyword == "vertices":
            base, relations = _vertices(name, section), {}
        elif section.keyword in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            relation = section.arguments[0] if section.arguments[:1] and section.arguments[0].startswith(":") else ""
            if relation not in relations and section.rows:
                label = section.arguments[-1] if relation else title or f"Network {len(graphs) + 1}"
                relations[relation] = GraphFile(label, base.nodes, unit="line", events=base.events)
                graphs.append(relations[relation])
            if section.rows:
                _add_links(name, section, relations[relation])
        elif section.rows:
            raise _fault(name, section.line, f"the section {quote('*' + section.keyword)} is unknown")
    return graphs or [GraphFile(title or "Network 1", base.nodes)]


def _fault(name: str, line: int, what: str) -> InputError:
    return InputError(f"{name}, line {line}: {what}. Correct it, or export the file from Pajek again.")


def _sizes(section: _Section) -> list[int]:
    """The number of vertices, and of those in the first mode. Without a number, the vertices listed are all."""
    sizes = [int(word) for word in section.arguments[:2] if re.fullmatch("[0-9]{1,12}", word)]
    sizes = sizes or [len(section.rows)]
    limits.check_people(min(sizes) if all(sizes) else sizes[0])
    limits.check_links(sizes[0])
    return sizes


def _vertices(name: str, section: _Section) -> GraphFile:
    size, *first_mode = _sizes(section)
    listed = [(line, tokens(row)) for line, row in section.rows]
    # Some programs count from 0.
    start = 0 if any(words[0] == "0" for _, words in listed) else 1
    graph = GraphFile("", {str(number): {} for number in range(start, size + start)})
    for line, (key, *words) in listed:
        if graph.nodes.get(key.lstrip("0") or "0") != {}:
            raise _fault(name, line, f"{quote(key)} is repeated, or is not one of the {size:,} vertex numbers")
        graph.nodes[key.lstrip("0") or "0"] = {LABEL: words[0]} if words else {}
    if first_mode and first_mode[0]:
        graph.events = frozenset(list(graph.nodes)[first_mode[0] :])
    return graph


def _add_partition(name: str, section: _Section, attribute: str, graph: GraphFile) -> GraphFile:
    size, values = _sizes(section)[0], [word for _, row in section.rows for word in row.split()]
    if len(values) != size:
        raise _fault(name, section.line, f"{size:,} values are announced but {len(values):,} follow")
    graph = graph if graph.nodes else GraphFile("", {str(number): {} for number in range(1, size + 1)})
    if size == len(graph.nodes):
        for data, value in zip(graph.nodes.values(), values, strict=True):
            # Pajek's code for a missing value.
            data[attribute] = "" if value in ("9999998", "999999998") else value
    return graph


def _add_links(name: str, section: _Section, graph: GraphFile) -> None:
    @cache
    def by_label() -> dict[str, str]:
        return {data[LABEL]: key for key, data in graph.nodes.items() if LABEL in data}

    def vertex(word: str, line: int) -> str:
        key = word if word in graph.nodes or not graph.nodes else by_label().get(word, word.lstrip("-0"))
        if graph.nodes and key not in graph.nodes:
            raise _fault(name, line, f"{quote(word)} is not one of the {len(graph.nodes):,} vertices")
        return key

    if section.keyword == "matrix":
        graph.is_matrix, graph.unit = True, "entry"
        for first, second, value in _matrix_cells(name, section, graph):
            graph.add_edge(first, second, {WEIGHT: value})
        return
    for line, row in section.rows:
        words = tokens(re.sub(r"^\d+:\s", "", row) if ":" in row else row)
        if section.keyword.endswith("list"):
            graph.unit = "entry"
            for word in words[1:]:
                graph.add_edge(vertex(words[0], line), vertex(word, line))
        elif len(words) < 2:
            raise _fault(name, line, "a link needs two vertices")
        else:
            # After the ends comes a weight, or drawing hints in pairs such as `c Blue`, or a time span.
            weighted = len(words) > 2 and (is_number(words[2]) or (len(words) == 3 and not words[2].startswith("[")))
            graph.add_edge(vertex(words[0], line), vertex(words[1], line), {WEIGHT: words[2]} if weighted else {}, line)


def _matrix_cells(name: str, section: _Section, graph: GraphFile) -> Iterator[tuple[str, str, str]]:
    rows = [key for key in graph.nodes if key not in graph.events]
    columns = [key for key in graph.nodes if key in graph.events] or rows
    values = [word for _, row in section.rows for word in row.split()]
    if len(values) != len(rows) * len(columns):
        raise _fault(name, section.line, f"the matrix has {len(values):,} values, not {len(rows) * len(columns):,}")
    for position, value in enumerate(values):
        if value != "0" and not is_zero(value):
            yield rows[position // len(columns)], columns[position % len(columns)], value
