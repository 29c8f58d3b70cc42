"""Files for the reader's tests, written in memory."""

import io
import zipfile

from linkgap.files.networks import load_network
from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload


def upload(content, name="links.csv"):
    if isinstance(content, Upload):
        return content
    return Upload(name, content.encode() if isinstance(content, str) else content)


def load(content, **options):
    return load_network(upload(content), ReadOptions(**options))


def read(content, **options):
    return load(content, **options).network


def brief(network):
    """A network as "A-B B-C:2 D": its links, with weights other than 1, then its people without links."""
    links = [f"{a}-{b}" + (f":{weight}" if weight != 1 else "") for a, b, weight in network.links()]
    linked = {name for link in network.links() for name in link[:2]}
    return " ".join([*links, *(name for name in network.names if name not in linked)])


def notes(network):
    return " ".join(network.notes)


def workbook(sheets, ending="xlsx"):
    """Sheet name → rows. `None` is an empty cell."""
    buffer = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[ending](sheets, buffer)
    return Upload(f"case.{ending}", buffer.getvalue())


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(book, old, new):
    """A workbook with a change to its sheet's XML that no writing library would make."""
    with zipfile.ZipFile(io.BytesIO(book.data)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    sheet = "content.xml" if "content.xml" in files else "xl/worksheets/sheet1.xml"
    assert old.encode() in files[sheet]
    return zipped(files | {sheet: files[sheet].replace(old.encode(), new.encode(), 1)})


def _cells(rows):
    return [(i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row) if value is not None]


def _xlsx(sheets, buffer):
    import xlsxwriter

    settings = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(buffer, {"in_memory": True, **settings}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for cell in _cells(rows):
                sheet.write(*cell)


def _xls(sheets, buffer):
    import xlwt

    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for cell in _cells(rows):
            sheet.write(*cell)
    book.save(buffer)


def _ods(sheets, buffer):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book = OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        table = Table(name=title)
        for row in rows:
            line = TableRow()
            for value in row:
                if isinstance(value, str):
                    line.addElement(cell := TableCell(valuetype="string"))
                    cell.addElement(P(text=value))
                else:
                    line.addElement(TableCell() if value is None else TableCell(valuetype="float", value=value))
            table.addElement(line)
        book.spreadsheet.addElement(table)
    book.write(buffer)
