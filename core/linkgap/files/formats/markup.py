"""GraphML and GEXF.

networkx's readers for these expand entities, refuse a mix of directed and undirected edges, and let edges with one
id overwrite each other. So the few elements that matter are picked from a safe parser's stream here.
"""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from linkgap.files.formats.graph import LABEL, WEIGHT, GraphFile, check_links_ahead
from linkgap.files.text.numbers import Typed
from linkgap.model.errors import InputError


def read_markup(name: str, text: str) -> tuple[str, list[GraphFile]]:
    """The format's name, and the graphs."""
    check_links_ahead(text, "<edge ", r'source="([^"]*+)" target="([^"]*+)"')
    try:
        events = iterparse(io.StringIO(text.lstrip()), events=("start", "end"))
        kind = {"graphml": "GraphML", "gexf": "GEXF"}.get(_tag(next(events)[1]))
        if kind is None:
            raise InputError(
                f"{name} is a web page or XML, but not GraphML or GEXF. Open it and save it as xlsx or CSV."
            )
        return kind, _graphs(name, events)
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are never expanded. Export it without them.") from None
    except (ParseError, StopIteration) as error:
        raise InputError(f"{name} is not well-formed XML: {error}. Export it again.") from None


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _graphs(name: str, events: Iterator[tuple[str, Element]]) -> list[GraphFile]:
    graphs: list[GraphFile] = []
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    depth, owner = 0, "node"
    for event, element in events:
        tag = _tag(element)
        if tag == "graph":
            # A graph inside a node is a folded group of the same network.
            if event == "start" and not depth:
                graphs.append(GraphFile(element.get("id") or f"Network {len(graphs) + 1}"))
            depth += 1 if event == "start" else -1
        elif event == "start":
            owner = element.get("class", "node") if tag == "attributes" else owner
        elif tag in ("key", "attribute"):
            key, scope = element.get("id", ""), element.get("for", owner if tag == "attribute" else "all")
            title = element.get("attr.name") or element.get("title") or key
            for kind in defaults if scope == "all" else {scope} & set(defaults):
                titles[kind, key] = title
                if default := element.findtext("{*}default"):
                    defaults[kind][title] = default
        elif tag == "hyperedge":
            raise InputError(f"{name} has hyperedges, which link more than two nodes. Give them as a list of events.")
        elif tag in defaults and depth:
            _add(name, graphs[-1], element, defaults[tag] | _values(element, tag, titles))
            element.clear()
    return graphs


def _values(element: Element, kind: str, titles: dict[tuple[str, str], str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for child in element:
        if _tag(child) == "data" and len(child):
            # yEd keeps a node's label inside its drawing.
            if kind == "node" and (label := child.findtext(".//{*}NodeLabel")):
                values.setdefault(LABEL, label)
        elif _tag(child) == "data":
            values[titles.get((kind, child.get("key", "")), child.get("key", ""))] = child.text or ""
        elif _tag(child) == "attvalues":
            for value in child:
                key = value.get("for") or value.get("id", "")
                values[titles.get((kind, key), key)] = value.get("value", "")
    for key in (LABEL, WEIGHT):
        if key in element.attrib:
            values[key] = element.attrib[key]
    # XML numbers have a decimal point, whatever the writer's language.
    return {key: text if "," in text else Typed(text) for key, text in values.items()} if kind == "edge" else values


def _add(name: str, graph: GraphFile, element: Element, values: dict[str, str]) -> None:
    needed = ("id",) if _tag(element) == "node" else ("source", "target")
    if missing := [key for key in needed if key not in element.attrib]:
        raise InputError(f"{name} has a {_tag(element)} element with no {missing[0]}. Export it again.")
    if _tag(element) == "node":
        graph.add_node(element.attrib["id"], values)
    else:
        graph.add_edge(element.attrib["source"], element.attrib["target"], values)
