"""A result as GraphML or GEXF, for Gephi: every person, and every link with what the answer does to it."""

import io
from collections.abc import Mapping
from typing import Any

import networkx as nx

from linkgap.model.network import exact
from linkgap.model.result import CAUTION, Result
from linkgap.views.exports.characters import visible

# Names that the two formats, networkx or Gephi give a meaning of their own.
RESERVED = {"id", "pid", "viz", "start", "end", "parents", "spells", "slices", "x", "y", "z", "r", "g", "b", "size"}
CHANGE_COLOURS = {"added": "#D81B60", "kept": "#1C2430", "dropped": "#D5DAE1", "unchanged": "#A9B2BE"}

# Where a person is drawn, and in which #RRGGBB colour.
Look = tuple[float, float, str]


def graphml_bytes(result: Result, answer: int, looks: Mapping[str, Look]) -> bytes:
    graph = _graph(result, answer, looks)
    for _, data in graph.nodes(data=True):
        viz = data.pop("viz")
        data.update(x=viz["position"]["x"], y=viz["position"]["y"], **viz["color"])
    for _, _, data in graph.edges(data=True):
        data.update(data.pop("viz")["color"])
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()


def gexf_bytes(result: Result, answer: int, looks: Mapping[str, Look]) -> bytes:
    file = io.BytesIO()
    nx.write_gexf(_graph(result, answer, looks), file)
    return file.getvalue()


def _graph(result: Result, answer: int, looks: Mapping[str, Look]) -> nx.Graph:
    network, misplaced, placed = result.problem.marked_network, set(result.misplaced), set(result.placed)
    graph = nx.Graph(name=f"{result.sentence} {CAUTION}", status=result.status)
    ids = _identifiers(network.names)
    for name in network.names:
        x, y, colour = looks[name]
        data: dict[str, Any] = {
            "label": visible(network.display(name)),
            "group": visible(result.groups[name]),
            "community": visible(result.before.communities[name]),
            "misplaced": name in misplaced,
            "placed": name in placed,
            "viz": {"position": {"x": x, "y": y, "z": 0.0}, "color": _rgb(colour)},
        }
        taken = {*RESERVED, *data, "weight", "color"}
        for column, values in network.attributes.items():
            if name in values:
                data[visible(column) + " (people sheet)" * (column.lower() in taken)] = visible(values[name])
        graph.add_nodes_from([(ids[name], data)])

    before = {(source, target): weight for source, target, weight in network.links()}
    chosen = {(link.source, link.target): link for link in (result.answers[answer].links if result.answers else ())}
    thinning = result.problem.task == "sparsify" and bool(result.answers)
    for pair in before | chosen:
        link, old = chosen.get(pair), before.get(pair, 0)
        if thinning:
            change, new = ("kept", link.weight) if link else ("dropped", 0)
        else:
            change, new = ("added", float(exact(old) + exact(link.weight))) if link else ("unchanged", old)
        graph.add_edge(
            ids[pair[0]],
            ids[pair[1]],
            # Gephi ignores a link of weight 0, so a dropped one keeps the weight it had.
            weight=float(new or old),
            change=change,
            weight_before=float(old),
            weight_after=float(new),
            viz={"color": _rgb(CHANGE_COLOURS[change])},
            **({"reason": visible(link.reason)} if link and link.reason else {}),
        )
    return graph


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


def _rgb(colour: str) -> dict[str, int]:
    return dict(zip("rgb", bytes.fromhex(colour[1:]), strict=True))
