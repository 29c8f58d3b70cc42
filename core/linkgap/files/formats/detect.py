"""Opening a source: telling its format, and parsing it as far as no choice of shape or column matters."""

import os
from dataclasses import dataclass, field, replace
from typing import Any

from linkgap.files import limits
from linkgap.files.formats.archives import unpack
from linkgap.files.formats.decoding import decode, unicode_encoding
from linkgap.files.formats.delimited import read_delimited
from linkgap.files.formats.graph import GraphFile
from linkgap.files.formats.known import FORMATS, START_LENGTH, TEXT
from linkgap.files.formats.objects import from_networkx, is_networkx
from linkgap.files.formats.sheets import Sheet, sheet_of
from linkgap.files.options import SEPARATORS, ReadOptions
from linkgap.files.sources import Upload, fetch
from linkgap.model.errors import InputError


@dataclass(frozen=True)
class Opened:
    """A file's sheets, or its graphs. Reading it again under other choices repeats none of this work."""

    name: str
    format: str
    sheets: list[Sheet] = field(default_factory=list)
    graphs: list[GraphFile] = field(default_factory=list)
    encoding: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def parts(self) -> list[str]:
        return [sheet.name for sheet in self.sheets] or [graph.name for graph in self.graphs]


def is_file_like(source: object) -> bool:
    """Whether a source is a file, a graph or a pandas table, as opposed to plain Python values."""
    kinds = str | os.PathLike | Upload | Opened
    return isinstance(source, kinds) or is_networkx(source) or hasattr(source, "itertuples") or hasattr(source, "read")


def open_source(source: Any, options: ReadOptions, *, secondary: bool = False) -> Opened:
    """Open a path, an upload, a networkx graph or rows of Python values.

    The encoding and the separator are chosen for the network's file. A `secondary` file takes them only if they fit.
    """
    if isinstance(source, Opened):
        return source
    if is_networkx(source):
        return Opened("The graph", "networkx", graphs=[from_networkx(source)])
    if hasattr(source, "read"):
        content = source.read(limits.MAX_FILE_BYTES + 1)
        source = Upload("The file", content.encode() if isinstance(content, str) else content)
    if not isinstance(source, str | os.PathLike | Upload):
        return Opened("The table", "rows", [sheet_of("The table", source)])
    upload = _only_file(fetch(source))
    return _in_known_format(upload.name, upload.data) or _open_text(upload, options, secondary)


def _only_file(upload: Upload) -> Upload:
    files = unpack(upload)
    if len(files) > 1:
        raise InputError(f"{upload.name} holds {len(files):,} files where one is wanted. Unpack it, and give that one.")
    return fetch(files[0])


def _open_text(upload: Upload, options: ReadOptions, secondary: bool) -> Opened:
    name, data = upload.name, upload.data
    try:
        text, encoding, notes = decode(data, None if secondary and unicode_encoding(data) else options.encoding)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    opened = _in_known_format(name, text)
    if opened is None:
        separator = options.separator and SEPARATORS.get(options.separator, options.separator)
        if secondary and separator and separator not in text[:START_LENGTH]:
            separator = None
        opened = Opened(name, TEXT, [read_delimited(name, text, separator)])
    return replace(opened, encoding=encoding, notes=notes)


def _in_known_format(name: str, content: bytes | str) -> Opened | None:
    binary = isinstance(content, bytes)
    found = next((known for known in FORMATS if known.binary == binary and known.recognise(name, content)), None)
    if found is None:
        return None
    if found.read is None:
        raise InputError(f"{name} is {found.name}, which is not read. {found.advice}")
    parts = found.read(name, content)
    if not parts:
        raise InputError(f"{name} holds no network. Export it again.")
    sheets = [part for part in parts if isinstance(part, Sheet)]
    return Opened(name, found.name, sheets, [part for part in parts if isinstance(part, GraphFile)])
