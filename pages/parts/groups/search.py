"""Finding people by what an analyst types or pastes."""

import re
from collections.abc import Container, Mapping

from linkgap.model.network import Network

SEPARATORS = re.compile(r"[,;\t]")
LEAST_DIGITS = 4
"""Fewer would match most phone numbers by accident."""


def search_people(network: Network, groups: Mapping[str, str], text: str) -> set[str]:
    """The people whose name or group holds the text. Failing that, the text is a list, and each item is looked up.

    An item that is someone's whole name finds only them, so that a pasted P1 does not bring P10 along.
    """
    shown = {name: network.display(name).casefold() for name in network.names}
    wanted = text.strip().casefold()
    if found := _holding(shown, wanted) | {name for name, group in groups.items() if group.casefold() == wanted}:
        return found
    whole = {spelling: name for name in network.names for spelling in (name.casefold(), shown[name])}
    for item in _items(wanted, whole):
        found |= {whole[item]} if item in whole else _holding(shown, item)
    return found


def _items(text: str, names: Container[str]) -> list[str]:
    """A column pasted into one line has spaces between its cells. So has a full name, but its parts are no names."""
    if SEPARATORS.search(text):
        return [item for part in SEPARATORS.split(text) if (item := part.strip())]
    return text.split() if any(word in names for word in text.split()) else []


def _holding(shown: Mapping[str, str], text: str) -> set[str]:
    """A phone number is found whatever its spacing, and with or without its leading zero."""
    spellings = [text]
    digits = re.sub(r"[\s()+-]", "", text).lstrip("0")
    if digits.isdecimal() and len(digits) >= LEAST_DIGITS:
        spellings.append(digits)
    return {
        name for name, title in shown.items() if any(part in title or part in name.casefold() for part in spellings)
    }
