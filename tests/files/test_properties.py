"""Seeded properties: what is written reads back, and no input ends in anything but a network or an input error."""

import contextlib
import csv
import io
import random
from itertools import combinations

import networkx as nx
import pytest

from linkgap.files.groups import read_groups
from linkgap.files.pairs import read_candidates, read_marks
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from tests.files import test_exports, test_formats, test_graph_files, test_shapes
from tests.files.writing import load, read, upload, workbook
from tests.tiers import seeds

NAMES = (
    *("007", "7", "NA", "null", "1e3", "447700900123", "+44 20 7946", "=1+1", "#12", "2024"),
    *("Ann Lee", "Lee, Bob", "O'Neil", "a;b", "x|y", "<b>&amp;", "José", "Иван", "محمد", "王伟", "Van Dam", "[x]"),
)
WEIGHTS = ([1], [1, 2, 3, 40], [0.25, 1.5, 2, 1250000.5])


def random_network(rng):
    names, weights = rng.sample(NAMES, rng.randint(3, 12)), rng.choice(WEIGHTS)
    pairs = list(combinations(names, 2))
    pairs = rng.sample(pairs, rng.randint(1, len(pairs)))
    return Network.from_links([(*pair, rng.choice(weights)) for pair in pairs], names)


def link_rows(network):
    linked = {name for link in network.links() for name in link[:2]}
    alone = [[name, None, None] for name in network.names if name not in linked]
    return [["source", "target", "weight"], *map(list, network.links()), *alone]


def matrix_rows(network, half=False):
    weight = {pair: w for a, b, w in network.links() for pair in [(a, b), (b, a)][: 1 if half else 2]}
    names = network.names
    return [[None, *names], *([a, *(weight.get((a, b), 0) for b in names)] for a in names)]


def delimited(rows, separator):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue()


def by_networkx(generate):
    def write(network):
        graph = nx.Graph()
        graph.add_nodes_from(network.names)
        graph.add_weighted_edges_from((a, b, float(weight)) for a, b, weight in network.links())
        return "\n".join(generate(graph))

    return write


def dl(network, layout):
    labels = "\n".join(f'"{name}"' for name in network.names)
    rows = [row[1:] for row in matrix_rows(network)[1:]]
    if layout == "edgelist1":
        rows = [[network.index[a] + 1, network.index[b] + 1, weight] for a, b, weight in network.links()]
    data = "\n".join(" ".join(map(str, row)) for row in rows)
    return f"DL N={len(network.names)} FORMAT={layout}\nLABELS:\n{labels}\nDATA:\n{data}\n"


WRITERS = {
    "csv": lambda network: delimited(link_rows(network), ","),
    "tsv": lambda network: delimited(link_rows(network), "\t").encode("utf-16"),
    "semicolons": lambda network: delimited(link_rows(network), ";"),
    "matrix": lambda network: delimited(matrix_rows(network), ","),
    "half matrix": lambda network: delimited(matrix_rows(network, half=True), "\t"),
    "xlsx": lambda network: workbook({"Links": link_rows(network)}),
    "xlsx matrix": lambda network: workbook({"Links": matrix_rows(network)}),
    "xls": lambda network: workbook({"Links": link_rows(network)}, "xls"),
    "ods": lambda network: workbook({"Links": link_rows(network)}, "ods"),
    "graphml": by_networkx(nx.generate_graphml),
    "gexf": by_networkx(nx.generate_gexf),
    "gml": by_networkx(nx.generate_gml),
    "pajek": by_networkx(nx.generate_pajek),
    "dl matrix": lambda network: dl(network, "fullmatrix"),
    "dl list": lambda network: dl(network, "edgelist1"),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_a_network_reads_back_the_same(write, rounds=25):
    for seed in range(rounds):
        network = random_network(random.Random(seed))
        assert read(write(network)) == network, f"seed {seed}"


SEEDS = [text for text, _ in (*test_shapes.CASES.values(), *test_graph_files.FILES.values())]
SEEDS += [text for text, *_ in (*test_exports.READ.values(), *test_exports.ASKED.values()) if len(text) < 1000]
SEEDS += [*test_exports.LOGS.values(), *(text for text in test_formats.FILES.values() if isinstance(text, str))]
SEEDS += ["*Vertices 3\n1\n2\n2\n", "name,group\nAnn,N\nBob,S\n", "Ann,Cy,confirmed,2\nAnn,Bob,keep\n"]
SPLINTERS = (
    *"\n\n\r\t,,;| \"'#%*[]<>&:!=-.0019²٣é\0\ufeff\u200b",
    *(
        "99999999999",
        "1e999",
        "-1",
        "\n\n",
        ",,,",
        "data:",
        "*Edges\n",
        "*Matrix\n",
        "graph [",
        "Total",
        "#N/A",
        "1" * 5000,
    ),
)
CHOICES = {
    "shape": (
        "links",
        "matrix",
        "contact-lists",
        "event-list",
        "event-rows",
        "event-table",
        "event-table-transposed",
        "people",
    ),
    "header_row": (0, 1, 2),
    "source_column": (1, 2, 3),
    "target_column": (1, 2, 3),
    "weight_column": (1, 3, "3+4", "none"),
    "separator": ("comma", "space", "tab"),
    "encoding": ("cp1252", "utf-16", "unicode_escape"),
    "both_directions": ("add", "once"),
    "further_columns": (1, 3, "2+3"),
    "owner": ("Ann",),
    "several_names": ("split", "keep"),
    "blank_names": ("above", "skip"),
    "repeated_weights": ("once",),
    "keep_spellings": (True,),
    "largest_component": (True,),
    "unweighted": (True,),
}


def mutate(text, rng):
    for _ in range(rng.randint(0, 4)):
        at, other = rng.randint(0, len(text)), rng.choice(SEEDS)
        piece = rng.choice(["", rng.choice(SPLINTERS), rng.choice(SPLINTERS), other[rng.randint(0, len(other)) :][:30]])
        text = text[:at] + piece + text[at + rng.choice([0, 0, 1, 3, 12, 500]) :]
    return text


@pytest.mark.parametrize("seed", seeds(4, quick=1))
def test_damaged_text_gives_a_network_or_an_input_error(seed, rounds=500):
    rng, known, networks = random.Random(seed), read("Ann,Bob\nBob,Cy\n1,2\n2,3\n"), 0
    for _ in range(rounds):
        content = upload(mutate(rng.choice(SEEDS), rng).encode(rng.choice(["utf-8"] * 5 + ["cp1252"]), "ignore"))
        options = {name: rng.choice(CHOICES[name]) for name in rng.sample(sorted(CHOICES), rng.choice([0, 0, 1, 3]))}
        with contextlib.suppress(InputError):
            network = load(content, **options).network
            assert all(name and name == name.strip() for name in network.names)
            networks += 1
        with contextlib.suppress(InputError):
            rng.choice([read_groups, read_groups, read_candidates, read_marks])(content, known)
    assert networks > rounds / 10


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_a_workbook_that_was_cut_short_is_an_input_error(ending):
    data = workbook({"Links": link_rows(random_network(random.Random(0)))}, ending).data
    for size in range(8, len(data) // 3, 97):
        with pytest.raises(InputError):
            read(data[:size])
