"""What is firm and what is arbitrary across the equally small answers of a result."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from linkgap.model.network import name_order
from linkgap.model.result import Answer, Result
from linkgap.model.wording import capitalise, number, quote, quote_group


@dataclass(frozen=True)
class Tally:
    """The part that one person or one group plays across the answers."""

    name: str
    answers: int
    """In how many answers it has a link."""
    fewest: int
    most: int
    """Its fewest and most links in one answer."""
    text: str


def link_recurrence(result: Result) -> Counter[tuple[str, str]]:
    """In how many answers each (source, target) stands."""
    return Counter((link.source, link.target) for answer in result.answers for link in answer.links)


def people_recurrence(result: Result) -> list[Tally]:
    """One tally for each person in any answer: known people first, and among them the firmest."""
    display = result.problem.network.display
    tallies = []
    for name, uses in _links_by(result.answers, {name: name for name in result.groups}).items():
        partners = {other for links in uses for pair in links for other in pair if other != name}
        tallies.append(_tally(result, name, quote(display(name)), _whereto(result, partners), uses))
    return sorted(tallies, key=lambda tally: (tally.name not in result.known, *_firmest(tally)))


def _whereto(result: Result, partners: set[str]) -> str:
    labels = {result.groups[name] for name in partners}
    if not labels & result.believed_groups:
        return "with people in no group"
    all_known = all(name in result.known for name in partners)
    if len(labels) > 1:
        return "into several groups" if all_known else "with people in several communities"
    return f"{'into' if all_known else 'with people in or near'} {quote_group(labels.pop())}"


def group_recurrence(result: Result) -> list[Tally]:
    """One tally for each believed group that any answer touches, the firmest first."""
    tallies = []
    for label, uses in _links_by(result.answers, dict(result.groups)).items():
        if label not in result.believed_groups:
            continue
        ends = {name for links in uses for pair in links for name in pair}
        place = "among its members" if all(result.groups[name] == label for name in ends) else "for its members"
        if any(result.near.get(name) == label for name in ends):
            place += " and people near it"
        if any(result.groups[name] != label for name in ends):
            place += ", counting links to outsiders,"
        tallies.append(_tally(result, label, capitalise(quote_group(label)), place, uses))
    return sorted(tallies, key=_firmest)


def _firmest(tally: Tally) -> tuple[object, ...]:
    return -tally.answers, -tally.fewest, -tally.most, name_order(tally.name)


def _links_by(answers: tuple[Answer, ...], owner: dict[str, str]) -> dict[str, list[set[tuple[str, str]]]]:
    """For each owner, its links in each answer."""
    uses: dict[str, list[set[tuple[str, str]]]] = defaultdict(lambda: [set() for _ in answers])
    for position, answer in enumerate(answers):
        for link in answer.links:
            for name in (link.source, link.target):
                uses[owner[name]][position].add((link.source, link.target))
    return uses


def _tally(result: Result, name: str, subject: str, place: str, uses: list[set[tuple[str, str]]]) -> Tally:
    sizes = [len(links) for links in uses if links]
    fewest, most = min(map(len, uses)), max(sizes)
    amount = number(most) if min(sizes) == most else f"{min(sizes)} to {most}"
    adding = result.problem.task == "add"
    text = f"{subject} {'gets' if adding else 'keeps'} {amount} {'more ' * adding}link{'s' * (most > 1)} {place}"
    if len(uses) == 1:
        text += " in the one answer found."
    elif not fewest:
        text += f" in {len(sizes)} of the {len(uses)} answers found, and none in the rest."
    else:
        firm = len(set.intersection(*uses))
        which = (
            f"{firm} of them {'is' if firm == 1 else 'are'} always the same" if firm else "which ones matters little"
        )
        text += f" in all {len(uses)} answers found; {'always the same' if firm == most else which}."
    return Tally(name, len(sizes), fewest, most, text)
