"""An answer's links with names, each with the reason that it is there."""

from collections.abc import Iterable
from functools import cache

from linkgap.model.result import Answer, Link
from linkgap.model.sentences import Sentence, sentence
from linkgap.model.wording import count
from linkgap.solvers.evidence.purposes import Purpose
from linkgap.solvers.explain.phrasebook import Phrasebook
from linkgap.solvers.ledger import Solution
from linkgap.solvers.plausibility import contacts

MOST_CONTACTS = 50
INDIRECT = "Helps only indirectly: it shifts the balance between groups"


def explain_answers(book: Phrasebook, answers: Iterable[tuple[Solution, tuple[Purpose, ...]]]) -> tuple[Answer, ...]:
    """Links between known people come first, then those near the groups. Among equals, the direct and plausible do."""
    instance, links = book.instance, contacts(book.instance.network)

    @cache
    def contacts_of(person: int) -> frozenset[int]:
        return frozenset(links.indices[links.indptr[person] : links.indptr[person + 1]].tolist())

    def rank(purpose: Purpose) -> tuple[int, int, bool, float]:
        ends = purpose.first, purpose.second
        far = sum(not book.is_group(instance.target[person]) for person in ends)
        unknown = sum(not instance.belief.known[person] for person in ends)
        return far, unknown, purpose.kind == "indirect", -purpose.score

    def link(purpose: Purpose) -> Link:
        shared = sorted(contacts_of(purpose.first) & contacts_of(purpose.second))
        sharing = f" The two share {count(len(shared), 'contact') if shared else 'no contact'}."
        source, target = book.names((purpose.first, purpose.second))
        weight = instance.weight(purpose.units)
        score = float(purpose.score if instance.adding else weight)
        reason = book.say(_reason(book, purpose), ".", sharing)
        return Link(source, target, weight, book.names(shared[:MOST_CONTACTS]), score, reason)

    return tuple(Answer(tuple(map(link, sorted(links, key=rank))), solution.verified) for solution, links in answers)


def _reason(book: Phrasebook, purpose: Purpose) -> Sentence:
    label = book.instance.target[purpose.first]
    community = book.community(label)
    if purpose.kind == "marked":
        return sentence("You marked this link to keep")
    if purpose.change:
        prevention = book.prevention(purpose.change)
        return prevention if purpose.kind == "prevents" else sentence(INDIRECT, ", which ", prevention)
    if purpose.person is not None and book.instance.belief.known[purpose.person]:
        return sentence("The only kept link that ties ", book.people([purpose.person]), " to ", community)
    if purpose.person is not None:
        return sentence("The only kept link that holds ", book.people([purpose.person]), " near ", community)
    if purpose.kind == "connects":
        return sentence("Keeps ", community, " connected")
    return sentence("Strengthens ", community) if purpose.kind == "strengthens" else sentence(INDIRECT)
