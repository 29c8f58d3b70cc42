"""`linkgap assess`: the assessment as a terminal shows it."""

import sys
import time
from argparse import Namespace
from collections.abc import Iterator

from linkgap.api import pose
from linkgap.assessment.assess import assess, assess_without_groups
from linkgap.assessment.documents import assessment_to_dict
from linkgap.assessment.findings import MIN_CONTACTS, Advice, Assessment, GroupRow, able_to_hold
from linkgap.cli.arguments import settings_from
from linkgap.cli.reading import options_from, read_input
from linkgap.cli.summaries import shorten
from linkgap.cli.terminal import load_solver, plain_line, show, stoppable
from linkgap.model.network import Network
from linkgap.model.result import CAUTION
from linkgap.model.wording import count, listing, number

QUIET_SECONDS = 2.0
"""An assessment that ends within this needs no progress lines."""
MOST_PEOPLE = 15


def run_assess(args: Namespace) -> int:
    groups = args.groups or "exact"
    problem = pose("add", read_input(args), groups, args.marks, options_from(args), **settings_from(args))
    progress = _Progress(args.json)
    if args.groups:
        with stoppable() as stop:
            assessment = assess(problem, top=args.top, stop=stop, on_partial=progress.report)
    else:
        assessment = assess_without_groups(problem, top=args.top)
        progress.say_verdict(assessment)
    show(args, lambda: assessment_to_dict(assessment), _summary(assessment, problem.network))
    return 0


class _Progress:
    """Prints the verdict at once, and on the error stream each row as it is found."""

    def __init__(self, as_json: bool) -> None:
        self._as_json = as_json
        self._started: float | None = None
        self._reported: set[str] = set()

    def say_verdict(self, assessment: Assessment) -> None:
        print(assessment.sentence, file=sys.stderr if self._as_json else sys.stdout, flush=True)

    def report(self, assessment: Assessment) -> None:
        if self._started is None:
            self.say_verdict(assessment)
            load_solver()
            self._started = time.monotonic()
        seconds = time.monotonic() - self._started
        if seconds < QUIET_SECONDS:
            return
        for line in (_group_line(row) for row in assessment.by_group if row.status):
            if line not in self._reported:
                self._reported.add(line)
                print(plain_line(f"{seconds:5.1f} s{line}"), file=sys.stderr, flush=True)


def _summary(assessment: Assessment, network: Network) -> Iterator[str]:
    """Everything after the verdict."""
    yield from _groups(assessment)
    if assessment.fitted_resolution:
        yield f"The resolution fitted to the groups is {number(assessment.fitted_resolution)}."
    yield from (f"Try {_flags(advice)}. {advice.text}" for advice in assessment.advice)
    yield from _people(assessment, network)
    if assessment.likely_links:
        yield "The likeliest unseen links, those inside a group first:"
    for link in assessment.likely_links:
        within = f", both in {link.group}" if link.group else ""
        shared = count(len(link.shared_contacts), "shared contact")
        yield f"  {network.display(link.source)} - {network.display(link.target)}  ({shared}{within})"
    yield from (f"Note: {note}" for note in assessment.notes)
    if assessment.likely_links:
        yield CAUTION


def _groups(assessment: Assessment) -> Iterator[str]:
    rows = assessment.by_group
    if rows:
        yield "Each group on its own, with everyone else's group taken as unknown:"
    yield from shorten([_group_line(row) for row in rows])
    if 0 < len(able := able_to_hold(rows)) < len(rows):
        yield f"If the whole belief has no answer, these are likely to hold side by side: {listing(able, 30)}."


def _group_line(row: GroupRow) -> str:
    shares = f" It then shares a community with {listing(row.shares_with)}." if row.shares_with else ""
    return f"  {row.group} ({count(row.size, 'person', 'people')}): {row.finding} [{row.status}].{shares}"


def _people(assessment: Assessment, network: Network) -> Iterator[str]:
    """Links to people of unknown group say nothing against a person's group, so they do not put anyone first."""
    rows = sorted(assessment.by_person, key=lambda row: row.inside - (row.outside - row.to_unknown))
    if rows:
        yield "Each known person's links, those most drawn to other groups first:"
    lines = [
        f"  {network.display(row.person)} ({row.group}): {row.inside:,} inside, {row.outside:,} outside"
        + (f" ({row.to_unknown:,} to people of unknown group)" if row.to_unknown else "")
        for row in rows
    ]
    yield from shorten(lines, MOST_PEOPLE)


def _flags(advice: Advice) -> str:
    flags = {
        "trim": f"--min-contacts {MIN_CONTACTS}",
        "unweighted": "--unweighted",
        "resolution": f"--resolution {advice.resolution:g}",
    }
    return " ".join(flags[change] for change in advice.changes)
