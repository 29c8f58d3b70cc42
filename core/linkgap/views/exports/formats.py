"""A result as a file, in the format that the file's ending names."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from linkgap.model.anonymous import anonymise
from linkgap.model.documents import result_to_dict
from linkgap.model.errors import InputError
from linkgap.model.result import CAUTION, Result
from linkgap.views import details, narrative, tables
from linkgap.views.exports.spreadsheets import Rows, csv_bytes, workbook_bytes
from linkgap.views.layout import positions
from linkgap.views.palette import styles

# Gephi draws a person about 10 units wide.
GEPHI_SCALE = 60


class Format(NamedTuple):
    title: str
    mime: str


FORMATS: Mapping[str, Format] = {
    ".html": Format("Report", "text/html"),
    ".xlsx": Format("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".csv": Format("CSV", "text/csv"),
    ".json": Format("JSON", "application/json"),
    ".graphml": Format("GraphML", "application/graphml+xml"),
    ".gexf": Format("GEXF", "application/gexf+xml"),
}


def check_ending(ending: str) -> None:
    if ending.lower() not in FORMATS:
        raise InputError(f"A result cannot be written as {ending!r}. End the file's name in {', '.join(FORMATS)}.")


def export(result: Result, ending: str, *, anonymous: bool = False, answer: int = 0) -> bytes:
    """The bytes of the file. `answer` picks the one that is shown first, or alone where a format holds only one."""
    check_ending(ending := ending.lower())
    if anonymous:
        result = anonymise(result)
    if ending == ".json":
        # JSON's escape for a lone surrogate, which UTF-8 cannot hold, is also Python's.
        return json.dumps(result_to_dict(result), ensure_ascii=False, indent=1).encode(errors="backslashreplace")
    if ending == ".csv":
        return _link_list(result, answer)
    if ending == ".xlsx":
        return _workbook(result, answer)
    # Plotly and networkx are slow to import, and the command line rarely needs them.
    if ending == ".html":
        from linkgap.views.report import report_html

        return report_html(result, answer).encode()
    from linkgap.views.exports.graph_files import gexf_bytes, graphml_bytes

    return (gexf_bytes if ending == ".gexf" else graphml_bytes)(result, answer, _looks(result))


def export_key(result: Result) -> bytes:
    """A workbook of which name each code stands for."""
    return workbook_bytes({"Key - do not share": _sheet(tables.key_table(result))})


def _link_list(result: Result, answer: int) -> bytes:
    """The links alone get passed around, so every row carries its status and the caution."""
    table = tables.link_table(result, answer).columns
    columns = {key: table[key] for key in ("source", "target", "weight", *table)}
    status = result.status if not answer else "verified" if result.answers[answer].verified else "unverified"
    rows = [(*row, status, CAUTION) for row in tables.rows_of(columns.values())]
    return csv_bytes([(*columns, "status", "caution"), *rows])


def _workbook(result: Result, answer: int) -> bytes:
    several = len(result.answers) > 1
    summary: Rows = [
        ("Item", "Value"),
        ("Result", result.sentence),
        ("Status", f"{narrative.STATUS_TITLES[result.status]}. {narrative.status_meaning(result)}"),
        ("Caution", CAUTION),
        *([("Answer on the Links sheet", f"{answer + 1} of {len(result.answers)}")] if several else []),
        *([("Caution", narrative.UNVERIFIED_ANSWER)] if answer and not result.answers[answer].verified else []),
        *([("Why there is no answer", result.explanation)] if result.explanation else []),
        *(("What could help", fix.text) for fix in result.fixes),
        *(("Reassignment (an estimate)", fix.text) for fix in result.reassignments),
        ("Modularity", f"{narrative.gap_sentence(result)} {narrative.MODULARITY}"),
        *(("Note", note) for note in (*result.notes, *result.problem.network.notes)),
        *tables.rows_of(details.record_table(result).shown()),
    ]
    others = [
        tables.alternatives_table(result),
        tables.person_summary(result),
        tables.group_summary(result),
        tables.people_table(result),
        tables.marks_table(result.problem),
        details.fit_table(result),
        details.settings_table(result),
        details.statistics_table(result),
    ]
    sheets = {"Summary": summary, "Links": _sheet(tables.link_table(result, answer))}
    return workbook_bytes(sheets | {table.title: _sheet(table) for table in others if table})


def _sheet(table: tables.Table) -> Rows:
    return [[column.title for column in table.columns.values()], *tables.rows_of(table.columns.values())]


def _looks(result: Result) -> dict[str, tuple[float, float, str]]:
    styled = styles(result.groups)
    return {
        # Gephi's y axis points up, and a browser's down.
        name: (round(GEPHI_SCALE * x, 1), round(-GEPHI_SCALE * y, 1), styled[result.groups[name]].colour)
        for name, (x, y) in positions(result.problem.marked_network, result.groups).items()
    }
