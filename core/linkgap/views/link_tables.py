"""The lists of links: who needs them, one smallest set, the other answers, and the likeliest unseen links."""

from collections.abc import Iterable, Sequence

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.likely import LikelyLink, likeliest_links, likeliest_partners
from linkgap.model.problem import Problem
from linkgap.model.recurrence import link_recurrence
from linkgap.model.result import Answer, Link, Result
from linkgap.model.wording import count, listing, number, quote
from linkgap.views import narrative
from linkgap.views.grid import Field, Grid
from linkgap.views.needs import Need

LIKELY_LINKS = 50
CONTACTS_NAMED = 4
# Of the links in which another answer differs, so many are named: those that it has, and those that it lacks.
GAINS_NAMED, LOSSES_NAMED = 12, 3


def needs_table(result: Result, needs: Sequence[Need]) -> Grid:
    display, total = result.problem.network.display, len(result.answers)
    fields = {
        "person": Field("Person", [display(need.name) for need in needs]),
        "group": Field("Group", [result.group_of(need.name) for need in needs]),
        "needs": Field("Needs", [_amount(result, need) for need in needs]),
        "answers": Field("In", [_share(sum(map(bool, need.links)), total) for need in needs], total > 1),
        "partners": Field("Likeliest partners", [_partners(result, need) for need in needs]),
    }
    return Grid("Who needs links", fields, narrative.needs_note(result))


def aside(result: Result, need: Need, partner: str) -> str:
    """What must be said of a partner who is not simply in the same group, or who is a contact already."""
    group = result.group_of(partner)
    remarks = [group] if group != result.group_of(need.name) else []
    if partner in need.linked:
        remarks.append("already linked")
    return ", ".join(remarks)


def _partners(result: Result, need: Need) -> str:
    display = result.problem.network.display
    asides = {display(partner): aside(result, need, partner) for partner in need.partners}
    return ", ".join(f"{name} ({remark})" if remark else name for name, remark in asides.items())


def _amount(result: Result, need: Need) -> str:
    links = f"{_span(need.links)} {'link' if max(need.links) == 1 else 'links'}"
    return links if result.problem.counts_links else f"a weight of {_span(need.weights)} on {links}"


def _span(values: Sequence[float]) -> str:
    """The range over the answers in which there is anything."""
    least, most = min(filter(None, values)), max(values)
    return number(most) if least == most else f"{number(least)} to {number(most)}"


def _share(some: int, total: int) -> str:
    return f"all {total} answers" if some == total else f"{some} of {total} answers"


def link_table(result: Result, answer: int = 0) -> Grid:
    """The links of one answer, each with its reason and how often it recurs."""
    links = result.answers[answer].links if result.answers else ()
    return Grid(narrative.set_title(result), _link_fields(result, links), narrative.set_note(result))


def likely_table(result: Result, person: str | None = None) -> Grid:
    """A prediction, for everyone or for one person, in which the answer has no say. Empty for essential links."""
    links: Sequence[LikelyLink] = ()
    if result.problem.task == "add":
        belief = BelievedNetwork.behind(result)
        links = likeliest_partners(belief, [person])[person] if person else likeliest_links(belief, LIKELY_LINKS)
    fields = {
        **_pair_fields(result, [(link.source, link.target) for link in links]),
        "group": Field("Group", [_groups_joined(result, link.source, link.target) for link in links]),
        "shared_contacts": Field("Shared contacts", [_contacts(result, link.shared_contacts) for link in links]),
        "score": Field("Score (orders the list; no probability)", [link.score for link in links], False),
    }
    return Grid("Likeliest unseen links", fields, narrative.LIKELY)


def alternatives_table(result: Result) -> Grid:
    """The links of all answers, one after the other. Empty unless there are several."""
    answers = result.answers if len(result.answers) > 1 else ()
    rows = [(position, answer, link) for position, answer in enumerate(answers, start=1) for link in answer.links]
    fields = {
        "answer": Field("Answer", [position for position, _, _ in rows]),
        "proof": Field("Proof", [_proof(answer) for _, answer, _ in rows]),
        **_link_fields(result, [link for _, _, link in rows]),
    }
    return Grid("All answers", fields)


def differences_table(result: Result, answer: int = 0) -> Grid:
    """How each of the other answers differs from one of them."""
    display = result.problem.network.display

    def named(link: Link) -> str:
        pair = f"{quote(display(link.source))} – {quote(display(link.target))}"
        return pair if result.problem.counts_links else f"{pair} ({number(link.weight)})"

    def only_in(links: Iterable[Link], others: Iterable[Link], most: int) -> str:
        common = {(link.source, link.target, link.weight) for link in others}
        return listing((named(link) for link in links if (link.source, link.target, link.weight) not in common), most)

    others = {position + 1: other for position, other in enumerate(result.answers) if position != answer}
    shown = result.answers[answer].links
    fields = {
        "answer": Field("Answer", list(others)),
        "proof": Field("Proof", [_proof(other) for other in others.values()]),
        "has": Field("Has", [only_in(other.links, shown, GAINS_NAMED) for other in others.values()]),
        "lacks": Field("In place of", [only_in(shown, other.links, LOSSES_NAMED) for other in others.values()]),
    }
    return Grid(f"How the other answers differ from answer {answer + 1}", fields)


def _proof(answer: Answer) -> str:
    return "verified" if answer.verified else "unverified"


def _link_fields(result: Result, links: Sequence[Link]) -> dict[str, Field]:
    problem, recurs = result.problem, link_recurrence(result)
    adding = problem.task == "add"
    weighed = problem.marked_network.weighted or not problem.counts_links
    scored = isinstance(problem.candidates, tuple) and any(pair.score is not None for pair in problem.candidates)
    contacts = [_contacts(result, link.shared_contacts) for link in links]
    reasons = _reasons(problem, links)
    return {
        **_pair_fields(result, [(link.source, link.target) for link in links]),
        "weight": Field("Weight added" if adding else "Weight kept", [link.weight for link in links], weighed),
        "group": Field("Group", [_groups_joined(result, link.source, link.target) for link in links]),
        "reason": Field("Why", reasons, any(reasons)),
        "shared_contacts": Field("Shared contacts", contacts, adding and any(contacts)),
        "score": Field("Your score" if scored else "Plausibility", [link.score for link in links], scored and adding),
        "recurs": Field(
            f"In how many of {count(len(result.answers), 'answer')}",
            [recurs[link.source, link.target] for link in links],
            len(result.answers) > 1,
        ),
    }


def _pair_fields(result: Result, pairs: Sequence[tuple[str, str]]) -> dict[str, Field]:
    """The two people by name and, where names are only identifiers, by label."""
    network = result.problem.network
    sources, targets = [source for source, _ in pairs], [target for _, target in pairs]
    if not network.labels:
        return {"source": Field("Person", sources), "target": Field("Other person", targets)}
    return {
        "source": Field("Person ID", sources, False),
        "target": Field("Other person ID", targets, False),
        "source_label": Field("Person", list(map(network.display, sources))),
        "target_label": Field("Other person", list(map(network.display, targets))),
    }


def _groups_joined(result: Result, source: str, target: str) -> str:
    return " – ".join(dict.fromkeys([result.group_of(source), result.group_of(target)]))


def _contacts(result: Result, names: Iterable[str]) -> str:
    return listing(map(result.problem.network.display, names), CONTACTS_NAMED)


def _reasons(problem: Problem, links: Sequence[Link]) -> list[str]:
    """Weight can be added to a link that exists, and such a row must not read as a new contact."""
    if problem.task != "add" or problem.counts_links:
        return [link.reason for link in links]
    weights = {frozenset((source, target)): weight for source, target, weight in problem.marked_network.links()}
    known = [weights.get(frozenset((link.source, link.target))) for link in links]
    return [
        f"Already linked, with a weight of {number(weight)}. {link.reason}".strip() if weight else link.reason
        for link, weight in zip(links, known, strict=True)
    ]
