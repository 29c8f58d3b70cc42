"""Every file format that is recognised, each declared once.

Detection, the endings that the app offers and the messages all read `FORMATS`. A format is told by a file's content.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from linkgap.files.formats import json_files, markup, objects, pajek, ucinet, web_tables, workbooks
from linkgap.files.formats.archives import ZIP_MAGIC, is_archive
from linkgap.files.formats.graph import GraphFile
from linkgap.files.formats.sheets import Sheet
from linkgap.model.wording import listing

TEXT = "text"
PARTITION = "Pajek partition"
START_LENGTH = 20_000
"""How much of a text it takes to tell its format."""

_AS_TABLE = "Give the data as CSV or xlsx."
_AS_GRAPH = "Export the network as GraphML, or its links as CSV."


@dataclass(frozen=True)
class Format:
    """How to tell one format, and either how to read it or what to give in its place."""

    name: str
    endings: tuple[str, ...]
    recognise: Callable[[str, Any], object]
    """Takes the file's name and its content: bytes if `binary`, and otherwise text."""
    read: Callable[[str, Any], Sequence[Sheet] | Sequence[GraphFile]] | None = None
    binary: bool = False
    advice: str = ""
    """For a format that is not read."""


def _magic(*starts: bytes) -> Callable[[str, bytes], bool]:
    return lambda _, data: data.startswith(starts)


def _start(pattern: str) -> Callable[[str, str], object]:
    compiled = re.compile(pattern, re.IGNORECASE | re.MULTILINE)
    return lambda _, text: compiled.search(text[:START_LENGTH].replace("\r\n", "\n").replace("\r", "\n"))


def _xml(tags: str) -> Callable[[str, str], object]:
    """XML whose first element is one of `tags`."""
    return _start(
        rf"\A\s*+(?:(?:<\?[^>]*+>|<!--(?s:.*?)-->|<!doctype(?:[^>\[]|\[[^\]]*+\])*+>)\s*+)*+<(?:\w+:)?(?:{tags})\b"
    )


def _lines(read: Callable[[str, str], Sequence[GraphFile]]) -> Callable[[str, str], Sequence[GraphFile]]:
    """For a reader that knows only one kind of line end."""
    return lambda name, text: read(name, text.replace("\r\n", "\n").replace("\r", "\n"))


def _is_tgf(_: str, text: str) -> bool:
    """Nodes, a line with only #, and then links between those nodes."""
    nodes, *links = re.split(r"\n#[ \t]*\r?\n", text, maxsplit=1)
    if not links or nodes.startswith("#"):
        return False
    keys = [line.split()[0] for line in nodes.splitlines() if line.strip()]
    ends = links[0][:START_LENGTH].partition("\n")[0].split()[:2]
    return len(set(keys)) == len(keys) and len(ends) == 2 and set(ends) <= set(keys)


def _is_sif(name: str, text: str) -> bool:
    """A person, a kind of link and then several people. With one in each line, it reads as a table."""
    start = text[:START_LENGTH]
    rows = [line.split("\t" if "\t" in start else None) for line in start.splitlines()]
    if not any(len(row) > 3 for row in rows):
        return False
    kinds = {row[1] for row in rows if len(row) > 2}
    people = {cell for row in rows for cell in row[:1] + row[2:3]}
    more = {cell for row in rows for cell in row[3:]}
    words = all(kind.replace(" ", "").replace("_", "").isalpha() and kind.islower() for kind in kinds)
    ragged = len({len(row) for row in rows if len(row) > 2}) > 1
    return name.lower().endswith(".sif") or (
        words and ragged and not kinds & people and 2 * len(more & people) >= len(more)
    )


# A fence or a comment before it is recognised only so that the message can say what is wrong.
_is_json = _start(r'\A\s*(?:(?:```|//).*\n\s*)?(?:\{\s*"[^"\n]*"\s*:|\[\s*[\[{])')
_is_pajek = _start(r"\A(?:\s*%.*\n)*\s*\*(?:vertices|network|partition|arcs|edges)")

# The first that matches decides. Whatever text matches none is a delimited table.
FORMATS = (
    # An archive is unpacked before its format is looked for, so one that is found here was inside another.
    Format(
        "an archive inside an archive", (), lambda _, data: is_archive(data), binary=True, advice="Unpack it first."
    ),
    Format("ods", ("ods",), lambda _, data: workbooks.is_ods(data), workbooks.read_ods, binary=True),
    Format("xlsx", ("xlsx", "xlsm"), _magic(ZIP_MAGIC), workbooks.read_xlsx, binary=True),
    Format("xls", ("xls",), _magic(workbooks.OLE_MAGIC), workbooks.read_xls, binary=True),
    Format("a PDF document", (), _magic(b"%PDF"), binary=True, advice=_AS_TABLE),
    Format(
        "a 7z or rar archive", (), _magic(b"7z\xbc\xaf", b"Rar!"), binary=True, advice="Unpack it, or make it a zip."
    ),
    Format("a picture", (), _magic(b"\x89PNG", b"\xff\xd8\xff"), binary=True, advice=_AS_TABLE),
    Format("a database", (), _magic(b"SQLite format"), binary=True, advice=_AS_TABLE),
    Format("a document", (), _magic(b"{\\rtf"), binary=True, advice=_AS_TABLE),
    Format("GraphML", ("graphml", "xml"), _xml("graphml"), markup.read_graphml),
    Format("GEXF", ("gexf",), _xml("gexf"), markup.read_gexf),
    Format("HTML", ("html", "htm"), _xml("html|head|meta|body|style|div|table|h[1-6]"), web_tables.read_web_tables),
    Format("XML, but not GraphML or GEXF", (), _start(r"\A\s*<(?:\?xml|!--|!doctype)"), advice=_AS_TABLE),
    Format("a web archive (MHTML)", (), _start(r"\Amime-version:"), advice="Open it and save it as xlsx."),
    Format("JSON", ("json", "cyjs"), _is_json, json_files.read_json),
    Format(
        "UCINET DL",
        ("dl", "dat"),
        _start(r"\A\s*dl\b[\s,]*(?:n[rcm]?\b|format|title|labels|data\s*:)"),
        _lines(ucinet.read_dl),
    ),
    Format(
        PARTITION,
        ("clu",),
        lambda name, text: _is_pajek(name, text) and pajek.is_partition(name, text),
        _lines(pajek.read_partition),
    ),
    Format("Pajek", ("net", "paj"), _is_pajek, _lines(pajek.read_pajek)),
    Format(
        "a Graphviz file (DOT)",
        ("dot", "gv"),
        _start(r'^\s*+(?:strict\s+)?(?:di)?graph\s*+(?:\w+|"[^"]*")?\s*\{'),
        advice=_AS_GRAPH,
    ),
    Format("GML", ("gml",), _start(objects.GML_START.pattern), _lines(objects.read_gml)),
    Format("a GUESS file (GDF)", ("gdf",), _start(r"\A\s*(?:node|edge)def>"), advice=_AS_GRAPH),
    Format(
        "a NetDraw file (VNA)",
        ("vna",),
        _start(r"\A\s*\*(?:node|tie) (?:data|properties)"),
        advice="Save it as Pajek net or UCINET DL.",
    ),
    Format("a Trivial Graph file (TGF)", ("tgf",), _is_tgf, advice=_AS_GRAPH),
    Format("a Cytoscape file (SIF)", ("sif",), _is_sif, advice="Export it as GraphML or Cytoscape JSON."),
)

UPLOAD_ENDINGS = ("csv", "tsv", "txt", "zip", "gz", *(ending for known in FORMATS for ending in known.endings))
"""Those of formats that are refused are among them, so that the user learns what to export instead."""
FORMATS_READ = listing(["CSV", *(known.name for known in FORMATS if known.read), "a zip or gz of those"], len(FORMATS))
