"""Rows that keep each group connected by its own kept links, and a test of whether a tree can be enough."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.solvers.instance import Instance
from linkgap.solvers.milp.program import Program, Variable


def inner_links(instance: Instance) -> list[list[int]]:
    """The candidates inside each group that has any."""
    links = defaultdict(list)
    for link in np.flatnonzero(instance.inside).tolist():
        links[instance.target[instance.candidates.firsts[link]]].append(link)
    return list(links.values())


def require_connected(program: Program, instance: Instance, kept: Sequence[Variable]) -> None:
    """`kept[i]` is at least 1 where candidate i is kept."""
    for links in inner_links(instance):
        _spanning_tree(program, instance, links, kept, None)


def tree_can_hold(instance: Instance, links: list[int], total: int, clock: Clock) -> bool:
    """Whether some spanning tree of a group could hold among at most `total` unweighted links.

    Seen from its centre, no branch of a tree has more than half of its n people, and a branch of s people stays
    only if 2 m ≥ γ (2s − 1)(2(n − s) − 1). Links to other groups only raise the right side.
    """
    pairs = instance.candidates
    size = len({*pairs.firsts[links].tolist(), *pairs.seconds[links].tolist()})
    splits = [(2 * part - 1) * (2 * (size - part) - 1) for part in range(1, size // 2 + 1)]
    largest = sum(2 * total >= instance.network.resolution * split for split in splits)
    if largest == size // 2:
        return True
    program = Program(clock)
    kept = {link: program.variable(0, 1) for link in links}
    _spanning_tree(program, instance, links, kept, largest)
    program.minimise([(kept[links[0]], 0)])
    return program.solve([]) is not None


def _spanning_tree(
    program: Program,
    instance: Instance,
    links: list[int],
    kept: Sequence[Variable] | dict[int, Variable],
    largest_branch: int | None,
) -> None:
    """A root sends one unit to every other member along a tree of kept links. Limiting branches frees the root."""
    pairs, limited = instance.candidates, largest_branch is not None
    people = sorted({*pairs.firsts[links].tolist(), *pairs.seconds[links].tolist()})
    capacity = len(people) - 1 if largest_branch is None else largest_branch
    parents, balance = defaultdict(list), defaultdict(list)
    for link in links:
        ends, arcs = (pairs.firsts[link], pairs.seconds[link]), []
        for parent, child in (ends, ends[::-1]):
            arc, flow = program.variable(0, 1, integer=limited), program.variable(0, capacity)
            program.at_most([(flow, 1), (arc, -capacity)], 0)
            parents[child].append((arc, 1))
            balance[child].append((flow, 1))
            balance[parent].append((flow, -1))
            arcs.append((arc, 1))
        program.at_most([*arcs, (kept[link], -1)], 0)
    roots = [program.variable(0, limited or person == people[0], integer=True) for person in people]
    program.equal([(root, 1) for root in roots], 1)
    for person, root in zip(people, roots, strict=True):
        program.equal([*parents[person], (root, 1)], 1)
        program.equal([*balance[person], (root, len(people))], 1)
