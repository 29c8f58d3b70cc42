"""Many files at once: paths, folders, archives and uploads. One that cannot be read does not stop the others."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from linkgap.files.formats.archives import is_meant, unpack
from linkgap.files.formats.detect import open_source
from linkgap.files.limits import MAX_FILE_BYTES
from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload, fetch
from linkgap.model.errors import InputError
from linkgap.records import limits
from linkgap.records.file import RecordFile
from linkgap.records.layouts import SettledLayouts
from linkgap.records.reading import FileReading, digest, read_opened
from linkgap.records.shaping import Shaping

OnProgress = Callable[[int, int, str], None]
"""Told how many files are done, how many there are, and the name of the next."""

_UNSHAPED = Shaping()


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
    """Read each file in its own layout, or in that of a larger one with the same headings.

    In a folder, the paths in `besides` are passed over. Only a path that does not exist, or the limits of a case,
    raise `InputError`.
    """
    batch = Batch()
    found = _list_files(sources, {os.path.realpath(path) for path in besides})
    members = _without_copies(_unpacked(found, batch), batch)
    limits.check_rows_ahead(member.source for member in members if isinstance(member.source, Upload))
    layouts = SettledLayouts()
    outcomes: dict[int, FileReading | InputError] = {}
    records = 0
    # The largest file of a layout has most to guess from, so it settles the layout for the others.
    for position in sorted(range(len(members)), key=lambda position: -members[position].size):
        name, source, sha256, _ = members[position]
        if on_progress:
            on_progress(len(outcomes), len(members), name)
        try:
            outcomes[position] = reading = read_opened(open_source(source, options), options, sha256, shaping, layouts)
        except InputError as error:
            outcomes[position] = error.with_traceback(None)
            continue
        layouts.learn(reading.files[0])
        records += sum(map(len, reading.files))
        limits.check_records(records)
    for position, member in enumerate(members):
        if isinstance(outcome := outcomes[position], InputError):
            batch.failures.append((member.name, outcome))
        else:
            batch.readings.append(outcome)
    if on_progress:
        on_progress(len(members), len(members), "")
    return batch


class _Member(NamedTuple):
    """One file to read. A value from Python has neither a hash nor a size."""

    name: str
    source: Any
    sha256: str = ""
    size: int = 0


def _without_copies(found: list[tuple[str, Any]], batch: Batch) -> list[_Member]:
    members = []
    first_with: dict[str, str] = {}
    for name, source in found:
        if not isinstance(source, Upload):
            members.append(_Member(name, source))
        elif (sha256 := digest(source.data)) in first_with and source.data:
            batch.repeated.append((name, first_with[sha256]))
        else:
            first_with[sha256] = name
            members.append(_Member(name, source, sha256, len(source.data)))
    return members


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
