"""Bytes to text."""

import codecs
import re
from typing import NamedTuple

from linkgap.model.errors import InputError
from linkgap.model.wording import quote

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüºª", "àáâãçéêíóôõúºª", "àèéìòù", "åäæéöøü", "áæðéíóöúýþ")
# On a few names, statistics cannot tell Latin code pages apart. Whether the letters belong to one language can.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıi̇öşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "iso8859-2": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž"),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
ENCODINGS = {
    "utf-8": "Unicode",
    "utf-16": "Unicode",
    "cp1252": "Western European",
    "mac-roman": "Western European, old Mac",
    "cp850": "Western European, DOS",
    "cp1250": "Central European",
    "iso8859-2": "Central European, ISO",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "koi8-r": "Cyrillic, KOI8",
    "cp866": "Cyrillic, DOS",
    "cp1256": "Arabic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "euc-kr": "Korean",
}
_OTHER_SCRIPTS = [name for name in ENCODINGS if name not in _ALPHABETS and not name.startswith("utf")]
_PUNCTUATION = "\xa0€£¥°§«»‘’“”„–—…•·´©®™"
_SAMPLE_BYTES = 200_000
_SAMPLE_LINES = 2000
_DECLARATION_BYTES = 200

# UTF-16 without a mark shows in its first bytes: separators and digits put a NUL at every other place.
_UTF16_BYTES = 4096
_NUL_SHARE = 1 / 50
# Some letters put a NUL on the other side, so one side need only have this many times as many.
_NUL_LEAD = 4
# A stray NUL or two in a small file are no sign.
_STRAY_NULS = 2

# Legacy text seldom makes valid UTF-8 by chance. One such character to this many stray bytes shows a mixed file.
_STRAYS_PER_CHARACTER = 4
# Accented letters stand among plain ones, while other scripts fill whole words with high bytes.
_HIGH_RUN = re.compile(rb"[\x80-\xff]{3,}")
_LATIN_RUN_SHARE = 0.4
# A few names look messier to charset_normalizer than the prose that its default is set for.
_MOST_MESS = 0.5

# The commonest code page wins a tie.
_HEAD_START = 0.01
# A Western list of names often mixes languages, so there any of their letters will nearly do.
_MIXED_FIT = 0.9
# Among mixtures, the one that is nearest to one language is a little better.
_NEARNESS_BONUS = 0.05
# The wrong code page puts capitals inside words.
_ODD_CASE_PENALTY = 0.5

# Decoding with "surrogateescape" keeps each byte that is not UTF-8 as this character plus the byte.
_ESCAPE = 0xDC00
_HIGH_BYTES = range(0x80, 0x100)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[^\0-\x7f\udc80-\udcff]")
_WESTERN_PUNCTUATION = re.compile(rf"(?<!\w)[{_PUNCTUATION}](?![a-z])|[’´\xa0–—“”«»…]")
_HEBREW_WORDS = re.compile(rb"[\xe0-\xfa ]+")
_FINAL_FORM_INSIDE_WORD = re.compile(rb"[\xea\xed\xef\xf3\xf5][\xe0-\xfa]")
_NOT_TEXT = "The file is not text, or is in another encoding. Save it as CSV (UTF-8) or as xlsx."


class Decoded(NamedTuple):
    """A file's text, with notes if its encoding had to be guessed."""

    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Decode as told, or as the file marks itself, or by a guess that the notes own up to."""
    encoding = encoding or unicode_encoding(data) or _declared(data)
    notes: tuple[str, ...] = ()
    if encoding:
        text = _decode_as(data, encoding)
    elif b"\0" in data.rstrip(b"\0"):
        raise InputError(_NOT_TEXT)
    else:
        text, encoding = _decode_legacy(data)
        example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:_SAMPLE_BYTES])
        check = f" Check that {quote(example[0])} is spelled right." if example else ""
        notes = (f"The file does not say how its text is encoded, so {encoding} was guessed.{check}",)
    # Files that were joined carry marks in the middle, and DOS ended files with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if re.search("[\0-\x08\ud800-\udfff]", text[:_SAMPLE_BYTES]) or "\0" in text:
        raise InputError(_NOT_TEXT)
    return Decoded(text, encoding, notes)


def unicode_encoding(data: bytes) -> str | None:
    """The form of Unicode that the bytes are in, if any."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:_UTF16_BYTES]
    even, odd = start[::2].count(0), start[1::2].count(0)
    fewer, more = sorted((even, odd))
    if more > max(_NUL_LEAD * fewer, _NUL_SHARE * len(start), _STRAY_NULS):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _attempt(data, "utf-8") is not None else None


def _declared(data: bytes) -> str | None:
    match = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data[:_DECLARATION_BYTES])
    return match[1].decode() if match and _attempt(data, match[1].decode()) is not None else None


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except (UnicodeError, LookupError):
        return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"Line {line:,} is not {encoding} text. Choose another encoding, or save as UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not an encoding. Use one such as utf-8, utf-16 or cp1252.") from None


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """The text, and the code page that was guessed for it."""
    loose = data.decode("utf-8", "surrogateescape")
    telling = [line for line in loose.splitlines() if not line.isascii()]
    sample = "\n".join(telling[:_SAMPLE_LINES])[:_SAMPLE_BYTES]
    valid, stray = len(_BEYOND_ASCII.findall(sample)), len(_STRAY_BYTE.findall(sample))
    if stray <= _STRAYS_PER_CHARACTER * valid:
        # UTF-8 with rows from another export in it: any single encoding would split accented names in two.
        encoding = _code_page(_BEYOND_ASCII.sub(" ", sample).encode("ascii", "surrogateescape"))
        if encoding in _ALPHABETS:
            letters = {_ESCAPE + byte: bytes([byte]).decode(encoding, "replace") for byte in _HIGH_BYTES}
            return loose.translate(letters), encoding
    encoding = _code_page(sample.encode("utf-8", "surrogateescape"))
    return _decode_as(data, encoding), encoding


def _code_page(sample: bytes) -> str:
    # Digits, separators and plain words only dilute the statistics.
    words = re.findall(rb"[A-Za-z\x80-\xff]+", sample)
    foreign = b" ".join(word for word in words if not word.isascii())
    high_bytes = sum(byte in _HIGH_BYTES for byte in foreign)
    in_runs = sum(map(len, _HIGH_RUN.findall(foreign)))
    if in_runs <= _LATIN_RUN_SHARE * high_bytes:
        return max(_ALPHABETS, key=lambda encoding: _latin_fit(foreign, encoding))

    # Hebrew fills the bytes of the small Cyrillic letters. Its five final forms give it away.
    if _HEBREW_WORDS.fullmatch(foreign) and not _FINAL_FORM_INSIDE_WORD.search(foreign):
        return "cp1255"

    from charset_normalizer import from_bytes

    match = from_bytes(foreign, cp_isolation=_OTHER_SCRIPTS, threshold=_MOST_MESS).best() or from_bytes(sample).best()
    return codecs.lookup(match.encoding).name if match else "cp1252"


def _latin_fit(foreign: bytes, encoding: str) -> float:
    """How well words read in a code page: at most 1, and -1 if it lacks some of their bytes."""
    text = _attempt(foreign, encoding)
    if text is None:
        return -1.0
    text = _WESTERN_PUNCTUATION.sub(" ", text) if encoding == "cp1252" else text.replace("’", " ")
    letters = {letter for letter in text.lower() if not letter.isascii()}
    if not letters:
        return 1.0
    alphabets = _ALPHABETS[encoding]
    one_language = max(len(letters & set(alphabet)) for alphabet in alphabets) / len(letters)
    if encoding == "cp1252":
        any_language = len(letters & set("".join(alphabets) + "šž")) / len(letters)
        fit = max(one_language, _MIXED_FIT * any_language + _NEARNESS_BONUS * one_language)
    else:
        fit = one_language - _HEAD_START
    words = text.split()
    odd_case = sum(not (word.islower() or word.isupper() or word.istitle()) for word in words)
    return fit - _ODD_CASE_PENALTY * odd_case / len(words)
