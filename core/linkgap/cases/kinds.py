"""Every kind of job, declared once: what a worker does for it, and how its output is stored.

The solver is imported only where it is called, so that the server never loads it.
"""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from linkgap.assessment.documents import assessment_from_dict, assessment_to_dict
from linkgap.assessment.findings import Assessment
from linkgap.model import documents
from linkgap.model.documents import Document
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.result import Communities, Progress, Result


@dataclass(frozen=True)
class Terms:
    """How a job is to be done, and how it reports."""

    method: str
    time_limit: float
    stop: threading.Event
    on_progress: Callable[[Progress], None]
    on_output: Callable[[Any], None]
    """Takes the best output so far, which pages can load while the work goes on."""


@dataclass(frozen=True)
class Kind:
    """One kind of job."""

    is_run: bool
    """Runs are numbered, logged and kept. An analysis is kept only until it is stale, and a reader may ask for one."""
    read_subject: Callable[[Document], Any]
    """Turns the stored input into what `perform` takes. The time limit starts after this."""
    perform: Callable[[Any, Terms], Any]
    output_to_dict: Callable[[Any], Document]
    output_from_dict: Callable[[Document], Any]


def _solve(problem: Problem, terms: Terms) -> Result:
    from linkgap.solvers.solve import solve

    return solve(problem, stop=terms.stop, on_progress=terms.on_progress, on_result=terms.on_output)


def _read_network_and_resolution(document: Document) -> tuple[Network, float]:
    return documents.network_from_dict(document["network"]), document["resolution"]


def _detect(subject: tuple[Network, float], terms: Terms) -> Communities:
    from linkgap.modularity.detection import detect

    network, resolution = subject
    method: Any = terms.method
    return detect(network, method, resolution=resolution, time_limit=terms.time_limit, stop=terms.stop)


def _assess(problem: Problem, terms: Terms) -> Assessment:
    from linkgap.assessment.assess import assess

    return assess(problem, time_limit=terms.time_limit, stop=terms.stop, on_partial=terms.on_output)


_RUN = Kind(
    is_run=True,
    read_subject=documents.problem_from_dict,
    perform=_solve,
    output_to_dict=documents.result_to_dict,
    output_from_dict=documents.result_from_dict,
)
KINDS: Mapping[str, Kind] = {
    "add": _RUN,
    "sparsify": _RUN,
    "communities": Kind(
        is_run=False,
        read_subject=_read_network_and_resolution,
        perform=_detect,
        output_to_dict=documents.communities_to_dict,
        output_from_dict=documents.communities_from_dict,
    ),
    "assess": Kind(
        is_run=False,
        read_subject=documents.problem_from_dict,
        perform=_assess,
        output_to_dict=assessment_to_dict,
        output_from_dict=assessment_from_dict,
    ),
}
IS_RUN = f"kind IN {tuple(name for name, kind in KINDS.items() if kind.is_run)}"
"""The SQL condition that a job is a run."""


def load_solver() -> None:
    """Import and compile all that any kind needs, so that a spare worker starts its job at once."""
    import linkgap.assessment.assess
    import linkgap.modularity.detection
    import linkgap.solvers.solve  # noqa: F401
    from linkgap.solvers.warm import warm_up

    warm_up()
