"""Names that may be one person. They are only ever suggested."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from linkgap.files.text.identity import mail_address
from linkgap.files.text.names import skeleton, without_accents
from linkgap.records.derive import Derived

# Of 100: one slip in seven letters, or two in fourteen.
_LEAST_LIKENESS = 85
_FEWEST_LETTERS, _MOST_LETTERS = 5, 80
# Names are compared with those that start or end alike, and in a larger block only with their neighbours in order.
_BLOCK_LETTERS = 3
_LARGEST_BLOCK = 500
# More names than this with one skeleton or one initial are a pattern, not a slip.
_MOST_ALIKE = 5

Suggestion = tuple[float, int, int, str]
"""How likely it is, two people, and the reason."""


class NearMatch(NamedTuple):
    """`name` may be `really`, who has more records."""

    name: str
    really: str
    reason: str


def near_matches(derived: Derived, most: int = 100) -> list[NearMatch]:
    """The likeliest first, without those that were rejected or concern someone set aside by name.

    People with too few contacts are included, since a misspelling is a common reason for having few.
    """
    cast, records = derived.cast, derived.records
    found = records.remember("near matches", cast, lambda: sorted(_suggestions(cast.names), key=lambda s: -s[0]))
    seen = {frozenset(map(cast.find, pair)) for pair in derived.shaping.rejected}
    set_aside = set(map(cast.find, derived.set_aside))

    def prominence(person: int) -> tuple[int, int, str]:
        return sum(records.uses[name] for name in cast.spellings[person]), len(cast.names[person]), cast.names[person]

    matches: list[NearMatch] = []
    for _, one, other, reason in found:
        pair = frozenset((one, other))
        if pair not in seen and not pair & set_aside and len(matches) < most:
            seen.add(pair)
            name, really = (cast.names[person] for person in sorted((one, other), key=prominence))
            matches.append(NearMatch(name, really, reason))
    return matches


def _suggestions(names: Sequence[str]) -> Iterator[Suggestion]:
    yield from _same_skeleton(names)
    # Numbers that differ in a digit are different people, so only the letters are compared, among equal digits.
    plain = {person: _letters(name) for person, name in enumerate(names) if re.search(r"[^\W\d_]", name)}
    yield from _misspelt({p: text for p, text in plain.items() if _FEWEST_LETTERS <= len(text) <= _MOST_LETTERS}, names)
    yield from _with_initials(plain)


def _letters(name: str) -> str:
    mail = mail_address(name)
    text = mail[0].partition("@")[0] if mail else name
    return " ".join(re.findall(r"[^\W_]+", without_accents(text).casefold()))


def _same_skeleton(names: Sequence[str]) -> Iterator[Suggestion]:
    alike = defaultdict(list)
    for person, name in enumerate(names):
        alike[skeleton(name)].append(person)
    for key, people in alike.items():
        if len(people) <= _MOST_ALIKE:
            reason = (
                "the same digits, but for a prefix"
                if key.isdecimal()
                else "the same but for accents, punctuation or order"
            )
            yield from ((100, one, other, reason) for one, other in combinations(people, 2))


def _misspelt(texts: dict[int, str], names: Sequence[str]) -> Iterator[Suggestion]:
    from rapidfuzz import fuzz, process

    blocks = defaultdict(list)
    for person, text in texts.items():
        digits = tuple(re.findall(r"\d+", names[person]))
        blocks["start", digits, text[:_BLOCK_LETTERS]].append((text, person))
        blocks["end", digits, text[-_BLOCK_LETTERS:]].append((text[::-1], person))
    for block in blocks.values():
        block.sort()
        for start in range(0, len(block) - 1, _LARGEST_BLOCK // 2):
            window, people = zip(*block[start : start + _LARGEST_BLOCK], strict=True)
            likeness = process.cdist(window, window, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS, dtype=np.uint8)
            np.fill_diagonal(likeness, 0)
            # Each name's closest only, so that a family of similar names does not flood the list.
            for one in np.flatnonzero(likeness.any(axis=1)).tolist():
                other = int(likeness[one].argmax())
                if not _differ_in_a_label(window[one], window[other]):
                    yield min(int(likeness[one, other]), 99), people[one], people[other], "spelt almost alike"


def _differ_in_a_label(one: str, other: str) -> bool:
    """Suspect A and Suspect B are told apart on purpose."""
    only_one, only_other = set(one.split()) - set(other.split()), set(other.split()) - set(one.split())
    return bool(only_one and only_other) and all(len(word) == 1 for word in only_one | only_other)


def _with_initials(texts: dict[int, str]) -> Iterator[Suggestion]:
    """A Lee may be Ann Lee."""
    full = defaultdict(list)
    short = []
    for person, text in texts.items():
        first, *rest = text.split() or [""]
        if rest and first.isalpha() and rest[-1].isalpha() and len(rest[-1]) > 1:
            if len(first) == 1:
                short.append((person, (first, rest[-1])))
            else:
                full[first[0], rest[-1]].append(person)
    for person, key in short:
        if len(full[key]) <= _MOST_ALIKE:
            yield from ((_LEAST_LIKENESS - 1, person, other, "the same initial and last name") for other in full[key])
