"""Short readable summaries for a terminal."""

from collections import defaultdict
from collections.abc import Iterator

from linkgap.model.network import Network, name_order
from linkgap.model.recurrence import group_recurrence, link_recurrence
from linkgap.model.result import CAUTION, Communities, Fit, Progress, Result
from linkgap.model.wording import capitalise, count, listing, number, quote_group

MOST_LINES = 40
MOST_TALLIES = 8
MOST_MEMBERS = 12


def progress_line(progress: Progress) -> str:
    best = "none yet" if progress.size is None else number(progress.size) + ("" if progress.verified else " (unproven)")
    return f"{progress.seconds:5.1f} s  best: {best}, lower bound: {number(progress.lower_bound)}. {progress.activity}"


def communities_summary(network: Network, communities: Communities) -> Iterator[str]:
    members = defaultdict(list)
    for name, label in communities.groups.items():
        members[label].append(network.display(name))
    standing = "proven to be the highest" if communities.proven else f"none can pass {communities.upper_bound:.6f}"
    found = count(len(members), "community", "communities")
    scale = "" if communities.resolution == 1 else f" at resolution {number(communities.resolution)}"
    yield f"{found}, with modularity {communities.modularity:.6f}{scale}; {standing}."
    labels = sorted(members, key=name_order)
    yield from shorten(
        [f"  {label} ({len(members[label])}): {listing(members[label], MOST_MEMBERS)}" for label in labels]
    )
    yield from _shaping(network)
    yield from (f"Note: {note}" for note in communities.notes)


def result_summary(result: Result) -> Iterator[str]:
    yield result.sentence
    yield f"Status: {result.status}. {result.status_meaning} ({result.seconds:.1f} s)"
    yield f"Misplaced at the start: {count(len(result.misplaced), 'person', 'people')}."
    yield _fit_line("before", result.before)
    if result.after != result.before:
        yield _fit_line("after", result.after)
    if not result.out_of_proportion:
        yield from shorten(_link_lines(result))
        if len(result.answers) > 1:
            yield from shorten([tally.text for tally in group_recurrence(result)], MOST_TALLIES)
        yield from shorten(_near_lines(result), MOST_TALLIES)
    if result.explanation:
        yield result.explanation
    yield from (f"Try: {fix.text}." for fix in result.fixes)
    yield from (f"{fix.text}." for fix in result.reassignments)
    if result.problem.backend.published:
        yield capitalise(", ".join(f"{key.replace('_', ' ')}: {value:.4g}" for key, value in result.statistics.items()))
    yield from _shaping(result.problem.network)
    yield from (f"Note: {note}" for note in (*result.problem.network.notes, *result.notes))
    yield CAUTION


def _fit_line(when: str, fit: Fit) -> str:
    return f"Modularity {when}: {fit.target:.6f} for the groups, {fit.best:.6f} for the best partition found."


def _link_lines(result: Result) -> list[str]:
    display, recurs, answers = result.problem.network.display, link_recurrence(result), len(result.answers)
    is_weighted = not result.problem.counts_links or result.problem.marked_network.weighted
    lines = []
    for link in result.links:
        weight = f"  [{number(link.weight)}]" if is_weighted else ""
        recurrence = f"  (in {recurs[link.source, link.target]} of {answers} answers)" if answers > 1 else ""
        lines.append(f"  {display(link.source)} - {display(link.target)}{weight}{recurrence}  {link.reason}")
    return lines


def _near_lines(result: Result) -> list[str]:
    near = defaultdict(list)
    for name, label in result.near.items() if result.answers else ():
        near[label].append(result.problem.network.display(name))
    return [
        f"Near {quote_group(label)}, but not members: {listing(names, MOST_MEMBERS)}." for label, names in near.items()
    ]


def _shaping(network: Network) -> list[str]:
    return list(network.shaping.sentences()) if network.shaping else []


def shorten(lines: list[str], most: int = MOST_LINES) -> list[str]:
    return lines if len(lines) <= most else [*lines[:most], f"  and {len(lines) - most:,} more: see --json."]
