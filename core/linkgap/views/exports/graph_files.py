"""A result as GraphML or GEXF, for Gephi: every person, and every link with what the answer does to it."""

import io
import re
from collections.abc import Iterator
from functools import cache
from typing import Any
from xml.etree.ElementTree import SubElement
from xml.parsers import expat

import networkx as nx
from networkx.readwrite.gexf import GEXFWriter

from linkgap.model.network import exact
from linkgap.model.result import Result
from linkgap.views import narrative
from linkgap.views.exports.characters import visible
from linkgap.views.layout import positions
from linkgap.views.palette import GREY, styles
from linkgap.views.people_tables import misplaced_people

# Names that the two formats, networkx or Gephi give a meaning of their own.
RESERVED = {"id", "pid", "viz", "start", "end", "parents", "spells", "slices", "x", "y", "z", "r", "g", "b", "size"}
CHANGE_COLOURS = {"added": "#D81B60", "kept": "#1C2430", "dropped": "#D5DAE1", "unchanged": "#A9B2BE"}
# Gephi draws a person about 10 units wide.
GEPHI_SCALE = 60
# Gephi has no hollow nodes, so someone near a group has its colour with this share of white.
NEAR_PALENESS = 0.65

Attributes = dict[str, Any]


def graphml_bytes(result: Result, answer: int) -> bytes:
    graph = nx.relabel_nodes(_graph(result, answer), _token)
    for _, data in graph.nodes(data=True):
        viz = data.pop("viz")
        data.update(x=viz["position"]["x"], y=viz["position"]["y"], **viz["color"])
    for _, _, data in graph.edges(data=True):
        data.update(data.pop("viz")["color"])
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()


def gexf_bytes(result: Result, answer: int) -> bytes:
    graph, file = _graph(result, answer), io.BytesIO()
    writer = GEXFWriter(graph)
    # A graph has no attributes of its own in GEXF.
    SubElement(writer.xml.find("meta"), "description").text = graph.graph["shaped_by"]
    writer.write(file)
    return file.getvalue()


def _graph(result: Result, answer: int) -> nx.Graph:
    graph = nx.Graph(
        name=f"{result.sentence} {narrative.caution(result)}",
        status=result.status,
        shaped_by=visible(" ".join(narrative.shaped_by(result))),
    )
    ids = _identifiers(result.problem.network.names)
    graph.add_nodes_from((ids[name], data) for name, data in _people(result))
    graph.add_edges_from((ids[source], ids[target], data) for (source, target), data in _links(result, answer))
    return graph


def _people(result: Result) -> Iterator[tuple[str, Attributes]]:
    network, misplaced, styled = result.problem.marked_network, set(misplaced_people(result)), styles(result.known)
    for name, (x, y) in positions(network, result.groups, result.placed).items():
        style = styled.get(result.groups[name])
        colour = _rgb(style.colour if style else GREY, NEAR_PALENESS if name in result.near else 0)
        # Gephi's y axis points up, and a browser's down.
        position = {"x": round(GEPHI_SCALE * x, 1), "y": round(-GEPHI_SCALE * y, 1), "z": 0.0}
        data: Attributes = {
            "label": visible(network.display(name)),
            "group": visible(result.group_of(name)),
            "community": visible(result.before.communities[name]),
            "misplaced": name in misplaced,
            "placed": name not in result.known,
            "viz": {"position": position, "color": colour},
        }
        taken = {*RESERVED, *data, "weight", "color"}
        for column, values in network.attributes.items():
            title = f"{column} (people sheet)" if column.lower() in taken else column
            if name in values:
                data[visible(title)] = visible(values[name])
        yield name, data


def _links(result: Result, answer: int) -> Iterator[tuple[tuple[str, str], Attributes]]:
    before = {(source, target): weight for source, target, weight in result.problem.marked_network.links()}
    chosen = {(link.source, link.target): link for link in (result.answers[answer].links if result.answers else ())}
    thinning = result.problem.task == "sparsify" and bool(result.answers)
    for pair in before | chosen:
        link, old = chosen.get(pair), before.get(pair, 0)
        if thinning:
            change, new = ("kept", link.weight) if link else ("dropped", 0)
        else:
            change, new = ("added", float(exact(old) + exact(link.weight))) if link else ("unchanged", old)
        data: Attributes = {
            # Gephi ignores a link of weight 0, so a dropped one keeps the weight it had.
            "weight": float(new or old),
            "change": change,
            "weight_before": float(old),
            "weight_after": float(new),
            "viz": {"color": _rgb(CHANGE_COLOURS[change])},
        }
        if link and link.reason:
            data["reason"] = visible(link.reason)
        yield pair, data


def _identifiers(names: tuple[str, ...]) -> dict[str, str]:
    """Each name as XML can hold it, without ever merging two people."""
    ids, used = {}, set(names)
    for name in names:
        identifier = visible(name)
        while identifier != name and identifier in used:
            identifier += "′"
        ids[name] = identifier
        used.add(identifier)
    return ids


def _token(name: str) -> str:
    """GraphML's schema wants identifiers that are XML name tokens. Any other character is written in the usual way.

    >>> _token("Ana Ruiz"), _token("Жанна-2"), _token("_x0020_")
    ('Ana_x0020_Ruiz', 'Жанна-2', '_x005F_x0020_')
    """
    unambiguous = re.sub("_(?=x[0-9A-F]{4})", "_x005F_", name)
    return "".join(map(_in_token, unambiguous))


@cache
def _in_token(character: str) -> str:
    """The XML parser is asked, since it knows which letters of which scripts a name may hold."""
    try:
        expat.ParserCreate().Parse(f"<a{character}b/>", True)
    except expat.ExpatError:
        code = ord(character)
        return f"_x{code:04X}_" if code <= 0xFFFF else f"_x{code:08X}_"
    return character


def _rgb(colour: str, paleness: float = 0) -> dict[str, int]:
    levels = bytes.fromhex(colour.removeprefix("#"))
    return {key: round(level + paleness * (255 - level)) for key, level in zip("rgb", levels, strict=True)}
