"""A whole assessment: the verdict first, then the advice and each group's row as they are found."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.chance import SHUFFLE_COUNTS
from linkgap.assessment.findings import Assessment
from linkgap.assessment.likely import DEFAULT_TOP
from linkgap.assessment.quick import first_look
from linkgap.model.checks import check_whole
from linkgap.model.problem import Problem
from linkgap.model.wording import count, number
from linkgap.modularity.clock import Clock
from linkgap.modularity.detection import detect
from linkgap.solvers.resolution import resolution_of

MOST_TOP = 100_000
"""More likely links than anyone could check, and few enough to name each one's shared contacts."""
DETECTION_SHARE = 0.35
"""Of the time limit, for computing the groups where the problem only names a method."""


def assess(
    problem: Problem,
    *,
    top: int = DEFAULT_TOP,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
    on_partial: Callable[[Assessment], None] = lambda _: None,
) -> Assessment:
    """Weigh a problem's groups within the time limit (by default the problem's), or until `stop` is set.

    Only the network, the groups, the marks, the resolution and the seed count. `on_partial` is given the assessment
    so far whenever it changes, the first time before the solver is loaded.
    """
    started, time_limit = time.monotonic(), time_limit or problem.settings.time_limit
    resolution = resolution_of(problem)
    communities = None
    if isinstance(problem.groups, str):
        communities = detect(
            problem.marked_network,
            problem.groups,
            resolution=resolution,
            seed=problem.settings.seed,
            time_limit=time_limit * DETECTION_SHARE,
            stop=stop,
        ).groups
    belief = BelievedNetwork.of(problem, communities)
    assessment = _first_look(problem, belief, resolution, top)
    on_partial(assessment)
    spent = time.monotonic() - started

    # Numba is slow to load, and the verdict should not wait for it.
    from linkgap.assessment.by_group import try_groups
    from linkgap.solvers.warm import warm_up

    warm_up()
    clock = Clock(time_limit - spent, stop)
    assessment = try_groups(belief, assessment, clock, stop, on_partial)
    rows = tuple(row if row.status else replace(row, status="no_answer") for row in assessment.by_group)
    notes = list(assessment.notes)
    if stop and stop.is_set():
        notes.append("The assessment was stopped early.")
    if missing := sum(row.status == "no_answer" for row in rows):
        notes.append(f"No number was found for {count(missing, 'group')}. A longer time limit may find one.")
    return replace(assessment, by_group=rows, notes=tuple(notes), seconds=spent + clock.elapsed)


def assess_without_groups(problem: Problem, *, top: int = DEFAULT_TOP) -> Assessment:
    """For an analyst with no belief yet: what is needed, and the likeliest links. The problem's groups are ignored."""
    return _first_look(
        problem, BelievedNetwork(problem.marked_network, {}, marks=problem.marks), resolution_of(problem), top
    )


def _first_look(problem: Problem, belief: BelievedNetwork, resolution: float, top: int) -> Assessment:
    """With a note on whatever shaped the figures."""
    assessment = first_look(belief, resolution, check_whole("number of likely links", top, 0, MOST_TOP))
    shaping = problem.network.shaping
    notes = [*(shaping.sentences() if shaping else ()), *problem.network.notes]
    if problem.settings.unweighted and problem.network.weighted:
        notes.append("Weights were ignored.")
    if problem.marks:
        notes.append(f"{count(len(problem.marks), 'marked link was', 'marked links were')} taken into account.")
    if resolution != 1:
        notes.append(f"Each group was tried at resolution {number(resolution)}.")
    if 0 < assessment.shuffles < SHUFFLE_COUNTS[0]:
        notes.append(f"The network is large, so p rests on {count(assessment.shuffles, 'shuffle')}.")
    return replace(assessment, notes=tuple(notes))
