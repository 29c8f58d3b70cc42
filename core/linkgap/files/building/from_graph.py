"""Reading what a graph file declares into a draft."""

import re
from collections import Counter
from collections.abc import Mapping

from linkgap.files.building.draft import Draft
from linkgap.files.formats.graph import LABEL, WEIGHT, GraphFile
from linkgap.files.guessing.table import locate
from linkgap.files.options import NONE, ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.headings import roles
from linkgap.files.text.names import FILE_ID, fold, tidy
from linkgap.files.text.numbers import is_number, is_zero
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote

# 7, 7.0, n7, or yEd's n2::n7 for a node in a box.
_SERIAL_NUMBER = r"(?:n\d+::)*n?(?:0|[1-9]\d{0,5})(?:\.0)?"


def weight_attribute(graph: GraphFile, options: ReadOptions) -> str | None:
    """The attribute of the edges that holds the weights: as chosen, or else one named as a weight or an amount."""
    keys = graph.edge_attributes
    if options.weight_column == NONE:
        return None
    if options.weight_column is not None:
        return keys[locate(options.weight_column, keys, "link attribute")]
    for role in ("weight", "amount"):
        for key in sorted(keys, key=lambda key: key.casefold() != WEIGHT):
            sample = next(data[key] for *_, data in graph.edges if key in data)
            if role in roles(key) and (key.casefold() == WEIGHT or is_number(sample)):
                return key
    return None


def read_graph(graph: GraphFile, place: str, options: ReadOptions) -> Draft:
    nodes: dict[str, dict[str, str]] = {
        key: {} for _, *ends, _ in graph.edges for key in ends if key not in graph.nodes
    } | graph.nodes
    people = {key: data for key, data in nodes.items() if key not in graph.events}
    label_key = _label_key(people, options)
    labels = {key: tidy(data.get(label_key, "")) or key for key, data in people.items()} if label_key else {}
    # Identifiers that only count the nodes mean nothing to a reader, nor to a group table.
    serial = not graph.ids_are_names and all(re.fullmatch(_SERIAL_NUMBER, key) for key in people)
    by_label = bool(labels) and serial and len(set(labels.values())) == len(labels)
    names = labels if by_label else {key: key for key in people}
    _check_distinct(names, strictly=graph.declares_nodes)

    draft = Draft(Report(graph.unit), options.keep_spellings or graph.declares_nodes, place)
    draft.notes += graph.notes
    if labels and serial and not by_label:
        shared = [label for label, uses in Counter(labels.values()).items() if uses > 1]
        draft.notes.append(
            f"Several people are labelled {listing(map(quote, shared))}, so their numbers are the names."
        )
    if graph.nodes and graph.declares_nodes and (undeclared := [key for key in nodes if key not in graph.nodes]):
        draft.notes.append(f"In links but not in the list of nodes, and kept: {listing(map(quote, undeclared))}.")
    for person, (key, data) in zip(draft.add_people(list(names.values())).tolist(), people.items(), strict=True):
        if labels and not by_label:
            draft.labels[person] = labels[key]
        if names[key] != key:
            draft.attributes[FILE_ID][person] = key
        for attribute, value in data.items():
            if attribute != label_key and attribute != FILE_ID and (value := tidy(value)):
                draft.attributes[attribute][person] = value

    weight = weight_attribute(graph, options)
    draft.report.read = len(graph.edges)
    if graph.events:
        draft.add_events(_attendance(graph, names, weight))
        return draft
    draft.is_matrix = graph.is_matrix and weight is not None
    draft.weight_column = None if weight is None else f"column {quote(weight)}"
    if weight and weight.casefold() != WEIGHT:
        draft.notes.append(f"The weights are the links' attribute {quote(weight)}.")
    draft.add_entries((line, names[a], names[b], data.get(weight or "", "1")) for line, a, b, data in graph.edges)
    return draft


def _label_key(people: Mapping[str, Mapping[str, str]], options: ReadOptions) -> str | None:
    keys = list(dict.fromkeys(key for data in people.values() for key in data))
    if options.label_column is not None and options.people is None:
        return None if options.label_column == NONE else keys[locate(options.label_column, keys, "node attribute")]
    for key in (key for wanted in (LABEL, "name") for key in keys if fold(key) == wanted):
        values = [data[key] for data in people.values() if key in data]
        # Data sets for machine learning call a node's class its label.
        if len(set(values)) > 0.5 * len(values):
            return key
    return None


def _check_distinct(names: Mapping[str, str], *, strictly: bool) -> None:
    seen: dict[str, str] = {}
    for key, name in names.items():
        if not tidy(name):
            raise InputError("A node has a blank name. Give it one.")
        if seen.setdefault(tidy(name), key) != key and strictly:
            raise InputError(f"Two different nodes are both called {quote(tidy(name))}. Give each its own name.")


def _attendance(graph: GraphFile, names: Mapping[str, str], weight: str | None) -> list[tuple[str, str]]:
    pairs = []
    for line, first, second, data in graph.edges:
        if (first in graph.events) == (second in graph.events):
            raise InputError(f"The network has two modes, but {graph.unit} {line} links two nodes of one. Remove it.")
        if not is_zero(data.get(weight or "", "1")):
            pairs.append((names[second], first) if first in graph.events else (names[first], second))
    return pairs
