"""Each limit is named when it is passed. The limits are lowered, to keep the files small."""

import io
import zipfile

import networkx as nx
import pytest

from linkgap import read_network
from linkgap.files import limits
from linkgap.model.errors import InputError
from tests.files.writing import read


def test_file_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", limits.MEGABYTE)
    (tmp_path / "big.csv").write_text("Ann,Bob\n" * 140_000)
    with pytest.raises(InputError, match="limit of 1 MB a file"):
        read_network(tmp_path / "big.csv")


def test_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 2 * limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(buffer.getvalue())


@pytest.mark.parametrize(
    "text", ["".join(f"a{i},b{i}\n" for i in range(25_001)), "*Vertices 999999999\n", "dl n=50001 data:\n"], ids=len
)
def test_people(text):
    with pytest.raises(InputError, match="limit of 50,000 people"):
        read(text)


def test_links_are_counted_once_a_pair(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINKS", 3)
    rows = "from,to,weight\n" + "A,B,1\nB,A,1\nB,C,1\nC,A,1\nC,D,0\n" * 5
    assert read(rows).link_count == 3
    with pytest.raises(InputError, match="limit of 3 links"):
        read(rows + "A,D,1\n")


@pytest.mark.parametrize("generate", [nx.generate_gml, nx.generate_graphml, nx.generate_gexf, nx.generate_pajek])
def test_links_in_graph_files(generate, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINKS", 6)
    assert read("\n".join(generate(nx.complete_graph(4, nx.DiGraph)))).link_count == 6
    with pytest.raises(InputError, match="limit of 6 links"):
        read("\n".join(generate(nx.cycle_graph(7))))


@pytest.mark.parametrize("events", [1, 2])
def test_projection_counts_towards_the_links(events):
    rows = "".join(f"p{i},e{i % events}\n" for i in range(700 + 400 * events))
    with pytest.raises(InputError, match=r"limit of 500,000 links.*largest events"):
        read("person,event\n" + rows)
