"""Archives, JSON, web pages, formats that are refused by name, and what calamine alone would get wrong."""

import gzip
import json

import networkx as nx
import pytest

from linkgap.files.formats.archives import unpack
from linkgap.files.formats.known import FORMATS, UPLOAD_ENDINGS
from linkgap.files.locations import app_folder
from linkgap.model.errors import InputError
from tests.files.writing import brief, edited, load, notes, read, upload, workbook, zipped

CHAIN = "Ann-Bob:3 Bob-Cy"
CSV = "From,To,Weight\nAnn,Bob,3\nBob,Cy,1\n"
ROWS = [["From", "To", "Weight"], ["Ann", "Bob", 3], ["Bob", "Cy", 1]]
GRAPH = nx.Graph([("Ann", "Bob", {"weight": 3}), ("Bob", "Cy")])
MALTEGO = """<node id="{}"><data key="d"><m:MaltegoEntity><m:Properties displayValue="shown">
    <m:Property name="other"><m:Value>x</m:Value></m:Property>
    <m:Property name="shown"><m:Value>{}</m:Value></m:Property>
    </m:Properties></m:MaltegoEntity></data></node>"""

FILES = {
    "gz": gzip.compress(CSV.encode()),
    "gz of a workbook": gzip.compress(workbook({"Links": ROWS}).data),
    "zip from a Mac": zipped({"case/links.csv": CSV, "__MACOSX/case/._links.csv": "x", "case/.DS_Store": "x"}),
    "node-link": json.dumps(nx.node_link_data(GRAPH, edges="edges"), indent=1),
    "Cytoscape": json.dumps(nx.cytoscape_data(GRAPH)),
    "Cytoscape desktop": """{"elements": {"nodes": [{"data": {"id": "7", "name": "Ann", "SUID": 7}},
        {"data": {"id": "8", "name": "Bob"}}, {"data": {"id": "9", "name": "Cy"}}], "edges": [
        {"data": {"source": "7", "target": "8", "weight": 3.0}}, {"data": {"source": "8", "target": "9"}}]}}""",
    "Cytoscape.js": """[{"group": "nodes", "data": {"id": "box"}}, {"data": {"id": "Ann", "parent": "box"}},
        {"data": {"id": "Bob"}}, {"data": {"id": "Cy"}}, {"data": {"source": "Ann", "target": "Bob", "weight": 3}},
        {"data": {"source": "Bob", "target": "Cy"}}]""",
    "D3 by position": """{"nodes": [{"name": "Ann"}, {"name": "Bob"}, {"name": "Cy"}],
        "links": [{"source": 0, "target": 1, "value": 3}, {"source": 1, "target": 2, "value": 1}]}""",
    "JSON records": '[{"caller": "Ann", "called": "Bob", "count": 3}, {"called": "Cy", "caller": "Bob", "count": 1}]',
    "JSON rows": '[["Ann", "Bob", 3], ["Bob", "Cy", 1]]',
    "a web page": """<!DOCTYPE html><html><head><style>td {color: red}</style></head><body>
        <table><tr><td>Printed by the billing system</table>
        <TABLE><tr><th colspan=3>Calls<tr><th>From<th>To<th>Weight
        <tr><td rowspan="2"><b>Bob</b>&nbsp;<td> Ann <td>3<tr><td>&#67;y<td>1</TABLE>""",
    "a bare table": "<table><tr><td>Ann</td><td>Bob</td><td>3</td></tr><tr><td>Bob</td><td>Cy</td><td>1</td></tr>",
    "Maltego": '<graphml xmlns:m="urn:m"><key id="w" for="edge" attr.name="weight"/><graph>'
    + "".join(MALTEGO.format(f"n{number}", name) for number, name in enumerate(GRAPH))
    + '<edge source="n0" target="n1"><data key="w">3</data></edge><edge source="n1" target="n2"/></graph></graphml>',
    "weights over time": """<gexf><graph><attributes class="edge"><attribute id="0" title="weight"/></attributes>
        <nodes><node id="Ann"/><node id="Bob"/><node id="Cy"/></nodes><edges><edge source="Bob" target="Cy"/>
        <edge source="Ann" target="Bob" weight="1"><attvalues><attvalue for="0" value="0.5" start="2020" end="2021"/>
        <attvalue for="0" value="2.5" start="2021"/></attvalues></edge></edges></graph></gexf>""",
    "Pajek without a count": '*Vertices\n1 "Ann"\n2 "Bob"\n3 "Cy"\n*Edges\n1 2 3\n2 3\n',
    "DL, uneven lines of labels": "dl n=3 format=edgelist1\nlabels:\nAnn Bob\nCy\ndata:\n1 2 3\n2 3\n",
}


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_is_read_by_its_content(content):
    assert brief(read(content)) == CHAIN


def test_dl_labels_with_spaces_stand_one_to_a_line():
    assert brief(read("dl n=2\nlabels:\nAnn Lee\nBob Ray\ndata:\n0 1\n1 0\n")) == "Ann Lee-Bob Ray"


@pytest.mark.parametrize(
    "text",
    [
        """<graphml><graph><node id="North"><graph><node id="Ann"/><node id="Bob"/></graph></node><node id="Cy"/>
        <edge source="Ann" target="Bob"/><edge source="Bob" target="Cy"/></graph></graphml>""",
        """<gexf><graph><nodes><node id="b" label="North"/><node id="Ann" pid="b"/><node id="Bob" pid="b"/>
        <node id="Cy"/></nodes><edges><edge source="Ann" target="Bob"/><edge source="Bob" target="Cy"/></edges>
        </graph></gexf>""",
    ],
    ids=["GraphML", "GEXF"],
)
def test_a_box_is_a_group_and_no_person(text):
    network = read(text)
    assert (brief(network), network.attributes["group"]) == ("Ann-Bob Bob-Cy", {"Ann": "North", "Bob": "North"})
    assert "boxes" in notes(network)


def test_graphml_identifiers_are_unescaped():
    assert brief(read('<graphml><graph><edge source="Ann_x0020_Lee" target="B_xD800_"/></graph></graphml>')) == (
        "Ann Lee-B_xD800_"
    )


def test_a_long_number_in_json_keeps_its_digits():
    assert "123456789012345678901" in read('{"links": [{"source": 123456789012345678901, "target": 2}]}').names


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("nodedef> name\na\nb\nedgedef> node1,node2\na,b\n", r"\(GDF\).*GraphML"),
        ("a Ann Lee\r\nb Bob\r\n#\r\na b knows\r\n", r"\(TGF\)"),
        ("Ann pp Bob Cy\nBob pd Cy\n", r"\(SIF\)"),
        ("*Tie data\nfrom to\nAnn Bob\n", r"\(VNA\)"),
        ('// calls\nstrict digraph "x" {\ngraph [rankdir=LR]\nAnn -> Bob\n}\n', r"\(DOT\)"),
        ('<?xml version="1.0"?><Workbook><Table/></Workbook>', "XML, but not GraphML"),
        ('{"links": [{"source": 1}]}', "without a source or a target"),
        ('{"links": [', "not valid JSON"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "holds 2 files"),
        (zipped({"inner.zip": zipped({"a.csv": CSV})}), "archive inside an archive"),
        (gzip.compress(CSV.encode())[:-12], "damaged archive"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"content.xml": b"\x9c\x01", "META-INF/manifest.xml": "<manifest:encryption-data/>"}), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_is_refused_by_name(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_comment_that_is_only_a_hash_does_not_make_a_list_tgf():
    assert brief(read("Ann Bob 3\n#\nBob Cy 1\n")) == CHAIN


def test_a_zip_gives_its_files_and_a_workbook_itself():
    book = workbook({"Links": ROWS})
    files = unpack(upload(zipped({"week 2/b.xlsx": book.data, "a.csv": CSV})))
    assert [(file.name, brief(read(file))) for file in files] == [("a.csv", CHAIN), ("week 2/b.xlsx", CHAIN)]
    assert unpack(book) == [book]


@pytest.mark.parametrize(
    ("ending", "old", "new", "message"),
    [
        ("xlsx", '"C2"><v>3</v>', '"C2"><f>1+2</f><v></v>', "row 2, column “Weight”: the weight is a formula"),
        ("xlsx", '"C2"><v>3</v>', '"C2"><f>1+2</f>', "row 2, column “Weight”: the weight is a formula"),
        ("xlsx", '<c r="A3" t="s"><v>4</v>', '<c r="A3"><f>B2</f><v/>', "A name is a formula"),
        ("ods", 'office:value-type="float" office:value="3"', 'table:formula="of:=1+2"', "row 2.* is a formula"),
        (
            "ods",
            'office:value-type="float" office:value="1"/>',
            'table:formula="of:=1/0" office:value-type="string" office:string-value="" x:value-type="error">'
            "<text:p>#DIV/0!</text:p></table:table-cell>",
            "row 3, column “Weight”: the weight “#DIV/0!”",
        ),
    ],
)
def test_a_cell_without_a_value_is_no_blank(ending, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited(workbook({"Links": ROWS}, ending), old, new))


def test_each_format_is_documented_and_can_be_uploaded():
    manual = (app_folder() / "docs" / "files.md").read_text("utf-8").lower()
    assert [ending for known in FORMATS for ending in known.endings if ending not in manual] == []
    assert {"csv", "zip", "cyjs", "xls"} <= set(UPLOAD_ENDINGS)
    assert load(FILES["a web page"]).opened.format == "HTML"
