"""Sentences that remember which of their words are names, so that codes can take the names' place.

>>> sentence = Sentence("Move ", People(("7",), ("Ann",)), " to ", group("North"), ".")
>>> sentence
'Move “Ann” to group “North”.'
>>> sentence.renamed({"7": "P1"}, {"North": "G1"})
'Move “P1” to group “G1”.'
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from linkgap.model.network import Network
from linkgap.model.wording import capitalise, listing, quote

MOST_LISTED = 5


@dataclass(frozen=True)
class People:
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


Part = str | People | Label


class Sentence(str):
    """Text to anyone who reads it. Joining it with `+` or an f-string gives plain text, so build on it with this."""

    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Sentence:
        sentence = super().__new__(cls, "".join(map(str, parts)))
        nested = (part.parts if isinstance(part, Sentence) else (part,) for part in parts)
        sentence.parts = tuple(part for inner in nested for part in inner if part != "")
        return sentence

    def capitalised(self) -> Sentence:
        first, *rest = self.parts
        return Sentence(capitalise(first) if isinstance(first, str) else first, *rest)

    def renamed(self, people: Mapping[str, str], labels: Mapping[str, str]) -> Sentence:
        """Lists of people are sorted anew, since their order would hint at the names."""

        def rename(part: Part) -> Part:
            if isinstance(part, People):
                codes = tuple(sorted(people.get(name, "…") for name in part.names))
                return People(codes, codes, part.more)
            return Label(labels.get(part.label, "…")) if isinstance(part, Label) else part

        return Sentence(*map(rename, self.parts))


def people(network: Network, names: Iterable[str], most: int = MOST_LISTED) -> People:
    everyone = tuple(names)
    named = everyone[:most]
    return People(named, tuple(map(network.display, named)), len(everyone) - len(named))


def group(label: str) -> Sentence:
    return Sentence("group ", Label(label))


def listed(items: Iterable[Part], most: int = MOST_LISTED) -> Sentence:
    """Join parts as `wording.listing` joins text."""
    shown = list(items)
    if len(shown) > most:
        shown = [*shown[:most], f"{len(shown) - most:,} more"]
    parts: list[Part] = shown[:1]
    for place, item in enumerate(shown[1:], start=2):
        parts += [" and " if place == len(shown) else ", ", item]
    return Sentence(*parts)
