"""Many files at once: paths, folders, archives and uploads. One that cannot be read does not stop the others."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from linkgap.files.formats.archives import unpack
from linkgap.files.formats.detect import open_source
from linkgap.files.limits import MAX_FILE_BYTES
from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload, fetch
from linkgap.model.errors import InputError
from linkgap.records import limits
from linkgap.records.file import RecordFile
from linkgap.records.reading import FileReading, digest, read_opened
from linkgap.records.shaping import Shaping

OnProgress = Callable[[int, int, str], None]
"""Told how many files are done, how many there are, and the name of the next."""

_UNSHAPED = Shaping()
_LITTER = frozenset({"__macosx", "thumbs.db", "desktop.ini"})


@dataclass
class Batch:
    """What became of each of several files."""

    readings: list[FileReading] = field(default_factory=list)
    failures: list[tuple[str, InputError]] = field(default_factory=list)
    """A file's name, and why it was not read."""
    repeated: list[tuple[str, str]] = field(default_factory=list)
    """A file's name, and that of the earlier file with the same content."""

    @property
    def files(self) -> list[RecordFile]:
        return [file for reading in self.readings for file in reading.files]

    @property
    def unread(self) -> list[str]:
        return [f"{name} was not read. {error}" for name, error in self.failures]


def read_files(
    sources: Sequence[Any],
    options: ReadOptions,
    shaping: Shaping = _UNSHAPED,
    *,
    besides: Collection[str | os.PathLike[str]] = (),
    on_progress: OnProgress | None = None,
) -> Batch:
    """Read each file in its own layout. In a folder, the paths in `besides` are passed over.

    Only a path that does not exist, or the limits of a case, raise `InputError`.
    """
    batch = Batch()
    found = _list_files(sources, {os.path.realpath(path) for path in besides})
    members = _unpacked(found, batch)
    first_with: dict[str, str] = {}
    records = 0
    for done, (name, source) in enumerate(members):
        if on_progress:
            on_progress(done, len(members), name)
        try:
            reading = _read_unless_known(name, source, options, shaping, first_with)
        except InputError as error:
            batch.failures.append((name, error))
            continue
        if isinstance(reading, str):
            batch.repeated.append((name, reading))
            continue
        records += sum(map(len, reading.files))
        limits.check_records(records)
        batch.readings.append(reading)
    if on_progress:
        on_progress(len(members), len(members), "")
    return batch


def _read_unless_known(
    name: str, source: Any, options: ReadOptions, shaping: Shaping, first_with: dict[str, str]
) -> FileReading | str:
    """A file's records, or the name of the earlier file that has the same bytes."""
    if not isinstance(source, Upload):
        return read_opened(open_source(source, options), options, shaping=shaping)
    sha256 = digest(source.data)
    if sha256 in first_with:
        return first_with[sha256]
    reading = read_opened(open_source(source, options), options, sha256, shaping)
    first_with[sha256] = name
    return reading


def _list_files(sources: Sequence[Any], besides: set[str]) -> list[tuple[str, Any]]:
    """Each file with its name. The limits on their number and size are checked before any is opened."""
    found: list[tuple[str, Any]] = []
    for number, source in enumerate(sources, 1):
        if not isinstance(source, str | os.PathLike):
            found.append((source.name if isinstance(source, Upload) else f"Item {number} of the files", source))
        elif os.path.isdir(source):  # noqa: PTH112
            found += _in_folder(Path(source), besides)
        elif os.path.exists(source):  # noqa: PTH110
            found.append((Path(source).name, Path(source)))
        else:
            raise InputError(f"The file {source} does not exist. Check its name and its folder.")
        limits.check_files(len(found))
    sizes = (os.path.getsize(source) for _, source in found if isinstance(source, Path))  # noqa: PTH202
    limits.check_total_size(sum(size for size in sizes if size <= MAX_FILE_BYTES))
    return _told_apart(found)


def _in_folder(folder: Path, besides: set[str]) -> list[tuple[str, Path]]:
    found = []
    for path in _walk(folder):
        if os.path.realpath(path) not in besides:
            found.append((path.relative_to(folder).as_posix(), path))
            limits.check_files(len(found))
    if not found:
        raise InputError(f"The folder {folder} holds no files. Put the files in it, or name another.")
    return found


def _walk(folder: Path) -> Iterator[Path]:
    """The files in a folder and below it, without those that are hidden or that a system added."""

    def is_meant(name: str) -> bool:
        return not name.startswith((".", "~$")) and name.lower() not in _LITTER

    def refuse(error: OSError) -> None:
        raise InputError(f"The folder {error.filename} cannot be opened: {error.strerror}. Check its permissions.")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(filter(is_meant, folders))
        paths = (Path(parent, name) for name in sorted(filter(is_meant, names)))
        yield from filter(os.path.isfile, paths)


def _told_apart(found: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """Files of one name from different folders go by their paths."""
    names = [name for name, _ in found]
    return [
        (str(source) if isinstance(source, Path) and names.count(name) > 1 else name, source) for name, source in found
    ]


def _unpacked(found: list[tuple[str, Any]], batch: Batch) -> list[tuple[str, Any]]:
    """Every file as an upload, with each archive's members in its place. Python values stay as they are."""
    members: list[tuple[str, Any]] = []
    size = 0
    for name, source in found:
        if not isinstance(source, Path | Upload):
            members.append((name, source))
            continue
        try:
            uploads = unpack(Upload(name, fetch(source).data))
        except InputError as error:
            batch.failures.append((name, error))
            continue
        members += [(upload.name, upload) for upload in uploads]
        size += sum(len(upload.data) for upload in uploads)
        limits.check_files(len(members))
        limits.check_total_size(size)
    return members
