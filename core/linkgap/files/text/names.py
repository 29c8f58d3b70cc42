"""When two spellings are one person."""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from linkgap.files.text.codes import Codes
from linkgap.model.errors import InputError
from linkgap.model.network import Ints
from linkgap.model.wording import count, listing, quote

NOBODY = -1
FILE_ID = "id"
"""The attribute that keeps a graph file's node numbers where its labels became the names."""

# Excel writes its errors in the user's language, and LibreOffice numbers some of its own.
_SPREADSHEET_ERROR = re.compile(
    r"""\#[¡¿]?(?:REF|VALUE|NAME|DIV/0|NULL|NUM|SPILL|CALC|BEZUG|WERT|ZAHL|VALEUR|NOM|NOMBRE|VALOR|VALORE|NOME|RIF
    |VERW|WAARDE|NAAM|ССЫЛКА|ЗНАЧ|ИМЯ|ДЕЛ/0)[!?]|\#(?:N/[ABD]|NV|Н/Д)|Err:5\d\d""",
    re.VERBOSE,
)
UNCOMPUTED = "(a formula without a value)"
"""Stands in a workbook's cell whose formula was saved but never worked out."""

# A stand-in says that something is not known, and perhaps what: Withheld, Number withheld, Unbekannter Anrufer.
_NOT_KNOWN = r"""unknown|withheld|private|anonymous|restricted|unavailable|blocked|hidden|suppressed|unidentified
    |undisclosed|not\ (?:known|available|provided|recorded|disclosed|given)|n/[ak]|voice\ ?mail|payphone|out\ of\ area
    |no\ (?:caller\ ?id|cli|id|number|name)(?:\ available)?|anonymous@anonymous\.invalid
    |(?:unbekannt|unterdruckt|anonym)(?:er?)?|inconnu|masque|prive|desconocido|oculto|privado|anonimo|sconosciuto
    |privato|nascosto|onbekend|anoniem|privenummer|desconhecido|okant|dolt\ nummer|nieznany|zastrzezony|bilinmeyen
    |gizli\ numara|неизвест\w+|скрыт\w*|未知|非通知"""
_WHAT = r"""number|no|nr|call|caller|caller\ id|id|name|sender|person|male|female|recipients?
    |numero|appel|nummer|rufnummer|anrufer|numara|номер"""
_STAND_IN = re.compile(rf"(?:(?:{_WHAT})\ )?(?:{_NOT_KNOWN})(?:[ -](?:{_WHAT}))?", re.VERBOSE)
_MISSING = frozenset({"na", "nan", "null", "none"})
"""How programs write a missing value. Each may also be somebody's name."""
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x1b\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_OTHER_SPACE = re.compile(r"[^\S ]+")
_PHONE = re.compile(r"\+?[0-9][0-9 ]{7,}")
_EXPONENT = re.compile(r"[1-9](?:[.,]([0-9]+))?[eE]\+(0[7-9]|[12][0-9])")
_WORD = re.compile(r"[^\W_]+")
_FLOAT_ENDING = re.compile(r"\.(?<=\d\.)0+$")
_FIFTEEN_DIGITS = re.compile(r"[0-9]{15}0+")


def tidy(text: str) -> str:
    """A name without what cannot be seen, and without the ="007" that guards zeros from Excel."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _OTHER_SPACE.sub(" ", _INVISIBLE.sub("", text)))
    text = text.strip()
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1].strip()
    return "" if text.startswith(("#", "Err:")) and _SPREADSHEET_ERROR.fullmatch(text) else text


def fold(text: str) -> str:
    """Equal for names that differ only in spacing, case or Unicode form."""
    text = tidy(text)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    text = " ".join(text.lower().split())
    return text.replace(" ", "") if " " in text and _PHONE.fullmatch(text) else text


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def is_stand_in(name: str) -> bool:
    """Whether a name stands for anybody who could not be named: Withheld, No Caller ID, (unknown), ?."""
    if name[-1:].isdigit():
        return False
    bare = without_accents(name).lower().strip(" \t()[]<>*?-–—.:;_")
    return bool(_STAND_IN.fullmatch(bare.replace("_", " "))) if bare else bool(name.strip())


def may_be_missing(name: str) -> bool:
    """Whether a name is a stand-in, or is NA or the like."""
    return name.strip().casefold() in _MISSING or is_stand_in(name)


def is_rounded(name: str) -> bool:
    """Whether a long number has lost its last digits to a spreadsheet, as 4.47701E+11 has."""
    found = _EXPONENT.fullmatch(name)
    return found is not None and len(found[1] or "") < int(found[2])


def has_exponent(name: str) -> bool:
    """Whether a long number is written as a spreadsheet shows it, with all its digits or not."""
    return _EXPONENT.fullmatch(name) is not None


def uncomputed_formula(place: str) -> InputError:
    return InputError(
        f"{place} is a formula that was saved without its value. Open the workbook in a spreadsheet and save it again."
    )


def skeleton(name: str) -> str:
    """Equal for names that may be one person but are not merged: 007 and 7, Jose and José, Lee, Ann and Ann Lee."""
    words = _WORD.findall(_FLOAT_ENDING.sub("", without_accents(name).casefold()))
    joined = "".join(words)
    if joined.isdecimal():
        # The last ten digits of a phone number are the same with and without its country code.
        return (joined[-10:] if len(joined) <= 14 else joined).lstrip("0") or "0"
    return "".join(words if any(map(str.isdecimal, words)) else sorted(words)) or name


def spelling_notes(names: Iterable[str]) -> list[str]:
    """Warn of names that may be one person split in two, or several people merged in one."""
    alike, stand_ins, rounded, lists = defaultdict(list), [], [], []
    for name in sorted(names):
        alike[skeleton(name)].append(name)
        if name != "NA" and may_be_missing(name):
            stand_ins.append(name)
        elif is_rounded(name) or _FIFTEEN_DIGITS.fullmatch(name):
            rounded.append(name)
        elif "; " in name:
            lists.append(name)
    pairs = [" / ".join(map(quote, spellings[:4])) for spellings in alike.values() if len(spellings) > 1]
    warnings = (
        (pairs, "These names look alike but were kept as different people: {}."),
        (map(quote, stand_ins), "Read as one person each, though they may stand for anybody: {}."),
        (map(quote, rounded), "A spreadsheet may have rounded {}, merging people. Store long numbers as text."),
        (map(quote, lists), "Read as one person each, though they may be lists of people: {}."),
    )
    return [sentence.format(found) for items, sentence in warnings if (found := listing(items))]


class Roster:
    """Numbers the people of one file, giving one number to all spellings of a name."""

    def __init__(self, keep_spellings: bool = False) -> None:
        self._key = tidy if keep_spellings else fold
        self._by_key: dict[str, int] = {}
        self._spellings = Codes()
        # For each spelling's code. NumPy can use these where they are, and they can still grow.
        self._people, self._uses = array("q"), array("q")

    def __len__(self) -> int:
        return len(self._by_key)

    def number(self, spellings: Sequence[str]) -> Ints:
        """Each spelling's person, or `NOBODY` for a blank."""
        codes = self._spellings.of(spellings)
        if UNCOMPUTED in self._spellings:
            raise uncomputed_formula("A name")
        for key in map(self._key, self._spellings.texts[len(self._people) :]):
            self._people.append(self._by_key.setdefault(key, len(self._by_key)) if key else NOBODY)
            self._uses.append(0)
        np.add.at(np.frombuffer(self._uses, np.int64), codes, 1)
        return np.frombuffer(self._people, np.int64)[codes]

    def settle(self) -> tuple[list[str], list[list[str]]]:
        """Each person's name, and the spellings that were merged. Neither depends on the order of the rows."""
        spellings: list[list[str]] = [[] for _ in self._by_key]
        for spelling, person in zip(self._spellings.texts, self._people, strict=True):
            if person != NOBODY:
                spellings[person].append(spelling)
        for options in spellings:
            if len(options) > 1:
                options.sort(key=self._preference)
        return [tidy(options[0]) for options in spellings], sorted(options for options in spellings if len(options) > 1)

    def _preference(self, spelling: str) -> tuple[bool, int, bool, int, str]:
        uses = self._uses[self._spellings[spelling]]
        return "  " in spelling.strip(), -uses, not spelling.istitle(), len(spelling), spelling


def merged_note(merged: Sequence[Sequence[str]]) -> str:
    sets = listing((" = ".join(map(quote, spellings[:5])) for spellings in merged), most=20)
    return f"{count(len(merged), 'name')} came in spellings that differ only in spacing, case or form: {sets}."
