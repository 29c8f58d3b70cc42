"""The back ends, each declared once. The command line, the pages, the report and `solve` all read this table."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Method = Literal["exact", "search", "published-heuristic", "published-ip", "published-ip-plus"]


@dataclass(frozen=True)
class Backend:
    """One way to choose links."""

    title: str
    help: str
    function: str
    """Where its `(ledger, clock) -> None` function is. It is named, not imported, because Numba is slow to load."""
    published: bool = False
    """The paper's methods know only resolution 1, and take the placement of unknown people as given."""
    candidates: Literal["any", "published"] = "any"
    """The pairs that it may use, unless the settings name others."""
    check: str | None = None
    """Where an `(instance) -> None` function is that refuses at once what it cannot take on."""


BACKENDS: Mapping[Method, Backend] = {
    "exact": Backend(
        "Find and prove the smallest",
        "Recommended. Finds an answer, then tries in the time left to prove that no smaller one exists.",
        "linkgap.solvers.backends:search_and_bound",
    ),
    "search": Backend(
        "Quick search",
        "Finds a small answer and checks that it works, without proving that it is the smallest.",
        "linkgap.solvers.backends:search_alone",
    ),
    "published-heuristic": Backend(
        "Published heuristic",
        "The rule of thumb from the research paper behind linkgap, for comparison.",
        "linkgap.solvers.published.methods:heuristic",
        published=True,
    ),
    "published-ip": Backend(
        "Published IP",
        "The paper's exact method, for comparison. Slow, and only for small networks.",
        "linkgap.solvers.published.methods:integer_program",
        published=True,
        candidates="published",
        check="linkgap.solvers.published.mccormick:check_size",
    ),
    "published-ip-plus": Backend(
        "Published IP+",
        "The paper's improved exact method, for comparison. Only for small networks.",
        "linkgap.solvers.published.methods:integer_program_plus",
        published=True,
        candidates="published",
        check="linkgap.solvers.published.mccormick:check_size",
    ),
}
METHODS = tuple(BACKENDS)
