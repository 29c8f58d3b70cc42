"""The samples."""

import re
import runpy
from dataclasses import replace

import networkx as nx
import pytest

from linkgap import read_network
from linkgap.files.locations import app_folder
from linkgap.files.samples import SAMPLES, load_sample
from linkgap.records.collection import Records
from linkgap.records.derive import derive
from linkgap.records.hints import likely_services, one_contact_advice, propose_region
from linkgap.records.near_matches import near_matches
from linkgap.records.samples import RETURNS_SAMPLE, sample_records


@pytest.mark.parametrize(("key", "people", "groups"), [("saltmere", 45, 4), ("calls", 24, 3), ("karate", 34, 2)])
def test_samples_put_everybody_in_a_group(key, people, groups):
    network, believed = load_sample(key)
    assert (len(network.names), len(believed), len(set(believed.values()))) == (people, people, groups)


def test_les_miserables_is_networkx_s():
    assert load_sample("lesmis") == (read_network(nx.les_miserables_graph()), {})


def test_the_script_makes_the_committed_samples(tmp_path):
    runpy.run_path(str(app_folder() / "sample_data" / "make_samples.py"))["write_samples"](tmp_path)
    for sample in SAMPLES:
        made, committed = read_network(tmp_path / sample.path.name), read_network(sample.path)
        assert (made, made.attributes) == (committed, committed.attributes)
    for path in tmp_path.rglob("*.csv"):
        committed = app_folder() / "sample_data" / path.relative_to(tmp_path)
        assert path.read_text("utf-8") == committed.read_text("utf-8")


def test_the_folder_of_returns_needs_each_kind_of_shaping():
    files, shaping, groups = sample_records(RETURNS_SAMPLE)
    records = Records(files)
    assert (len({file.headings for file in files}), len(groups), propose_region(records).region) == (3, 12, "GB")
    joined = derive(records, replace(shaping, region="GB"), groups)
    assert joined.counts.duplicates > 0
    assert [match[:2] for match in near_matches(joined)] == [("Marta Quilhatch", "Marta Quillhatch")]
    assert {service.name for service in likely_services(joined)} == {"+448081570121", "+448081570400"}
    assert one_contact_advice(joined.network)


def test_every_phone_number_is_kept_for_fiction():
    text = " ".join(path.read_text("utf-8") for path in (app_folder() / "sample_data").rglob("*.csv"))
    endings = {number[-10:-3] for number in re.findall(r"\d{10,}", text.replace("07700 ", "07700"))}
    assert endings == {"7700900", "8081570"}
