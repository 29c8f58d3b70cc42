"""Who is in the picture: everyone, the believed groups with their nearest contacts, or each group as one circle."""

from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from linkgap.model.network import Ints, Network
from linkgap.model.partition import encode
from linkgap.model.wording import count, number
from linkgap.views.geometry import Points
from linkgap.views.layout import Flags, adjacency, arrange, links_between, pack_discs

# More people than this are hard to tell apart, so past it people of unknown group are left out.
MOST_PEOPLE = 300
# Members are all drawn up to here, where a browser begins to lag when the picture is dragged.
MOST_MEMBERS = 800
# More contacts than this would crowd out the members.
MOST_CONTACTS = 150
# Circles and close-ups are kept to what can still be named on a laptop's screen.
MOST_CIRCLES = 80
MOST_IN_CLOSE_UP = 200
# The radius of a circle, and the room around it for its name.
SMALLEST_CIRCLE, LARGEST_CIRCLE, CIRCLE_MARGIN = 0.2, 0.35, 0.4
# The close-ups of a large network together lay out about this many pairs of people.
CLOSE_UP_PAIRS = 400_000


def frame(
    network: Network, completion: Mapping[str, str], group_of: Ints, known: Flags, focus: list[int]
) -> dict[str, Any]:
    """The places of a scene: `people`, or an `overview` with `closeUps`. Those in `focus` are left out last."""
    links = adjacency(network)
    if known.sum() > MOST_MEMBERS:
        return _overview(links, np.where(known, group_of, -1), focus)
    drawn = _nearest(links, known, focus)
    among = links[drawn][:, drawn]
    labels = None
    if known.any():
        names = [network.names[person] for person in drawn.tolist()]
        # In a part of the network, the communities of unknown people would be mere scraps.
        whole = len(drawn) == len(known)
        believed = {completion[name] for name, member in zip(names, known[drawn], strict=True) if member}
        placed = np.array([name in completion and (whole or completion[name] in believed) for name in names])
        labels = _beside_contacts(among, encode(map(completion.get, names)), placed)
    points = arrange(among, labels, known[drawn])
    return {"people": {**_places(drawn, points), "note": _left_out(len(drawn), known)}}


def _nearest(links: csr_array, known: Flags, focus: list[int]) -> Ints:
    """The known people, those in focus, and the contacts who have most links to known people."""
    if len(known) <= MOST_PEOPLE:
        return np.arange(len(known))
    degrees = np.diff(links.indptr)
    # Equals are taken by lot, so that each member keeps a fair share of their one-off contacts.
    lots = np.random.default_rng(0).random(len(known))
    if not known.any():
        return np.sort(np.lexsort((lots, -degrees))[:MOST_PEOPLE])
    ties = links @ known.astype(float)
    contacts = [person for person in np.lexsort((lots, -degrees, -ties)).tolist() if ties[person]]
    others = [person for person in dict.fromkeys([*focus, *contacts]) if not known[person]]
    return np.union1d(np.flatnonzero(known), np.array(others[:MOST_CONTACTS], dtype=np.int64))


def _beside_contacts(links: csr_array, labels: Ints, placed: Flags) -> Ints:
    """Give whoever is not `placed` the commonest label among their placed contacts, to be drawn beside them."""
    labels = np.where(placed, labels, labels.max() + 1)
    one_hot = np.eye(labels.max() + 1)
    while True:
        votes = links @ (one_hot[labels] * placed[:, None])
        reached = ~placed & votes.any(axis=1)
        if not reached.any():
            return encode(labels.tolist())
        labels[reached] = votes[reached].argmax(axis=1)
        placed = placed | reached


def _left_out(drawn: int, known: Flags) -> str:
    if drawn == len(known):
        return ""
    who = "the best connected"
    if members := int(known.sum()):
        who = f"{count(members, 'member')} of your groups and their nearest contacts"
    return f"{number(drawn)} of the {number(len(known))} people are drawn: {who}."


def _overview(links: csr_array, group_of: Ints, focus: list[int]) -> dict[str, Any]:
    """The groups that matter most as single nodes, and a close-up of each. The unknown have the group -1."""
    members = np.flatnonzero(group_of >= 0)
    focus = [person for person in focus if group_of[person] >= 0]
    sizes = np.bincount(group_of[members])
    urgency = np.zeros(len(sizes))
    np.maximum.at(urgency, group_of[focus], np.arange(len(focus), 0, -1))
    drawn = np.lexsort((-sizes, -urgency))[: min(MOST_CIRCLES, np.count_nonzero(sizes))]
    radii = SMALLEST_CIRCLE + (LARGEST_CIRCLE - SMALLEST_CIRCLE) * np.sqrt(sizes[drawn] / sizes[drawn].max())
    between = links_between(links[members][:, members], group_of[members])
    centres = pack_discs(between[drawn][:, drawn], radii + CIRCLE_MARGIN)
    most = min(int(np.sqrt(CLOSE_UP_PAIRS / len(drawn))), MOST_IN_CLOSE_UP)
    close_ups = {}
    for group in drawn.tolist():
        people = _neighbourhood(links, group_of == group, focus, most)
        close_ups[group] = _places(people, arrange(links[people][:, people]))
    return {"overview": {**_places(drawn, centres), "radii": radii.round(2).tolist()}, "closeUps": close_ups}


def _neighbourhood(links: csr_array, inside: Flags, focus: list[int], most: int) -> Ints:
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


def _places(ids: Ints, points: Points) -> dict[str, Any]:
    return {"ids": ids.tolist(), "x": points.real.round(2).tolist(), "y": points.imag.round(2).tolist()}
