"""What an assessment finds. The page and the command line show the same `Assessment`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from linkgap.assessment.likely import LikelyLink
from linkgap.assessment.verdict import Verdict
from linkgap.model.result import Status
from linkgap.model.wording import capitalise, count, listing, number

Change = Literal["trim", "unweighted", "resolution"]

MIN_CONTACTS = 2
"""Trimming sets aside the unknown people who have fewer."""


@dataclass(frozen=True)
class GroupRow:
    """One group on its own, with everyone else's group taken as unknown."""

    group: str
    size: int
    status: Status | None = None
    """What is proven of `links_needed`, as for a result. None only while the group waits for its turn."""
    links_needed: int | None = None
    """The links to add so that a best partition keeps the whole group in one community."""
    weight_needed: float | None = None
    """On a weighted network, what those links weigh. It is then the weight that `status` speaks of."""
    out_of_proportion: bool = False
    """So much is needed that the links cannot be said to support this group."""
    shares_with: tuple[str, ...] = ()
    """The other groups that then have most of their people in that community."""
    near: int = 0
    """How many people of unknown group are then in that community. They are near the group, and no members of it."""

    @property
    def holds_together(self) -> bool | None:
        """Whether the group needs no link. None where that is not known."""
        if self.links_needed is None:
            return False if self.status == "infeasible" else None
        return self.links_needed == 0

    @property
    def proven(self) -> bool:
        """Whether `links_needed` links are proven to be enough. Only `optimal` says that fewer are not."""
        return self.status in ("optimal", "verified")

    @property
    def finding(self) -> str:
        """Whether the group holds together and what it needs, in a few words that claim no more than was proven."""
        if self.status is None:
            return "Waiting"
        if self.links_needed is None:
            return "Cannot be brought together" if self.status == "infeasible" else "No answer found"
        if self.holds_together:
            return "Holds together" if self.proven else "Appears to hold together"
        amount = count(self.links_needed, "link")
        if self.weight_needed is not None:
            amount = f"a weight of {number(self.weight_needed)} on {amount}"
        if self.out_of_proportion:
            return f"Not supported: the best found is {amount}"
        return f"{'Needs' if self.status == 'optimal' else 'Needs at most' if self.proven else 'May need'} {amount}"


@dataclass(frozen=True)
class PersonRow:
    """A known person's links. `inside` and `outside` add up to all of them."""

    person: str
    group: str
    inside: int
    outside: int
    to_unknown: int
    """How many of those outside lead to people of unknown group."""


@dataclass(frozen=True)
class Advice:
    """Changes that were tried, with how many known people the best communities found misplace before and after."""

    changes: tuple[Change, ...]
    misplaced_before: int
    misplaced_after: int
    known: int
    resolution: float
    """The resolution with the changes made."""
    set_aside: int = 0
    """How many people trimming takes out."""

    @property
    def text(self) -> str:
        words: dict[Change, str] = {
            "trim": f"setting aside {count(self.set_aside, 'person', 'people')} who have only one contact",
            "unweighted": "ignoring weights",
            "resolution": f"using the fitted resolution of {number(self.resolution)}",
        }
        tried = capitalise(listing(words[change] for change in self.changes))
        verb = "leaves" if len(self.changes) == 1 else "together leave"
        before = "as now" if self.misplaced_after == self.misplaced_before else f"instead of {self.misplaced_before:,}"
        return f"{tried} {verb} {self.misplaced_after:,} of the {self.known:,} known people misplaced, {before}."


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment(Verdict):
    """A verdict on a belief, with all that stands behind it."""

    resolution: float
    """The resolution at which the groups were tried."""
    fitted_resolution: float | None = None
    """What `fit` stands for, with unknown people placed where they fit best. None where none can be fitted."""
    by_group: tuple[GroupRow, ...] = ()
    by_person: tuple[PersonRow, ...] = ()
    likely_links: tuple[LikelyLink, ...] = ()
    advice: tuple[Advice, ...] = ()
    """The changes that made the groups fit much better, the best first."""
    also_tried: tuple[Advice, ...] = ()
    notes: tuple[str, ...] = ()
    seconds: float = 0.0

    def __repr__(self) -> str:
        return f"<Assessment: {self.sentence}>"


def able_to_hold(rows: Sequence[GroupRow], *, fewer_than_all: bool = False) -> list[str]:
    """Groups that each need at most one link a person, of which no two then share a community.

    Of two that do, the one that needs less stays, or else the larger. That they can all hold at once is likely, and
    not proven. Where they are known not to, `fewer_than_all` leaves out at least the group that needs most.
    """
    within_reason = [row for row in rows if not row.out_of_proportion]
    answered = [row for row in within_reason if row.links_needed is not None and row.links_needed <= row.size]
    chosen: dict[str, GroupRow] = {}
    for row in sorted(answered, key=lambda row: (row.weight_needed or row.links_needed, -row.size)):
        if not any(row.group in other.shares_with or other.group in row.shares_with for other in chosen.values()):
            chosen[row.group] = row
    if fewer_than_all and len(chosen) == len(rows) > 0:
        chosen.popitem()
    return [row.group for row in answered if row.group in chosen]
