"""Recheck a result from its problem and its links alone, trusting none of its figures."""

import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from linkgap.model.anonymous import is_anonymised
from linkgap.model.checks import check_positive
from linkgap.model.network import Ints, exact
from linkgap.model.partition import encode
from linkgap.model.result import Answer, Result
from linkgap.model.settings import Candidate
from linkgap.model.wording import count, number
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import dice
from linkgap.modularity.proof import check
from linkgap.modularity.rivals import RivalFinder
from linkgap.solvers.belief import Belief
from linkgap.solvers.instance import Instance
from linkgap.solvers.solve import solve
from linkgap.solvers.warm import warm_up

Finding = Literal["confirmed", "refuted", "unconfirmed", "not_claimed"]
PROVEN = ("optimal", "verified")
# Shares of the time left. The rest goes to proving the bound afresh.
ANSWER_SHARE = 0.6
ALTERNATIVE_SHARE = 0.1
LEAST_SECONDS = 0.1
RIVAL_RUNS = 20


@dataclass(frozen=True)
class Recheck:
    """What a second look made of a result's claims."""

    validity: Finding
    """Whether the links are allowed and make the groups hold."""
    minimality: Finding
    """Whether no smaller answer exists; for `infeasible`, whether none does."""
    lower_bound: float
    """The bound that was proven afresh."""
    upheld: bool
    """Whether everything that the result claims as proven was confirmed."""
    notes: tuple[str, ...]


class _Refuted(Exception):
    """An answer breaks its problem's rules, as the message says."""


def verify(result: Result, time_limit: float, seed: int = 0, stop: threading.Event | None = None) -> Recheck:
    check_positive("time limit", time_limit)
    warm_up()
    clock = Clock(time_limit, stop)
    validity, reason = _check_first_answer(result, clock.part(ANSWER_SHARE))
    notes = [f"Validity: {validity.replace('_', ' ')}. {reason}"]

    others = [_check_answer(result, answer, clock.part(ALTERNATIVE_SHARE))[0] for answer in result.answers[1:]]
    if others:
        notes.append(
            f"Of {count(len(others), 'alternative')}: {others.count('confirmed')} confirmed, "
            f"{others.count('refuted')} refuted, {others.count('unconfirmed')} unconfirmed."
        )
    findings = [validity, *others]
    claimed = [finding for answer, finding in zip(result.answers, findings, strict=False) if answer.verified]
    links_hold = "refuted" not in findings and all(finding == "confirmed" for finding in claimed)

    fresh = _solve_again(result, seed, max(clock.remaining, LEAST_SECONDS), stop)
    minimality, reason = _compare(result, fresh, validity)
    if minimality == "refuted" and fresh.problem.candidates != result.problem.candidates:
        minimality, reason = "unconfirmed", f"Its candidates cannot be drawn again. Among all pairs: {reason}"
    notes.append(f"Minimality: {minimality.replace('_', ' ')}. {reason}")
    bound = _fresh_bound(fresh)
    bound_holds = fresh.status == "infeasible" or (result.status != "infeasible" and bound >= result.lower_bound)
    return Recheck(validity, minimality, bound, bound_holds and links_hold, tuple(notes))


def _check_first_answer(result: Result, clock: Clock) -> tuple[Finding, str]:
    problem = result.problem
    if not result.known.items() <= result.groups.items():
        return "refuted", "The result's groups are not those of its problem."
    if problem.settings.resolution not in ("fit", result.resolution):
        return "refuted", "The result's resolution is not that of its problem."
    if not result.answers:
        return "not_claimed", "The result offers no links."
    belief = Belief.of(problem.marked_network, result.known, problem.settings.unknown)
    labels = encode(result.groups[name] for name in problem.network.names)
    if not belief.agrees(labels, np.ones(len(labels), dtype=bool)):
        return "refuted", "The people of unknown group are not placed as the problem asks."
    return _check_answer(result, result.answers[0], clock)


def _check_answer(result: Result, answer: Answer, clock: Clock) -> tuple[Finding, str]:
    problem = result.problem
    if problem.task == "add" and problem.candidates in ("any", "published"):
        pairs = tuple(Candidate(link.source, link.target) for link in answer.links)
        problem = replace(problem, settings=replace(problem.settings, candidates=pairs))
    everyone = Belief.of(problem.marked_network, result.groups, "free")
    instance = Instance.of(problem, everyone, everyone.groups, result.resolution)
    try:
        times = _times_chosen(instance, answer)
    except _Refuted as refuted:
        return "refuted", str(refuted)
    if instance.size(int(times.sum())) != result.size:
        return "refuted", "The links do not add up to the stated size."
    chosen = np.flatnonzero(times)
    graph = instance.graph_of(chosen, times[chosen])
    stays_connected = instance.adding or (graph.total and instance.keeps_connected(graph, instance.linked))
    if (times < instance.candidates.least).any() or not stays_connected:
        return "refuted", "It drops a link that is marked to keep, or that its group needs to stay connected."

    rivals = []
    with suppress(OutOfTime):
        rivals = RivalFinder(graph, instance.target, instance.strict, dice(0)).find(RIVAL_RUNS, clock)
    if rivals or (proof := check(graph, instance.target, instance.strict, clock)).beaten:
        return "refuted", "With these links, another partition beats the groups."
    if proof.holds:
        return "confirmed", "With these links, no partition beats the groups."
    return "unconfirmed", "No better partition was found, but the proof did not finish."


def _times_chosen(instance: Instance, answer: Answer) -> Ints:
    pairs, index = instance.candidates, instance.problem.network.index
    place_of = {ends: at for at, ends in enumerate(zip(pairs.firsts.tolist(), pairs.seconds.tolist(), strict=True))}
    times = np.zeros(len(pairs), dtype=np.int64)
    for link in answer.links:
        ends = index[link.source], index[link.target]
        if (at := place_of.get((min(ends), max(ends)))) is None:
            raise _Refuted("It uses a pair that is not allowed.")
        steps = exact(link.weight) / (instance.quantum * int(pairs.unit[at]))
        if not 1 <= steps <= int(pairs.room[at] - times[at]) or steps % 1:
            raise _Refuted("A link's weight passes the cap or is not a whole number of steps.")
        times[at] += int(steps)
    return times


def _solve_again(result: Result, seed: int, seconds: float, stop: threading.Event | None) -> Result:
    """The question that the result's bound is about: its own placement of unknown people, or every one."""
    problem = result.problem
    # The published candidates depend on the seed and on the order of the names, which codes change.
    is_drawn = problem.task == "add" and problem.candidates == "published"
    settings = replace(
        problem.settings,
        method="exact",
        resolution=result.resolution,
        candidates="any" if is_drawn and is_anonymised(result) else problem.candidates,
        seed=problem.settings.seed if is_drawn else seed,
        alternatives=1,
        plausible=False,
        time_limit=seconds,
    )
    has_general_claim = result.every_placement and (result.lower_bound or result.status == "infeasible")
    groups = result.known if has_general_claim else result.groups
    return solve(replace(problem, groups=groups, settings=settings), stop=stop)


def _fresh_bound(fresh: Result) -> float:
    """A bound for some placement of its own does not speak for the result's."""
    return fresh.lower_bound if fresh.every_placement else fresh.statistics.get("lower_bound_for_every_placement", 0)


def _compare(result: Result, fresh: Result, validity: Finding) -> tuple[Finding, str]:
    found = fresh.size if fresh.status in PROVEN else None
    if result.status == "infeasible":
        if fresh.status == "infeasible":
            return "confirmed", "No answer exists."
        return ("unconfirmed", "The proof did not finish.") if found is None else ("refuted", "An answer exists.")
    bound = _fresh_bound(fresh)
    scope = " for this placement of the people whose group is unknown" if result.placed and not fresh.placed else ""
    proven = f"Proven afresh{scope if bound else ''}: no answer is smaller than {number(bound)}."
    if found is not None and found < (result.lower_bound if result.size is None else result.size):
        finding: Finding = "refuted" if found < result.lower_bound else "not_claimed"
        return finding, f"A smaller answer exists, of size {number(found)}. {proven}"
    if result.size is not None and bound >= result.size and validity == "confirmed":
        return "confirmed", proven
    return "unconfirmed" if result.status == "optimal" else "not_claimed", proven
