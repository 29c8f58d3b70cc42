"""Turn a ledger into a result. Indices become names here."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import differ_among, match
from linkgap.model.result import Answer, Fit, Result, Stage
from linkgap.model.wording import count, listing, number, quote, spare_labels
from linkgap.modularity.annealing import anneal
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.proof import MOST_PEOPLE
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph, as_modularity, loose_bound, score
from linkgap.solvers.explain.fixes import more_time
from linkgap.solvers.explain.link_reasons import explain_answers
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.ledger import Entry, Ledger, Obstacle
from linkgap.solvers.search.reassignments import name_the_rival

MOST_STAGES = 24
MOST_RIVALS = 500
SMALL_LINKS = 3000


def build_result(ledger: Ledger, communities: Ints, upper_bound: int) -> Result:
    """`communities` is the best known partition of the network as given, and no score there passes `upper_bound`."""
    with ledger.lock:
        instance, status, best, smaller = ledger.instance, ledger.status, ledger.best, ledger.smaller_candidate
        lower_bound, history = ledger.lower_bound, tuple(ledger.history)
    problem, network = instance.problem, instance.network
    names = problem.network.names
    placed = () if isinstance(problem.groups, str) else tuple(name for name in names if name not in problem.groups)
    unchanged = best is not None and best.verified and instance.graph(best.selection).total == network.total
    before = _fit(instance, network, communities, score(network, instance.target) if unchanged else upper_bound)
    misplaced = tuple(name for name, label in instance.groups.items() if before.communities[name] != label)
    notes, obstacle = [*ledger.notes, *_remarks(ledger, before, placed)], Obstacle("")
    answers: tuple[Answer, ...] = ()
    stages: tuple[Stage, ...] = ()

    if best is None:
        after = before if ledger.attempt is None or status == "infeasible" else _attempt_fit(instance, ledger.attempt)
        obstacle = ledger.obstacle or name_the_rival(instance)
        if status == "no_answer" and ledger.clock.remaining < 0.15 * problem.settings.time_limit:
            obstacle = Obstacle(obstacle.explanation, (*obstacle.fixes, more_time(instance)))
        if status == "infeasible" and placed:
            status, lower_bound = "no_answer", 0
            notes.append("No placement that was tried for the people of unknown group works. Another one might.")
    else:
        graph = instance.graph(best.selection)
        bound = score(graph, instance.target) if best.verified else best.upper_bound
        after = _fit(instance, graph, instance.target, loose_bound(graph) if bound is None else bound)
        finder = RivalFinder(network, instance.target, False, dice(0))
        rivals = [*best.rivals, *finder.simple(), *finder.pieces(communities)]
        rivals = rivals[: min(MOST_RIVALS, 20_000_000 // (len(network.weights) + 10 * best.size))]
        answers = explain_answers(instance, [best, *(e for e in ledger.alternatives if e.size == best.size)], rivals)
        stages = _stages(instance, best, [communities, *(rival.partition(instance.target) for rival in rivals[:8])])
        if smaller and best.verified:
            notes.append(f"An answer of size {number(instance.size(smaller.size))} was found too, but is not proven.")
        if not best.verified and np.bincount(graph.components()).max() > MOST_PEOPLE:
            notes.append(f"No proof is attempted where more than {MOST_PEOPLE} people are connected.")
    return Result(
        problem=problem,
        status=status,
        size=instance.size(best.size) if best else None,
        lower_bound=instance.size(lower_bound),
        answers=answers,
        groups=instance.groups,
        placed=placed,
        misplaced=misplaced,
        before=before,
        after=after,
        seconds=ledger.clock.elapsed,
        stages=stages,
        history=history,
        restricted=instance.restricted,
        explanation=obstacle.explanation,
        fixes=obstacle.fixes,
        reassignments=ledger.reassignments if best else (),
        statistics={"misplaced_at_start": len(misplaced), **dict(ledger.statistics), "modularity_gap_left": after.gap},
        notes=tuple(notes),
    )


def _remarks(ledger: Ledger, before: Fit, placed: Sequence[str]) -> list[str]:
    instance, problem, notes = ledger.instance, ledger.instance.problem, []
    if placed:
        named = listing(quote(problem.network.display(name)) for name in placed)
        notes.append(f"The group of {named} was unknown, so linkgap placed them.")
    if instance.adding and not problem.counts_links:
        notes.append(f"Weight is added in steps of {number(problem.step)}, up to {number(problem.cap)} on one link.")
    if instance.restricted:
        scope = "for the allowed pairs" if instance.adding else "with the links marked to keep"
        notes.append(f"The lower bound and the status hold only {scope}.")
    if not instance.adding and before.gap > 0:
        notes.append("These groups were not the best fit for the full network to begin with.")
    if not instance.adding and (lone := int(((instance.network.degrees > 0) & ~instance.always_linked).sum())):
        notes.append(f"A group of one holds only without links, which leaves out {count(lone, 'person', 'people')}.")
    return notes


def _fit(instance: Instance, graph: Graph, rival: Ints, upper_bound: int) -> Fit:
    own, other = score(graph, instance.target), score(graph, rival)
    communities = _name_communities(instance, graph, rival) if other > own else instance.groups
    values = own, max(own, other), max(own, other, upper_bound)
    target, best, bound = (as_modularity(graph, value) for value in values)
    return Fit(target, best, bound, communities)


def _attempt_fit(instance: Instance, attempt: Selection) -> Fit:
    graph = instance.graph(attempt)
    rival = RivalFinder(graph, instance.target, False, dice(0)).best(9, Clock(0.3)) if graph.total else instance.target
    return _fit(instance, graph, rival, loose_bound(graph))


def _name_communities(instance: Instance, graph: Graph, labels: Ints) -> dict[str, str]:
    """Communities take the label of the group matched with them. People without links stay with their group."""
    linked, groups = graph.degrees > 0, instance.group_names
    partners = match(instance.target[linked], labels[linked]).tolist()
    titles = {community: groups[group] for group, community in enumerate(partners) if community >= 0}
    spare = spare_labels("Other", groups)
    for community in labels[linked].tolist():
        if community not in titles:
            titles[community] = next(spare)
    names = instance.problem.network.names
    return {
        name: titles[community] if has_links else groups[group]
        for name, community, group, has_links in zip(names, labels.tolist(), instance.target, linked, strict=True)
    }


def _stages(instance: Instance, answer: Entry, partitions: list[Ints]) -> tuple[Stage, ...]:
    """Apply the answer a few links at a time: the most plausible first, or dropping those between groups first."""
    pairs, target = instance.candidates, instance.target
    end = np.bincount(answer.selection, minlength=len(pairs))
    times = np.zeros_like(end) if instance.adding else pairs.room.copy()
    order = np.flatnonzero(times != end)
    order = order[np.argsort(-pairs.score[order] if instance.adding else instance.inside[order], kind="stable")]
    stages, steps = [], min(MOST_STAGES, 1 + 600_000 // len(instance.network.weights))
    for changed in np.unique(np.linspace(0, len(order), steps + 1).round().astype(int)).tolist():
        times[order[:changed]] = end[order[:changed]]
        graph = instance.graph_of(used := np.flatnonzero(times), times[used])
        others = list(partitions)
        if len(graph.weights) < SMALL_LINKS or changed == len(order):
            finder = RivalFinder(graph, target, False, dice(0))
            nearest = anneal(*finder.links, target, 0.3 * graph.total / len(graph.weights), 20, finder.state)
            others += [nearest, *([finder.best(1, Clock(0))] if len(graph.weights) < SMALL_LINKS else [])]
        scores = sorted(((score(graph, labels), at) for at, labels in enumerate(others)), reverse=True)
        rival = next((value for value, at in scores if differ_among(others[at], target, graph.degrees > 0)), 0)
        stages.append(Stage(changed, as_modularity(graph, score(graph, target)), as_modularity(graph, rival)))
    return tuple(stages)
