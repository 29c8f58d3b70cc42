"""What a result or a list of settings in format 1 meant, in the terms of today's format."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from linkgap.model.network import Network
from linkgap.model.sentences import Label, Names, Piece, Sentence

# Format 1 had no choice of these.
IMPLIED_SETTINGS = {"unknown": "join", "resolution": 1}
_MORE = re.compile(" and ([0-9][0-9,]{0,10}) more")


def upgraded_result(data: Mapping[str, Any]) -> dict[str, Any]:
    problem = dict(data["problem"])
    if _ignored_confirmed_weights(data):
        problem["marks"] = [{**mark, "weight": None} for mark in problem["marks"]]
    every_placement = not data["placed"]
    return {**data, "problem": problem, "resolution": 1, "every_placement": every_placement, "sentence_parts": []}


def _ignored_confirmed_weights(data: Mapping[str, Any]) -> bool:
    """In a network without weights, every confirmed link counted as 1."""
    used = data["settings"]
    weightless = used["unweighted"] or all(link["weight"] == 1 for link in data["problem"]["network"]["links"])
    return bool(weightless and used["max_weight"] <= 1 <= used["step"])


class NameFinder:
    """Format 1 stored its sentences as plain text. This recovers their names, which stand in quotes."""

    def __init__(self, network: Network, labels: Iterable[str]) -> None:
        self._name_of = {shown: name for name in network.names for shown in (name, network.display(name))}
        awkward = sorted((name for name in (*self._name_of, *labels) if "”" in name), key=len, reverse=True)
        self._quoted = re.compile("“(" + "|".join([*map(re.escape, awkward), "[^”]*"]) + ")”")

    def sentence(self, text: str) -> Sentence:
        *pieces, ending = self._quoted.split(text)
        parts: list[Piece] = []
        for before, quoted in zip(pieces[::2], pieces[1::2], strict=True):
            name = self._name_of.get(quoted, quoted)
            if before.endswith(("group ", "Group ")):
                parts += [before, Label(quoted)]
            elif before in (", ", " and ") and parts and isinstance(earlier := parts[-1], Names):
                parts[-1] = Names((*earlier.names, name), (*earlier.shown, quoted))
            else:
                parts += [before, Names((name,), (quoted,))]
        if parts and isinstance(last := parts[-1], Names) and (more := _MORE.match(ending)):
            parts[-1] = replace(last, more=int(more[1].replace(",", "")))
            ending = ending[more.end() :]
        return Sentence((*parts, ending))
