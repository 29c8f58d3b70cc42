"""The tables that say how a run was set up and what it measured."""

from collections.abc import Mapping

from linkgap.model.documents import fingerprint
from linkgap.model.marks import MarkKind
from linkgap.model.problem import Problem
from linkgap.model.result import Result
from linkgap.model.settings import SETTINGS, TASKS
from linkgap.model.wording import capitalise, number
from linkgap.views.grid import Cell, Field, Grid

MARK_MEANINGS: Mapping[MarkKind, str] = {
    "confirmed": "Confirmed: counted as a real link",
    "ruled-out": "Ruled out: never suggested",
    "keep": "Keep: part of every set of essential links",
    "doubt": "Doubted: treated as absent",
}


def fit_table(result: Result) -> Grid:
    fits = {"Before": result.before, "After" if result.answers else "Nearest attempt": result.after}
    fields = {
        "side": Field("Modularity", list(fits)),
        "target": Field("Your groups", [fit.target for fit in fits.values()]),
        "best": Field("Best found", [fit.best for fit in fits.values()]),
        "gap": Field("Gap", [fit.gap for fit in fits.values()]),
        "upper_bound": Field("Proven ceiling", [fit.upper_bound for fit in fits.values()]),
    }
    return Grid("Modularity", fields, "No grouping can score above the proven ceiling.")


def marks_table(problem: Problem) -> Grid:
    marks, display = problem.marks, problem.network.display
    fields = {
        "source": Field("Person", [display(mark.source) for mark in marks]),
        "target": Field("Other person", [display(mark.target) for mark in marks]),
        "mark": Field("Mark", [MARK_MEANINGS[mark.kind] for mark in marks]),
        "weight": Field("Weight", [mark.weight or "" for mark in marks], any(mark.weight for mark in marks)),
    }
    return Grid("Marks", fields, "Findings that were fed back before this run.")


def settings_table(result: Result) -> Grid:
    """The settings that concern this question and this back end, with defaults filled in."""
    problem, settings = result.problem, result.problem.settings
    method = problem.groups if isinstance(problem.groups, str) else problem.groups_from
    defaults = {"candidates": problem.candidates, "max_weight": problem.cap, "step": problem.step}
    facts: dict[str, Cell] = {"Question": TASKS[problem.task], "Groups": f"Computed ({method})" if method else "Given"}
    for name, setting in SETTINGS.items():
        value = defaults.get(name, getattr(settings, name))
        if setting.concerns(problem.task, settings.method):
            facts[setting.title] = "The default" if value is None else setting.describe(value)
    if settings.resolution == "fit":
        facts["Resolution used"] = number(result.resolution)
    return _facts("Settings", "Setting", facts)


def statistics_table(result: Result) -> Grid:
    """What was solved and what it took, with whatever the back end counted."""
    network = result.problem.marked_network
    facts: dict[str, Cell] = {
        "People": len(network.names),
        "Links": network.link_count,
        "Groups": len(result.believed_groups),
    }
    if result.placed:
        facts["People of unknown group"] = len(result.placed)
    if result.size is not None:
        facts["Size of the answer"] = result.size
    if result.status != "infeasible":
        facts["Proven minimum (lower bound)"] = result.lower_bound
    facts["Seconds"] = round(result.seconds, 2)
    facts |= {capitalise(name.replace("_", " ")): value for name, value in result.statistics.items()}
    return _facts("Statistics", "Quantity", facts)


def identity_table(result: Result) -> Grid:
    facts = {"linkgap version": result.version, "Fingerprint of the input (SHA-256)": fingerprint(result.problem)}
    return _facts("What identifies this run", "Item", facts)


def _facts(title: str, subject: str, facts: Mapping[str, Cell]) -> Grid:
    return Grid(title, {"name": Field(subject, list(facts)), "value": Field("Value", list(facts.values()))})
