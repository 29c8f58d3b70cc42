"""How names and numbers appear in text. A result's sentences are built with `sentences`, on top of this."""

import itertools
from collections.abc import Container, Iterable, Iterator


def quote(person: str) -> str:
    return f"“{person}”"


def quote_group(label: str) -> str:
    return f"group “{label}”"


def capitalise(sentence: str) -> str:
    """Upper-case the first letter and, unlike `str.capitalize`, leave the names after it alone."""
    return sentence[:1].upper() + sentence[1:]


def spare_labels(stem: str, taken: Container[str]) -> Iterator[str]:
    """Labels such as "Other 1" and "Other 2", skipping any that a group already has."""
    return (label for at in itertools.count(1) if (label := f"{stem} {at}") not in taken)


def number(value: float) -> str:
    """A weight or a count with thousands separators and no needless decimals."""
    return f"{value:,.15g}"


def count(amount: float, singular: str, plural: str = "") -> str:
    """`count(1, "link")` is "1 link"; `count(2, "person", "people")` is "2 people"."""
    return f"{number(amount)} {singular if amount == 1 else plural or singular + 's'}"


def listing(items: Iterable[str], most: int = 5) -> str:
    """Join items as "a, b and c", ending in "and 7 more" past `most` of them."""
    shown = list(items)
    if len(shown) > most:
        shown = [*shown[:most], f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
