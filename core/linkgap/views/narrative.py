"""The sentences that explain a result, the same on the page and in the report. None of them names a person."""

from collections.abc import Mapping
from decimal import Decimal

from linkgap.model.recurrence import link_recurrence
from linkgap.model.result import STATUS_MEANINGS, Result, Status
from linkgap.model.wording import count, number

STATUS_TITLES: Mapping[Status, str] = {
    "optimal": "Optimal",
    "verified": "Verified",
    "unverified": "Unverified",
    "infeasible": "Infeasible",
    "no_answer": "No answer",
}
MODULARITY = (
    "Modularity scores how well a grouping fits the links: it is higher when more links fall inside the groups than "
    "chance would put there. The modularity gap is how far your groups score below the best grouping found."
)
REASSIGNMENTS = "The belief may be what is wrong. Of the moves tried, these save most. The savings are estimates."
UNVERIFIED_ANSWER = "This answer is unverified: no better grouping was found for it, but the proof did not finish."
GLOSSARY = {
    "People and links": "A link joins two people who are in contact. It may have a weight, such as a number of calls.",
    "Groups": "Who is believed to belong with whom. They are the question put to the data, not a finding.",
    "Communities": (
        "The grouping that fits the links best, computed without regard to that belief. A person is misplaced when "
        "their community is not the one that matches their group."
    ),
    "Modularity": (
        "The score for that fit: the share of links that fall inside the groups, less the share that would if people "
        "kept their number of links but chose contacts at random. 0 is no better than chance, and it is always below "
        "1. Groups are the best fit when no other grouping scores higher."
    ),
    "Missing links": "The fewest unseen links that would make the groups the best fit.",
    "Essential links": "The fewest existing links that keep the groups the best fit, with each group in one piece.",
    "Limits": (
        "Modularity barely cares which members of a group a link joins, so many answers are equally small and most "
        "single links in them may not exist. It also tends to merge small groups in a large network, even real ones. "
        "A proof here is about this score on this data, never about what anyone did."
    ),
}


def figure_text(value: float) -> str:
    """A whole number as it is; any other to four decimals, or as many as show that it is not zero."""
    if value == round(value) or abs(value) >= 1e-3:
        return number(round(value, 4))
    return f"{Decimal(f'{value:.2g}'):f}"


def status_meaning(result: Result) -> str:
    """What the status means, with the conditions under which it holds."""
    meaning = STATUS_MEANINGS[result.status]
    if result.restricted:
        meaning += " Only some pairs were allowed, so this says nothing about the others."
    if result.placed:
        meaning += f" It is for one placement of the {count(len(result.placed), 'person', 'people')} of unknown group."
    return meaning


def gap_sentence(result: Result) -> str:
    """The modularity gap before and after, in words."""
    before, after = result.before, result.after
    text = f"On the links as they stand, your groups score {figure_text(before.target)}"
    if before.gap > 0:
        text += f" and the best grouping found {figure_text(before.best)}: a gap of {figure_text(before.gap)}."
    else:
        text += ", and no grouping was found that scores higher."
    if result.status == "unverified":
        lead = figure_text(max(after.upper_bound - after.target, 0))
        return f"{text} With the answer none was found that beats them; one might, but by no more than {lead}."
    if result.links:
        return f"{text} With the answer they score {figure_text(after.target)}, and no grouping scores higher."
    if not result.answers and after != before and after.gap > 0:
        return f"{text} The nearest attempt left a gap of {figure_text(after.gap)}."
    return text


def stages_sentence(result: Result) -> str:
    change = "added" if result.problem.task == "add" else "dropped"
    which = "the first answer’s links" if len(result.answers) > 1 else "links"
    return f"As {which} are {change}. Your groups fit best where the solid line is on top or level."


def firmness_sentence(result: Result) -> str:
    """How much the equally small answers have in common."""
    total, recurs = len(result.answers), link_recurrence(result)
    if total == 1:
        return "Only one answer of this size was found. Others may exist, so no single link is known to be needed."
    firm = sum(times == total for times in recurs.values())
    common = f"{count(firm, 'link is', 'links are')} in all of them" if firm else "No link is in all of them"
    return (
        f"{total} equally small answers were found, using {count(len(recurs), 'different link')}. {common}. "
        "What recurs is firmer than what comes and goes, though answers that were not found may differ again."
    )
