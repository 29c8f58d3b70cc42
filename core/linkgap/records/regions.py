"""Which country's phone numbers a case holds, judged by how its numbers are spelt."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from linkgap.files.text.phones import FOREIGN_DIGITS, dialled, possible_number, reader_for

# So many numbers are parsed to find the countries that may be meant, and so many countries are then tried.
_SAMPLE = 200
_MOST_TRIED = 3
# Numbers without a country code are tried in every region, which takes long, so fewer of them are.
_SMALL_SAMPLE = 25
# They give a proposal only if this share is valid in one country, and clearly fewer in any other.
_LEAST_VALID, _LEAST_LEAD = 0.8, 0.15
# Spellings of one number end in the same digits.
_TAIL = 7
# A note rests on so many names, taken in the order of their endings so that those spellings are among them together.
_GLANCE = 2_000
_NO_COUNTRY = ("ZZ", "001")


class Proposal(NamedTuple):
    """A region, and how many spellings it would join with another."""

    region: str
    joined: int


def phone_like(names: Iterable[str]) -> list[str]:
    """The digits of each name that looks like a phone number."""
    return [digits for name in names if not name[:1].isalpha() and (digits := dialled(name))]


def propose(names: Iterable[str]) -> Proposal | None:
    numbers = phone_like(names)
    proposal = _by_country_codes(numbers)
    region = proposal.region if proposal else _by_valid_ranges(numbers)
    return Proposal(region, _joined(_sharing_a_tail(numbers), region)) if region else None


def region_notes(names: Collection[str]) -> list[str]:
    """For a network that was read without a region: say so, if it has phone numbers."""
    numbered = sorted((name for name in names if name[-1:].isdigit()), key=lambda name: name[-_TAIL:])
    sample = numbered[:_GLANCE]
    numbers = phone_like(sample)
    prefixed = sum(digits[0] in "+0" for digits in numbers)
    if not prefixed and not _sharing_a_tail(numbers):
        return []
    proposal = _by_country_codes(numbers)
    if proposal and proposal.joined:
        remedy = f"Give their region (--region {proposal.region}) to make each one person"
        return [f"Some phone numbers are spelt in several ways, and count as different people. {remedy}."]
    if 2 * prefixed / len(sample) <= len(names) / len(numbered):
        return []
    flag = f"--region {proposal.region if proposal else 'CODE'}"
    return [
        f"Phone numbers were taken as they are spelt. With their region ({flag}), each is one person however spelt."
    ]


def _sharing_a_tail(numbers: Sequence[str]) -> list[str]:
    uses = Counter(digits[-_TAIL:] for digits in numbers)
    return [digits for digits in numbers if uses[digits[-_TAIL:]] > 1]


def _spread(numbers: Sequence[str], size: int) -> Sequence[str]:
    return sorted(numbers)[:: len(numbers) // size + 1]


def _by_country_codes(numbers: Sequence[str]) -> Proposal | None:
    """Among the countries whose codes occur, the one that joins most spellings in a sample, or else the commonest."""
    coded = [digits for digits in numbers if digits.startswith(("+", "00")) or _may_have_code(digits)]
    if not coded:
        return None
    import phonenumbers  # It takes as long to import as some thousand rows take to read.

    alike = sorted(_sharing_a_tail(numbers), key=lambda digits: digits[-_TAIL:])[:_SAMPLE]
    regions: Counter[str] = Counter()
    for digits in _spread(coded, _SAMPLE):
        number = possible_number("+" + digits.lstrip("+0"), None)
        if number and (digits[0] in "+0" or alike or phonenumbers.is_valid_number(number)):
            regions[phonenumbers.region_code_for_country_code(number.country_code)] += 1
    tried = [region for region, _ in regions.most_common(_MOST_TRIED) if region not in _NO_COUNTRY]
    proposals = [Proposal(region, _joined(alike, region)) for region in tried]
    return max(proposals, key=lambda proposal: proposal.joined, default=None)


def _may_have_code(digits: str) -> bool:
    return len(digits) >= FOREIGN_DIGITS and digits[0] != "0"


def _by_valid_ranges(numbers: Sequence[str]) -> str | None:
    import phonenumbers

    sample = _spread(numbers, _SMALL_SAMPLE)
    if not sample:
        return None
    shares = {}
    for code in phonenumbers.supported_calling_codes():
        region = phonenumbers.region_code_for_country_code(code)
        if region not in _NO_COUNTRY:
            parsed = filter(None, (possible_number(digits, region) for digits in sample))
            valid = [
                number for number in parsed if number.country_code == code and phonenumbers.is_valid_number(number)
            ]
            shares[region] = len(valid) / len(sample)
    best, second = sorted(shares, key=lambda region: -shares[region])[:2]
    return best if shares[best] >= _LEAST_VALID and shares[best] - shares[second] >= _LEAST_LEAD else None


def _joined(numbers: Sequence[str], region: str) -> int:
    phones = list(filter(None, map(reader_for(region).read, numbers)))
    return len(phones) - len({phone.number for phone in phones})
