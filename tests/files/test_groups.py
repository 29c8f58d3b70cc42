"""People sheets, groups, candidates and marks."""

import networkx as nx
import pytest

from linkgap import read_network
from linkgap.files.groups import read_groups
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.pairs import read_candidates, read_marks
from linkgap.model.documents import network_from_dict, network_to_dict
from linkgap.model.errors import InputError
from linkgap.model.problem import Candidate, Mark
from tests.files.writing import brief, notes, read, upload, workbook

NETWORK = read("from,to\nAnn,Bob\nBob,Cy\nCy,Di\n")
GROUPS = {"Ann": "N", "Bob": "N", "Cy": "S", "Di": "S"}
ROWS = "Ann,N\nBob,N\nCy,S\nDi,S\n"
NODES = "Id,Label,side\n0,Ann,N\n1,Bob,N\n2,Cy,S\n3,Di,S\n"
EDGES = "Source,Target\n0,1\n1,2\n2,3\n"


def groups_of(content, network=NETWORK, **options):
    return read_groups(upload(content, "groups.csv"), network, ReadOptions(**options))


@pytest.mark.parametrize(
    "text",
    [
        "name,group\n" + ROWS,
        ROWS,
        "Jina,Kikundi\n" + ROWS,
        "Crew;Name\nN;Ann\nN;Bob\nS;Cy\nS;Di\n",
        "No,Name,Age,Gang\n1,Ann,30,N\n2,Bob,30,N\n3,Cy,41,S\n4,Di,41,S\n",
        "name,group\nANN ,N\nbob,n\nBob,N\nCy,S\nDi,S\nDi,\n",
        "N,S\nAnn,Cy\nBob,Di\n",
        "N,Ann,Bob\nS,Cy,Di\n",
        "Group,Members\nN,Ann; Bob\nS,Cy; Di\n",
        'N,"Ann, Bob"\nS,"Cy, Di"\n',
        "Name,N,S\nAnn,1,0\nBob,1,0\nCy,0,1\nDi,0,1\n",
        "Name,N,S\nAnn,x,\nBob,x,\nCy,,x\nDi,,x\n",
        NODES,
    ],
)
def test_group_tables(text):
    network, groups = groups_of(text)
    assert (network, groups) == (NETWORK, GROUPS)


@pytest.mark.parametrize("text", ["1,2\n2,2\n3,1\n", "node,group\n1,2.0\n2,2.0\n3,1.0\n", "group,id\n2,1\n2,2\n1,3\n"])
def test_numbered_people_in_numbered_groups(text):
    assert groups_of(text, read("1,2\n2,3\n"))[1] == {"1": "2", "2": "2", "3": "1"}


def test_groups_0_and_1_are_not_ticks():
    groups = groups_of("Name,Gang,Armed\nAnn,1,0\nBob,1,0\nCy,0,1\nDi,0,1\n")[1]
    assert groups == {"Ann": "1", "Bob": "1", "Cy": "0", "Di": "0"}


def test_a_group_column_is_not_silently_ignored_by_read_network():
    with pytest.raises(InputError, match="name its column as the groups"):
        read_network([("Ann", "Bob")], group_column="crew")


def test_blank_and_absent_people_are_unknown():
    network, groups = groups_of("name,group\nAnn,N\nBob,\nCy,NA\n")
    assert groups == {"Ann": "N", "Cy": "NA"}
    assert "No group is known for 2 people: “Bob” and “Di”" in notes(network)


def test_7_is_not_007_but_is_named_as_a_near_match():
    network, groups = groups_of("name,group\n7,N\n12,N\n", read("from,to\n007,12\n"))
    assert (brief(network), groups) == ("007-12 7", {"7": "N", "12": "N"})
    assert "“7” (perhaps “007”)" in notes(network)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,group\nAnn,N\nann,S\n", "“Ann” is in group “N” and group “S”"),
        ("name,group\nAnne,N\nZed,S\n", r"name nobody in the network.*“Anne” \(perhaps “Ann”\)"),
        ("name,group\nAnn,\nZed,S\n", "blank for everybody"),
        ("name\nAnn\nBob\n", "no groups"),
        ("name,group\n", "no rows"),
        ("\n", "empty"),
    ],
)
def test_unusable_group_tables(text, message):
    with pytest.raises(InputError, match=message):
        groups_of(text)


def test_several_possible_columns_are_a_question():
    text = "name,town,school\nAnn,a,N\nBob,b,N\nCy,a,S\nDi,b,S\n"
    with pytest.raises(ChoiceNeeded, match="--group-column") as asked:
        groups_of(text)
    assert list(asked.value.answers) == ["town", "school"]
    assert groups_of(text, group_column="school")[1] == GROUPS


def test_one_workbook_gives_links_people_and_groups():
    book = workbook(
        {
            "Sheet1": [["ID", "Name", "Crew"], [1, "Ann", "N"], [2, "Bob", "N"], [3, "Cy", "S"], [4, "Di", None]],
            "Sheet2": [["From", "To", "Crew"], [1, 2, "x"], [2, 3, "x"]],
        }
    )
    network = read(book)
    assert brief(network) == "1-2 2-3 4"
    assert network.labels == {"1": "Ann", "2": "Bob", "3": "Cy", "4": "Di"}
    assert read_groups(book, network)[1] == read_groups("crew", network)[1] == {"1": "N", "2": "N", "3": "S"}
    assert brief(read(book, people_sheet="none")) == "1-2 2-3"


def test_gephi_pair_with_groups_by_id_or_by_label():
    network = read(EDGES, people=upload(NODES))
    expected = {"0": "N", "1": "N", "2": "S", "3": "S"}
    assert network.display("2") == "Cy"
    assert (
        read_groups("side", network)[1] == groups_of(NODES, read(EDGES))[1] == groups_of(ROWS, network)[1] == expected
    )


def test_a_label_that_two_people_share_is_not_guessed():
    network = read(EDGES, people=upload(NODES.replace("Di", "Ann")))
    with pytest.raises(InputError, match="“Ann” could be “0” and “3”"):
        groups_of("Ann,N\nBob,N\nCy,S\n", network)


def test_an_attribute_that_rows_disagree_on_cannot_be_the_groups():
    network = read(EDGES, people=upload(NODES + "3,Di,N\n"))
    with pytest.raises(InputError, match="“3” is in group “N” and group “S”"):
        read_groups("side", network)
    with pytest.raises(InputError, match=r"neither a file nor an attribute.*“side”"):
        read_groups("team", network)


def test_a_pajek_partition_follows_the_order_of_the_vertices():
    network = read('*Vertices 3\n1 "Zed"\n2 "Ann"\n3 "Bob"\n*Edges\n1 2\n2 3\n')
    assert groups_of("*Vertices 3\n5\n6\n6\n", network)[1] == {"Zed": "5", "Ann": "6", "Bob": "6"}
    for other in (NETWORK, read("1,2\n2,3\n3,4\n")):
        with pytest.raises(InputError, match="not numbered so"):
            groups_of("*Vertices 3\n5\n6\n6\n", other)


def test_people_outside_the_largest_component_do_not_come_back():
    trimmed = read("from,to\nAnn,Bob\nBob,Ed\nCy,Di\n", largest_component=True)
    network, groups = groups_of(ROWS, network_from_dict(network_to_dict(trimmed)))
    assert (network, groups) == (trimmed, {"Ann": "N", "Bob": "N"})
    assert "were left out" in notes(network)


@pytest.mark.parametrize(
    "groups",
    [{0: 1, 1: 1, 2: 2, 3: None}, [{0, 1}, {2}], {1: [0, 1], 2: [2]}, {"0": 1.0, "1": "1", "2": 2, "3": float("nan")}],
)
def test_groups_as_python_values(groups):
    assert read_groups(groups, read_network(nx.path_graph(4)))[1] == {"0": "1", "1": "1", "2": "2"}


@pytest.mark.parametrize(
    ("source", "scores"),
    [
        (upload("Ann,Cy\ndi,Bob\nCy,Ann\n"), (None, None)),
        (upload("why;source;target;score\nx;Ann;Cy;0,5\ny;Bob;Di;-2\n"), (0.5, -2)),
        (upload("Mtu,Mwingine,Alama\nAnn,Cy,0.5\nBob,Di,\n"), (0.5, None)),
        ([("Cy", "Ann", 0.125), Candidate("Bob", "Di")], (0.125, None)),
    ],
)
def test_candidates(source, scores):
    assert read_candidates(source, NETWORK) == (Candidate("Ann", "Cy", scores[0]), Candidate("Bob", "Di", scores[1]))


@pytest.mark.parametrize(
    "source",
    [
        upload("source,target,mark,weight\nAnn,Cy,Confirmed,2\nAnn,Di,ruled out,1\nBob,Di,,\n"),
        upload("Ann,Cy,confirmed,2\nAnn,Di,ruled-out\n"),
        [("Ann", "Cy", "confirmed", 2), Mark("Ann", "Di", "ruled-out")],
    ],
)
def test_marks(source):
    assert read_marks(source, NETWORK) == (Mark("Ann", "Cy", "confirmed", 2), Mark("Ann", "Di", "ruled-out"))


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_candidates, "source,target\nAnn,Cy\nAnne,Di\n", r"“Anne” \(perhaps “Ann”\)"),
        (read_candidates, "source,target\nAnn,Cy\nAnn,\n", "row 3 names only one person"),
        (read_candidates, "source,target,score\nAnn,Cy,high\n", "row 2: “high” is not a number"),
        (read_candidates, "source,target\n", "no pairs"),
        (read_marks, "source,target,mark\nAnn,Cy,maybe\n", "“maybe” is not a mark"),
        (read_marks, "Ann,Bob,keep\nBob,Ann,doubt\n", "marked twice"),
        (read_marks, "Ann,Bob\n", "no marks"),
    ],
)
def test_unusable_pairs(reader, text, message):
    with pytest.raises(InputError, match=message):
        reader(upload(text), NETWORK)
