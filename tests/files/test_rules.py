"""Names, weights, direction, repeats and the report."""

import pytest

from linkgap import read_network
from linkgap.files.options import ChoiceNeeded
from linkgap.model.errors import InputError
from tests.files.writing import brief, load, notes, read, workbook

HEADER = "source,target,weight\n"


def test_names_are_text():
    network = read("source,target\n007,7\nNA,null\n1e3,1.0\n447700900123,1\nTrue,7\n")
    assert set(network.names) == {"007", "7", "NA", "null", "1e3", "1.0", "447700900123", "1", "True"}
    assert "“007” / “7”" in notes(network)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_blank_does_not_turn_identifiers_into_floats(ending):
    rows = [["source", "target"], [447700900123, 12], [12, "007"], [13, None]]
    assert brief(read(workbook({"Links": rows}, ending))) == "007-12 12-447700900123 13"


def test_identifiers_that_another_program_made_floats_are_not_split():
    network = read("source,target\n1,2.0\n2,3.0\n4,\n")
    assert brief(network) == "1-2 2-3 4"
    assert "ended in .0" in notes(network)


def test_spellings_are_one_person_with_a_note_and_a_switch():
    text = "source,target\nJosé Ruiz,Ann\nJOSÉ  RUIZ,Bob\nJose\u0301\xa0Ruiz ,Cy\nJosé Ruiz,Di\n"
    network = read(text)
    assert brief(network) == "Ann-José Ruiz Bob-José Ruiz Cy-José Ruiz Di-José Ruiz"
    assert "“JOSÉ  RUIZ”" in notes(network)
    assert "JOSÉ  RUIZ" in read(text, keep_spellings=True).names


def test_the_chosen_spelling_does_not_depend_on_the_order_of_rows():
    assert (
        read("ann,Bob\nAnn,Cy\nANN,Di\n").names == read("ANN,Di\nAnn,Cy\nann,Bob\n").names == ("Ann", "Bob", "Cy", "Di")
    )


@pytest.mark.parametrize(
    ("name", "warning"), [("Unknown", "may stand for anybody"), ("4.47701E+11", "rounded"), ("Bob; Cy", "lists")]
)
def test_names_that_may_hide_several_people_get_a_warning(name, warning):
    assert warning in notes(read(f"source,target\nAnn,{name}\nAnn,Di\nDi,Ed\nEd,Fay\n", several_names="keep"))


@pytest.mark.parametrize(
    ("text", "options", "expected", "note"),
    [
        ("from,to\nA,B\nB,A\nA,B\nB,C\n", {}, "A-B B-C", "both directions"),
        ("from,to\nA,B\nB,A\nA,B\nB,C\n", {"count_repeats": True}, "A-B:3 B-C", "each repeat adds 1"),
        ("from,to\nA,B\nB,A\n", {"count_repeats": True}, "A-B:2", "added up"),
        (HEADER + "A,B,1\nB,A,1\nB,C,1\n", {}, "A-B:2 B-C", "added up"),
        (HEADER + "A,B,2\nB,A,2\nB,C,0.1\nB,C,0.2\nC,B,0.3\n", {}, "A-B:2 B-C:0.3", "counts once, not twice"),
        (HEADER + "A,B,2\nB,A,2\n", {"both_directions": "add"}, "A-B:4", "added up"),
        (HEADER + "A,B,2\nB,A,5\n", {}, "A-B:7", "added up"),
        (HEADER + "A,B,2\nB,A,5\nB,C,1\n", {"both_directions": "once"}, "A-B:5 B-C", "heavier direction"),
        (HEADER + "A,B,2\nC,C,5\nD,E,0\n", {}, "A-B:2 C D E", "themselves"),
        (HEADER + "A,B,2\nB,C,\n", {}, "A-B:2 B-C", "blank"),
        (HEADER + "A,B,2\nB,C,many\nC,D,0\n", {"unweighted": True}, "A-B B-C D", "zero"),
        ("from,to\nA,B\nC,D\nD,E\nF,\n", {"largest_component": True}, "C-D D-E", "3 people: “A”, “B” and “F”"),
    ],
)
def test_direction_and_repeats(text, options, expected, note):
    network = read(text, **options)
    assert brief(network) == expected
    assert note in notes(network)


def test_the_report_gives_each_row_one_fate():
    report = load("Title\n\n" + HEADER + "A,B,1\nB,A,2\n\nC,C,1\nC,D,0\nE,,1\nB,C,1\n").report
    assert report.read == 2
    assert list(report.merged.values()) == [[5]]
    assert report.left_out == {
        "above the table": [1],
        "empty": [2, 6],
        "the header": [3],
        "a link from a person to themselves": [7],
        "the weight is zero": [8],
        "a name is missing": [9],
    }


@pytest.mark.parametrize(
    ("written", "other", "value"),
    [
        ("1,250,000.50", "1", 1250000.5),
        ("1.250.000,50", "1", 1250000.5),
        ("1\xa0250\u202f000,5", "1", 1250000.5),
        ("1'250.5", "1", 1250.5),
        ("12,50,000", "1", 1250000),
        ("1,250", "0.5", 1250),
        ("1,250", "0,5", 1.25),
        ("1.250", "2,5", 1250),
        ("0,250", "1", 0.25),
        ("€ 12,5", "1", 12.5),
        ("2.5E-2", "1", 0.025),
        ("50%", "1", 0.5),
        ("٣", "1", 3),
        ("00:01:30", "1", 90),
    ],
)
def test_number_spellings(written, other, value):
    assert next(read(f"from;to;weight\nA;B;{written}\nB;C;{other}\n").links())[2] == value


def test_a_weight_that_could_be_either_is_a_question():
    text = "from;to;weight\nA;B;1.250\nB;C;7\n"
    with pytest.raises(ChoiceNeeded, match=r"1\.250.*--decimal"):
        read(text)
    assert brief(read(text, decimal="comma")) == "A-B:1250 B-C:7"
    assert brief(read(text, decimal="point")) == "A-B:1.25 B-C:7"


@pytest.mark.parametrize("weight", ["-2", "(2)", "lots", "inf", "NaN", "1e99", "1.2.3", "2024-01-05"])
def test_a_bad_weight_is_located(weight):
    book = workbook({"Calls": [["Title"], ["from", "to", "Weight"], ["A", "B", 1], ["B", "C", weight]]})
    with pytest.raises(InputError) as error:
        read(book)
    assert f"Sheet “Calls”, row 4, column “Weight”: the weight “{weight}” is" in str(error.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        ("\n , \n", "is empty"),
        (HEADER, "has a header but no rows"),
        (",Ann,Bob,Cy\n", "has a header but no rows"),
        (HEADER + "A,A,1\nB,C,0\n", "has no links"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "not text"),
        ('{"nodes": []}', "JSON"),
        ("<html><table></table></html>", "web page"),
        (b"PK\x03\x04broken", "damaged"),
    ],
)
def test_unusable_files_get_one_message(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"nowhere\.csv does not exist"):
        read_network(tmp_path / "nowhere.csv")
    with pytest.raises(InputError, match="holds no files"):
        read_network(str(tmp_path))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weight_column": "mass"}, "no column “mass”.*“weight”"),
        ({"sheet": 2}, "no sheet"),
        ({"header_row": 9}, "row 9 is empty"),
        ({"encoding": "runes"}, "not an encoding"),
        ({"separator": "tabs"}, "separator"),
        ({"source_column": 1, "target_column": "source"}, "chosen twice"),
        ({"colour": "red"}, "'colour' is not a choice"),
    ],
)
def test_bad_options_get_one_message(tmp_path, options, message):
    (tmp_path / "links.csv").write_text(HEADER + "A,B,1\n")
    with pytest.raises(InputError, match=message):
        read_network(tmp_path / "links.csv", **options)
