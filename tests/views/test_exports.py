import csv
import io
import json
import re
from dataclasses import replace

import networkx as nx
import openpyxl
import pytest

from linkgap.api import read_network
from linkgap.model.documents import fingerprint, result_from_dict
from linkgap.model.errors import InputError
from linkgap.model.result import CAUTION, Answer, Link
from linkgap.views.exports import spreadsheets
from linkgap.views.exports.formats import FORMATS, export
from linkgap.views.exports.spreadsheets import csv_bytes, workbook_bytes
from linkgap.views.narrative import caution
from tests.views.results import HOSTILE, HOSTILE_GROUPS, PEOPLE, added, every_kind, thinned, unanswered

GRAPH_READERS = {".graphml": nx.read_graphml, ".gexf": nx.read_gexf}


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def graph(result, ending, **options):
    return GRAPH_READERS[ending](io.BytesIO(export(result, ending, **options)))


def people(result, ending):
    return {person["label"]: person for _, person in graph(result, ending).nodes(data=True)}


@pytest.mark.parametrize("kind", every_kind())
def test_every_kind_of_result_is_written_in_every_format(kind):
    result = every_kind()[kind]
    assert result_from_dict(json.loads(export(result, ".json"))) == result
    assert len(csv_rows(export(result, ".CSV"))) == 1 + len(result.links)
    workbook = sheets(export(result, ".xlsx"))
    assert [row[:3] for row in workbook["Links"][1:]] == [(k.source, k.target, k.weight) for k in result.links]
    assert {result.sentence, caution(result), fingerprint(result.problem)} <= {
        value for _, value in workbook["Summary"]
    }
    for ending in GRAPH_READERS:
        groups = {name: person["group"] for name, person in people(result, ending).items()}
        assert groups == {name: result.group_of(name) for name in result.groups}


def test_an_unknown_ending_names_the_known_ones():
    with pytest.raises(InputError, match=r"'\.pdf'.*\.html, \.xlsx"):
        export(added(), ".pdf")


def test_csv_holds_the_chosen_answer_with_its_own_status():
    header, *rows = csv_rows(export(added(labels={"Alba": "Alba Ruiz"}), ".csv", answer=1))
    first, second = (dict(zip(header, row, strict=True)) for row in rows)
    assert header[:3] == ["source", "target", "weight"]
    assert (first["source"], first["source_label"], first["recurs"]) == ("Alba", "Alba Ruiz", "2")
    assert (second["group"], second["status"], second["caution"]) == ("Harbour – Market", "unverified", CAUTION)


@pytest.mark.parametrize("text", ["=1+1", "+44 7700", "-2", "@SUM(A1)", " =1", "\t=1", "\n=1", "＝1+1"])
def test_csv_guards_what_a_spreadsheet_would_run(text):
    assert csv_rows(csv_bytes([[text, -2]])) == [["'" + text, "-2"]]


def test_csv_is_marked_as_utf8_and_quotes_every_text():
    assert csv_bytes([["Жанна;=1", 0.25]]) == '\ufeff"Жанна;=1",0.25\r\n'.encode()


def test_workbook_cells_are_text_exactly_as_given():
    texts = [*HOSTILE, "007", "{=A1}", "https://example.invalid", "<r>", "two\nlines", "=" * 300]
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"Names": [[text] for text in texts]})))["Names"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for (cell,) in sheet] == [(text, "s", None) for text in texts]


def test_workbook_explains_a_missing_answer():
    result = unanswered()
    values = [value for _, value in sheets(export(result, ".xlsx"))["Summary"]]
    assert {result.explanation, *(fix.text for fix in result.fixes)} <= set(values)


@pytest.mark.parametrize("ending", GRAPH_READERS)
def test_graph_files_mark_what_changed(ending):
    def changes(result, **options):
        edges = graph(result, ending, **options).edges(data=True)
        return {(*sorted([a, b]),): (d["change"], d["weight_before"], d["weight_after"]) for a, b, d in edges}

    assert {pair for pair, (change, *_) in changes(added(), answer=1).items() if change == "added"} == {
        ("Alba", "Dmitri"),
        ("Bruno", "Elif"),
    }
    assert changes(thinned())["Alba", "Bruno"] == ("kept", 1, 1)
    assert changes(thinned())["Dmitri", "Elif"] == ("dropped", 1, 0)
    strengthened = replace(added(weight=0.1), answers=(Answer((Link("Alba", "Bruno", 0.2),), True),))
    assert changes(strengthened)["Alba", "Bruno"] == ("added", 0.1, 0.3)
    assert {change for change, *_ in changes(unanswered()).values()} == {"unchanged"}


@pytest.mark.parametrize("ending", GRAPH_READERS)
def test_graph_files_keep_names_and_attributes(ending):
    attributes = {"group": {"=1+1": "<a>"}, "id": {"=1+1": "007"}, "Town": {"=1+1": "Київ"}}
    person = people(added(HOSTILE, HOSTILE_GROUPS, attributes=attributes), ending)["=1+1"]
    keys = ("label", "group", "group (people sheet)", "id (people sheet)", "Town")
    assert [person[key] for key in keys] == ["=1+1", HOSTILE_GROUPS[0], "<a>", "007", "Київ"]


def test_control_characters_break_no_format_and_merge_nobody():
    result = added(("A\x00", "A␀", "C\x1b\r", "D\ud800", *PEOPLE[4:]), ("\x07", "\uffff"))
    files = {ending: export(result, ending) for ending in FORMATS}
    assert result_from_dict(json.loads(files[".json"])) == result
    assert {"A␀", "C␛␍", "D\ufffd"} <= {row[0] for row in sheets(files[".xlsx"])["People"]}
    assert [len(read(io.BytesIO(files[ending]))) for ending, read in GRAPH_READERS.items()] == [8, 8]
    assert b"\x00" not in files[".csv"] + files[".html"]


@pytest.mark.parametrize("text", ["=" + "ab" * 20_000, "😀" * 17_000], ids=["letters", "two units each"])
def test_a_text_too_long_for_a_cell_is_kept_whole_on_another_sheet(text):
    workbook = sheets(workbook_bytes({"Notes": [["Note"], [text], ["x" * 32_767]]}))
    assert "text 1 on the sheet “Long texts”" in workbook["Notes"][1][0]
    assert "".join(piece for _, piece in workbook["Long texts"][1:]) == text
    assert workbook["Notes"][2] == ("x" * 32_767,)


def test_rows_past_the_end_of_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(spreadsheets, "MOST_ROWS", 3)
    workbook = sheets(workbook_bytes({"Links": [["n"], *([number] for number in range(5))], "Empty": [["n"]]}))
    assert workbook == {
        "Links": [("n",), (0,), (1,)],
        "Links (2)": [("n",), (2,), (3,)],
        "Links (3)": [("n",), (4,)],
        "Empty": [("n",)],
    }


AWKWARD = ("Ana Ruiz", "Ana_Ruiz", "Ana_x0020_Ruiz", "+44 7700 900123", "007", "O'Neil, <jr>", "Жанна 😀", "_x0041 b")


def test_graphml_identifiers_are_tokens_as_its_schema_demands():
    text = export(added(AWKWARD), ".graphml").decode()
    identifiers = set(re.findall(' (?:id|source|target)="([^"]*)"', text))
    assert [name for name in identifiers if not re.fullmatch("[-.:_0-9A-Za-zЁ-я]+", name)] == []
    assert {"Ana_Ruiz", "007"} <= identifiers


@pytest.mark.parametrize("labels", [{}, {"007": "Bond", "Ana Ruiz": "Bond"}])
@pytest.mark.parametrize("ending", GRAPH_READERS)
def test_a_graph_file_is_read_back_with_the_same_names(ending, labels, tmp_path):
    result = replace(added(AWKWARD, labels=labels), status="no_answer", size=None, answers=())
    (path := tmp_path / f"result{ending}").write_bytes(export(result, ending))
    assert read_network(path) == result.problem.network
