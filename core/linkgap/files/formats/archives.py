"""zip and gz, unpacked within the limits on size. What an archive says of its own sizes is never trusted."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from linkgap.files import limits
from linkgap.files.sources import Upload
from linkgap.model.errors import InputError

ZIP_MAGIC = b"PK\x03\x04"
GZIP_MAGIC = b"\x1f\x8b"
_ENCRYPTED = 0x1
# Python unpacks the other methods without a bound on the memory.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_LITTER = frozenset({"__macosx", "thumbs.db", "desktop.ini"})
_DOCUMENT_PARTS = frozenset({"[Content_Types].xml", "mimetype", "content.xml"})


def unpack(upload: Upload) -> list[Upload]:
    """The files in a zip or a gz, by name. Any other file, a workbook included, is returned as it is.

    A file past the limit on size is cut one byte after it, so that reading refuses that file and keeps the others.
    """
    limits.check_file_size(upload.name, len(upload.data))
    if not is_archive(upload.data):
        return [upload]
    with _archive_errors(upload.name):
        return [_from_gzip(upload)] if upload.data.startswith(GZIP_MAGIC) else _from_zip(upload)


def is_archive(data: bytes) -> bool:
    """Whether the bytes are a gz, or a zip of files as opposed to a workbook or a document."""
    if not data.startswith(ZIP_MAGIC):
        return data.startswith(GZIP_MAGIC)
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
    return not any(name in _DOCUMENT_PARTS or name.lower().startswith("xl/") for name in names)


def check_members(name: str, members: list[zipfile.ZipInfo]) -> None:
    """Refuse a zip that cannot be unpacked within the limits."""
    if any(member.flag_bits & _ENCRYPTED for member in members):
        raise InputError(f"{name} is protected by a password. Unpack it, and give the files inside.")
    if any(member.compress_type not in _METHODS for member in members):
        raise InputError(f"{name} is compressed in a way that is not read. Unpack it, and give the files inside.")
    limits.check_unpacked_size(sum(member.file_size for member in members))


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most_bytes: int) -> bytes:
    with archive.open(member) as file:
        return file.read(min(member.file_size, most_bytes) + 1)


def _from_gzip(upload: Upload) -> Upload:
    with gzip.GzipFile(fileobj=io.BytesIO(upload.data)) as file:
        return Upload(upload.name.removesuffix(".gz"), file.read(limits.MAX_FILE_BYTES + 1))


def _from_zip(upload: Upload) -> list[Upload]:
    with zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
        members = sorted(filter(_is_wanted, archive.infolist()), key=lambda member: member.filename)
        if not members:
            raise InputError(f"{upload.name} holds no files. Pack it again with the files in it.")
        limits.check_members(upload.name, len(members))
        check_members(upload.name, members)
        return [Upload(member.filename, read_member(archive, member, limits.MAX_FILE_BYTES)) for member in members]


def is_meant(name: str) -> bool:
    """Whether a file or folder is one that somebody put there, and not one that their system added."""
    return not (name.startswith((".", "~$")) or name.lower() in _LITTER)


def _is_wanted(member: zipfile.ZipInfo) -> bool:
    return not member.is_dir() and all(map(is_meant, PurePosixPath(member.filename).parts))


@contextmanager
def _archive_errors(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, NotImplementedError):
        raise InputError(f"{name} is a damaged archive. Pack it again, or give the files inside.") from None
