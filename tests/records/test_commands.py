"""Many files on the command line and in Python."""

import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest

import linkgap
from linkgap import InputError, read_network
from linkgap.cli.main import main
from linkgap.records import limits
from tests.files.writing import brief, notes, workbook
from tests.records.writing import links, upload

PHONES = Path(__file__).parent / "phones"
RETURNS, CREWS, SERVICES = (str(PHONES / name) for name in ("returns", "crews.csv", "services.csv"))
TRIANGLE_WITH_TAIL = links("Ann-Bob Bob-Cy Cy-Ann Cy-Di Di-Ed Ann-Taxi Bob-Taxi")


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
        return name

    return write


@pytest.fixture
def as_json(capsys):
    def call(*arguments):
        assert main([*arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return call


@pytest.mark.parametrize(
    ("flags", "figures"),
    [
        ([], (1348, 1498, 4607)),
        (["--since", "2025-03-01", "--until", "2025-03-31"], (420, 463, 786)),
        (["--where", "Type=Voice"], (1074, 1207, 3112)),
        (["--without", SERVICES, "--min-contacts", "2"], (61, 153, 967)),
    ],
)
def test_a_folder_of_returns(as_json, flags, figures):
    found = as_json("inspect", RETURNS, "--region", "GB", "--count-repeats", *flags)
    assert (len(found["nodes"]), len(found["links"]), sum(link["weight"] for link in found["links"])) == figures
    assert sum(file["records"] for file in found["files"]) == found["shaping"]["records"] == 5240


def test_the_trimmed_returns_need_at_most_four_links(as_json):
    trim = ["--region", "GB", "--without", SERVICES, "--min-contacts", "2"]
    # The answer is verified in a tenth of a second. The rest of the time only goes on looking for a smaller one.
    quick = ["--method", "search", "--alternatives", "1", "--time-limit", "2"]
    result = as_json("add", RETURNS, "--groups", CREWS, *trim, *quick, "--anonymous", "--out", "result.json")
    assert result["status"] in ("verified", "optimal")
    assert 0 < result["size"] <= 4
    exported = Path("result.json").read_text("utf-8")
    assert '"set_aside_count": 3' in exported
    assert not any(text in exported for text in ("4960", "phone_", "Voice"))


def test_one_off_contacts_are_pointed_out_before_solving(capsys):
    assert main(["communities", RETURNS, "--region", "GB", "--method", "louvain"]) == 0
    assert capsys.readouterr().err.startswith("1,284 of the 1,348 people have only one contact")


def test_ignored_weights_are_stated():
    network = read_network([("Ann", "Bob", 2), ("Bob", "Cy", 3)], unweighted=True)
    assert network.shaping.sentences() == ["Weights were ignored."]


def test_a_zip_a_folder_and_a_list_of_files_are_the_same(write):
    paths = [write("case/a.csv", links("Ann-Bob")), write("case/b.csv", "Caller;Called\nbob;Cy\nCy;Ann\nCy;Bob\n")]
    write("case/.DS_Store", "litter")
    shutil.make_archive("case", "zip", "case")
    networks = [read_network(files=paths), read_network("case"), read_network("case.zip"), read_network(files="case")]
    assert {brief(network) for network in networks} == {"Ann-Bob Ann-Cy Bob-Cy"}
    assert [network.shaping.files for network in networks] == [2] * 4
    assert brief(read_network(files=[[("Ann", "Bob")], io.StringIO(links("Bob-Cy"))])) == "Ann-Bob Bob-Cy"
    assert "given more than once" in notes(read_network(files=[[("Ann", "Bob")], [("Ann", "Bob")]]))
    with pytest.raises(InputError, match=r"Give several files as read_network\(files="):
        read_network(paths)


def test_a_bad_file_is_named_and_a_repeated_one_is_noticed(write, capsys):
    for name, text in {"a": links("Ann-Bob"), "b": links("Ann-Bob"), "c": "%PDF-1.4", "d": links("Bob-Cy")}.items():
        write(f"case/{name}.csv", text)
    assert main(["inspect", "case", "--count-repeats"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("3 people and 2 links.")
    assert "b.csv has the same content as a.csv" in printed.out
    assert "c.csv was not read. c.csv is a PDF document" in printed.err
    assert "1 more file could not be read." in printed.out
    with pytest.raises(InputError, match=r"c\.csv is a PDF"):
        read_network(files=["case/c.csv"], region="GB")
    with pytest.raises(InputError, match=r"e\.csv does not exist"):
        read_network(files=["case", "e.csv"])


def test_a_short_file_is_read_like_the_long_one_with_its_headings():
    long = "Ref,Alpha,Beta\n" + "".join(f"R{row}x,P{row % 5},P{(row + 1) % 5}\n" for row in range(30))
    network = read_network(files=[upload("Ref,Alpha,Beta\nR1x,Q1,Q2\nR2x,Q3,Q4\n", "short.csv"), upload(long)])
    assert "Q1-Q2 Q3-Q4" in brief(network)


def test_all_sheets_and_the_log_of_one_phone():
    book = workbook(
        {
            "May": [["From", "To"], ["Ann", "Bob"], ["Ann", "Cy"]],
            "June": [["Caller", "Called"], ["Bob", "Di"]],
            "People": [["Name", "Crew"], ["Ann", "A"], ["Di", "A"], ["Bob", "B"]],
        }
    )
    network = read_network(book, all_sheets=True)
    assert brief(network) == "Ann-Bob Ann-Cy Bob-Di"
    assert network.attributes["Crew"] == {"Ann": "A", "Di": "A", "Bob": "B"}
    log = upload(
        "Date,Number,Direction\n2025-03-01 10:00:01,07700900002,In\n2025-03-01 11:00:01,07700900003,Out\n", "log"
    )
    both = upload("Start,From,To\n2025-03-01 10:00:01,+447700900002,+447700900001\n")
    network = read_network(files=[log, both], owner="07700 900001", region="GB", count_repeats=True)
    assert brief(network) == "+447700900001-+447700900002 +447700900001-+447700900003"
    assert "log was not read" in notes(read_network(files=[log, both]))


def test_one_file_without_new_keywords_is_read_as_it_is():
    network = read_network(upload(links("07700900123-Ann +447700900123-Ann") + "Bob <bob@example.org>,Ann\n"))
    assert network.names == ("07700900123", "+447700900123", "Ann", "Bob <bob@example.org>")
    assert network.shaping is network.origin is None
    assert "--region GB" in notes(network)
    twice = [("Bob <bob@example.org>", "Ann"), ("bob@example.org", "Cy")]
    assert brief(read_network(iter(twice))) == "Ann-bob@example.org bob@example.org-Cy"


GROUPS = {"Ann": "A", "Bob": "A", "Ed": "B", "Di": "B", "Taxi": "B"}


def test_people_with_a_group_stay_unless_they_are_set_aside_by_name(write, as_json):
    write("links.csv", TRIANGLE_WITH_TAIL)
    network = read_network(files=["links.csv"], without=["taxi"], min_contacts=2)
    assert brief(network) == "Ann-Bob Ann-Cy Bob-Cy"
    table = "Name,Group\n" + "".join(f"{name},{group}\n" for name, group in GROUPS.items())
    for groups in (GROUPS, io.StringIO(table), iter([iter(["Ann", "Bob"]), iter(["Ed", "Di", "Taxi"])])):
        solved = linkgap.add_links(network, groups).problem.network
        assert brief(solved) == "Ann-Bob Ann-Cy Bob-Cy Cy-Di Di-Ed"
        assert (solved.origin, solved.shaping.few_contacts) == (None, 0)
    flags = ["--without", write("services.csv", "Name\nTaxi\n"), "--min-contacts", "9"]
    result = as_json("add", "links.csv", "--groups", write("groups.csv", table), *flags)
    assert set(result["groups"]) == {"Ann", "Bob", "Di", "Ed"}


def test_groups_that_come_later_bring_back_a_network_that_fell_apart():
    with pytest.warns(UserWarning, match="No link is left"):
        network = read_network(upload(links("Ann-Bob Bob-Cy Cy-Di Cy-Ed")), min_contacts=2)
    assert linkgap.add_links(network, {"Ann": "A", "Di": "B"}).problem.network.link_count == 3
    with pytest.raises(InputError, match="No link is left"):
        linkgap.sparsify(network)


def test_the_region_and_the_aliases_apply_in_every_table():
    text = links("07700900001-Al 07700900001-07700900002 Al-07700900002 07700900002-07700900003 07700900009-Alan")
    people = upload("Number,Role\n447700900002,driver\n447700900009,taxi\n", "people.csv")
    network = read_network(upload(text), region="GB", aliases={"Al": "Alan"}, without=["447700900009"], people=people)
    assert network.attributes == {"Role": {"+447700900002": "driver"}}
    groups = {"al": "A", "07700 900001": "A", "07700900003": "B", "07700900004": "B", "07700900009": "B"}
    marks = [("Al", "0044 7700 900003", "ruled-out"), ("Al", "07700900009", "keep")]
    candidates = [("07700900003", "447700900004"), ("07700900003", "07700900009")]
    problem = linkgap.add_links(network, groups, marks=marks, candidates=candidates).problem
    assert problem.groups == {"Alan": "A", "+447700900001": "A", "+447700900003": "B", "+447700900004": "B"}
    assert [mark[:2] for mark in problem.marks] == [("Alan", "+447700900003")]
    assert [pair[:2] for pair in problem.candidates] == [("+447700900003", "+447700900004")]
    assert "1 mark waits" in notes(problem.network)
    with pytest.raises(InputError, match="“Zed”, who the network lacks"):
        linkgap.add_links(network, groups, marks=[("Al", "Zed", "ruled-out")])
    with pytest.raises(InputError, match="“Alan” is in group “A” and group “B”"):
        linkgap.add_links(network, {"Al": "A", "Alan": "B"})


TYPED = "From,To,Type,Day,Cell\nAnn,Bob,Voice,2025-03-01,C1\nBob,Cy,SMS,2025-03-02,C1\nCy,Di,Data,2025-03-03,C2\n"


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("Type=Voice", "Ann-Bob"),
        (["type=voice", "Type=Data"], "Ann-Bob Cy-Di"),
        ({"Type": ["SMS", "Data"], "Cell": "C1"}, "Bob-Cy"),
    ],
)
def test_values_for_one_column_are_alternatives(where, expected):
    assert brief(read_network(upload(TYPED), where=where)) == expected


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--since", "2030-01-01"], "No record is from 2030-01-01 on. The records run from 2025-03-01 to 2025-03-03"),
        (["--where", "Type=Fax"], "No record has “Fax” under “Type”. Choose among “Voice”, “SMS” and “Data”"),
        (["--where", "Type=Data", "--where", "Cell=C1"], "No record passes all of the filters together"),
        (["--where", "Kind=Voice"], "No file has a column “Kind”"),
        (["--where", "Voice"], "COLUMN=VALUE"),
        (["--min-contacts", "2"], "No link is left once people with fewer than 2 contacts"),
        (["--min-contacts", "-1"], "whole number from 0"),
        (["--without", "all.csv"], "No link is left without the people set aside"),
    ],
)
@pytest.mark.parametrize("command", ["inspect", "sparsify"])
def test_a_filter_that_leaves_nothing_says_so(write, capsys, command, flags, message):
    write("all.csv", "Bob\nCy\n")
    assert main([command, write("calls.csv", TYPED), *flags]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("more", [[], ["--region", "GB"]])
def test_inspect_prints_no_control_characters(write, capsys, more):
    ordinary = "".join(f"Person {row},Person {row + 1},{row + 1}\n" for row in range(100))
    text = f"From,To,Amount \x1b]0;x\x1b[2J\n{ordinary}Ann\x1b[2J,ann\x1b[2J,1\nCy\x1b[H,,3\n"
    assert main(["inspect", write("calls.csv", text), *more]) == 0
    printed = capsys.readouterr().out
    assert "]0;x" in printed
    assert all(line.isprintable() for line in printed.split("\n"))


def test_a_file_in_the_folder_is_not_overwritten_or_read_as_records(write, capsys, as_json):
    write("case/links.csv", TRIANGLE_WITH_TAIL)
    add = ["add", "case", "--groups", write("case/groups.csv", "Ann,North\nBob,North\nDi,South\nEd,South\n")]
    assert "North" not in as_json(*add)["groups"]
    assert main([*add, "--out", "case/links.csv"]) == 2
    assert "would be overwritten" in capsys.readouterr().err


def test_the_aliases_apply_in_a_workbooks_sheet_of_people():
    people = [["Name", "Crew"], ["Ann", "A"], ["Bob", "A"]]
    book = workbook({"Links": [["From", "To"], ["P1", "P2"], ["P2", "P3"]], "People": people})
    network = read_network(book, aliases=io.StringIO("P1,Ann\nP2,Bob\n"))
    assert (brief(network), network.attributes) == ("Ann-Bob Bob-P3", {"Crew": {"Ann": "A", "Bob": "A"}})


def test_far_too_many_rows_are_refused_unread(monkeypatch):
    monkeypatch.setattr(limits, "MAX_RECORDS", 500)
    monkeypatch.setattr("linkgap.records.batch.read_opened", None)
    with pytest.raises(InputError, match="limit of 500 records"):
        read_network(files=[upload(links(f"Ann-{name} " * 400), f"{name}.csv") for name in "BC"])


def test_limits_are_refused_before_the_rest_is_read(write, monkeypatch):
    paths = [write(f"case/{number}.csv", links(f"Ann-P{number} Bob-P{number}")) for number in range(4)]
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        for path in paths:
            packed.write(path)
    Path("case.zip").write_bytes(archive.getvalue())
    for limit, value, message in [
        ("MAX_FILES", 3, "limit of 3 files"),
        ("MAX_RECORDS", 5, "limit of 5 records"),
        ("MAX_TOTAL_BYTES", 50, "Together the files are larger"),
        ("MAX_PEOPLE", 5, "6 people, more than the limit of 5. Set aside"),
    ]:
        with monkeypatch.context() as patch:
            patch.setattr(limits, limit, value)
            for source in ("case", "case.zip"):
                with pytest.raises(InputError, match=message):
                    read_network(source)
