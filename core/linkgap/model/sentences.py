"""Sentences that remember which of their words are names, so that codes can take the names' place.

>>> move = sentence("Move ", Names(("7",), ("Ann",)), " to ", group("North"), ".")
>>> str(move)
'Move “Ann” to group “North”.'
>>> str(move.renamed({"7": "P1"}, {"North": "G1"}))
'Move “P1” to group “G1”.'
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from linkgap.model.network import Network
from linkgap.model.wording import capitalise, listing, quote

MOST_LISTED = 5


@dataclass(frozen=True)
class Names:
    """A list of people in a sentence."""

    names: tuple[str, ...]
    shown: tuple[str, ...]
    """What stands for each name on the page."""
    more: int = 0
    """How many others go unnamed."""

    def __str__(self) -> str:
        items = [*map(quote, self.shown), *([f"{self.more:,} more"] if self.more else [])]
        return listing(items, len(items))


@dataclass(frozen=True)
class Label:
    """The label of a group or a community in a sentence."""

    label: str

    def __str__(self) -> str:
        return quote(self.label)


Piece = str | Names | Label


@dataclass(frozen=True)
class Sentence:
    """Words and names in order, or a phrase of them. Build one with `sentence`."""

    parts: tuple[Piece, ...]

    def __str__(self) -> str:
        return "".join(map(str, self.parts))

    @property
    def has_names(self) -> bool:
        return not all(isinstance(part, str) for part in self.parts)

    def capitalised(self) -> Sentence:
        first, *rest = self.parts
        return sentence(capitalise(first) if isinstance(first, str) else first, *rest)

    def renamed(self, people: Mapping[str, str], labels: Mapping[str, str]) -> Sentence:
        """Lists of people are sorted anew, since their order would hint at the names."""

        def rename(part: Piece) -> Piece:
            if isinstance(part, Names):
                codes = tuple(sorted(people.get(name, "…") for name in part.names))
                return Names(codes, codes, part.more)
            return Label(labels.get(part.label, "…")) if isinstance(part, Label) else part

        return sentence(*map(rename, self.parts))


def sentence(*pieces: Piece | Sentence) -> Sentence:
    nested = (piece.parts if isinstance(piece, Sentence) else (piece,) for piece in pieces)
    return Sentence(tuple(part for parts in nested for part in parts if part != ""))


def people(network: Network, names: Iterable[str], most: int = MOST_LISTED) -> Names:
    everyone = tuple(names)
    named = everyone[:most]
    return Names(named, tuple(map(network.display, named)), len(everyone) - len(named))


def group(label: str) -> Sentence:
    return sentence("group ", Label(label))


def listed(items: Iterable[Piece | Sentence], most: int = MOST_LISTED) -> Sentence:
    """Join parts as `wording.listing` joins text."""
    shown = list(items)
    if len(shown) > most:
        shown = [*shown[:most], f"{len(shown) - most:,} more"]
    parts: list[Piece | Sentence] = shown[:1]
    for place, item in enumerate(shown[1:], start=2):
        parts += [" and " if place == len(shown) else ", ", item]
    return sentence(*parts)
