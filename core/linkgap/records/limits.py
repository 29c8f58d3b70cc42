"""The most that one case holds. The limits on each file are in `files/limits.py`."""

from collections.abc import Iterable

from linkgap.files.limits import MAX_FILE_BYTES, MAX_LINKS, MAX_PEOPLE, MEGABYTE
from linkgap.files.sources import Upload
from linkgap.model.errors import InputError

MAX_FILES = 1_000
MAX_RECORDS = 2_000_000
# Each two people at an event make a record. Past this many, a file keeps only how many events each pair shares.
MAX_EVENT_RECORDS = 500_000
# In an alias table, or a list of people to set aside.
MAX_NAMES = 200_000
# Of all files together. It lets a folder that is far too large be refused before any of it is read.
MAX_TOTAL_BYTES = 500 * MEGABYTE
# Of one stored file, unpacked. It bounds the memory that a damaged or crafted case file can claim.
MAX_PACKED_BYTES = 400 * MEGABYTE

_TEXT_TABLES = (".csv", ".tsv", ".txt")
# Titles, the header and a footer are lines that give no record.
_SPARE_LINES = 50


class NetworkTooLarge(InputError):
    """The records are within their limits, but the network that is left after the filters is not."""


def check_files(files: int) -> None:
    if files > MAX_FILES:
        raise InputError(f"There are more than the limit of {MAX_FILES:,} files a case. Give fewer, or join some.")


def check_records(records: int) -> None:
    if records > MAX_RECORDS:
        raise InputError(
            f"The files hold more than the limit of {MAX_RECORDS:,} records a case. Give fewer files, or a shorter "
            "period of each."
        )


def check_rows_ahead(uploads: Iterable[Upload]) -> None:
    """Refuse far too many rows by counting the lines of text tables, which takes a hundredth of reading them."""
    rows = 0
    for upload in uploads:
        data = upload.data
        if upload.name.lower().endswith(_TEXT_TABLES) and len(data) <= MAX_FILE_BYTES:
            blank = data.count(b"\n\n") + data.count(b"\n\r\n")
            rows += max(data.count(b"\n") - blank - _SPARE_LINES, 0)
    check_records(rows)


def check_total_size(size: int) -> None:
    if size > MAX_TOTAL_BYTES:
        raise InputError(
            f"Together the files are larger than the limit of {MAX_TOTAL_BYTES // MEGABYTE} MB a case. Give fewer."
        )


def check_names(place: str, rows: int) -> None:
    if rows > MAX_NAMES:
        raise InputError(f"{place} has more than the limit of {MAX_NAMES:,} rows. Keep those that concern this case.")


def check_packed_size(name: str, size: int) -> None:
    if size > MAX_PACKED_BYTES:
        raise InputError(f"The records of {name} are too large to keep. Delete the columns that are not needed.")


def check_network(people: int, links: int) -> None:
    for size, most, what in ((people, MAX_PEOPLE, "people"), (links, MAX_LINKS, "links")):
        if size > most:
            raise NetworkTooLarge(
                f"The network has {size:,} {what}, more than the limit of {most:,}. Set aside people with few "
                "contacts (--min-contacts 2), or choose a shorter period."
            )
