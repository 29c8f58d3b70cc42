"""The parts of an assessment that need no solver, and so come at once."""

from collections import Counter

import numpy as np

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.findings import Assessment, GroupRow, PersonRow
from linkgap.assessment.likely import likeliest_links
from linkgap.assessment.verdict import weigh


def first_look(belief: BelievedNetwork, resolution: float, top: int) -> Assessment:
    """An assessment in which every group still waits for its turn, and no advice has been tried."""
    return Assessment(
        **vars(weigh(belief)),
        resolution=resolution,
        by_group=waiting_rows(belief),
        by_person=person_rows(belief),
        likely_links=likeliest_links(belief, top),
    )


def waiting_rows(belief: BelievedNetwork) -> tuple[GroupRow, ...]:
    sizes = Counter(belief.groups.values())
    return tuple(GroupRow(group, sizes[group]) for group in belief.group_names)


def person_rows(belief: BelievedNetwork) -> tuple[PersonRow, ...]:
    """A row for each known person, group by group. Links are counted whatever they weigh."""
    graph = belief.graph
    people = np.concatenate([graph.sources, graph.targets])
    contacts = np.concatenate([graph.targets, graph.sources])
    inside = belief.together(people, contacts)
    counts = [
        np.bincount(people[links], minlength=graph.size).tolist()
        for links in (inside, ~inside, ~belief.known[contacts])
    ]
    known = np.flatnonzero(belief.known)
    rows = []
    for person in known[np.argsort(belief.labels[known], kind="stable")].tolist():
        name = belief.network.names[person]
        rows.append(PersonRow(name, belief.groups[name], *(column[person] for column in counts)))
    return tuple(rows)
