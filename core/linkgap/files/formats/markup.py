"""GraphML and GEXF.

networkx's readers for these expand entities, refuse a mix of directed and undirected edges, and let edges with one
id overwrite each other. So the few elements that matter are picked from a safe parser's stream here.
"""

import io
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from linkgap.files.formats.graph import LABEL, WEIGHT, GraphFile, check_links_ahead
from linkgap.files.text.headings import roles
from linkgap.files.text.numbers import Typed, parse
from linkgap.model.errors import InputError

# How XML writers put a space or a sign into an identifier. Surrogates are no characters.
_ESCAPED = re.compile(r"_x(?!(?:0000)?D[89A-F])((?:00(?:0[0-9A-F]|10))?[0-9A-F]{4})_")
_TIMED_NOTE = "Some links have a weight for each of several times. Those were added up."


def read_graphml(name: str, text: str) -> list[GraphFile]:
    return _read(
        name, text, lambda key: _ESCAPED.sub(lambda found: chr(int(found[1], 16)), key) if "_x" in key else key
    )


def read_gexf(name: str, text: str) -> list[GraphFile]:
    return _read(name, text, str)


def _read(name: str, text: str, identifier: Callable[[str], str]) -> list[GraphFile]:
    check_links_ahead(text, "<edge ", r'source="([^"]*+)" target="([^"]*+)"')
    try:
        return _graphs(name, iterparse(io.StringIO(text.lstrip()), events=("start", "end")), identifier)
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are never expanded. Export it without them.") from None
    except ParseError as error:
        raise InputError(f"{name} is not well-formed XML: {error}. Export it again.") from None


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _graphs(name: str, events: Iterator[tuple[str, Element]], identifier: Callable[[str], str]) -> list[GraphFile]:
    graphs: list[GraphFile] = []
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    open_nodes: list[str] = []
    box_of: dict[str, str] = {}
    depth, owner = 0, "node"
    for event, element in events:
        tag = _tag(element)
        if tag == "graph":
            # A graph inside a node is a box drawn around a part of the same network.
            if event == "start" and not depth:
                graphs.append(GraphFile(element.get("id") or f"Network {len(graphs) + 1}"))
            depth += 1 if event == "start" else -1
            if not depth:
                graphs[-1].boxes_to_groups(box_of)
                box_of = {}
        elif event == "start":
            if tag == "attributes":
                owner = element.get("class", "node")
            elif tag == "node" and depth:
                open_nodes.append(identifier(_required(name, element, "id")))
        elif tag == "edge" and depth:
            source, target = (
                identifier(_required(name, element, "source")),
                identifier(_required(name, element, "target")),
            )
            graphs[-1].add_edge(source, target, defaults[tag] | _values(element, tag, titles, graphs[-1].notes))
            element.clear()
        elif tag == "node" and depth:
            key = open_nodes.pop()
            graphs[-1].add_node(key, defaults[tag] | _values(element, tag, titles, graphs[-1].notes))
            if box := element.get("pid") or "".join(open_nodes[-1:]):
                box_of[key] = box
            element.clear()
        elif tag in ("key", "attribute"):
            key, scope = element.get("id", ""), element.get("for", owner if tag == "attribute" else "all")
            title = element.get("attr.name") or element.get("title") or key
            for kind in defaults if scope == "all" else {scope} & set(defaults):
                titles[kind, key] = title
                if default := element.findtext("{*}default"):
                    defaults[kind][title] = default
        elif tag == "hyperedge":
            raise InputError(f"{name} has hyperedges, which link more than two nodes. Give them as a list of events.")
    return graphs


def _required(name: str, element: Element, key: str) -> str:
    if key not in element.attrib:
        raise InputError(f"{name} has a {_tag(element)} element with no {key}. Export it again.")
    return element.attrib[key]


def _values(element: Element, kind: str, titles: dict[tuple[str, str], str], notes: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    timed: dict[str, str] = {}
    for child in element:
        tag = _tag(child)
        if tag == "data" and len(child):
            if kind == "node" and (label := _drawn_label(child)):
                values.setdefault(LABEL, label)
        elif tag == "data":
            values[titles.get((kind, child.get("key", "")), child.get("key", ""))] = child.text or ""
        elif tag == "attvalues":
            for title, texts in _attribute_values(child, kind, titles).items():
                values[title] = texts[-1]
                if kind == "edge" and len(texts) > 1 and roles(title) & {"weight", "amount"}:
                    timed[title] = _total(texts)
    for key in (LABEL, WEIGHT):
        if key in element.attrib:
            values[key] = element.attrib[key]
    if timed:
        values = {key: text for key, text in values.items() if key not in map(str.lower, timed)} | timed
        notes += [] if _TIMED_NOTE in notes else [_TIMED_NOTE]
    # XML numbers have a decimal point, whatever the writer's language.
    return {key: text if "," in text else Typed(text) for key, text in values.items()} if kind == "edge" else values


def _attribute_values(attvalues: Element, kind: str, titles: dict[tuple[str, str], str]) -> dict[str, list[str]]:
    """In a GEXF file that changes over time, an attribute has a value for each time."""
    values: dict[str, list[str]] = {}
    for value in attvalues:
        key = value.get("for") or value.get("id", "")
        values.setdefault(titles.get((kind, key), key), []).append(value.get("value", ""))
    return values


def _total(texts: list[str]) -> str:
    """The sum, or the first text that is no number, for the rule on weights to refuse."""
    total = Decimal(0)
    for text in texts:
        value = parse(text, ".")
        if value is None or value < 0:
            return text
        total += value
    return str(total)


def _drawn_label(data: Element) -> str | None:
    """yEd keeps a node's label inside its drawing. Maltego names the property that it shows, or else has it first."""
    properties = data.find(".//{*}Properties")
    if properties is None:
        return data.findtext(".//{*}NodeLabel")
    shown = properties.get("displayValue") or properties.get("value")
    values = {item.get("name"): item.findtext("{*}Value") for item in properties}
    return values.get(shown) or values.get("person.fullname") or next(filter(None, values.values()), None)
