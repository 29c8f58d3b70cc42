"""What a reader must know besides the answer: what was assumed, and how far each claim reaches."""

from collections.abc import Iterator

from linkgap.model.wording import count, number
from linkgap.solvers.evidence.gathering import Evidence
from linkgap.solvers.ledger import IMPOSSIBLE

READINGS = {
    "free": "Each could be near a group or apart from all of them.",
    "outside": "They were kept out of the groups.",
    "join": "Each had to go with one of the groups, if any chain of links leads there.",
}


def notes(evidence: Evidence) -> Iterator[str]:
    yield from evidence.ledger.notes
    yield from _on_unknown_people(evidence)
    yield from _on_the_question(evidence)
    yield from _on_the_proof(evidence)


def _on_unknown_people(evidence: Evidence) -> Iterator[str]:
    ledger, belief, target = evidence.ledger, evidence.instance.belief, evidence.instance.target
    if not belief.is_partial:
        return
    unknown = int((~belief.known).sum())
    text = f"No group is known for {count(unknown, 'person', 'people')}. {READINGS[belief.reading]}"
    if near := int((~belief.known & (target < belief.group_count)).sum()):
        text += f" This placement has {number(near)} of them near a group, which does not make them members."
    yield text
    if ledger.status == "no_answer" and ledger.target_bound == IMPOSSIBLE:
        yield "No placement that was tried for the people of unknown group works. Another one might."
    elif not ledger.every_placement:
        general = ""
        if ledger.general_bound:
            general = (
                f" Wherever they are placed, the bound is {number(evidence.instance.size(int(ledger.general_bound)))}."
            )
        yield f"The lower bound holds for this placement of them, and another might need less.{general}"


def _on_the_question(evidence: Evidence) -> Iterator[str]:
    instance, problem = evidence.instance, evidence.instance.problem
    if problem.settings.resolution == "fit":
        basis = ", with the people of unknown group in their best communities" if instance.belief.is_partial else ""
        yield f"The resolution, {number(float(instance.network.resolution))}, was fitted to your groups{basis}."
    if instance.adding and not problem.counts_links:
        yield f"Weight is added in steps of {number(problem.step)}, up to {number(problem.cap)} on one link."
    if instance.restricted:
        scope = "for the allowed pairs" if instance.adding else "with the links marked to keep"
        yield f"The lower bound and the status hold only {scope}."
    if instance.adding:
        return
    if evidence.before.rival is not None and not instance.belief.agrees(evidence.before.rival, instance.linked):
        yield "These groups were not the best fit for the full network to begin with."
    lone = int((instance.belief.known & instance.linked & ~instance.always_linked).sum())
    if lone and instance.network.resolution <= 1:
        yield f"A group of one holds only without links, which leaves out {count(lone, 'person', 'people')}."


def _on_the_proof(evidence: Evidence) -> Iterator[str]:
    ledger, instance, best = evidence.ledger, evidence.instance, evidence.ledger.best
    if best is None:
        return
    if best.verified and (smaller := ledger.smaller_unverified):
        yield f"An answer of size {number(instance.size(smaller.size))} was found too, but is not proven."
    if not best.verified and not instance.provable:
        yield "Too many people are connected in this network for a proof of the whole."
    if not best.verified and (nearby := best.nearby):
        others = count(nearby.neighbours, "community", "communities")
        which = f"the {others} next to them" if nearby.all_neighbours else f"the {others} most linked to them"
        scope = f"your groups and {which}" if nearby.neighbours else "your groups and those near them"
        people = count(nearby.people, "person", "people")
        yield f"This much is proven: with these links, no regrouping of {scope} does better. That covers {people}."
