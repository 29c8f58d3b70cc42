"""Telling a file's format by its content, and parsing it as far as no choice of shape or column matters."""

import os
import re
from dataclasses import dataclass, field
from typing import Any

from linkgap.files import limits
from linkgap.files.formats.archives import unpack
from linkgap.files.formats.decoding import decode, unicode_encoding
from linkgap.files.formats.delimited import read_delimited
from linkgap.files.formats.graph import GraphFile
from linkgap.files.formats.markup import read_markup
from linkgap.files.formats.objects import GML_START, from_networkx, is_networkx, read_gml
from linkgap.files.formats.pajek import PAJEK_START, read_pajek
from linkgap.files.formats.sheets import Sheet, sheet_of
from linkgap.files.formats.ucinet import DL_START, read_dl
from linkgap.files.formats.workbooks import OLE_MAGIC, ZIP_MAGIC, read_workbook
from linkgap.files.options import SEPARATORS, ReadOptions
from linkgap.files.sources import Upload, fetch
from linkgap.model.errors import InputError

PARTITION_FORMAT = "Pajek partition"
_OTHER_FILES = {
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format": "a database",
    b"{\\rtf": "a document",
}
_XML = re.compile(r"\s*<(?:\?xml|!--|!doctype|(?:\w+:)?(?:graphml|gexf|html|table)\b)", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])')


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
    upload, *others = unpack(fetch(source))
    if others:
        raise InputError(
            f"The archive holds {len(others) + 1:,} files where one is wanted. Unpack it, and give that one."
        )
    upload = fetch(upload)
    name, data = upload.name, upload.data
    if data.startswith((ZIP_MAGIC, OLE_MAGIC)):
        return Opened(name, *read_workbook(name, data))
    for magic, kind in _OTHER_FILES.items():
        if data.startswith(magic):
            raise InputError(f"{name} is {kind}, not a table or a graph file. Give the data as CSV or xlsx.")
    try:
        text, encoding, notes = decode(data, None if secondary and unicode_encoding(data) else options.encoding)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if found := _graphs_in(name, text):
        if not found[1]:
            raise InputError(f"{name} holds no network. Export it again.")
        return Opened(name, found[0], graphs=found[1], encoding=encoding, notes=notes)
    separator = options.separator and SEPARATORS.get(options.separator, options.separator)
    if secondary and separator and separator not in text[:10_000]:
        separator = None
    return Opened(name, "text", [read_delimited(name, text, separator)], encoding=encoding, notes=notes)


def _graphs_in(name: str, text: str) -> tuple[str, list[GraphFile]] | None:
    start = text[:20_000].replace("\r", "\n")
    if _XML.match(start):
        return read_markup(name, text)
    if _JSON.match(start):
        raise InputError(f"{name} is JSON, which is not read as a network. Give the links as CSV, xlsx or GraphML.")
    if not (PAJEK_START.match(start) or DL_START.match(start) or GML_START.search(start)):
        return None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if DL_START.match(start):
        return "UCINET DL", read_dl(name, text)
    if not PAJEK_START.match(start):
        return "GML", read_gml(name, text)
    # A partition is one *Vertices section with a single number in each line.
    values = re.fullmatch(r"[^*]*+(?:\*partition[^*]*+)?\*vertices.*+\n(?: *+\t?[-\d.]++ *+(?:\n|\Z)|\s)++", text, re.I)
    is_partition = bool(values) or name.lower().endswith(".clu")
    return PARTITION_FORMAT if is_partition else "Pajek", read_pajek(name, text, is_partition=is_partition)
