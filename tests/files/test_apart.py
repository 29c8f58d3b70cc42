"""Reading in a child process, and the limits that must hold there under a small cap on memory."""

import gzip
import os
import sys
import time
import zipfile

import pytest

from linkgap import read_network
from linkgap.files import limits
from linkgap.files.apart import Apart
from linkgap.files.networks import load_network
from linkgap.files.options import ReadOptions
from linkgap.files.preview import attempt_apart
from linkgap.model.errors import InputError
from tests.files.writing import edited, upload, workbook, zipped

CAP = 600 * limits.MEGABYTE
ROWS = {"Links": [["From", "To"], ["Ann", "Bob"], ["Bob", "Cy"]]}
ODS_STRAY = (
    '<table:table-row table:number-rows-repeated="90000"><table:table-cell/></table:table-row><table:table-row>'
    '<table:table-cell table:number-columns-repeated="1023"/>'
    '<table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
)
ODS_FLOOD = (
    '<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="20" '
    f'office:value-type="string"><text:p>{"x" * 999}</text:p></table:table-cell></table:table-row></table:table>'
)


def gzip_of_a_gigabyte():
    return gzip.compress(b"a,b\n" * 2**18) * 2**10


def zip_that_lies():
    """Its directory gives the size of its one member as 100 bytes."""
    size = limits.MAX_FILE_BYTES // 5
    return zipped({"a.csv": bytes(size)}).replace(size.to_bytes(4, "little"), (100).to_bytes(4, "little"))


def xlsx_with(row):
    return edited(workbook(ROWS), '<row r="2"', row + '<row r="2"')


TOO_LARGE = {
    "ods, a stray cell": (lambda: edited(workbook(ROWS, "ods"), "</table:table>", ODS_STRAY), "30,000,000 cells"),
    "ods, a repeated text": (lambda: edited(workbook(ROWS, "ods"), "</table:table>", ODS_FLOOD), "500 MB"),
    "xlsx, a stray row out of order": (lambda: xlsx_with('<row r="90000"><c r="AMJ90000"><v>1</v></c></row>'), "cells"),
    "xlsx, a row past the last": (lambda: xlsx_with("<row><c r='Z99999999'><v>1</v></c></row>"), "cells"),
    "xlsx, no addresses": (lambda: xlsx_with('<row r="90000">' + "<c/>" * 1023 + "<c><v>1</v></c></row>"), "cells"),
    "gz": (gzip_of_a_gigabyte, "50 MB a file"),
    "zip, a large member": (lambda: zipped({"a.csv": bytes(limits.MAX_FILE_BYTES + 9)}), "50 MB a file"),
    "zip, many members": (lambda: zipped({f"{number}.csv": "" for number in range(1001)}), "1,000 files"),
    "zip, a false size": (zip_that_lies, "damaged archive"),
    "zip, unbounded compression": (lambda: zipped({"a.csv": "a,b"}, zipfile.ZIP_BZIP2), "compressed in a way"),
    "JSON, deep": (lambda: '{"nodes":' + "[" * 500_000, "nested too deeply"),
    "JSON, wide": (lambda: "[" + "[]," * 12_000_000 + "[]]", "lists and objects"),
    "HTML, spans": (lambda: "<table>" + '<tr><td rowspan="1000" colspan="1000">x' * 40, "cells"),
}


@pytest.fixture(scope="module")
def apart():
    with Apart(CAP) as child:
        yield child


def tried(apart, content, **options):
    return attempt_apart(apart, load_network, upload(content), ReadOptions(**options))


@pytest.mark.parametrize(("write", "message"), TOO_LARGE.values(), ids=TOO_LARGE)
def test_a_limit_is_named_before_the_memory_runs_out(apart, write, message):
    assert message in str(tried(apart, write()).error)


def test_one_child_reads_many_files_and_is_replaced_after_a_crash(apart):
    child = apart.call("a.csv", os.getpid)
    assert apart.call("a.csv", read_network, upload("Ann,Bob\n")).link_count == 1
    assert apart.call("b.csv", os.getpid) == child != os.getpid()
    with pytest.raises(InputError, match=r"c\.csv could not be read"):
        apart.call("c.csv", os._exit, 1)
    assert apart.call("d.csv", os.getpid) != child


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_the_memory_is_capped(apart):
    with pytest.raises(InputError, match="more memory or time"):
        apart.call("a.csv", bytearray, CAP)


def test_a_child_that_hangs_is_ended():
    with Apart(most_seconds=0.1) as apart, pytest.raises(InputError, match="more memory or time"):
        apart.call("a.csv", time.sleep, 600)


def test_a_question_comes_with_the_guesses_and_the_top_of_the_table(apart):
    attempt = tried(apart, "Title\n\nfrom;to;weight\nA;B;1.250\n")
    assert (attempt.error.option, attempt.choices.header_row, attempt.choices.weight_column) == ("decimal", 3, 3)
    assert attempt.preview.headings_key == ("from", "to", "weight")
    assert attempt.preview.rows[-1] == (4, ["A", "B", "1.250"])
