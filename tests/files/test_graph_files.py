"""GraphML, GEXF, GML, Pajek, DL and Python objects."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from linkgap import read_network
from linkgap.model.errors import InputError
from tests.files.writing import brief, notes, read

WEIGHTED = "Ann-Bob:3 Ann-Cy Bob-Cy:2"
VERTICES = '*Vertices 3\n1 "Ann" 0.1 0.2\n2 Bob\n3 "Cy" ic Red\n'
NODES = 'node [ id 0 label "Ann" ] node [ id 1 label "Bob" ] node [ id 2 label "Cy" ]'

FILES = {
    "GraphML, mixed edges with one id": (
        """<graphml><key id="w" for="edge" attr.name="Weight"><default>1</default></key><graph edgedefault="undirected">
        <node id="007"/><node id="7"/><node id="x"/><node id="alone"/>
        <edge id="e" source="007" target="7" directed="true"><data key="w">1.125</data></edge>
        <edge id="e" source="007" target="7"/><edge source="7" target="x"/></graph></graphml>""",
        "007-7:2.125 7-x alone",
    ),
    "GraphML from yEd": (
        """<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y"><graph>
        <node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>Ann</y:NodeLabel></y:ShapeNode></data></node>
        <node id="n1"><data key="d"><y:ShapeNode><y:NodeLabel>Bob</y:NodeLabel></y:ShapeNode></data></node>
        <edge source="n0" target="n1"/></graph></graphml>""",
        "Ann-Bob",
    ),
    "GEXF": (
        """<gexf xmlns="http://gexf.net/1.3"><graph><nodes><node id="0" label="Ann"/><node id="1" label="Bob"/>
        <node id="2" label="Cy"/></nodes><edges><edge source="0" target="1" weight="3.0"/>
        <edge source="1" target="2" weight="2"/><edge source="2" target="0"/></edges></graph></gexf>""",
        WEIGHTED,
    ),
    "GML, repeated edges": (f"graph [ {NODES} edge [ source 0 target 1 ] edge [ source 0 target 1 ] ]", "Ann-Bob Cy"),
    "GML, values": (
        f'Creator "x"\ngraph\n[ {NODES} edge [ source 0 target 1 value 1e-05 _hidden NaN ]'
        " edge [ source 1 target 2 value 2 ] ]",
        "Ann-Bob:1e-05 Bob-Cy:2",
    ),
    "GML, repeated labels": (f'graph [ {NODES} node [ id 3 label "Ann" ] edge [ source 0 target 3 ] ]', "0-3 1 2"),
    "Pajek, arcs and edges": (VERTICES + "*Arcs\n1 2 1\n2 1 2\n*Edges\n2 3 2 c Blue\n3 1\n", WEIGHTED),
    "Pajek, lists": ("% note\n*network x\n" + VERTICES + "*Arcslist\n1 2 3\n*Edgeslist\n2 1\n", "Ann-Bob Ann-Cy"),
    "Pajek, matrix": (VERTICES + "*Matrix\n0 3 1\n3 0 2\n1 2 0\n", WEIGHTED),
    "Pajek, no labels": ("*vertices 4\r*edges\r1 2\r2 3\r", "1-2 2-3 4"),
    "Pajek, two modes": ('*Vertices 4 2\n1 Ann\n2 Bob\n3 "E 1"\n4 "E 2"\n*Edges\n1 3\n2 3\n1 4\n4 2\n', "Ann-Bob:2"),
    "DL, full matrix": ("dl n=3\nlabels:\nAnn,Bob,Cy\ndata:\n0 3 1 3 0 2\n1 2 0\n", WEIGHTED),
    "DL, embedded labels": ("DL N = 3 LABELS EMBEDDED DATA:\nCy Ann Bob\nAnn 1 0 3\nBob 2 3 0\nCy 0 1 2\n", WEIGHTED),
    "DL, row and column labels": (
        'DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"Ann Lee"\n"Bob"\nCOLUMN LABELS:\n'
        '"Ann Lee"\n"Bob"\nDATA:\n0 1\n0 0\n',
        "Ann Lee-Bob",
    ),
    "DL, lower half": ("dl n=3 format=lowerhalf diagonal=absent\nlabels:\nAnn Bob Cy\ndata:\n3\n1 2\n", WEIGHTED),
    "DL, upper half": ("dl n=3, format=upperhalf\nlabels:\nAnn\nBob\nCy\ndata:\n0 3 1\n0 2\n0\n", WEIGHTED),
    "DL, edge list": ("dl n=3 format=edgelist1\nlabels:\nAnn,Bob,Cy\ndata:\n1 2 3\n2 3 2\n3 1\n", WEIGHTED),
    "DL, edge list of labels": (
        "dl n=3 format = edgelist1\nlabels embedded:\ndata:\nAnn Bob 3\nBob Cy 2\nCy Ann\n",
        WEIGHTED,
    ),
    "DL, node list": (
        'dl n=4 format=nodelist1 labels embedded data:\nAnn Bob "Cy Day"\nBob Ann\nDi\n',
        "Ann-Bob Ann-Cy Day Di",
    ),
    "DL, two modes": ("dl nr=2, nc=3\nrow labels:\nAnn,Bob\ncol labels:\na,b,c\ndata:\n1 1 0\n1 1 1\n", "Ann-Bob:2"),
    "DL, two-mode list": ("dl nr=3 nc=2 format=edgelist2 labels embedded data:\nAnn a\nBob a\nCy b\n", "Ann-Bob Cy"),
}


@pytest.mark.parametrize(("text", "expected"), FILES.values(), ids=FILES)
def test_is_recognised_by_its_content(text, expected):
    assert brief(read(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "dl n=2 nm=2\nlevel labels:\ncalls\nmoney\ndata:\n0 1\n1 0\n0 5\n5 0\n",
        "dl n=2 nm=2 format=edgelist1\nmatrix labels:\ncalls,money\ndata:\n1 2\n!\n1 2 5\n",
        '*Vertices 2\n*Edges :1 "calls"\n1 2\n*Edges :2 "money"\n1 2 5\n',
        "*Network calls\n*Vertices 2\n*Edges\n1 2\n*Network money\n*Vertices 2\n*Edges\n1 2 5\n",
    ],
)
def test_the_first_of_several_networks_is_used(text):
    assert brief(read(text)) == "1-2"
    assert "“calls” was used, not “money”" in notes(read(text))
    assert brief(read(text, sheet="money")) == "1-2:5"


def test_repeated_labels_are_shown_with_their_numbers():
    network = read(FILES["GML, repeated labels"][0])
    assert [network.display(name) for name in network.names] == ["Ann (0)", "Bob", "Cy", "Ann (3)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph><node id="&a;"/></graph></graphml>', "never expanded"),
        ("<graphml><graph><node id='a'/>", "not well-formed"),
        ("graph [ node [ id 0 ] edge [ source 0 target 9 ] ]", "not valid GML"),
        (VERTICES + "*Edges\n1 9\n", "line 6: “9” is not one of the 3 vertices"),
        (VERTICES + "*Edges\n1 2 -1\n", "line 6, column “weight”: the weight “-1” is negative"),
        ("dl n=2 data:\n0 1 1\n", "calls for 4 values but 3 follow"),
        ("dl n=2 format=blockmatrix data:\n", "“blockmatrix” is not one of"),
        ("dl n=2 labels embedded data:\na c\na 0 1\nb 1 0\n", "different labels, such as “c”"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (nx.path_graph(3), "0-1 1-2"),
        (nx.Graph([("a", "A"), ((0, 1), 2.5)]), "2.5-(0, 1) A-a"),
        (nx.DiGraph([(1, 2, {"weight": 2}), (2, 1, {"weight": np.float32(0.5)}), (2, 3)]), "1-2:2.5 2-3"),
        (nx.Graph([(1, 2, {"weight": 2})]).to_directed(), "1-2:2"),
        (nx.MultiGraph([(1, 2), (1, 2)]), "1-2"),
        (nx.MultiGraph([(1, 2, {"weight": 1.125}), (2, 1, {"weight": 1})]), "1-2:2.125"),
        ([("Ann", "Bob", 3), ("Bob", "Cy", 2.0), ("Cy", "Ann", 1)], WEIGHTED),
        (pd.DataFrame({"p": [1, 2, 4], "q": [2, 3, None]}), "1-2 2-3 4"),
        (pd.DataFrame([(5, 6), (6, 7)]), "5-6 6-7"),
        (nx.to_pandas_adjacency(nx.path_graph(4)), "0-1 1-2 2-3"),
    ],
)
def test_python_objects(source, expected):
    assert brief(read_network(source)) == expected


def test_a_graph_keeps_its_attributes_and_is_left_unchanged():
    graph = nx.karate_club_graph()
    network = read_network(graph)
    assert (network.total_weight, network.attributes["club"]["0"]) == (231, "Mr. Hi")
    assert nx.utils.graphs_equal(graph, nx.karate_club_graph())


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (nx.Graph([(1, "1")]), "Two different nodes"),
        (nx.Graph([("a", "a ")]), "Two different nodes"),
        (nx.Graph([(1, 2, {"weight": float("nan")})]), "not a number"),
        (nx.empty_graph(3), "has no links"),
        (42, "cannot be read"),
    ],
)
def test_unusable_objects(source, message):
    with pytest.raises(InputError, match=message):
        read_network(source)
