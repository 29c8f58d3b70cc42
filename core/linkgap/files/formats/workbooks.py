"""xlsx, xls and ods, through calamine."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import NamedTuple

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from linkgap.files import limits
from linkgap.files.formats.sheets import Row, Sheet
from linkgap.files.text.cells import text_of
from linkgap.model.errors import InputError

ZIP_MAGIC, OLE_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WIDE_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^<>/]*>')
_ERROR_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"[^<>]* t="e"[^<>/]*>(?:<f[^<>]*>[^<>]*(?:</f>)?)?<v>(#[^<>]*)')

Patches = dict[int, dict[int, str]]
"""Row → column → text, both counted from 0."""


class Workbook(NamedTuple):
    format: str
    sheets: list[Sheet]


def read_workbook(name: str, data: bytes) -> Workbook:
    with _calamine_errors(name):
        kind, errors = _inspect_archive(name, data) if data.startswith(ZIP_MAGIC) else ("xls", {})
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]

    @cache
    def load(title: str) -> CalamineSheet:
        with _calamine_errors(name):
            sheet = book.get_sheet_by_name(title)
        limits.check_cells(sheet.height * sheet.width)
        return sheet

    def wrap(title: str, hidden: bool) -> Sheet:
        return Sheet(title, lambda: _rows(name, load(title), errors.get(title, {})), in_workbook=True, hidden=hidden)

    return Workbook(kind, [wrap(sheet.name, sheet.visible != SheetVisibleEnum.Visible) for sheet in listed])


@contextmanager
def _calamine_errors(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except PasswordError:
        raise InputError(f"{name} is protected by a password. Save a copy without one.") from None
    except BaseException as error:  # A panic in calamine's Rust is no Exception, and has no importable class.
        raise InputError(f"{name} is damaged, or is not a workbook. Open it and save it again as xlsx.") from error


def _inspect_archive(name: str, data: bytes) -> tuple[str, dict[str, Patches]]:
    """Check the limits before calamine allocates, and find the error cells, which it reads as blanks."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        members = archive.namelist()
        if "content.xml" in members:
            return "ods", {}
        if not any(member.lower().startswith("xl/") for member in members):
            raise InputError(f"{name} is an archive or a document, not a workbook. Give the table or graph inside it.")
        errors = {}
        for title, path in _sheet_paths(archive).items():
            xml = archive.read(path) if path in members else b""
            _check_extent(xml)
            errors[title] = patches = Patches()
            for letters, row, text in _ERROR_CELL.findall(xml) if b't="e"' in xml else ():
                patches.setdefault(int(row) - 1, {})[_column_number(letters) - 1] = text.decode()
        return "xlsx", errors


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    parts = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    if not set(parts) <= set(archive.namelist()):
        return {}
    book, relations = (fromstring(archive.read(part)) for part in parts)
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    return {
        sheet.get("name"): "xl/" + targets.get(value, "").removeprefix("/").removeprefix("xl/")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _check_extent(xml: bytes) -> None:
    last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    last_cell = re.match(rb' r="[A-Z]*(\d{1,9})', xml[max(xml.rfind(b' r="', 0, last_value), 0) :][:30])
    height = int(last_cell[1]) if last_cell else 0
    if height * 16_384 > limits.MAX_CELLS:
        limits.check_cells(height * max(map(_column_number, set(_WIDE_CELL.findall(xml))), default=1))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _rows(name: str, sheet: CalamineSheet, errors: Patches) -> Iterator[Row]:
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]
    with _calamine_errors(name):
        # A cell merged down a column stands for its value in each of those rows.
        merged = {
            (top, left): bottom for (top, left), (bottom, right) in sheet.merged_cell_ranges or () if left == right
        }
        tops = {top for top, _ in merged}
        text = lru_cache(maxsize=2**16, typed=True)(text_of)
        carried: dict[int, tuple[int, str]] = {}
        for number, values in enumerate(sheet.iter_rows()):
            row = margin + [value if type(value) is str else text(value) for value in values]
            if number in tops:
                carried |= {i: (merged[number, i], cell) for i, cell in enumerate(row) if (number, i) in merged}
            if carried or number in errors:
                patches = {i: cell for i, (bottom, cell) in carried.items() if number <= bottom} | errors.get(
                    number, {}
                )
                row = [patches.get(i, cell) for i, cell in enumerate(row)]
            yield row
