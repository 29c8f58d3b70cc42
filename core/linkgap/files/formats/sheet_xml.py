"""What has to be learnt from a workbook's XML before calamine reads it.

calamine fills the whole rectangle that a sheet's values span, and aborts the process if that does not fit in memory.
It also reads error cells, and formulas without a value, as blanks.
"""

import re
import zipfile

from defusedxml.ElementTree import fromstring

from linkgap.files import limits
from linkgap.files.formats.archives import read_member
from linkgap.files.text.names import UNCOMPUTED

Patches = dict[int, dict[int, str]]
"""Row → column → text, both counted from 0."""

_LETTERS = 26
# The rest of a cell's tag, if something is in the cell.
_FILLED = rb"""["'][^<>]*(?<!/)>\s*<(?!/)"""
_WIDE_CELL = re.compile(rb"""r=["']([A-Za-z]{2,9}+)\d+""" + _FILLED)
_UNPLACED_CELL = re.compile(rb"<(?:\w+:)?c(?:/?>| (?!r=)(?![^<>]* r=))")
_ROW_TAG = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*? r=["'](\d{1,12}))?""")
_CELL_START = rb' r="([A-Z]{1,3})(\d{1,7})"'
_ERROR_CELL = re.compile(_CELL_START + rb'[^<>]* t="e"[^<>/]*>(?:<f[^<>]*>[^<>]*(?:</f>)?)?<v>(#[^<>]*)')
# A formula of the type "str" may well have worked out to nothing.
_BARE_FORMULA = re.compile(_CELL_START + rb'(?![^<>]* t="str")[^<>/]*><f[^<>]*>[^<>]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')

_ODS_TABLE = re.compile(rb"<table:table(?=[\s>])")
_ODS_ROW = re.compile(rb"<table:table-row(?=[\s>/])")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell(?=[\s>/])")
_ODS_VALUE = re.compile(rb"office:[\w-]*value|table:formula")
_ODS_ROWS, _ODS_COLUMNS, _ODS_SPACES = (
    re.compile(key + rb"""\s*=\s*["']\+?0*(\d{1,20})""")
    for key in (b"table:number-rows-repeated", b"table:number-columns-repeated", b"text:c")
)


def inspect_xlsx(archive: zipfile.ZipFile) -> list[Patches]:
    """Check each sheet's extent, and return the cells to patch in the order of the sheets."""
    paths, patches = _sheet_paths(archive), {}
    for member in archive.infolist():
        # Every member is unpacked, since that finds one that is larger than it claims.
        xml = read_member(archive, member, limits.MAX_UNPACKED_BYTES)
        if b"sheetData" in xml:
            _check_extent(xml)
            patches[member.filename.lower()] = _xlsx_patches(xml)
    return [patches.get(path.lower(), {}) for path in paths]


def _sheet_paths(archive: zipfile.ZipFile) -> list[str]:
    parts = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    if not set(parts) <= set(archive.namelist()):
        return []
    book, relations = (fromstring(read_member(archive, archive.getinfo(part), limits.MAX_FILE_BYTES)) for part in parts)
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    return [
        "xl/" + targets.get(value, "").removeprefix("/").removeprefix("xl/")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    ]


def _check_extent(xml: bytes) -> None:
    """Rows may come in any order, so every row number with enough digits to matter is looked at."""
    width = max(map(_column_number, set(_WIDE_CELL.findall(xml))), default=_LETTERS)
    digits = len(str(limits.MAX_CELLS // width))
    far_rows = re.findall(rb"""r=["'][A-Za-z]++(\d{%d,20})""" % digits + _FILLED, xml)
    height = max(map(int, far_rows), default=0)
    if _has_unplaced_cells(xml):
        # Cells without an address follow one another.
        _, *rows = _ROW_TAG.split(xml)
        number = 0
        for stated, cells in zip(rows[::2], rows[1::2], strict=True):
            number = int(stated) if stated else number + 1
            if re.search(rb"[</:](?:v|is)>", cells):
                height, width = max(height, number), max(width, len(_UNPLACED_CELL.findall(cells)))
    limits.check_cells(height * width)


def _has_unplaced_cells(xml: bytes) -> bool:
    # These two are far quicker than the full pattern, and settle it for what spreadsheets write.
    unusual = re.search(rb"<c(?! r=)[ />]", xml) or re.search(rb":c[ />]", xml)
    return bool(unusual and _UNPLACED_CELL.search(xml))


def _xlsx_patches(xml: bytes) -> Patches:
    cells = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    if b"<f" in xml:
        cells += [(letters, row, UNCOMPUTED.encode()) for letters, row in _BARE_FORMULA.findall(xml)]
    patches = Patches()
    for letters, row, text in cells:
        patches.setdefault(int(row) - 1, {})[_column_number(letters) - 1] = text.decode()
    return patches


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * _LETTERS**place for place, letter in enumerate(reversed(letters.upper())))


def inspect_ods(archive: zipfile.ZipFile) -> list[Patches]:
    """As `inspect_xlsx`. An ods repeats rows and cells by a count, and all its sheets are in memory at once."""
    xml = read_member(archive, archive.getinfo("content.xml"), limits.MAX_UNPACKED_BYTES)
    cells, text_bytes, found = 0, sum(map(int, _ODS_SPACES.findall(xml))), []
    for table in _ODS_TABLE.split(xml)[1:]:
        top, height, width, patches = 0, 0, 0, Patches()
        for row in _ODS_ROW.split(table)[1:]:
            repeats = _count(_ODS_ROWS, row.partition(b">")[0])
            left = 0
            for cell in _ODS_CELL.split(row)[1:]:
                tag, _, content = cell.partition(b">")
                span = _count(_ODS_COLUMNS, tag)
                if _ODS_VALUE.search(tag):
                    height, width = top + repeats, max(width, left + span)
                    text_bytes += repeats * span * len(content)
                    limits.check_cells(cells + height * width)
                    if b"formula" in tag and (text := _ods_fault(tag, content)):
                        _patch(patches, range(top, top + repeats), range(left, left + span), text)
                left += span
            top += repeats
        cells += height * width
        found.append(patches)
    limits.check_unpacked_size(text_bytes)
    return found


def _count(pattern: re.Pattern[bytes], tag: bytes) -> int:
    found = pattern.search(tag)
    return int(found[1]) if found else 1


def _ods_fault(tag: bytes, content: bytes) -> str | None:
    if b'value-type="error"' in tag:
        shown = re.search(rb"<text:p>(#[^<]{1,20})<", content)
        return shown[1].decode(errors="replace") if shown else "#VALUE!"
    return None if b"office:value" in tag or b"<text:p" in content else UNCOMPUTED


def _patch(patches: Patches, rows: range, columns: range, text: str) -> None:
    for row in rows:
        patches.setdefault(row, {}).update(dict.fromkeys(columns, text))
