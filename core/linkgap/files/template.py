"""A workbook to fill in, in the form that is read without any guess going wrong."""

import io

_SHEETS: dict[str, tuple[tuple[str, ...], list[tuple[object, ...]]]] = {
    "Links": (
        ("Person A", "Person B", "Weight"),
        [("Ann Example", "Bob Example", 3), ("Bob Example", "Cy Example", 1), ("Cy Example", "Di Example", 2)],
    ),
    "People": (
        ("Name", "Group"),
        [("Ann Example", "North"), ("Bob Example", "North"), ("Cy Example", "South"), ("Di Example", "")],
    ),
}
_HELP = (
    "Replace the example rows with your own.",
    "Links: one row for each pair of people who are in contact. The order of the two does not matter.",
    "Weight is optional: the number of calls or meetings, say. Delete the column if all links count the same.",
    "People: one row for each person, spelled as in Links, with the group that you believe they belong to.",
    "Leave Group blank where you do not know. Add any other columns that you like.",
    "The name columns are formatted as text, so that numbers such as 007 keep their zeros.",
)


def template_workbook() -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
        for title, (header, rows) in _SHEETS.items():
            sheet = book.add_worksheet(title)
            sheet.set_column(0, 1, 26, text)
            sheet.freeze_panes(1, 0)
            sheet.write_row(0, 0, header, bold)
            for number, row in enumerate(rows, 1):
                sheet.write_row(number, 0, row)
        book.add_worksheet("How to fill it in").write_column(0, 0, _HELP)
    return buffer.getvalue()
