"""The changes to a problem that can be offered as buttons."""

from linkgap.model.network import MAX_TOTAL_UNITS, Ints
from linkgap.model.result import Fix
from linkgap.model.wording import count, number
from linkgap.solvers.explain.phrasebook import MOST_MOVED_NAMED, Phrasebook
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Saving

MORE_TIME = 5
LEAST_MORE_SECONDS = 60


def merge_groups(book: Phrasebook, first: int, second: int) -> tuple[Fix, ...]:
    if not (book.is_group(first) and book.is_group(second)):
        return ()
    names = book.instance.belief.names
    text = book.say("Merge ", book.community(first), " with ", book.community(second))
    return (Fix("merge", text, groups=(names[first], names[second])),)


def mark_unknown(book: Phrasebook, people: Ints) -> tuple[Fix, ...]:
    """The fix that frees these people, unless it would change nothing or leave nobody known."""
    known = book.instance.belief.known
    people = people[known[people]]
    if not 0 < len(people) < known.sum():
        return ()
    return (
        Fix("unknown", book.say("Mark ", book.people(people, MOST_MOVED_NAMED), " as unknown"), book.names(people)),
    )


def looser_rules(instance: Instance, *, cap: bool) -> tuple[Fix, ...]:
    problem, fixes = instance.problem, []
    if instance.adding and problem.candidates != "any":
        fixes.append(Fix("widen", "Allow a link between any two people"))
    if instance.adding and (cap or not problem.counts_links) and 4 * problem.cap < MAX_TOTAL_UNITS:
        fixes.append(Fix("raise-cap", f"Let a link weigh up to {number(2 * problem.cap)}", value=2 * problem.cap))
    return (*fixes, *free_the_unknown(instance))


def free_the_unknown(instance: Instance) -> tuple[Fix, ...]:
    if not instance.belief.is_partial or instance.belief.reading == "free":
        return ()
    return (Fix("free", "Let the people of unknown group be near a group or apart, as the links suggest"),)


def other_questions(instance: Instance, *, can_fit: bool) -> tuple[Fix, ...]:
    """What to try when the answer is out of proportion."""
    problem, fixes = instance.problem, list(free_the_unknown(instance))
    if problem.marked_network.weighted and not problem.settings.unweighted:
        fixes.append(Fix("unweighted", "Ignore the weights, so that a few heavy links do not decide"))
    if can_fit:
        fixes.append(Fix("fit", "Fit the resolution to your groups, in case they are at another scale"))
    return tuple(fixes)


def more_time(instance: Instance) -> Fix:
    seconds = max(MORE_TIME * instance.problem.settings.time_limit, LEAST_MORE_SECONDS)
    return Fix("more-time", f"Allow {number(seconds)} seconds", value=seconds)


def reassignment(book: Phrasebook, saving: Saving) -> Fix:
    """A move to another group; or, where the person fits better with people in no group, out of their own."""
    instance, who, names = book.instance, book.people([saving.person]), book.names([saving.person])
    size = instance.size(saving.steps)
    amount = count(size, "link") if instance.problem.counts_links else f"{number(size)} in weight"
    ending = f" would save about {amount}"
    if not book.is_group(saving.community):
        return Fix("unknown", book.say("Marking ", who, " as unknown", ending), names, value=size)
    text = book.say("Moving ", who, " to ", book.community(saving.community), ending)
    return Fix("reassign", text, names, (instance.belief.names[saving.community],), size)
