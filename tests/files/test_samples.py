"""The samples, and the flags that reach the reader."""

import json
import runpy
from argparse import ArgumentParser
from dataclasses import fields

import networkx as nx
import pytest

from linkgap.cli.reading import add_reading_arguments, options_from, print_inspection
from linkgap.files.locations import app_folder
from linkgap.files.networks import load_network, read_network
from linkgap.files.options import ReadOptions
from linkgap.files.samples import SAMPLES, load_sample
from tests.files.writing import load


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


def parse(*arguments):
    parser = ArgumentParser()
    add_reading_arguments(parser, groups=True)
    return parser.parse_args(arguments)


def test_every_option_has_a_flag_and_is_documented():
    assert set(vars(parse())) == {field.name for field in fields(ReadOptions)}
    assert options_from(parse()) == ReadOptions()
    manual = (app_folder() / "docs" / "files.md").read_text("utf-8")
    assert [name for name in vars(parse()) if "--" + name.replace("_", "-") not in manual] == []


def test_inspection_prints_flags_that_repeat_the_reading(capsys):
    loaded = load_network(SAMPLES[0].path, ReadOptions(count_repeats=True))
    print_inspection(loaded, as_json=False)
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("45 people and ")
    flags = next(line for line in lines if "--shape" in line).split()
    assert load_network(SAMPLES[0].path, options_from(parse(*flags))).network == loaded.network


def test_inspection_as_json(capsys):
    print_inspection(load("from,to,weight\n007,7,0.5\n7,7,1\n"), as_json=True)
    printed = json.loads(capsys.readouterr().out)
    assert printed["nodes"] == ["007", "7"]
    assert printed["links"] == [{"source": "007", "target": "7", "weight": 0.5}]
    assert printed["report"]["left_out"]["a link from a person to themselves"] == [3]
