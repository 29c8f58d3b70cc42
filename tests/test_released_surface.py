"""A program written against an earlier release must keep working.

`released_surface.txt` lists all that the releases offered, one thing a line. This version must still offer each line,
and may offer more. For a new release, append the new lines of `python tests/test_released_surface.py`; remove none.
"""

import csv
import inspect
import io
import json
import re
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import linkgap
from linkgap.cli.arguments import build_parser
from linkgap.cli.main import main

RELEASED = Path(__file__).with_name("released_surface.txt")
APP = Path(linkgap.__file__).parents[2]

# Two crews of four, in which d has one link into their own crew and three into the other.
CREWS = [tuple(pair) for pair in ("ab", "ac", "bc", "cd", "de", "df", "dg", "ef", "eg", "eh", "fg", "fh", "gh")]
GROUPS = dict(zip("abcdefgh", "NNNNSSSS", strict=True))
FILES = {
    "links.csv": [("source", "target"), *CREWS],
    "weighted.csv": [("source", "target", "weight"), *((*link, 2) for link in CREWS), ("a", "a", 1), ("a", "b", 1)],
    "groups.csv": [("name", "group"), *GROUPS.items()],
    "lonely.csv": [("name", "group"), *{**GROUPS, "a": "alone"}.items()],
    "marks.csv": [("source", "target", "mark"), ("a", "h", "ruled-out")],
    "pairs.csv": [("source", "target", "score"), ("a", "d", 1), ("b", "d", 2), ("a", "e", 1)],
}
COMMANDS = [
    "inspect weighted.csv",
    "communities links.csv",
    "add links.csv --groups groups.csv --out result.json",
    "add links.csv --groups groups.csv --marks marks.csv --candidates pairs.csv",
    "add links.csv --groups groups.csv --method published-ip",
    "add links.csv --groups lonely.csv",
    "sparsify weighted.csv",
    "verify result.json",
    "verify links.csv",
]
# The keys of these JSON objects are the user's own names, or reasons in words.
KEYED_BY_TEXT = {"groups", "communities", "labels", "attributes", "left_out", "merged"}
# `read_network` takes any keyword, so each is tried with a value.
READING_KEYWORDS = {
    "sheet": None,
    "shape": None,
    "header_row": 1,
    "source_column": "source",
    "target_column": 2,
    "weight_column": "weight",
    "encoding": "utf-8",
    "separator": "comma",
    "decimal": "point",
    "both_directions": "add",
    "count_repeats": True,
    "keep_spellings": True,
    "unweighted": True,
    "largest_component": True,
    "people": "groups.csv",
    "people_sheet": None,
    "people_header_row": None,
    "name_column": None,
    "label_column": None,
}
DOCUMENTED_ATTRIBUTES = {
    "network": "names links link_count total_weight labels attributes notes",
    "communities": "method groups modularity upper_bound proven seconds notes",
    "result": "status sentence size lower_bound restricted links answers groups placed misplaced before after "
    "explanation fixes reassignments statistics seconds notes",
}


def flags():
    parser = build_parser()
    yield from flags_of("linkgap", parser)
    (commands,) = (action for action in parser._actions if action.dest == "command")
    for name, command in commands.choices.items():
        yield from flags_of(name, command)


def flags_of(name, parser):
    for action in parser._actions:
        for flag in action.option_strings:
            yield (
                f"{name} {flag}" + ("" if action.nargs == 0 else " VALUE") + ("" if action.required else " (optional)")
            )
            yield from (f"{name} {flag} {choice}" for choice in action.choices or ())


def json_keys():
    for command in COMMANDS:
        with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
            code = main([*command.split(), "--json"])
        yield f"{command} exits with {code}"
        document = json.loads(printed.getvalue() or "{}")
        yield from key_paths(command.split()[0], document)
        if command == "sparsify weighted.csv":
            yield from (f"default of {name} is {value}" for name, value in document["settings"].items())


def key_paths(path, value):
    if isinstance(value, list):
        for item in value:
            yield from key_paths(f"{path}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            if key not in KEYED_BY_TEXT:
                yield from key_paths(f"{path}.{key}", item)


def keywords():
    for name in linkgap.__all__:
        yield f"linkgap.{name}"
        if inspect.isfunction(function := getattr(linkgap, name)):
            yield from parameters_of(name, function)
    assert issubclass(linkgap.InputError, ValueError)
    for keyword, value in READING_KEYWORDS.items():
        linkgap.read_network("weighted.csv", **{keyword: value})
        yield f"read_network({keyword}=)"


def parameters_of(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name}({parameter.name} as argument {position})"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name}={parameter.default!r})"


def attributes():
    result = linkgap.add_links(CREWS, GROUPS)
    returned = {
        "network": linkgap.read_network(CREWS),
        "communities": linkgap.find_communities(CREWS),
        "result": result,
    }
    for title, names in DOCUMENTED_ATTRIBUTES.items():
        yield from (f"{title}.{name}" for name in names.split() if hasattr(returned[title], name))
    parts = {
        "link": result.links[0],
        "answer": result.answers[0],
        "fit": result.before,
        "fix": linkgap.add_links(CREWS, "lonely.csv").fixes[0],
    }
    for title, part in parts.items():
        yield from (f"{title}.{name}" for name in dir(part) if not name.startswith("_"))


def exports():
    results = {"add": linkgap.add_links(CREWS, GROUPS), "sparsify": linkgap.sparsify("weighted.csv")}
    for task, result in results.items():
        for ending in ("html", "xlsx", "csv", "json", "graphml", "gexf"):
            linkgap.save_result(result, f"export.{ending}")
            yield f"{task} as {ending}"
        headings = next(csv.reader(Path("export.csv").read_text("utf-8-sig").splitlines()))
        yield from (f"{task} csv column {position} is {name}" for position, name in enumerate(headings, 1))
        yield from (f"{task} xlsx sheet {name}" for name in openpyxl.load_workbook("export.xlsx").sheetnames)
        for ending, tag, name in (("graphml", "key", "attr.name"), ("gexf", "attribute", "title")):
            declared = ElementTree.parse(f"export.{ending}").iterfind(f".//{{*}}{tag}")
            yield from (f"{task} {ending} attribute {element.get(name)}" for element in declared)


def addresses():
    """Streamlit names a page after its file. The browser tests open these addresses with their queries."""
    yield from (f"/{page.stem.partition('_')[2]}" for page in APP.glob("pages/[0-9]*.py"))
    source = "".join(path.read_text("utf-8") for folder in ("pages", "core") for path in (APP / folder).rglob("*.py"))
    yield from (f"?{name}=" for name in re.findall(r'query_params(?:\[|\.get\()"(\w+)"', source))
    yield from (f"${name}" for name in re.findall(r'"(LINKGAP_[A-Z_]+)"', source))


SECTIONS = {section.__name__: section for section in (flags, json_keys, keywords, attributes, exports, addresses)}


def offered(section):
    """The lines of one section. It writes files into the working folder."""
    for name, rows in FILES.items():
        Path(name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return {f"{section}: {line}" for line in SECTIONS[section]()}


@pytest.mark.parametrize("section", SECTIONS)
def test_everything_that_was_released_is_still_offered(section, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    released = {line for line in RELEASED.read_text("utf-8").splitlines() if line.startswith(f"{section}: ")}
    assert released
    assert sorted(released - offered(section)) == []


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        print("\n".join(line for section in SECTIONS for line in sorted(offered(section))))
