"""Why there is no answer, and what would help."""

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.result import Fix
from linkgap.model.sentences import listed, sentence
from linkgap.solvers.evidence.gathering import Evidence
from linkgap.solvers.evidence.purposes import Change
from linkgap.solvers.evidence.standings import WinningRival
from linkgap.solvers.explain.fixes import free_the_unknown, looser_rules, mark_unknown, merge_groups, more_time
from linkgap.solvers.explain.phrasebook import Phrasebook

MOST_LONE_NAMED = 10
MOST_MERGES = 3
# A run that ended with less than this share of its time left was probably cut short by it.
NEARLY_OUT_OF_TIME = 0.15


class Diagnosis(NamedTuple):
    """An explanation, with the fixes that answer it."""

    explanation: str
    fixes: tuple[Fix, ...] = ()


def explain_no_answer(book: Phrasebook, evidence: Evidence) -> Diagnosis:
    ledger, obstacle = evidence.ledger, evidence.ledger.obstacle
    if obstacle is None:
        diagnosis = _rival(book, evidence.winning_rival)
    elif obstacle.kind == "alone":
        diagnosis = _alone(book, obstacle.people)
    elif obstacle.kind == "cut-off":
        diagnosis = _cut_off(book, obstacle.people)
    else:
        diagnosis = Diagnosis("No group has two people with links, so no link would be left to show the groups.")
    time_limit = ledger.instance.problem.settings.time_limit
    if ledger.status == "no_answer" and ledger.clock.remaining < NEARLY_OUT_OF_TIME * time_limit:
        return diagnosis._replace(fixes=(*diagnosis.fixes, more_time(ledger.instance)))
    return diagnosis


def _alone(book: Phrasebook, people: Ints) -> Diagnosis:
    instance = book.instance
    rule = " A person with links always fits better in some other group than alone, whichever links are chosen."
    known = people[instance.belief.known[people]]
    if not len(known):
        return Diagnosis(book.say(book.people(people), " would have to stand alone.", rule), free_the_unknown(instance))
    groups = [sentence(book.community(instance.target[person]), " (", book.people([person]), ")") for person in known]
    verb = " has" if len(known) == 1 else " each have"
    merges = [fix for person in known[:MOST_MERGES] for fix in _join_nearest(book, person)]
    fixes = (*mark_unknown(book, known), *merges, *free_the_unknown(instance))
    return Diagnosis(book.say(listed(groups, MOST_LONE_NAMED), verb, " only one member.", rule), fixes)


def _join_nearest(book: Phrasebook, person: int) -> tuple[Fix, ...]:
    network, target = book.instance.network, book.instance.target
    links = network.subset((network.sources == person) | (network.targets == person))
    pull = np.bincount(target[links.sources + links.targets - person], links.weights)
    return merge_groups(book, int(target[person]), int(pull.argmax()))


def _cut_off(book: Phrasebook, people: Ints) -> Diagnosis:
    instance = book.instance
    groups = listed(dict.fromkeys(book.community(instance.target[person]) for person in people))
    means = "the allowed links" if instance.adding else "the links inside it"
    rule = "A group must be connected to be the best fit, but in "
    explanation = book.say(rule, groups, f", {means} cannot join ", book.people(people), " to the rest.")
    return Diagnosis(explanation, (*looser_rules(instance, cap=False), *mark_unknown(book, people)))


def _rival(book: Phrasebook, winner: WinningRival | None) -> Diagnosis:
    instance = book.instance
    if winner is None:
        return Diagnosis("", looser_rules(instance, cap=False))
    change = Change.of(instance, winner.rival)
    merge = () if change.kind == "split" else merge_groups(book, change.origin, change.destination)
    unknown = mark_unknown(book, change.people)
    fixes = (*merge, *unknown) if change.kind == "merge" else (*unknown, *merge)
    if winner.despite_every_link:
        links = "allowed link" if instance.adding else "link"
        explanation = book.say(book.outcome(change), f", even with every {links} inside the groups.")
    else:
        explanation = book.say("As the links stand, ", book.outcome(change), ".")
    return Diagnosis(explanation, (*fixes, *looser_rules(instance, cap=winner.despite_every_link)))
