"""What to tell an analyst whose belief may be what is wrong."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from linkgap.model.result import Fix
from linkgap.model.wording import capitalise, count, number, quote, quote_group
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, dice
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph, sum_by
from linkgap.modularity.simple_moves import best_moves
from linkgap.solvers.explain.fixes import looser_rules, mark_unknown, merge_groups
from linkgap.solvers.explain.rival_wording import Story
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.ledger import Obstacle
from linkgap.solvers.search.search import MILLISECOND, estimate

MOST_REASSIGNMENTS = 3
MOST_TRIED = 8
REASSIGNMENT_WORK = 1000 * MILLISECOND


def name_the_rival(instance: Instance) -> Obstacle:
    """The rival that wins even with every allowed link inside the groups; failing that, the strongest one now."""
    inner = np.flatnonzero(instance.inside)
    rival = None
    if instance.candidates.complete and instance.candidates.room[inner].astype(float).sum() * instance.step < 2**52:
        rival = _strongest_rival(instance, instance.graph_of(inner, instance.candidates.room[inner]))
    when = f", even with every {'allowed ' * instance.adding}link inside the groups" if rival else ""
    rival = rival or _strongest_rival(instance, instance.network)
    if rival is None:
        return Obstacle("", looser_rules(instance, cap=False))
    story = Story.of(instance, rival)
    fixes = [] if story.kind == "split" else [merge_groups(instance, story.origin, story.destination)]
    at = len(fixes) if story.kind == "merge" else 0
    fixes[at:at] = mark_unknown(instance, story.people)
    explanation = f"{capitalise(story.outcome)}{when}." if when else f"As the links stand, {story.outcome}."
    return Obstacle(explanation, (*fixes, *looser_rules(instance, cap=bool(when))))


def _strongest_rival(instance: Instance, graph: Graph) -> Rival | None:
    finder = RivalFinder(graph, instance.target, instance.strict, dice(0))
    return max(finder.simple() or finder.pieces(finder.best(6, Clock(0.3))), key=finder.gain, default=None)


def savings(instance: Instance, answer: Selection, clock: Clock) -> Iterator[tuple[Fix, ...]]:
    """Yield an ever better list of the people whose move to another group would save most. Each is an estimate."""
    graph, pairs, target = instance.network, instance.candidates, instance.target
    sums = sum_by(target, graph.degrees).astype(float)
    destinations, gains = best_moves(*adjacency(graph), target, sums, float(graph.total))
    load = np.bincount(np.append(pairs.sources[answer], pairs.targets[answer]), minlength=graph.size)
    movable = np.flatnonzero(np.isfinite(gains) & (np.bincount(target)[target] > 2))
    promise = load[movable] + gains[movable] / (4.0 * graph.total * instance.step)
    found: list[Fix] = []
    work = 0
    for person in movable[np.argsort(-promise, kind="stable")[:MOST_TRIED]].tolist():
        moved = target.copy()
        moved[person] = destinations[person]
        others = answer[(pairs.sources[answer] != person) & (pairs.targets[answer] != person)]
        smaller, spent = estimate(replace(instance, target=moved), clock, others if len(answer) > 100 else None)
        if smaller is not None and len(smaller) < len(answer):
            found.append(_reassign(instance, person, int(destinations[person]), len(answer) - len(smaller)))
            yield tuple(sorted(found, key=lambda fix: -(fix.value or 0))[:MOST_REASSIGNMENTS])
        if (work := work + spent) > REASSIGNMENT_WORK:
            return


def _reassign(instance: Instance, person: int, group: int, steps: int) -> Fix:
    saving, label = instance.size(steps), instance.group_names[group]
    amount = count(saving, "link") if instance.problem.counts_links else f"{number(saving)} in weight"
    text = f"Moving {quote(instance.display(person))} to {quote_group(label)} would save about {amount}"
    return Fix("reassign", text, (instance.problem.network.names[person],), (label,), saving)
