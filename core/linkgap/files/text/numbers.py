"""Weights as people write them: 1,250,000.50 or 1.250.000,50 or € 12."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from linkgap.files.options import DECIMALS, ChoiceNeeded
from linkgap.model.wording import quote

TICKS = frozenset(
    {"x", "y", "yes", "true", "✓", "✔", "√", "•", "●", "ja", "oui", "si", "sí", "sim", "да", "wahr", "vrai"}
)
CROSSES = frozenset({"n", "no", "false", "nein", "nee", "non", "não", "нет", "falsch", "faux"})

_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₽₺₩₪]|USD|EUR|GBP|CHF|CAD|AUD|JPY|CNY|INR|RUB|BRL|MXN|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč)"
_DECORATION = re.compile(rf"^([+-]?){_CURRENCY} ?| ?{_CURRENCY}$|^'")
_GRAMMARS = {
    mark: re.compile(
        rf"([+-]?)([0-9]*|[1-9][0-9]{{0,2}}(?:[ '’{other}][0-9]{{2,3}})*[ '’{other}][0-9]{{3}})"
        rf"(?:[{mark}]([0-9]*))?([eE][+-]?[0-9]{{1,3}})?( ?%)?"
    )
    for mark, other in (".,", ",.")
}
_MAY_BE_DIGIT = re.compile(r"\d|[^\0-\x7f]")
_DURATION = re.compile(r"(?:([0-9]{1,5}) ?d(?:ays?)?,? )?([0-9]{1,7}):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]{1,9})?)")
_SIGN = re.compile(r"^(\D{0,4}?)[-−]|^\((?=.*\)$)|\)$|[-−]$| ?(?:DR|CR)$", re.IGNORECASE)


class Typed(str):
    """The text of a value that its file stores as a number, so that its point is certainly a decimal point."""

    __slots__ = ()


class Numbers(NamedTuple):
    """One column's values, and the decimal mark that they were read with."""

    values: list[Decimal | None]
    """`None` for a text that is not a number."""
    mark: str
    notes: tuple[str, ...] = ()


def parse(text: str, mark: str) -> Decimal | None:
    """Read a number whose decimal mark is `mark`."""
    if len(text) > 60:
        return None
    if text.isdecimal():
        return Decimal(text)
    mark = "." if isinstance(text, Typed) else mark
    text = unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("٫", mark)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    match = _GRAMMARS[mark].fullmatch(_DECORATION.sub(lambda found: found[1] or "", text))
    if not match or not (match[2] or match[3]):
        return None
    sign, whole, fraction, exponent, percent = match.groups("")
    value = Decimal(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction}{exponent}")
    return value / 100 if percent else value


def is_number(text: str) -> bool:
    if not _MAY_BE_DIGIT.search(text) or ":" in text:
        return False
    return parse(text, ".") is not None or parse(text, ",") is not None


def is_zero(text: str) -> bool:
    return "0" in text and not text.removesuffix("e+00").strip("0., ")


def without_sign(text: str) -> str:
    """An amount of money without what says which way it went: -12, (12), 12- and 12 DR are all 12."""
    if text[:1].isdigit() and text[-1].isdigit():
        return text
    bare = _SIGN.sub(lambda found: found[1] or "", text.strip())
    return type(text)(bare) if is_number(bare) else text


def is_word(text: str) -> bool:
    """Whether a text is a tick or a cross."""
    word = text.strip().casefold()
    return word in TICKS or word in CROSSES


def currencies(texts: Sequence[str]) -> list[str]:
    """The currency signs and codes that stand before or after the numbers."""
    decorated = (text for text in texts if not (text[:1].isdigit() and text[-1].isdigit()))
    return sorted(set(re.findall(_CURRENCY, " ".join(decorated))))


def read_numbers(texts: Sequence[str], decimal: str | None, separator: str | None = None) -> Numbers:
    """Read one column. A text such as 1,250, which could be either, follows the texts that could not."""
    if decimal:
        mark = DECIMALS.get(decimal, decimal)
        return Numbers([_or_word(parse(text, mark), text) for text in texts], mark)
    points = [parse(text, ".") for text in texts]
    commas = [parse(text, ",") if "," in text or "." in text else None for text in texts]
    shown, doubtful = set(), None
    for text, point, comma in zip(texts, points, commas, strict=True):
        if point is not None and comma is not None:
            doubtful = doubtful or (text if point != comma else None)
        elif comma is not None or (point is not None and ("," in text or "." in text)):
            shown.add("." if comma is None else ",")
    mark = "," if shown == {","} else "."
    notes: tuple[str, ...] = ()
    if doubtful and len(shown) != 1:
        by_point, by_comma = (f"{parse(doubtful, mark):f}" for mark in ".,")
        # Semicolons are the sign of a decimal comma, and commas of a decimal point, but neither is proof.
        if shown or separator == ";" or ("," in doubtful and separator != ","):
            answers = {
                name: f"the whole number {value}"
                if mark not in doubtful
                else f"a decimal fraction, {value.split('.')[0]} and a bit"
                for (name, mark), value in zip(DECIMALS.items(), (by_point, by_comma), strict=True)
            }
            raise ChoiceNeeded(f"What does the weight {doubtful} stand for?", "decimal", answers)
        notes = (f"The weight {quote(doubtful)} was read as {by_point}, with the point as the decimal mark.",)
    first, second = (points, commas) if mark == "." else (commas, points)
    values = [_or_word(b if a is None else a, text) for text, a, b in zip(texts, first, second, strict=True)]
    return Numbers(values, mark, notes)


def _or_word(value: Decimal | None, text: str) -> Decimal | None:
    """Fall back on ticks, crosses and durations, the last in seconds."""
    if value is not None:
        return value
    word = text.strip().casefold()
    if duration := _DURATION.fullmatch(word):
        days, hours, minutes, seconds = duration.groups("0")
        return ((int(days) * 24 + int(hours)) * 60 + int(minutes)) * 60 + Decimal(seconds.replace(",", "."))
    return Decimal(word in TICKS) if is_word(word) else None
