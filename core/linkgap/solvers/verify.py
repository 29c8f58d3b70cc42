"""Recheck a result from its problem and its links alone, trusting none of its figures."""

import threading
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from linkgap.model.anonymous import is_anonymised
from linkgap.model.network import exact
from linkgap.model.problem import Candidate, check_positive
from linkgap.model.result import Answer, Result
from linkgap.model.wording import count, number
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import dice
from linkgap.modularity.proof import check
from linkgap.modularity.rivals import RivalFinder
from linkgap.solvers.instance import Instance
from linkgap.solvers.solve import solve
from linkgap.solvers.warm import warm_up

Finding = Literal["confirmed", "refuted", "unconfirmed", "not_claimed"]
_PROVEN = ("optimal", "verified")


@dataclass(frozen=True)
class Recheck:
    validity: Finding
    """Whether the links are allowed and make the groups hold."""
    minimality: Finding
    """Whether no smaller answer exists; for `infeasible`, whether none does."""
    lower_bound: float
    """The bound that was proven afresh."""
    upheld: bool
    """Whether everything that the result claims as proven was confirmed."""
    notes: tuple[str, ...]


def verify(result: Result, time_limit: float, seed: int = 0, stop: threading.Event | None = None) -> Recheck:
    check_positive("time limit", time_limit)
    warm_up()
    clock, claimed = Clock(time_limit, stop), result.problem
    problem = replace(claimed, groups=result.groups)
    validity: Finding = "not_claimed"
    reason = "The result offers no links."
    if not isinstance(claimed.groups, str) and not claimed.groups.items() <= result.groups.items():
        validity, reason = "refuted", "The result's groups are not those of its problem."
    elif result.answers:
        validity, reason = _check_answer(result, result.answers[0], clock.part(0.6))
    notes = [f"Validity: {validity.replace('_', ' ')}. {reason}"]

    others = [_check_answer(result, answer, clock.part(0.1))[0] for answer in result.answers[1:]]
    if others:
        notes.append(
            f"Of {count(len(others), 'alternative')}: {others.count('confirmed')} confirmed, "
            f"{others.count('refuted')} refuted, {others.count('unconfirmed')} unconfirmed."
        )
    # The published candidates depend on the seed and on the order of the names, which codes change.
    drawn = problem.task == "add" and problem.candidates == "published"
    candidates = "any" if drawn and is_anonymised(result) else problem.candidates
    settings = replace(problem.settings, method="exact", candidates=candidates, alternatives=1, plausible=False)
    settings = replace(settings, seed=settings.seed if drawn else seed, time_limit=max(clock.remaining, 0.1))
    fresh = solve(replace(problem, settings=settings), stop=stop)
    minimality, reason = _compare(result, fresh, validity)
    if minimality == "refuted" and candidates != problem.candidates:
        minimality, reason = "unconfirmed", f"Its candidates cannot be drawn again. Among all pairs: {reason}"
    notes.append(f"Minimality: {minimality.replace('_', ' ')}. {reason}")

    bound_holds = fresh.status == "infeasible" or (
        result.status != "infeasible" and fresh.lower_bound >= result.lower_bound
    )
    findings = [validity, *others]
    links_hold = "refuted" not in findings and all(
        finding == "confirmed" for answer, finding in zip(result.answers, findings, strict=False) if answer.verified
    )
    return Recheck(validity, minimality, fresh.lower_bound, bound_holds and links_hold, tuple(notes))


def _check_answer(result: Result, answer: Answer, clock: Clock) -> tuple[Finding, str]:
    problem = result.problem
    if problem.task == "add" and problem.candidates in ("any", "published"):
        pairs = tuple(Candidate(link.source, link.target) for link in answer.links)
        problem = replace(problem, settings=replace(problem.settings, candidates=pairs))
    instance = Instance.of(problem, result.groups)
    candidates, index = instance.candidates, problem.network.index
    place = {
        pair: at for at, pair in enumerate(zip(candidates.sources.tolist(), candidates.targets.tolist(), strict=True))
    }
    times = np.zeros(len(candidates), dtype=np.int64)
    for link in answer.links:
        ends = index[link.source], index[link.target]
        if (at := place.get((min(ends), max(ends)))) is None:
            return "refuted", "It uses a pair that is not allowed."
        steps = exact(link.weight) / (instance.quantum * int(candidates.unit[at]))
        if not 1 <= steps <= int(candidates.room[at] - times[at]) or steps % 1:
            return "refuted", "A link's weight passes the cap or is not a whole number of steps."
        times[at] += int(steps)
    if instance.size(int(times.sum())) != result.size:
        return "refuted", "The links do not add up to the stated size."
    graph = instance.graph_of(chosen := np.flatnonzero(times), times[chosen])
    if (times < candidates.least).any() or not (instance.adding or instance.keeps_groups_connected(graph)):
        return "refuted", "It drops a link that is marked to keep, or that its group needs to stay connected."
    try:
        beaten = RivalFinder(graph, instance.target, instance.strict, dice(0)).find(20, clock)
    except OutOfTime:
        beaten = []
    if beaten or (proof := check(graph, instance.target, instance.strict, clock)).beaten:
        return "refuted", "With these links, another partition beats the groups."
    if proof.holds:
        return "confirmed", "With these links, no partition beats the groups."
    return "unconfirmed", "No better partition was found, but the proof did not finish."


def _compare(result: Result, fresh: Result, validity: Finding) -> tuple[Finding, str]:
    found = fresh.size if fresh.status in _PROVEN else None
    if result.status == "infeasible":
        if fresh.status == "infeasible":
            return "confirmed", "No answer exists."
        return ("unconfirmed", "The proof did not finish.") if found is None else ("refuted", "An answer exists.")
    proven = f"Proven afresh: no answer is smaller than {number(fresh.lower_bound)}."
    if found is not None and found < (result.lower_bound if result.size is None else result.size):
        finding: Finding = "refuted" if found < result.lower_bound else "not_claimed"
        return finding, f"A smaller answer exists, of size {number(found)}. {proven}"
    if result.size is not None and fresh.lower_bound >= result.size and validity == "confirmed":
        return "confirmed", proven
    return "unconfirmed" if result.status == "optimal" else "not_claimed", proven
