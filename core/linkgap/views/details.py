"""The tables that say how a run was set up and what it measured."""

from collections.abc import Mapping

from linkgap.model.documents import fingerprint
from linkgap.model.result import Result
from linkgap.model.wording import capitalise, count, number
from linkgap.views.tables import Cell, Column, Table, yes_or_no

CANDIDATE_RULES = {
    "any": "any pair of people",
    "existing": "pairs that already have a link",
    "two-hop": "pairs with a contact in common",
    "published": "the published recipe of 100 pairs",
}


def fit_table(result: Result) -> Table:
    fits = {"Before": result.before, "After" if result.answers else "Nearest attempt": result.after}
    columns = {
        "side": Column("Modularity", list(fits)),
        "target": Column("Your groups", [fit.target for fit in fits.values()]),
        "best": Column("Best found", [fit.best for fit in fits.values()]),
        "gap": Column("Gap", [fit.gap for fit in fits.values()]),
        "upper_bound": Column("Proven ceiling", [fit.upper_bound for fit in fits.values()]),
    }
    return Table("Modularity", columns, "No grouping can score above the proven ceiling.")


def settings_table(result: Result) -> Table:
    """The settings that had a say in this run, with defaults filled in."""
    problem, settings = result.problem, result.problem.settings
    adding, candidates = problem.task == "add", problem.candidates
    facts: dict[str, Cell] = {
        "Question": "missing links (add)" if adding else "essential links (sparsify)",
        "Groups": f"computed ({problem.groups})" if isinstance(problem.groups, str) else "given",
        "Method": settings.method,
        "Time limit": count(settings.time_limit, "second"),
        "Seed": str(settings.seed),
        "A tie counts against the groups": yes_or_no(settings.strict),
        "Weights": "ignored" if settings.unweighted else "used" if problem.marked_network.weighted else "none",
    }
    if adding:
        allowed = CANDIDATE_RULES[candidates] if isinstance(candidates, str) else count(len(candidates), "listed pair")
        facts |= {"Allowed links": allowed, "Maximum weight of a link": number(problem.cap)}
    else:
        facts["Removes"] = "steps of weight" if settings.stepwise else "whole links"
    if adding or settings.stepwise:
        facts["Step"] = number(problem.step)
    if settings.method == "published-heuristic" and adding:
        facts["Pruning"] = yes_or_no(settings.prune)
    elif settings.method == "published-heuristic":
        facts |= {"Removal order": settings.order, "Drops links between groups first": yes_or_no(settings.drop_between)}
    facts |= {
        "Prefers plausible links": yes_or_no(settings.plausible),
        "Answers looked for": str(settings.alternatives),
    }
    return _facts("Settings", "Setting", facts)


def statistics_table(result: Result) -> Table:
    """What was solved and what it took, with whatever the back end counted."""
    network = result.problem.marked_network
    facts: dict[str, Cell] = {
        "People": len(network.names),
        "Links": network.link_count,
        "Groups": len(set(result.groups.values())),
        **({} if result.size is None else {"Size of the answer": result.size}),
        **({} if result.status == "infeasible" else {"Proven minimum (lower bound)": result.lower_bound}),
        "Seconds": round(result.seconds, 2),
    }
    facts |= {capitalise(name.replace("_", " ")): value for name, value in result.statistics.items()}
    return _facts("Statistics", "Quantity", facts)


def record_table(result: Result) -> Table:
    """What identifies this run."""
    facts = {"linkgap version": result.version, "Fingerprint of the input (SHA-256)": fingerprint(result.problem)}
    return _facts("Record", "Item", facts)


def _facts(title: str, subject: str, facts: Mapping[str, Cell]) -> Table:
    return Table(title, {"name": Column(subject, list(facts)), "value": Column("Value", list(facts.values()))})
