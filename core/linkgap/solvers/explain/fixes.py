"""The changes to a problem that can be offered as buttons."""

from linkgap.model.network import MAX_TOTAL_UNITS, Ints
from linkgap.model.result import Fix
from linkgap.model.wording import listing, number, quote, quote_group
from linkgap.solvers.instance import Instance


def merge_groups(instance: Instance, first: int, second: int) -> Fix:
    labels = instance.group_names[first], instance.group_names[second]
    return Fix("merge", f"Merge {quote_group(labels[0])} with {quote_group(labels[1])}", groups=labels)


def mark_unknown(instance: Instance, people: Ints) -> tuple[Fix, ...]:
    """The fix that frees these people, unless it would change nothing or leave nobody known."""
    problem = instance.problem
    known = problem.network.index if isinstance(problem.groups, str) else problem.groups
    names = tuple(name for person in people if (name := problem.network.names[person]) in known)
    if not 0 < len(names) < len(known):
        return ()
    named = listing((quote(problem.network.display(name)) for name in names), 3)
    return (Fix("unknown", f"Mark {named} as unknown", names),)


def looser_rules(instance: Instance, *, cap: bool) -> tuple[Fix, ...]:
    problem, fixes = instance.problem, []
    if instance.adding and problem.candidates != "any":
        fixes.append(Fix("widen", "Allow a link between any two people"))
    if instance.adding and (cap or not problem.counts_links) and 4 * problem.cap < MAX_TOTAL_UNITS:
        fixes.append(Fix("raise-cap", f"Let a link weigh up to {number(2 * problem.cap)}", value=2 * problem.cap))
    return tuple(fixes)


def more_time(instance: Instance) -> Fix:
    seconds = max(5 * instance.problem.settings.time_limit, 60)
    return Fix("more-time", f"Allow {number(seconds)} seconds", value=seconds)
