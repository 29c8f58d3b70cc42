"""A whole assessment: the verdict first, then the advice and each group's row as they are found."""

import threading
from collections.abc import Callable
from dataclasses import replace

from linkgap.assessment.advice import try_changes
from linkgap.assessment.belief import Belief
from linkgap.assessment.by_group import GroupRows
from linkgap.assessment.chance import SHUFFLE_COUNTS
from linkgap.assessment.findings import Assessment, GroupRow
from linkgap.assessment.likely import DEFAULT_TOP
from linkgap.assessment.quick import first_look
from linkgap.model.problem import Problem
from linkgap.model.wording import count, number
from linkgap.modularity.clock import Clock
from linkgap.modularity.detection import detect, good_partition
from linkgap.modularity.proof import maximise
from linkgap.modularity.score import Graph
from linkgap.solvers.warm import warm_up

# Shares of the time that is left. The groups' rows get whatever these do not use.
DETECTION_SHARE = 0.35
SURVEY_SHARE = 0.15
QUICK_PROOF_SHARE = 0.03
"""Most small networks are proven within this. A longer proof would hold up the rows, so it comes after them."""
LATE_PROOF_SHARE = 0.3


def assess(
    problem: Problem,
    *,
    top: int = DEFAULT_TOP,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
    on_partial: Callable[[Assessment], None] | None = None,
) -> Assessment:
    """Weigh a problem's groups within the time limit (by default the problem's), or until `stop` is set.

    Of the settings only the resolution, the seed and `unweighted` count. `on_partial` is given the assessment so
    far whenever it changes.
    """
    warm_up()
    clock = Clock(time_limit or problem.settings.time_limit, stop)
    resolution = problem.resolution
    belief = _belief(problem, resolution, clock, stop)
    assessment = first_look(belief, resolution, top)
    assessment = replace(assessment, notes=_notes(problem, assessment))

    def report() -> None:
        if on_partial:
            on_partial(replace(assessment, by_group=tuple(groups.rows), seconds=clock.elapsed))

    groups = GroupRows(belief, resolution, assessment.by_group, report)
    report()

    graph = Graph.of(belief.network, resolution).reduced()
    best = maximise(graph, good_partition(graph, belief.seed, clock.part(SURVEY_SHARE)), clock.part(QUICK_PROOF_SHARE))
    groups.read_off(best.labels, best.finished)

    advice, also_tried = try_changes(belief, resolution, best.labels, clock)
    assessment = replace(assessment, advice=tuple(advice), also_tried=tuple(also_tried))
    report()

    groups.solve_open(clock, stop)
    if groups.awaits_proof and clock.remaining and not best.declined:
        best = maximise(graph, best.labels, clock.part(LATE_PROOF_SHARE))
        groups.read_off(best.labels, best.finished)
    groups.solve_open(clock, stop)

    rows = tuple(row if row.status else replace(row, status="no_answer") for row in groups.rows)
    notes = (*assessment.notes, *_ending(rows, stopped=bool(stop and stop.is_set())))
    return replace(assessment, by_group=rows, notes=notes, seconds=clock.elapsed)


def _belief(problem: Problem, resolution: float, clock: Clock, stop: threading.Event | None) -> Belief:
    if not isinstance(problem.groups, str):
        return Belief.of(problem)
    seconds = max(clock.remaining * DETECTION_SHARE, 0.01)
    seed = problem.settings.seed
    found = detect(
        problem.marked_network, problem.groups, resolution=resolution, seed=seed, time_limit=seconds, stop=stop
    )
    return Belief.of(problem, found.groups)


def _notes(problem: Problem, assessment: Assessment) -> tuple[str, ...]:
    """Whatever shaped the figures beyond the network itself."""
    notes = []
    if assessment.resolution != 1:
        notes.append(f"Each group was tried at resolution {number(assessment.resolution)}.")
    if problem.settings.unweighted and problem.network.weighted:
        notes.append("Weights were ignored.")
    if problem.marks:
        notes.append(f"{count(len(problem.marks), 'mark')} on links counted.")
    if 0 < assessment.shuffles < SHUFFLE_COUNTS[0]:
        notes.append(f"The network is large, so p rests on {count(assessment.shuffles, 'shuffle')}.")
    return tuple(notes)


def _ending(rows: tuple[GroupRow, ...], stopped: bool) -> list[str]:
    notes = ["The assessment was stopped early."] if stopped else []
    if missing := sum(row.status == "no_answer" for row in rows):
        notes.append(f"No number was found for {count(missing, 'group')}. A longer time limit may find one.")
    return notes
