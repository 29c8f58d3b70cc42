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
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[^\0-\x7f\udc80-\udcff]")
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
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    # A stray NUL or two in a small file are no sign of UTF-16.
    if max(even, odd) > max(4 * min(even, odd), len(data[:4096]) / 50, 2):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _attempt(data, "utf-8") is not None else None


def _declared(data: bytes) -> str | None:
    match = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data[:200])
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
    loose = data.decode("utf-8", "surrogateescape")
    sample = "\n".join([line for line in loose.splitlines() if not line.isascii()][:2000])[:_SAMPLE_BYTES]
    valid, stray = len(_BEYOND_ASCII.findall(sample)), len(_STRAY_BYTE.findall(sample))
    if 4 * valid >= stray:
        # UTF-8 with rows from another export in it: any single encoding would split accented names in two.
        encoding = _code_page(_BEYOND_ASCII.sub(" ", sample).encode("ascii", "surrogateescape"))
        if encoding in _ALPHABETS:
            return loose.translate(
                {0xDC00 + byte: bytes([byte]).decode(encoding, "replace") for byte in range(128, 256)}
            ), encoding
    encoding = _code_page(sample.encode("utf-8", "surrogateescape"))
    return _decode_as(data, encoding), encoding


def _code_page(sample: bytes) -> str:
    words = re.findall(rb"[A-Za-z\x80-\xff]+", sample)
    foreign = b" ".join(word for word in words if not word.isascii())
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", foreign)))
    if in_runs <= 0.4 * len(re.findall(rb"[\x80-\xff]", foreign)):
        return max(_ALPHABETS, key=lambda encoding: _latin_fit(foreign, encoding))

    # Hebrew fills the bytes of the small Cyrillic letters. Its five final forms give it away.
    if re.fullmatch(rb"[\xe0-\xfa ]+", foreign) and not re.search(rb"[\xea\xed\xef\xf3\xf5][\xe0-\xfa]", foreign):
        return "cp1255"

    from charset_normalizer import from_bytes

    # Digits and separators only dilute the statistics.
    match = from_bytes(foreign, cp_isolation=_OTHER_SCRIPTS, threshold=0.5).best() or from_bytes(sample).best()
    return codecs.lookup(match.encoding).name if match else "cp1252"


def _latin_fit(words: bytes, encoding: str) -> float:
    """How well the words read in a code page, from 0 to 1, with a head start for the commonest one."""
    text = _attempt(words, encoding)
    if text is None:
        return -1.0
    text = re.sub(rf"(?<!\w)[{_PUNCTUATION}](?![a-z])|[’´\xa0–—“”«»…]" if encoding == "cp1252" else "’", " ", text)
    letters = {letter for letter in text.lower() if not letter.isascii()}
    if not letters:
        return 1.0
    one_language = max(len(letters & set(alphabet)) for alphabet in _ALPHABETS[encoding]) / len(letters)
    any_language = len(letters & set("".join(_ALPHABETS[encoding]) + "šž")) / len(letters)
    odd_case = sum(not (word.islower() or word.isupper() or word.istitle()) for word in text.split())
    # A Western list of names often mixes languages, so there any of their letters will nearly do.
    fit = max(one_language, 0.9 * any_language + 0.05 * one_language) if encoding == "cp1252" else one_language - 0.01
    return fit - 0.5 * odd_case / len(text.split())
