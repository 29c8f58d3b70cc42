"""A result as a list of links or as a workbook."""

from linkgap.model.result import Result
from linkgap.views import details, link_tables, narrative, people_tables
from linkgap.views.exports.spreadsheets import Rows, csv_bytes, workbook_bytes
from linkgap.views.grid import Grid, rows_of
from linkgap.views.needs import needs


def link_list(result: Result, answer: int) -> bytes:
    """The links alone get passed around, so every row carries what is claimed for it and what shaped it."""
    by_key = link_tables.link_table(result, answer).fields
    fields = {key: by_key[key] for key in ("source", "target", "weight", *by_key)}
    status: str = result.status
    if answer:
        status = "verified" if result.answers[answer].verified else "unverified"
    repeated = {
        "status": status,
        "caution": narrative.caution(result),
        "result": result.sentence if status != "unverified" or not answer else narrative.UNVERIFIED_ANSWER,
        "shaped_by": " ".join(narrative.shaped_by(result)),
    }
    return csv_bytes([(*fields, *repeated), *((*row, *repeated.values()) for row in rows_of(fields.values()))])


def workbook(result: Result, answer: int) -> bytes:
    firmness = [people_tables.person_summary(result), people_tables.group_summary(result)]
    others = [
        link_tables.needs_table(result, needs(result)),
        link_tables.likely_table(result),
        link_tables.alternatives_table(result),
        *(firmness if narrative.has_links_to_check(result) else []),
        people_tables.people_table(result),
        details.marks_table(result.problem),
        details.fit_table(result),
        details.settings_table(result),
        details.statistics_table(result),
    ]
    sheets = {"Summary": _summary(result, answer), "Links": _sheet(link_tables.link_table(result, answer))}
    return workbook_bytes(sheets | {grid.title: _sheet(grid) for grid in others if grid})


def key_workbook(result: Result) -> bytes:
    """Which name each code stands for."""
    return workbook_bytes({"Key - do not share": _sheet(people_tables.key_table(result))})


def _summary(result: Result, answer: int) -> Rows:
    to_check, adding = narrative.has_links_to_check(result), result.problem.task == "add"
    items = [
        ("Result", result.sentence),
        ("Status", f"{narrative.status_title(result)}. {narrative.status_meaning(result)}"),
        ("Caution", narrative.caution(result)),
        ("Verdict on the links as they stand", narrative.verdict(result)),
        *(("What shaped this answer", sentence) for sentence in narrative.shaped_by(result)),
        ("Answer on the Links sheet", f"{answer + 1} of {len(result.answers)}" if len(result.answers) > 1 else ""),
        ("Caution", narrative.UNVERIFIED_ANSWER if answer and not result.answers[answer].verified else ""),
        ("Sheet: Links", f"{narrative.set_title(result)}. {narrative.set_note(result)}" if to_check else ""),
        ("Sheet: Who needs links", narrative.needs_note(result) if to_check and adding else ""),
        ("Sheet: Likeliest unseen links", narrative.LIKELY if adding else ""),
        ("People near a group", narrative.NEAR if result.near else ""),
        (narrative.explanation_title(result), result.explanation),
        *(("What could help", fix.text) for fix in result.fixes),
        *(("Reassignment (an estimate)", fix.text) for fix in result.reassignments),
        ("Modularity", f"{narrative.gap_sentence(result)} {narrative.MODULARITY}"),
        *(("Note", note) for note in (*result.notes, *result.problem.network.notes)),
    ]
    said = [(item, text) for item, text in items if text]
    return [("Item", "Value"), *said, *rows_of(details.identity_table(result).shown())]


def _sheet(grid: Grid) -> Rows:
    return [[field.title for field in grid.fields.values()], *rows_of(grid.fields.values())]
