"""The manual's examples run, its links lead somewhere, and it knows every flag."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from linkgap import api
from linkgap.cli.arguments import build_parser
from linkgap.cli.main import main
from linkgap.files.text import identity
from linkgap.model import community_names, sentences
from linkgap.records import loading

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def having(text):
    return pytest.mark.parametrize("page", [p for p in PAGES if text in read(p)], ids=lambda page: page.name)


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@having("```console")
def test_commands_run(page):
    for block in re.findall(r"```console\n(.*?)```", read(page), re.DOTALL):
        for line in block.splitlines():
            assert main(shlex.split(line)[1:]) == 0, line


@having(">>>")
def test_python_examples_give_what_they_show(page):
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@pytest.mark.parametrize("module", [api, loading, identity, community_names, sentences])
def test_docstring_examples_give_what_they_show(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > failed == 0


@having("](")
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("command", ["app", "inspect", "communities", "assess", "add", "sparsify", "verify"])
def test_every_flag_is_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+[a-z]", capsys.readouterr().out)) - {"--help"}
    assert flags <= set(re.findall(r"--[a-z-]+[a-z]", "".join(map(read, PAGES))))
