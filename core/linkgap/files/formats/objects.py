"""networkx graphs, and GML, which networkx parses."""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from linkgap.files import limits
from linkgap.files.formats.graph import GraphFile, check_links_ahead
from linkgap.files.text.cells import text_of
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

GML_START = re.compile(r'^(?:[^\n"]*\s)?graph\s*\[', re.MULTILINE | re.IGNORECASE)
# Strings are matched only to be passed over.
_GML_QUIRKS = re.compile(r'"[^"]*"|(?<=\s)(?:([+-]?\d+)([eE][+-]?\d+)|(NaN|nan)|(_\w+))(?=[\s\]])')


def is_networkx(value: object) -> bool:
    return all(hasattr(value, attribute) for attribute in ("nodes", "edges", "is_multigraph"))


def from_networkx(source: Any, name: str = "The graph", *, ids_are_names: bool = True) -> GraphFile:
    graph = GraphFile(name, ids_are_names=ids_are_names)
    keys: dict[Any, str] = {}
    for node, data in source.nodes(data=True):
        keys[node] = key = text_of(node)
        if key in graph.nodes:
            raise InputError(f"Two different nodes are both {quote(key)} when written as text. Rename one of them.")
        graph.add_node(key, _texts(data))
    for first, second, data in source.edges(data=True):
        # A missing value is blank everywhere else, but as a weight it is a fault.
        texts = _texts(data) | ({"weight": "NaN"} if data.get("weight") != data.get("weight") else {})
        graph.add_edge(keys[first], keys[second], texts)
    return graph


def _texts(data: Mapping[Any, Any]) -> dict[str, str]:
    nested = dict | list | tuple | set
    return {str(key): text_of(value) for key, value in data.items() if key == "weight" or not isinstance(value, nested)}


def read_gml(name: str, text: str) -> list[GraphFile]:
    import networkx as nx

    limits.check_people(len(re.findall(r"\bnode\s*\[\s*id\b", text)))
    check_links_ahead(text, "edge", r"source\s++(\w++)\s++target\s++(\w++)")
    text = _GML_QUIRKS.sub(_mend, text)
    starts = list(GML_START.finditer(text))
    graphs = []
    for number, (start, after) in enumerate(pairwise([*starts, None]), 1):
        assert start
        # Declared as a directed multigraph, repeated edges reach the rules on repeats instead of being refused.
        body = text[start.end() : after.start() if after else None]
        # Blank lines keep the line numbers in networkx's messages right.
        body = "\n" * text.count("\n", 0, start.end()) + body if number == 1 else body
        try:
            parsed = nx.parse_gml("graph [ directed 1 multigraph 1 " + body, label=None)
        except (nx.NetworkXError, LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
            reason = (
                str(error)[-200:] if isinstance(error, nx.NetworkXError) else "its brackets or values are malformed"
            )
            raise InputError(f"{name} is not valid GML: {reason}. Export it again.") from None
        graphs.append(from_networkx(parsed, str(parsed.graph.get("name") or f"Network {number}"), ids_are_names=False))
    return graphs


def _mend(found: re.Match[str]) -> str:
    """Rewrite what other programs write and networkx refuses: 1e-05, NaN, _keys, and strings over several lines."""
    digits, exponent, missing, key = found.groups()
    if digits:
        return f"{digits}.0{exponent}"
    return '""' if missing else f"x{key}" if key else " ".join(found[0].splitlines())
