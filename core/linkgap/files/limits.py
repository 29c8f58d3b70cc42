"""The most that is read. Each check runs before the work that it guards."""

from linkgap.model.errors import InputError

MEGABYTE = 2**20
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_MEMBERS = 1000
MAX_PEOPLE = 50_000
MAX_LINKS = 500_000
# A sheet is held as a full rectangle, so one stray cell in a far corner could otherwise fill the memory.
MAX_CELLS = 30_000_000
# Parsed, a JSON list or object takes some hundred bytes, and a value some sixty, however few they are in the file.
MAX_JSON_CONTAINERS = 2_000_000
MAX_JSON_VALUES = 8_000_000


def check_file_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB a file. "
            "Delete the columns that are not needed, or split it."
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB. "
            "Give fewer files at a time, or only the links as CSV."
        )


def check_members(name: str, members: int) -> None:
    if members > MAX_MEMBERS:
        raise InputError(f"{name} holds more than the limit of {MAX_MEMBERS:,} files. Pack fewer at a time.")


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"The table spans more than the limit of {MAX_CELLS:,} cells. "
            "Delete stray cells far from the data, or save the links as a list."
        )


def check_json_parts(name: str, containers: int, values: int) -> None:
    if containers > MAX_JSON_CONTAINERS or values > MAX_JSON_VALUES:
        raise InputError(
            f"{name} has more than the limit of {MAX_JSON_CONTAINERS:,} lists and objects, or of "
            f"{MAX_JSON_VALUES:,} values, for JSON. Save the links as CSV."
        )


def check_people(people: int) -> None:
    if people > MAX_PEOPLE:
        raise InputError(f"The network has more than the limit of {MAX_PEOPLE:,} people. Give a part of it.")


def check_links(links: int, advice: str = "Give a part of it.") -> None:
    if links > MAX_LINKS:
        raise InputError(f"The network has more than the limit of {MAX_LINKS:,} links. {advice}")
