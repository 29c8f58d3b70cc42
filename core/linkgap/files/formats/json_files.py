"""JSON: node-link data as networkx, D3 and graphology write it, Cytoscape's elements, or a list of records."""

import json
from typing import Any

from linkgap.files import limits
from linkgap.files.formats.graph import GraphFile
from linkgap.files.formats.sheets import Sheet, sheet_of
from linkgap.files.text.numbers import Typed
from linkgap.model.errors import InputError

_NODE_KEYS = ("id", "key", "name")
_END_KEYS = (("source", "target"), ("from", "to"))
# What Cytoscape keeps for its own use.
_BOOKKEEPING = frozenset({"SUID", "selected", "shared_name"})

Record = dict[str, Any]


def read_json(name: str, text: str) -> list[GraphFile] | list[Sheet]:
    document = _parse(name, text)
    if isinstance(document, dict) and isinstance(document.get("graph"), dict) and "nodes" in document["graph"]:
        document = document["graph"]
    elements = document.get("elements", document) if isinstance(document, dict) else document
    if isinstance(elements, dict) and (links := elements.get("links") or elements.get("edges")):
        return [_graph(name, _records(name, elements.get("nodes", [])), _records(name, links))]
    if isinstance(elements, list) and elements:
        if all(isinstance(row, list) for row in elements):
            return [sheet_of(name, ([_text(value) for value in row] for row in elements))]
        records = _records(name, elements)
        if all("data" in element for element in elements):
            nodes = [record for record in records if "source" not in record]
            return [_graph(name, nodes, [record for record in records if "source" in record])]
        keys = list(dict.fromkeys(key for record in records for key in record))
        limits.check_cells(len(keys) * len(records))
        return [sheet_of(name, [keys, *([_text(record.get(key)) for key in keys] for record in records)], header_row=1)]
    raise _unknown(name)


def _parse(name: str, text: str) -> Any:
    limits.check_json_parts(name, text.count("{") + text.count("["), text.count(","))
    try:
        # Numbers stay text, so that a long identifier keeps its digits.
        return json.loads(text, parse_int=str, parse_float=Typed, parse_constant=str)
    except RecursionError:
        raise InputError(f"{name} is JSON that is nested too deeply to be a network. Export it again.") from None
    except ValueError as error:
        raise InputError(f"{name} is not valid JSON: {error}. Export it again.") from None


def _unknown(name: str) -> InputError:
    return InputError(
        f"{name} is JSON, but has no list of links. Export it as node-link or Cytoscape JSON, GraphML or CSV."
    )


def _records(name: str, items: Any) -> list[Record]:
    """Nodes or links as flat records. Some programs key the nodes by id."""
    if isinstance(items, dict) and all(isinstance(item, dict) for item in items.values()):
        items = [{"id": key} | item for key, item in items.items()]
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise _unknown(name)
    return list(map(_unwrapped, items))


def _unwrapped(item: Record) -> Record:
    """Cytoscape wraps a record in "data", and graphology all but its identifiers in "attributes"."""
    if isinstance(item.get("data"), dict):
        return item | item["data"]
    return item["attributes"] | item if isinstance(item.get("attributes"), dict) else item


def _graph(name: str, nodes: list[Record], links: list[Record]) -> GraphFile:
    ends = next((keys for keys in _END_KEYS if links and set(keys) <= set(links[0])), None)
    if ends is None or not all(set(ends) <= set(link) for link in links):
        raise InputError(f"{name} has a link without a source or a target. Export it again.")
    pairs = [[_identifier(link[end]) for end in ends] for link in links]
    linked = {key for pair in pairs for key in pair}
    graph = GraphFile("Network 1", declares_nodes=bool(nodes))
    for key, node in zip(_node_keys(nodes, linked), nodes, strict=True):
        attributes = _attributes(node, "id")
        if attributes.get("key") == key:
            del attributes["key"]
        if "id" in node and key != _identifier(node["id"]):
            attributes.setdefault("label", _identifier(node["id"]))
        if node.get("group") == "nodes":
            del attributes["group"]
        graph.add_node(key, attributes)
    for (source, target), link in zip(pairs, links, strict=True):
        graph.add_edge(source, target, _attributes(link, "id", "key", *ends))
    graph.boxes_to_groups(
        {key: data.pop("parent") for key, data in graph.nodes.items() if data.get("parent") in graph.nodes}
    )
    return graph


def _node_keys(nodes: list[Record], linked: set[str]) -> list[str]:
    """What the links call each node: its id, key or name, or as in D3 its position."""
    positions = list(map(str, range(len(nodes))))
    readings = [[_identifier(node[key]) for node in nodes] for key in _NODE_KEYS if all(key in n for n in nodes)]
    return max([*readings, positions], key=lambda keys: len(linked.intersection(keys)))


def _identifier(value: Any) -> str:
    """D3 puts the node itself in a link once it has drawn it."""
    return _text(value.get("id", value.get("name")) if isinstance(value, dict) else value)


def _attributes(record: Record, *others: str) -> dict[str, str]:
    plain = {key: value for key, value in record.items() if not isinstance(value, dict | list)}
    return {key: _text(value) for key, value in plain.items() if key not in others and key not in _BOOKKEEPING}


def _text(value: Any) -> str:
    if isinstance(value, str):
        # JSON can spell half a character, which no file or page can hold.
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return _text(json.dumps(value, ensure_ascii=False))
    return str(value) if isinstance(value, bool) else ""
