"""Short readable summaries for a terminal."""

from collections import defaultdict
from collections.abc import Iterator

from linkgap.model.network import Network, name_order
from linkgap.model.recurrence import group_recurrence, link_recurrence
from linkgap.model.result import CAUTION, STATUS_MEANINGS, Communities, Progress, Result
from linkgap.model.wording import count, listing, number

MOST_LINES = 40


def progress_line(progress: Progress) -> str:
    best = "none yet" if progress.size is None else number(progress.size) + ("" if progress.verified else " (unproven)")
    return f"{progress.seconds:5.1f} s  best: {best}, lower bound: {number(progress.lower_bound)}. {progress.activity}"


def communities_summary(network: Network, communities: Communities) -> Iterator[str]:
    members = defaultdict(list)
    for name, label in communities.groups.items():
        members[label].append(network.display(name))
    standing = "proven to be the highest" if communities.proven else f"none can pass {communities.upper_bound:.6f}"
    found = count(len(members), "community", "communities")
    yield f"{found}, with modularity {communities.modularity:.6f}; {standing}."
    labels = sorted(members, key=name_order)
    yield from _shorten([f"  {label} ({len(members[label])}): {listing(members[label], 12)}" for label in labels])
    yield from (f"Note: {note}" for note in communities.notes)


def result_summary(result: Result) -> Iterator[str]:
    display, recurs, answers = result.problem.network.display, link_recurrence(result), len(result.answers)
    yield result.sentence
    yield f"Status: {result.status}. {STATUS_MEANINGS[result.status]} ({result.seconds:.1f} s)"
    yield f"Misplaced at the start: {count(len(result.misplaced), 'person', 'people')}."
    for when, fit in (("before", result.before), ("after", result.after))[: 1 + (result.after != result.before)]:
        yield f"Modularity {when}: {fit.target:.6f} for the groups, {fit.best:.6f} for the best partition found."
    weighted = not result.problem.counts_links or result.problem.marked_network.weighted
    yield from _shorten(
        [
            f"  {display(link.source)} - {display(link.target)}"
            + (f"  [{number(link.weight)}]" if weighted else "")
            + (f"  (in {recurs[link.source, link.target]} of {answers} answers)" if answers > 1 else "")
            + f"  {link.reason}"
            for link in result.links
        ]
    )
    yield from _shorten([tally.text for tally in group_recurrence(result)] if answers > 1 else [], 8)
    yield from filter(None, [result.explanation])
    yield from (f"Try: {fix.text}." for fix in result.fixes)
    yield from (f"{fix.text}." for fix in result.reassignments)
    if result.problem.settings.method.startswith("published"):
        yield ", ".join(
            f"{key.replace('_', ' ')}: {value:.4g}" for key, value in result.statistics.items()
        ).capitalize()
    yield from (f"Note: {note}" for note in (*result.problem.network.notes, *result.notes))
    yield CAUTION


def _shorten(lines: list[str], most: int = MOST_LINES) -> list[str]:
    return lines if len(lines) <= most else [*lines[:most], f"  and {len(lines) - most:,} more: see --json."]
