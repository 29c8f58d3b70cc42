"""The same data, as other programs and other countries save it."""

import csv
import datetime
import io
from itertools import pairwise

import pytest
import xlsxwriter

from linkgap import read_network
from linkgap.files.groups import read_groups
from linkgap.files.samples import SAMPLES
from linkgap.files.template import template_workbook
from linkgap.model.errors import InputError
from tests.files.writing import brief, load, notes, read, upload, workbook


def as_text(rows, separator=",", end="\n", quoting=csv.QUOTE_MINIMAL):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=end, quoting=quoting).writerows(rows)
    return buffer.getvalue()


def with_decimal_commas(rows):
    weighted = rows[0][-1] in ("weight", "Calls")
    return as_text([rows[0], *([*row[:-1], row[-1] + ",00" * weighted] for row in rows[1:])], ";")


SAVES = {
    "byte-order mark": lambda rows: as_text(rows).encode("utf-8-sig"),
    "UTF-16": lambda rows: as_text(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda rows: as_text(rows).encode("utf-16-be"),
    "UTF-32": lambda rows: as_text(rows).encode("utf-32"),
    "old Mac line ends": lambda rows: as_text(rows, end="\r"),
    "doubled line ends": lambda rows: as_text(rows, end="\r\r\n"),
    "bars": lambda rows: as_text(rows, "|"),
    "sep line": lambda rows: "sep=^\n" + as_text(rows, "^"),
    "all quoted": lambda rows: as_text(rows, quoting=csv.QUOTE_ALL),
    "padded": lambda rows: as_text([[f" {cell}  " for cell in row] for row in rows]),
    "upper-case header": lambda rows: as_text([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "no header": lambda rows: as_text(rows[1:]),
    "decimal commas": with_decimal_commas,
    "titles": lambda rows: as_text([["Report, final"], ["Printed", "2024-05-01"], [], *rows], ";"),
    "empty rows and columns": lambda rows: as_text([line for row in rows for line in (["", *row, ""], ["", ""])]),
    "notes sheet first": lambda rows: workbook(
        {"Notes": [["Case", "X"], ["Owner", "Y"]], "Data": [["Title"], [], *rows]}
    ),
    "xls": lambda rows: workbook({"Data": rows}, "xls"),
    "ods": lambda rows: workbook({"Data": rows}, "ods"),
}


@pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)
@pytest.mark.parametrize("sample", SAMPLES[1:], ids=lambda sample: sample.key)
def test_samples_saved_differently_read_the_same(sample, save):
    def saved(path):
        return upload(save(list(csv.reader(path.read_text("utf-8").splitlines()))))

    clean = read_network(sample.path)
    assert read_network(saved(sample.path)) == clean
    if sample.groups_path:
        assert read_groups(saved(sample.groups_path), clean) == read_groups(sample.groups_path, clean)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "José Müller Françoise O’Neil Søren"),
        ("cp1252", "Zoë Ann Bob"),
        ("cp1250", "Łukasz Wałęsa Żaneta Michał"),
        ("cp1250", "Dvořák Jiří Černý Němec"),
        ("cp1254", "Çağrı Şükrü Işık Doğan"),
        ("mac-roman", "José Müller Françoise Hélène"),
        ("cp850", "Jürgen Müller Köhler Bär"),
        ("cp1251", "Иван Ольга Сергей Наталья Дмитрий"),
        ("cp1253", "Γιώργος Μαρία Δημήτρης Ελένη Νίκος"),
        ("cp1256", "محمد فاطمة عبدالله خالد يوسف"),
        ("cp1255", "אברהם שרה יצחק רבקה יעקב"),
        ("cp932", "田中さくら 佐藤ひろし 鈴木一郎 高橋ゆき"),
        ("gb18030", "王伟 李娜 张三丰 刘德华 陈小明"),
        ("cp949", "김민수 이영희 박지성 최수진"),
    ],
)
def test_legacy_code_pages_are_guessed_aloud(encoding, names):
    people = names.split()
    network = read(as_text([("source", "target"), *pairwise(people)]).encode(encoding))
    assert set(network.names) == set(people)
    assert "was guessed" in notes(network)


def test_the_encoding_can_be_given():
    assert brief(read("Ян,Bob\n".encode("koi8-r"), encoding="koi8-r")) == "Bob-Ян"
    with pytest.raises(InputError, match="Line 2 is not utf-8"):
        read("a,b\nJosé,b\n".encode("cp1252"), encoding="utf-8")


def test_rows_in_two_encodings_do_not_split_a_person():
    assert brief(read("José,Ann\n".encode() + "José,Bob\n".encode("cp1252"))) == "Ann-José Bob-José"


def test_the_first_of_several_networks_is_used_and_the_others_are_named():
    book = workbook({"2023": [["from", "to"], ["A", "B"]], "2024": [["from", "to"], ["B", "C"]]})
    assert brief(read(book)) == "A-B"
    assert "“2023” was used, not “2024”" in notes(read(book))
    assert brief(read(book, sheet="2024")) == brief(read(book, sheet=2)) == "B-C"


def test_typed_cells():
    day = datetime.datetime(2024, 1, 5)
    book = workbook({"Log": [[], [None, day, 11, 22, 1.125], [None, day, 22, 33, "2,5"]]})
    loaded = load(book)
    assert brief(loaded.network) == "11-22:1.125 22-33:2.5"
    assert loaded.report.left_out == {"empty": [1]}


def written(fill):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Links")
        sheet.write_row(0, 0, ["from", "to", "weight"])
        sheet.write_row(1, 1, ["Bob", 1])
        sheet.write_row(2, 1, ["Cy", 2])
        fill(sheet)
    return buffer.getvalue()


def test_a_merged_cell_stands_for_all_its_rows():
    assert brief(read(written(lambda sheet: sheet.merge_range("A2:A3", "Ann")))) == "Ann-Bob Ann-Cy:2"


def test_an_error_cell_is_a_bad_weight_not_a_blank():
    def fill(sheet):
        sheet.write_column("A2", ["Ann", "Ann"])
        sheet.write_formula("C3", "=1/0", None, "#DIV/0!")

    with pytest.raises(InputError, match="row 3, column “weight”: the weight “#DIV/0!”"):
        read(written(fill))


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_fills_the_memory():
    with pytest.raises(InputError, match="cells"):
        read(written(lambda sheet: sheet.write("XFD1048576", "x")))


def test_the_template_reads_as_it_stands():
    template = upload(template_workbook(), "template.xlsx")
    network, groups = read_groups(template, read_network(template))
    assert (len(network.names), network.total_weight) == (4, 6)
    assert groups == {"Ann Example": "North", "Bob Example": "North", "Cy Example": "South"}


def test_a_stray_nul_does_not_make_a_small_file_utf_16():
    with pytest.raises(InputError, match="not text"):
        read(b"person,event\nAnn\0,M1\nBob,M1\nCy,M1\nCy,M2\nDi,M2\n")
