"""Who needs links, how many, and with whom they are likeliest.

Which pairs an answer joins is largely arbitrary, but who gets links is not. So each link of the first answer is put
down to the one of its two people who needs it more firmly, and partners are taken from the prediction of likely links.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.likely import likeliest_partners
from linkgap.model.network import exact, name_order, plain
from linkgap.model.result import Link, Result
from linkgap.views.narrative import has_links_to_check

# A person is shown with as many partners as they need links, within these limits.
FEWEST_PARTNERS, MOST_PARTNERS = 3, 4
# So many likely partners are looked through for those in the right community.
PARTNERS_SEEN = 20


@dataclass(frozen=True)
class Need:
    """What one person gets in each of the equally small answers."""

    name: str
    links: tuple[int, ...]
    weights: tuple[float, ...]
    partners: tuple[str, ...]
    """The likeliest first. Where too few share a contact with them, those whom the answers choose most often follow."""
    linked: frozenset[str]
    """The partners with whom they have a link already, to which an answer adds weight."""


def needs(result: Result) -> list[Need]:
    """Known people first, and among them those who get most links in every answer."""
    if result.problem.task != "add" or not has_links_to_check(result):
        return []
    links_of = _links_by_person(result)
    people = _firmest_ends(result, links_of)
    likely = likeliest_partners(BelievedNetwork.behind(result), people, PARTNERS_SEEN)
    contacts: dict[str, set[str]] = defaultdict(set)
    for source, target, _ in result.problem.marked_network.links():
        contacts[source].add(target)
        contacts[target].add(source)
    return [
        _need(result, name, links_of[name], [link.target for link in likely[name]], contacts[name]) for name in people
    ]


def _links_by_person(result: Result) -> dict[str, list[list[Link]]]:
    links_of: dict[str, list[list[Link]]] = defaultdict(lambda: [[] for _ in result.answers])
    for position, answer in enumerate(result.answers):
        for link in answer.links:
            links_of[link.source][position].append(link)
            links_of[link.target][position].append(link)
    return links_of


def _firmest_ends(result: Result, links_of: dict[str, list[list[Link]]]) -> list[str]:
    misplaced = set(result.misplaced)

    def firmness(name: str) -> tuple[object, ...]:
        counts = [len(links) for links in links_of[name]]
        remoteness = (name not in result.known, name not in result.near)
        return remoteness, -min(counts), name not in misplaced, -sum(counts), name_order(name)

    ranks = {name: rank for rank, name in enumerate(sorted(links_of, key=firmness))}
    chosen = {min(link.source, link.target, key=ranks.__getitem__) for link in result.links}
    return sorted(chosen, key=ranks.__getitem__)


def _need(result: Result, name: str, by_answer: list[list[Link]], likely: list[str], contacts: set[str]) -> Need:
    chosen = Counter(link.target if link.source == name else link.source for links in by_answer for link in links)
    # A likely link into another community would work against the groups.
    communities = {result.groups[partner] for partner in chosen}
    helpful = [partner for partner in likely if result.groups[partner] in communities]
    partners = tuple(dict.fromkeys([*helpful, *(partner for partner, _ in chosen.most_common())]))
    counts = tuple(map(len, by_answer))
    weights = tuple(plain(sum((exact(link.weight) for link in links), exact(0))) for links in by_answer)
    partners = partners[: min(max(*counts, FEWEST_PARTNERS), MOST_PARTNERS)]
    return Need(name, counts, weights, partners, frozenset(partners) & contacts)
