"""The sentences that explain a result, the same on the page and in every export. Only `shaped_by` names anyone."""

from collections.abc import Mapping
from decimal import Decimal

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.verdict import weigh
from linkgap.model.headline import FOR_THIS_PLACEMENT
from linkgap.model.recurrence import link_recurrence
from linkgap.model.result import CAUTION, Result, Status
from linkgap.model.settings import SETTINGS, UNKNOWN_READINGS
from linkgap.model.shaping import ShapingFacts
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
LIKELY = (
    "A prediction, whatever the answer is: pairs with no link but contacts in common, those inside a group first. "
    "They need not make your groups fit."
)
NEAR = (
    "Their group is unknown, and in this answer they share a community with one of your groups. That does not make "
    "them members, and another answer may place them differently."
)
GLOSSARY = {
    "People and links": "A link joins two people who are in contact. It may have a weight, such as a number of calls.",
    "Groups": "Who is believed to belong with whom. They are the question put to the data, not a finding.",
    "Communities": (
        "The grouping that fits the links best, computed without regard to that belief. A known person is misplaced "
        "when their community is not the one that matches their group."
    ),
    "Near": (
        "Someone whose group is unknown is near a group when they land in its community, and is never counted as a "
        "member. Where all such people land is a placement. One placement in which your groups fit best is enough "
        "for an answer to work; that no answer is smaller may be proven for every placement, or only for this one."
    ),
    "Modularity": (
        "The score for that fit: the share of links that fall inside the groups, less the share that would if people "
        "kept their number of links but chose contacts at random. 0 is no better than chance, and it is always below "
        "1. Groups are the best fit when no other grouping scores higher."
    ),
    "Missing links": "The fewest unseen links that would make the groups the best fit.",
    "Essential links": "The fewest existing links that keep the groups the best fit, with each group in one piece.",
    "Resolution": "The scale of communities, usually 1. Above 1 favours smaller ones, and below 1 larger ones.",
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


def has_links_to_check(result: Result) -> bool:
    """An answer that is out of all proportion has links, but they are not put forward."""
    return bool(result.links) and not result.out_of_proportion


def caution(result: Result) -> str:
    if result.out_of_proportion:
        return "The answer only measures how badly the groups fit. It is not evidence about any person."
    return CAUTION


def status_title(result: Result) -> str:
    """An answer that is out of proportion may well be proven, but a green "Optimal" would read as good news."""
    return "Not supported" if result.out_of_proportion else STATUS_TITLES[result.status]


def status_meaning(result: Result) -> str:
    """What the status means, with the conditions under which it holds."""
    meaning = result.status_meaning
    if result.out_of_proportion:
        meaning = f"The status of that answer is {result.status}. {meaning}"
    if result.restricted:
        meaning += " Only some pairs were allowed, so this says nothing about the others."
    return meaning


def verdict(result: Result) -> str:
    """How far the links as they stand support the belief behind a result."""
    return weigh(BelievedNetwork.behind(result)).sentence


def shaped_by(result: Result) -> list[str]:
    """Every choice that had a say in the answer, so that a reader sees what was tried to get it."""
    problem, settings, network = result.problem, result.problem.settings, result.problem.network
    method = problem.groups if isinstance(problem.groups, str) else problem.groups_from
    fitted = settings.resolution == "fit"
    allowed = SETTINGS["candidates"].describe(problem.candidates)
    possible = (
        (network.trimmed, "Only the largest connected part of the network was kept."),
        (settings.unweighted and network.weighted, "Weights were ignored."),
        (fitted, f"The resolution, {number(result.resolution)}, was fitted to the groups."),
        (not fitted and result.resolution != 1, f"The resolution was set to {number(result.resolution)}."),
        (method, f"The groups were computed from these same links ({method})."),
        (problem.groups_left_out, f"{count(problem.groups_left_out, 'group was', 'groups were')} left out."),
        (result.placed, f"People of unknown group: {UNKNOWN_READINGS[settings.unknown].lower()}."),
        (problem.task == "add" and problem.candidates != "any", f"New links were limited: {allowed.lower()}."),
        (problem.marks, f"{count(len(problem.marks), 'mark on a link was', 'marks on links were')} honoured."),
    )
    return list(
        dict.fromkeys([*_from_records(network.shaping), *(sentence for applies, sentence in possible if applies)])
    )


def _from_records(facts: ShapingFacts | None) -> list[str]:
    """That one file was used whole is no choice worth stating."""
    sentences = facts.sentences() if facts else []
    is_plain = facts and facts.files == 1 and 0 < facts.records == facts.counted and len(sentences) == 1
    return [] if is_plain else sentences


def explanation_title(result: Result) -> str:
    return "Why so many links" if result.answers else "Why there is no answer"


def needs_note(result: Result) -> str:
    placement = f", {FOR_THIS_PLACEMENT}" if result.placed else ""
    if len(result.answers) == 1:
        return f"Who gets the links in the one answer found{placement}. Another answer might choose other people."
    linked = [{name for link in answer.links for name in (link.source, link.target)} for answer in result.answers]
    if linked and not set.intersection(*linked):
        return f"Nobody gets links in every answer found{placement}, so other people could do as well as these."
    return f"Start with those who get links in every answer found{placement}. For the rest, others could do as well."


def set_title(result: Result) -> str:
    if result.problem.task == "sparsify":
        return "Essential links"
    return "One smallest set" if result.status == "optimal" else "The smallest set found"


def set_note(result: Result) -> str:
    if result.problem.task == "sparsify":
        return "Existing links that are enough to carry your groups. Check these first."
    would = "may" if result.status == "unverified" else "would"
    return f"Not a prediction: together these {would} make your groups the best fit, as others often could."


def gap_sentence(result: Result) -> str:
    """The modularity gap before and after, in words."""
    before, after = result.before, result.after
    placement = f" and {FOR_THIS_PLACEMENT}" if result.placed else ""
    text = f"On the links as they stand{placement}, your groups score {figure_text(before.target)}"
    if before.gap > 0:
        text += f" and the best grouping found {figure_text(before.best)}: a gap of {figure_text(before.gap)}."
    else:
        text += ", and no grouping was found that scores higher."
    if result.status == "unverified":
        margin = figure_text(max(after.upper_bound - after.target, 0))
        return f"{text} With the answer none was found that beats them; one might, but by no more than {margin}."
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
