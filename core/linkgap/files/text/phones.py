"""Phone numbers in any spelling, read as the international number that they stand for."""

import re
import unicodedata
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any, NamedTuple

from linkgap.files.text.names import has_exponent, is_rounded
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

_PHONE = re.compile(r"(?:tel:)?'?\(?(\+?) ?([0-9(][0-9 ()./\-‐‑–\xa0]{5,24})")
_NOT_PHONE = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,3}){3}|[0-9]{4}-[0-9]{2}-[0-9]{2}")  # An IP address or a date.
_NOT_DIGIT = re.compile("[^0-9]")
# Spreadsheets that pass through pandas turn 441174960700 into 441174960700.0.
_FLOATED = re.compile(r"[0-9]{7,}\.0")

FEWEST_DIGITS = 7
MOST_DIGITS = 19
# A shorter national number is as likely an account or a short code, so it must be a valid number to count.
SURE_NATIONAL_DIGITS = 8
# With fewer digits than this, a number without a plus is not taken for a foreign one.
FOREIGN_DIGITS = 11
# The prefixes of a number lie within so many of its first characters.
HEAD = 6


class Phone(NamedTuple):
    number: str
    """As +441174960700."""
    is_sure: bool
    """If not, it lacks the prefix that the region's numbers are written with, and may be an account number."""


def dialled(text: str) -> str | None:
    """The digits of a text that has the looks of a phone number, after a plus if it has one."""
    if text.isascii() and text.isdecimal():
        return text if FEWEST_DIGITS <= len(text) <= MOST_DIGITS else None
    text = _in_plain_digits(text)
    found = _PHONE.fullmatch(text)
    if not found or _NOT_PHONE.fullmatch(text):
        return None
    digits = _NOT_DIGIT.sub("", found[2])
    return found[1] + digits if FEWEST_DIGITS <= len(digits) <= MOST_DIGITS else None


def _in_plain_digits(text: str) -> str:
    """A number as it was before a program took it for a quantity, and in 0 to 9 whatever its script."""
    if not text.isascii():
        return "".join(str(unicodedata.decimal(sign, sign)) for sign in unicodedata.normalize("NFKC", text))
    if has_exponent(text) and not is_rounded(text):
        return f"{Decimal(text.replace(',', '.')):f}"
    return text.removesuffix(".0") if _FLOATED.fullmatch(text) else text


def check_region(code: object) -> str:
    """The region's code in capitals. UK is taken for GB."""
    import phonenumbers

    region = str(code).strip().upper()
    region = "GB" if region == "UK" else region
    if region not in phonenumbers.SUPPORTED_REGIONS:
        raise InputError(f"{quote(str(code))} is not a region. Give a country's two-letter code, such as GB, US or DE.")
    return region


class PhoneReader:
    """Reads numbers as someone in one region would dial them.

    Parsing a number is slow, and only settles which prefix to replace. That is remembered for all numbers with the
    same first digits and length.
    """

    def __init__(self, region: str) -> None:
        self.region = region
        self._prefixes: dict[tuple[str, int], tuple[str, int, bool]] = {}

    def read(self, text: str) -> Phone | None:
        digits = dialled(text)
        if digits is None:
            return None
        kind = digits[:HEAD], len(digits)
        if known := self._prefixes.get(kind):
            country, cut, is_sure = known
            return Phone(country + digits[cut:], is_sure)
        parsed = self._parse(digits)
        if parsed is None:
            foreign = len(digits) >= FOREIGN_DIGITS and digits[0] not in "+0" and self._parse("+" + digits)
            return Phone("+" + "".join(foreign), is_sure=False) if foreign else None
        code, national = parsed
        cut = len(digits) - len(national)
        is_sure = digits != national or not _writes_prefix(self.region)
        if len(national) >= SURE_NATIONAL_DIGITS and digits.endswith(national) and cut < HEAD and not _rewrites(code):
            self._prefixes[kind] = "+" + code, cut, is_sure
        return Phone(f"+{code}{national}", is_sure)

    def _parse(self, digits: str) -> tuple[str, str] | None:
        """The country's code and the national number."""
        import phonenumbers

        number = possible_number(digits, self.region)
        if number is None:
            return None
        national = phonenumbers.national_significant_number(number)
        if len(national) < SURE_NATIONAL_DIGITS and digits[0] != "+" and not phonenumbers.is_valid_number(number):
            return None
        return str(number.country_code), national


@lru_cache(maxsize=4)
def reader_for(region: str) -> PhoneReader:
    """A reader that is shared, so that what it has parsed is not parsed again after every merge."""
    return PhoneReader(region)


def possible_number(digits: str, region: str | None) -> Any:
    """A `phonenumbers.PhoneNumber` if its length is that of a whole number, and `None` otherwise.

    It need not be valid: tables of ranges go out of date, and lack those kept for fiction.
    """
    import phonenumbers

    try:
        number = phonenumbers.parse(digits, region)
    except phonenumbers.NumberParseException:
        return None
    is_whole = phonenumbers.is_possible_number_with_reason(number) == phonenumbers.ValidationResult.IS_POSSIBLE
    return number if is_whole else None


@cache
def _writes_prefix(region: str) -> bool:
    """Whether the region writes its own numbers with a prefix, as GB does with 0 and US does not with 1."""
    import phonenumbers

    example = phonenumbers.example_number(region)
    if example is None:
        return False
    written = _NOT_DIGIT.sub("", phonenumbers.format_number(example, phonenumbers.PhoneNumberFormat.NATIONAL))
    return written != phonenumbers.national_significant_number(example)


@cache
def _rewrites(country_code: str) -> bool:
    """Whether a country's numbers can change beyond their prefix, as Argentina's mobile numbers do."""
    import phonenumbers

    region = phonenumbers.region_code_for_country_code(int(country_code))
    metadata = phonenumbers.PhoneMetadata.metadata_for_region(region)
    return bool(metadata and metadata.national_prefix_transform_rule)
