"""Cases for the tests of records, written in memory."""

from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload
from linkgap.records.collection import Records
from linkgap.records.derive import derive
from linkgap.records.reading import read_file
from linkgap.records.shaping import Shaping


def upload(text, name="calls.csv"):
    return Upload(name, text.encode())


def file_of(text, name="calls.csv", **options):
    return read_file(upload(text, name), ReadOptions(**options)).files[0]


def records_of(*texts):
    return Records(file_of(text, f"file_{number}.csv") for number, text in enumerate(texts, 1))


def derived(*texts, grouped=(), **shaping):
    return derive(records_of(*texts), Shaping(**shaping), grouped)


def links(pairs):
    """ "Ann-Bob Bob-Cy" as a list of links with a header."""
    return "From,To\n" + "".join(pair.replace("-", ",") + "\n" for pair in pairs.split())
