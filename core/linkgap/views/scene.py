"""What a graph shows, as plain data for the browser. People and labels are referred to by their position."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from linkgap.model.network import Ints, Network
from linkgap.model.partition import encode
from linkgap.model.result import Answer, Result
from linkgap.model.wording import count, number
from linkgap.views.layout import MOST_ARRANGED, Points, adjacency, arrange, links_between, pack_discs
from linkgap.views.palette import COLOURS, GREY, styles

Scene = dict[str, Any]

MOST_GROUPS_DRAWN = 80
# The close-ups of a large network together lay out about this many pairs of people.
CLOSE_UP_PAIRS = 400_000


def network_scene(network: Network, communities: Mapping[str, str] | None, misplaced: Iterable[str]) -> Scene:
    """One picture of a network, coloured by community if there are any."""
    known, ringed = communities or {}, [name for name in misplaced if name in network.index]
    scene = _scene(network, known, known, ringed, focus=ringed)
    return {**scene, "task": None, "noun": "Community", "placed": [], "answers": [], "panels": [{"side": "before"}]}


def result_scene(result: Result, answers: Sequence[int]) -> Scene:
    """The network before and after each of the chosen answers, in the same places."""
    network, task = result.problem.marked_network, result.problem.task
    added = [name for answer in result.answers for link in answer.links for name in (link.source, link.target)]
    focus = [*result.misplaced, *(added if task == "add" else ())]
    return {
        **_scene(network, result.groups, result.before.communities, result.misplaced, focus),
        "task": task if result.links else None,
        "noun": "Group",
        "placed": [network.index[name] for name in result.placed],
        "answers": [_answer(result, result.answers[position]) for position in answers if result.links],
        "panels": _panels(result),
    }


def _panels(result: Result) -> list[dict[str, str]]:
    misplaced = f"{count(len(result.misplaced), 'person', 'people')} misplaced" if result.misplaced else ""
    links = count(result.problem.marked_network.link_count, "link")
    today = f"{links}, {misplaced or 'nobody misplaced'}"
    if result.links:
        return [{"side": "before", "title": "Before", "caption": today}, {"side": "after", "title": "After"}]
    shown = {"side": "before", "title": "What the links show", "caption": today}
    believed = {"side": "after", "title": "Your groups", "caption": "the same links"}
    return [shown] if result.answers else [shown, believed]


def _answer(result: Result, answer: Answer) -> Scene:
    index, links = result.problem.network.index, count(len(answer.links), "link")
    change = f"{links} kept"
    if result.problem.task == "add":
        change = (
            f"{links} added"
            if result.problem.counts_links
            else f"a weight of {number(result.size or 0)} added on {links}"
        )
    return {
        "sources": [index[link.source] for link in answer.links],
        "targets": [index[link.target] for link in answer.links],
        "weights": [link.weight for link in answer.links],
        "verified": answer.verified,
        "caption": f"{change}, your groups {'fit best' if answer.verified else 'may fit best (unverified)'}",
    }


def _scene(
    network: Network,
    groups: Mapping[str, str],
    communities: Mapping[str, str],
    misplaced: Sequence[str],
    focus: Sequence[str],
) -> Scene:
    """The part that all pictures share. `focus` is who a large network must show, in order."""
    styled = styles(groups, communities)
    legend = [{"label": label, **style._asdict()} for label, style in styled.items()]
    legend.append({"label": "Unknown" if groups else "", "colour": GREY if groups else COLOURS[0], "shape": "dot"})
    rank: dict[str | None, int] = {label: position for position, label in enumerate(styled)}
    group_of, community_of = (
        np.array([rank.get(partition.get(name), len(styled)) for name in network.names], dtype=np.int64)
        for partition in (groups, communities)
    )
    links = adjacency(network)
    if len(network.names) <= MOST_ARRANGED:
        points = arrange(links, encode(group_of.tolist()) if groups else None)
        places = {"everyone": _places(np.arange(len(points)), points)}
    else:
        places = _overview(links, group_of, [network.index[name] for name in dict.fromkeys(focus)])
    return {
        **places,
        "names": [network.display(name) for name in network.names],
        "legend": legend,
        "grouped": bool(groups),
        "groups": group_of.tolist(),
        "communities": community_of.tolist(),
        "misplaced": [network.index[name] for name in misplaced],
        "weighted": network.weighted,
        "links": {
            "sources": network.sources.tolist(),
            "targets": network.targets.tolist(),
            "weights": [network.weight_of(units) for units in network.weights.tolist()],
        },
    }


def _overview(links: csr_array, group_of: Ints, focus: list[int]) -> Scene:
    """For a large network: the groups that matter most as single nodes, and a close-up of each."""
    sizes = np.bincount(group_of)
    urgency = np.zeros(len(sizes))
    np.maximum.at(urgency, group_of[focus], np.arange(len(focus), 0, -1))
    drawn = np.lexsort((-sizes, -urgency))[: min(MOST_GROUPS_DRAWN, np.count_nonzero(sizes))]
    radii = 0.2 + 0.15 * np.sqrt(sizes[drawn] / sizes[drawn].max())
    centres = pack_discs(links_between(links, group_of)[drawn][:, drawn], radii + 0.4)
    most = min(int(np.sqrt(CLOSE_UP_PAIRS / len(drawn))), 200)
    close_ups = {}
    for group in drawn.tolist():
        members = _neighbourhood(links, group_of == group, focus, most)
        close_ups[group] = _places(members, arrange(links[members][:, members]))
    return {"overview": {**_places(drawn, centres), "radii": radii.round(2).tolist()}, "closeUps": close_ups}


def _neighbourhood(links: csr_array, inside: np.ndarray, focus: list[int], most: int) -> Ints:
    """Up to `most` of the people `inside`: those in focus, then outwards from them, or from the best connected."""
    members = np.flatnonzero(inside)
    if len(members) <= most:
        return members
    hubs = iter(members[np.argsort(-np.diff(links.indptr)[members], kind="stable")].tolist())
    chosen = dict.fromkeys(person for person in focus if inside[person])
    queue = deque(chosen)
    while len(chosen) < most:
        person = queue.popleft() if queue else next(hub for hub in hubs if hub not in chosen)
        contacts = links.indices[links.indptr[person] : links.indptr[person + 1]]
        fresh = [contact for contact in contacts[inside[contacts]].tolist() if contact not in chosen]
        chosen.update(dict.fromkeys([person, *fresh]))
        queue.extend(fresh)
    return np.sort(list(chosen)[:most])


def _places(ids: Ints, points: Points) -> Scene:
    return {"ids": ids.tolist(), "x": points.real.round(2).tolist(), "y": points.imag.round(2).tolist()}
