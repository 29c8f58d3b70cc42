"""What a graph shows, as plain data for the browser. People and labels are referred to by their position."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from linkgap.model.network import Ints, Network
from linkgap.model.result import Answer, Result
from linkgap.model.wording import count, number
from linkgap.views import narrative
from linkgap.views.framing import frame
from linkgap.views.palette import COLOURS, GREY, styles
from linkgap.views.people_tables import misplaced_people

Scene = dict[str, Any]


def network_scene(
    network: Network,
    communities: Mapping[str, str] | None = None,
    misplaced: Iterable[str] = (),
    groups: Mapping[str, str] | None = None,
) -> Scene:
    """One picture of a network, with the believed `groups`, the computed `communities`, both or neither.

    With both, a community must carry the label of the group that it matches.
    """
    ringed = [name for name in misplaced if name in network.index]
    members = {name: label for name, label in (groups or communities or {}).items() if name in network.index}
    colouring = communities or members
    return {
        **_scene(network, members, {**colouring, **members}, colouring, ringed, focus=ringed),
        "task": None,
        "noun": "Group" if groups else "Community",
        "compared": bool(groups and communities),
        "answers": [],
        "sides": [{"side": "before"}],
        "footnotes": [" ".join(network.shaping.sentences())] if network.shaping else [],
    }


def result_scene(result: Result, answers: Sequence[int]) -> Scene:
    """The network before and after each of the chosen answers, in the same places."""
    network, misplaced = result.problem.marked_network, misplaced_people(result)
    task = result.problem.task if narrative.has_links_to_check(result) else None
    added = [link for answer in result.answers for link in answer.links] if task == "add" else []
    focus = [*misplaced, *(name for link in added for name in (link.source, link.target))]
    return {
        **_scene(network, result.known, result.groups, result.before.communities, misplaced, focus),
        "task": task,
        "noun": "Group",
        "compared": True,
        "answers": [_answer(result, result.answers[position]) for position in answers if task],
        "sides": _sides(result, len(misplaced)),
        "footnotes": [
            result.sentence,
            " ".join(narrative.shaped_by(result)),
            narrative.caution(result) if task else "",
        ],
    }


def _sides(result: Result, misplaced: int) -> list[dict[str, str]]:
    who = count(misplaced, "person", "people") if misplaced else "nobody"
    today = f"{count(result.problem.marked_network.link_count, 'link')}, {who} misplaced"
    if narrative.has_links_to_check(result):
        return [{"side": "before", "title": "Before", "caption": today}, {"side": "after", "title": "After"}]
    shown = {"side": "before", "title": "What the links show", "caption": today}
    believed = {"side": "after", "title": "Your groups", "caption": "the same links"}
    return [shown] if result.size == 0 else [shown, believed]


def _answer(result: Result, answer: Answer) -> Scene:
    index, links = result.problem.network.index, count(len(answer.links), "link")
    if result.problem.task == "sparsify":
        change = f"{links} kept"
    elif result.problem.counts_links:
        change = f"{links} added"
    else:
        change = f"a weight of {number(result.size or 0)} added on {links}"
    return {
        "sources": [index[link.source] for link in answer.links],
        "targets": [index[link.target] for link in answer.links],
        "weights": [link.weight for link in answer.links],
        "verified": answer.verified,
        "caption": f"{change}, your groups {'fit best' if answer.verified else 'may fit best (unverified)'}",
    }


def _scene(
    network: Network,
    members: Mapping[str, str],
    completion: Mapping[str, str],
    communities: Mapping[str, str],
    misplaced: Sequence[str],
    focus: Sequence[str],
) -> Scene:
    """The part that all pictures share.

    `members` are the people whose group is known, and `completion` adds where the others land. `focus` is who a
    large network must show, in order.
    """
    legend = _legend(members, communities)
    rank: dict[str | None, int] = {entry["label"]: position for position, entry in enumerate(legend[:-1])}

    def ranks(partition: Mapping[str, str]) -> Ints:
        return np.array([rank.get(partition.get(name), len(rank)) for name in network.names], dtype=np.int64)

    believed = set(members.values())
    group_of = ranks({name: label for name, label in completion.items() if label in believed})
    known = np.array([name in members for name in network.names], dtype=bool)
    return {
        **frame(network, completion, group_of, known, [network.index[name] for name in dict.fromkeys(focus)]),
        "names": [network.display(name) for name in network.names],
        "legend": legend,
        "grouped": bool(members),
        "groups": group_of.tolist(),
        "communities": ranks(communities).tolist(),
        "unknown": np.flatnonzero(~known).tolist() if members else [],
        "misplaced": [network.index[name] for name in misplaced],
        "weighted": network.weighted,
        "links": {
            "sources": network.sources.tolist(),
            "targets": network.targets.tolist(),
            "weights": [network.weight_of(units) for units in network.weights.tolist()],
        },
    }


def _legend(members: Mapping[str, str], communities: Mapping[str, str]) -> list[Scene]:
    """The believed groups, then the other communities that hold a known person, then one grey for all the rest."""
    believed = set(members.values())
    styled = styles(members, {name: label for name, label in communities.items() if name in members})
    legend = [{"label": label, "believed": label in believed, **style._asdict()} for label, style in styled.items()]
    rest = {"label": "no group", "believed": False, "grey": True, "shape": "dot"}
    return [*legend, {**rest, "colour": GREY if members else COLOURS[0]}]
