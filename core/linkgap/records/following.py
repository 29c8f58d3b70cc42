"""How groups, marks and candidates follow merges and filters. What is stored stays as written, so undoing is free."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from linkgap.model.marks import Mark, can_stand_together
from linkgap.model.settings import Candidate
from linkgap.model.wording import listing, quote, quote_group
from linkgap.records.derive import Derived


class Clash(NamedTuple):
    """Two things that were said of different names, and that contradict each other now that those are merged."""

    people: tuple[str, ...]
    """The person whose groups clash, or the pair whose marks do."""
    text: str


@dataclass(frozen=True)
class Followed:
    """What applies to a derived network, under its names. Whatever clashes does not apply until it is settled."""

    groups: dict[str, str]
    marks: tuple[Mark, ...]
    candidates: tuple[Candidate, ...]
    waiting_marks: tuple[Mark, ...]
    """As written. They are on a person or a link that the network lacks for now, or on two names of one person."""
    clashes: tuple[Clash, ...]


def follow(
    derived: Derived, groups: Mapping[str, str], marks: Iterable[Mark] = (), candidates: Iterable[Candidate] = ()
) -> Followed:
    present, group_clashes = _follow_groups(derived, groups)
    applying, waiting, mark_clashes = _follow_marks(derived, list(marks))
    pairs = _follow_candidates(derived, candidates)
    return Followed(present, tuple(applying), pairs, tuple(waiting), (*group_clashes, *mark_clashes))


def _follow_groups(derived: Derived, groups: Mapping[str, str]) -> tuple[dict[str, str], list[Clash]]:
    said: dict[str, dict[str, str]] = defaultdict(dict)
    for name, group in groups.items():
        said[derived.person(name)].setdefault(group, name)
    agreed, clashes = {}, []
    for person in filter(said.__contains__, derived.network.names):
        if len(said[person]) == 1:
            agreed[person] = next(iter(said[person]))
        else:
            claims = listing(f"in {quote_group(group)} as {quote(name)}" for group, name in said[person].items())
            clashes.append(Clash((person,), f"{quote(person)} is {claims}. Choose one group, or undo the merge."))
    return agreed, clashes


def _follow_marks(derived: Derived, marks: list[Mark]) -> tuple[list[Mark], list[Mark], list[Clash]]:
    network = derived.network
    linked = {frozenset(link[:2]) for link in network.links()} if marks else set()
    by_pair: dict[frozenset[str], list[Mark]] = defaultdict(list)
    for mark in marks:
        by_pair[frozenset(map(derived.person, mark[:2]))].append(mark)
    applying, waiting, clashes = [], [], []
    for pair, written in by_pair.items():
        findings = list({mark[2:]: mark for mark in written}.values())
        kinds = [mark.kind for mark in findings]
        is_present = len(pair) == 2 and all(name in network.index for name in pair)
        if not is_present:
            waiting += written
        elif not all(can_stand_together(*two) for two in combinations(kinds, 2)):
            clashes.append(_mark_clash(tuple(sorted(pair)), findings))
        elif {"keep", "doubt"} & set(kinds) and pair not in linked and "confirmed" not in kinds:
            waiting += written
        else:
            applying += [m._replace(source=derived.person(m.source), target=derived.person(m.target)) for m in findings]
    return applying, waiting, clashes


def _mark_clash(pair: tuple[str, ...], marks: list[Mark]) -> Clash:
    def claim(mark: Mark) -> str:
        weight = f" with weight {mark.weight}" if mark.weight else ""
        return f"{mark.kind}{weight} as {quote(mark.source)}–{quote(mark.target)}"

    claims = listing(map(claim, marks))
    return Clash(pair, f"The pair {listing(map(quote, pair))} is marked {claims}. Keep one mark, or undo the merge.")


def _follow_candidates(derived: Derived, candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """Candidates that become one pair keep the highest score."""
    index = derived.network.index
    scores: dict[tuple[str, ...], list[float]] = defaultdict(list)
    for candidate in candidates:
        pair = {derived.person(candidate.source), derived.person(candidate.target)}
        if len(pair) == 2 and all(name in index for name in pair):
            scores[tuple(sorted(pair, key=index.__getitem__))] += [] if candidate.score is None else [candidate.score]
    return tuple(Candidate(pair[0], pair[1], max(scores[pair], default=None)) for pair in sorted(scores))
