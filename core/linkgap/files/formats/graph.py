"""What a graph file declares."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from linkgap.files import limits
from linkgap.files.text.numbers import is_zero
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

WEIGHT = "weight"
LABEL = "label"
GROUP = "group"
NUMBERED_PAIR = r"\n[ \t]*+(\d++)[ \t]++(\d++)"
_NO_DATA: Mapping[str, str] = {}


@dataclass
class GraphFile:
    """One network of a graph file: its nodes and edges, with their attributes as text."""

    name: str
    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    """Identifier → attributes, the label among them."""
    edges: list[tuple[int, str, str, Mapping[str, str]]] = field(default_factory=list)
    """Each edge's line or running number, its ends and its attributes."""
    unit: str = "entry"
    """What those numbers count."""
    is_matrix: bool = False
    events: frozenset[str] = frozenset()
    """The nodes that are events, in a two-mode network."""
    ids_are_names: bool = False
    """Whether identifiers stay the names even if every node has a label."""
    declares_nodes: bool = True
    """If so, two spellings are two nodes."""
    notes: list[str] = field(default_factory=list)

    def add_node(self, key: str, attributes: dict[str, str]) -> None:
        if key in self.nodes and self.nodes[key] != attributes:
            raise InputError(f"Two different nodes are both called {quote(key)}. Give each its own name.")
        self.nodes[key] = attributes
        limits.check_people(len(self.nodes) - len(self.events))

    def add_edge(self, source: str, target: str, data: Mapping[str, str] = _NO_DATA, line: int = 0) -> None:
        self.edges.append((line or len(self.edges) + 1, source, target, data))
        if len(self.edges) in (limits.MAX_LINKS * 21 // 20, limits.MAX_LINKS * 2 + 1, limits.MAX_LINKS * 4):
            real = (edge for edge in self.edges if edge[1] != edge[2] and not is_zero(edge[3].get(WEIGHT, "")))
            limits.check_links(len({(a, b) if a < b else (b, a) for _, a, b, _ in real}))

    def boxes_to_groups(self, box_of: Mapping[str, str]) -> None:
        """A node that only holds other nodes is no person. Its label becomes an attribute of those in it."""
        boxes = set(box_of.values()) & set(self.nodes)
        if not boxes:
            return
        attribute = "box" if any(GROUP in data for data in self.nodes.values()) else GROUP
        for key, box in box_of.items():
            if box in boxes:
                self.nodes[key][attribute] = self.nodes[box].get(LABEL) or self.nodes[box].get("name") or box
        for box in boxes - {end for _, *ends, _ in self.edges for end in ends}:
            del self.nodes[box]
        self.notes.append(f"The boxes that hold people became their attribute {quote(attribute)}.")

    @cached_property
    def edge_attributes(self) -> list[str]:
        return list(dict.fromkeys(key for *_, data in self.edges for key in data))


def check_links_ahead(text: str, word: str, ends: str) -> None:
    """Refuse too many links without the slow full parse. `word` starts an edge; the pattern `ends` finds its ends."""
    if text.count(word) > limits.MAX_LINKS:
        pairs = set()
        for found in re.finditer(ends, text):
            a, b = found.groups()
            if a != b:
                pairs.add(f"{a} {b}" if a < b else f"{b} {a}")
            if len(pairs) > limits.MAX_LINKS:
                limits.check_links(len(pairs))
