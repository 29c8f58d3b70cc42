"""A result as a file. Each format is declared here once, for the command line, the page and `save_result`."""

import json
from collections.abc import Callable, Mapping
from pkgutil import resolve_name
from typing import NamedTuple

from linkgap.model.anonymous import anonymise
from linkgap.model.documents import result_to_dict
from linkgap.model.errors import InputError
from linkgap.model.result import Result


class Export(NamedTuple):
    """One kind of file."""

    title: str
    help: str
    mime: str
    function: str
    """Where its `(result, answer) -> bytes | str` function is. It is named, not imported, to keep starting quick."""


FORMATS: Mapping[str, Export] = {
    ".html": Export(
        "Report",
        "One file that opens in any browser, works offline and prints.",
        "text/html",
        "linkgap.views.report:report_html",
    ),
    ".xlsx": Export(
        "Excel",
        "Every table, with all the answers.",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "linkgap.views.exports.result_sheets:workbook",
    ),
    ".csv": Export(
        "CSV",
        "The links of the answer shown.",
        "text/csv",
        "linkgap.views.exports.result_sheets:link_list",
    ),
    ".json": Export(
        "JSON",
        "The whole result with its input, for scripts and for `linkgap verify`.",
        "application/json",
        "linkgap.views.exports.formats:json_bytes",
    ),
    ".graphml": Export(
        "GraphML",
        "The network with the answer shown marked on its links, for Gephi and others.",
        "application/graphml+xml",
        "linkgap.views.exports.graph_files:graphml_bytes",
    ),
    ".gexf": Export(
        "GEXF",
        "The same as GraphML, in Gephi's own format.",
        "application/gexf+xml",
        "linkgap.views.exports.graph_files:gexf_bytes",
    ),
}


def check_ending(ending: str) -> None:
    if ending.lower() not in FORMATS:
        raise InputError(f"A result cannot be written as {ending!r}. End the file's name in {', '.join(FORMATS)}.")


def export(result: Result, ending: str, *, anonymous: bool = False, answer: int = 0) -> bytes:
    """The bytes of the file. `answer` picks the one that is shown first, or alone where a format holds only one."""
    check_ending(ending)
    write: Callable[[Result, int], bytes | str] = resolve_name(FORMATS[ending.lower()].function)
    content = write(anonymise(result) if anonymous else result, answer)
    return content.encode() if isinstance(content, str) else content


def json_bytes(result: Result, answer: int) -> bytes:
    """Every answer, whichever is shown."""
    # JSON's escape for a lone surrogate, which UTF-8 cannot hold, is also Python's.
    return json.dumps(result_to_dict(result), ensure_ascii=False, indent=1).encode(errors="backslashreplace")
