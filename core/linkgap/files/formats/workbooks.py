"""xlsx, xls and ods, through calamine."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from linkgap.files import limits
from linkgap.files.formats.archives import ZIP_MAGIC, check_members, read_member
from linkgap.files.formats.sheet_xml import Patches, inspect_ods, inspect_xlsx
from linkgap.files.formats.sheets import Row, Sheet
from linkgap.files.text.cells import text_of
from linkgap.model.errors import InputError

OLE_MAGIC = b"\xd0\xcf\x11\xe0"
# An xlsx with a password is an OLE file with a stream of this name.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")


def is_ods(data: bytes) -> bool:
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        return data.startswith(ZIP_MAGIC) and "content.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    return False


def read_ods(name: str, data: bytes) -> list[Sheet]:
    with _calamine_errors(name), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_members(name, archive.infolist())
        manifests = (member for member in archive.infolist() if member.filename == "META-INF/manifest.xml")
        if any(b"encryption-data" in read_member(archive, member, limits.MAX_FILE_BYTES) for member in manifests):
            raise PasswordError
        patches = inspect_ods(archive)
    return _sheets(name, data, patches)


def read_xlsx(name: str, data: bytes) -> list[Sheet]:
    with _calamine_errors(name), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_members(name, archive.infolist())
        if not any(member.lower().startswith("xl/") for member in archive.namelist()):
            raise InputError(f"{name} is a document, not a workbook. Copy its table into a spreadsheet.")
        patches = inspect_xlsx(archive)
    return _sheets(name, data, patches)


def read_xls(name: str, data: bytes) -> list[Sheet]:
    with _calamine_errors(name):
        if _ENCRYPTED_PACKAGE in data:
            raise PasswordError
    return _sheets(name, data, [])


def _sheets(name: str, data: bytes, patches: list[Patches]) -> list[Sheet]:
    with _calamine_errors(name):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    errors = dict(zip(book.sheet_names, patches, strict=False))

    @cache
    def load(title: str) -> CalamineSheet:
        with _calamine_errors(name):
            sheet = book.get_sheet_by_name(title)
        limits.check_cells(sheet.height * sheet.width)
        return sheet

    def wrap(title: str, hidden: bool) -> Sheet:
        return Sheet(title, lambda: _rows(name, load(title), errors.get(title, {})), in_workbook=True, hidden=hidden)

    return [wrap(sheet.name, sheet.visible != SheetVisibleEnum.Visible) for sheet in listed]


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
                patches = {i: cell for i, (bottom, cell) in carried.items() if number <= bottom}
                patches |= errors.get(number, {})
                row += [""] * (max(patches, default=0) + 1 - len(row))
                row = [patches.get(i, cell) for i, cell in enumerate(row)]
            yield row
