"""The verdict: how far the links support a belief, in one sentence that names nobody."""

from dataclasses import dataclass
from typing import Literal

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.chance import Comparison

Support = Literal["strong", "moderate", "weak", "none", "computed", "untested"]
Lack = Literal["groups", "second person", "pair", "outsider", "link"]

CHANCE_LEVEL = 0.05
"""With a higher p than this, chance is explanation enough."""
STRONG_EFFECT = 0.5
MODERATE_EFFECT = 0.2
"""How far the share inside has come, from the share expected towards all links. These two only choose a word."""

_NEEDS: dict[Lack, str] = {
    "groups": "There are no groups to weigh yet: put at least two people in one group.",
    "second person": "Only one person has a group, so there is nothing to weigh: put a second person in that group.",
    "pair": "Each group has only one person, so no link can lie inside one: put at least two people in one group.",
    "outsider": (
        "Everyone with a link is in the same group, so there is nothing to compare it with: "
        "name a second group, or leave some people's group unknown."
    ),
    "link": (
        "No link joins two people whose group is known, so there is nothing to weigh: "
        "give a group to some of their contacts, or add records in which they meet."
    ),
}
_FINDINGS: dict[Support, str] = {
    "strong": "strong support",
    "moderate": "moderate support",
    "weak": "weak support",
    "none": "no clear support",
}


@dataclass(frozen=True)
class Verdict:
    """How far the links support a belief. Where it cannot be weighed, the figures are None."""

    sentence: str
    support: Support
    """`computed` for groups that were made or picked from the links, and `untested` where something is lacking."""
    inside_share: float | None = None
    """Of the links among known people, or of a single group's contacts, the share inside a group, by weight."""
    expected_share: float | None = None
    """The same share if everyone kept their number of links but chose their contacts at random."""
    p_value: float | None = None
    """The share of shuffles of the groups that fit the links at least as well. None for computed groups."""
    shuffles: int = 0


def weigh(belief: BelievedNetwork) -> Verdict:
    """Set a belief against chance. The same belief and seed always give the same verdict.

    >>> from linkgap.model.network import Network
    >>> path = Network.from_links([("a", "b", 1), ("b", "c", 1), ("c", "d", 1)])
    >>> verdict = weigh(BelievedNetwork(path, {"a": "left", "b": "left", "c": "right", "d": "right"}))
    >>> round(verdict.inside_share, 2), verdict.expected_share, verdict.support
    (0.67, 0.5, 'none')
    """
    if lack := lack_of(belief):
        return Verdict(_NEEDS[lack], "untested")
    if len(belief.group_names) == 1:
        comparison = Comparison.of_one_group(belief.graph, belief.known)
    else:
        comparison = Comparison.of_groups(belief.graph, belief.labels)
    inside, expected = comparison.shares()
    effect = _effect_words(belief, inside, expected)
    if belief.computed or belief.picked:
        origin = "computed from" if belief.computed else "picked for fitting"
        sentence = f"{effect}, but that is no test, because the groups were {origin} these same links."
        return Verdict(sentence, "computed", inside, expected)
    p_value = comparison.p_value(belief.seed)
    support = _support(inside, expected, p_value)
    whose = "your group" if len(belief.group_names) == 1 else "your groups"
    sentence = f"{effect}: {_FINDINGS[support]} for {whose} ({_p_words(p_value, comparison.shuffles)})."
    return Verdict(sentence, support, inside, expected, p_value, comparison.shuffles)


def lack_of(belief: BelievedNetwork) -> Lack | None:
    """What a belief lacks before it can be weighed, if anything."""
    graph, known = belief.graph, belief.known
    if not belief.groups:
        return "groups"
    if len(belief.groups) == 1:
        return "second person"
    if len(belief.group_names) == len(belief.groups):
        return "pair"
    if not (known[graph.sources] & known[graph.targets]).any():
        return "link"
    if len(belief.group_names) == 1 and not graph.degrees[~known].any():
        return "outsider"
    return None


def _support(inside: float, expected: float, p_value: float) -> Support:
    if p_value > CHANCE_LEVEL or inside <= expected:
        return "none"
    effect = (inside - expected) / (1 - expected)
    if effect >= STRONG_EFFECT:
        return "strong"
    return "moderate" if effect >= MODERATE_EFFECT else "weak"


def _effect_words(belief: BelievedNetwork, inside: float, expected: float) -> str:
    weighted = belief.network.weighted
    if len(belief.group_names) == 1:
        subject = "the group's contact, by weight, stays" if weighted else "the group's contacts are"
        place = "inside it"
    else:
        among = "" if belief.known.all() else " among known people"
        subject = f"the link weight{among} lies" if weighted else f"the links{among} lie"
        place = "inside a group"
    return f"{_percent(inside)} of {subject} {place}, where chance would give {_percent(expected)}"


def _percent(share: float) -> str:
    """Whole percents, with decimals only where rounding would say "none" or "all" wrongly."""
    for decimals in range(4):
        text = f"{share:.{decimals}%}"
        if float(text.removesuffix("%")) not in (0, 100):
            return text
    return f"{share:.0%}"


def _p_words(p_value: float, shuffles: int) -> str:
    """Where no shuffle did as well, the test shows only that p is at most its smallest value."""
    sign = "≤" if round(p_value * (shuffles + 1)) == 1 else "="
    return f"p {sign} {p_value:.2g}"
