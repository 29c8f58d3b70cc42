"""A result in plain words, which claim no more than was proven and name nobody."""

from __future__ import annotations

from typing import TYPE_CHECKING

from linkgap.model.wording import count, number

if TYPE_CHECKING:
    from linkgap.model.result import Result

FOR_THIS_PLACEMENT = "for this placement of the people whose group is unknown"
FOR_EVERY_PLACEMENT = "wherever the people whose group is unknown are placed"


def headline(result: Result) -> str:
    left_out = result.problem.groups_left_out
    return _outcome(result) + (f" This leaves out {number(left_out)} of your groups." if left_out else "")


def _outcome(result: Result) -> str:
    if result.status == "infeasible":
        return _impossible(result)
    if result.size is None:
        return _nothing_found(result)
    if result.out_of_proportion:
        return _out_of_proportion(result, result.size)
    finding = _links_added if result.problem.task == "add" else _links_kept
    return f"{finding(result, result.size)} {_standing(result, result.size)}"


def _impossible(result: Result) -> str:
    problem = result.problem
    terms = ""
    if problem.task == "add" and not problem.counts_links:
        terms = f", adding weight{_steps(result)} up to {number(problem.cap)} a link"
    return f"No {_allowed(result)}set of links can {_make_best(result)}{terms}{_placement(result)}."


def _nothing_found(result: Result) -> str:
    text = f"No answer was found{_scale(result)}, though one may exist."
    if not result.lower_bound:
        return text
    return f"{text} Any {_allowed(result)}answer needs at least {_amount(result, result.lower_bound)}{_terms(result)}."


def _out_of_proportion(result: Result, size: float) -> str:
    network = result.problem.marked_network
    if result.problem.counts_links:
        comparison = f"{count(size, 'link')} to a network of {number(network.link_count)}"
    else:
        added = f"a weight of {number(size)} across {count(len(result.links), 'link')}"
        comparison = f"{added} to a network of {number(network.total_weight)} across {number(network.link_count)}"
    if result.placed:
        comparison += f", for {count(len(result.known), 'known person', 'known people')}"
    return (
        f"The links do not support these groups as asked{_scale(result)}. The smallest answer found would add "
        f"{comparison}, so it is no list of links to check."
    )


def _links_added(result: Result, size: float) -> str:
    proven = result.status != "unverified"
    if size == 0:
        sure, unsure = ("is", "appears") if _has_one_group(result) else ("are", "appear")
        state = f"{sure} already" if proven else f"already {unsure} to be"
        return f"{_your_groups(result).capitalize()} {state} {_best_fit(result)}."
    added = count(size, "more link")
    if not result.problem.counts_links:
        added = f"Adding a weight of {number(size)} across {count(len(result.links), 'link')}"
    return f"{added} {'would' if proven else 'may'} {_make_best(result)}."


def _links_kept(result: Result, size: float) -> str:
    network = result.problem.marked_network
    kept = f"{number(len(result.links))} of the {count(network.link_count, 'link')}"
    if not result.problem.counts_links:
        kept += f", weighing {number(size)} of {number(network.total_weight)},"
    sure, unsure = ("is", "appears to be") if len(result.links) == 1 else ("are", "appear to be")
    return f"{kept} {unsure if result.status == 'unverified' else sure} enough to {_make_best(result)}."


def _standing(result: Result, size: float) -> str:
    if result.status == "unverified":
        return "No better grouping was found, but this is not proven."
    if size == 0:
        return "No link needs adding."
    if result.status == "optimal":
        return f"No smaller {_allowed(result)}set exists{_terms(result)}."
    if not result.lower_bound:
        return "A smaller set may exist."
    least = _amount(result, result.lower_bound)
    return f"A smaller set may exist, but any {_allowed(result)}set needs at least {least}{_terms(result)}."


def _has_one_group(result: Result) -> bool:
    return len(result.believed_groups) == 1


def _your_groups(result: Result) -> str:
    return "your group" if _has_one_group(result) else "your groups"


def _make_best(result: Result) -> str:
    return f"make {_your_groups(result)} {_best_fit(result)}"


def _best_fit(result: Result) -> str:
    """One group among unknown people is one of several communities."""
    share = "part of " if _has_one_group(result) and result.placed else ""
    return f"{share}the best fit for this network{_scale(result)}"


def _scale(result: Result) -> str:
    return "" if result.resolution == 1 else f" at resolution {number(result.resolution)}"


def _allowed(result: Result) -> str:
    return "allowed " if result.restricted else ""


def _amount(result: Result, size: float) -> str:
    return count(size, "link") if result.problem.counts_links else f"a weight of {number(size)}"


def _terms(result: Result) -> str:
    """What a bound takes for granted."""
    return _steps(result) + _placement(result)


def _steps(result: Result) -> str:
    if result.problem.counts_links:
        return ""
    return " in whole units" if result.problem.step == 1 else f" in steps of {number(result.problem.step)}"


def _placement(result: Result) -> str:
    if not result.placed:
        return ""
    return f", {FOR_EVERY_PLACEMENT}" if result.every_placement else f" {FOR_THIS_PLACEMENT}"
