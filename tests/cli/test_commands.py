import json
import os
import subprocess
import sys

import networkx as nx
import pytest

import linkgap
from linkgap.cli.main import main
from linkgap.modularity.proof import unproven
from linkgap.solvers import verify
from linkgap.views.exports.formats import FORMATS

LINKS = "source,target\nAnn,Bob\nBob,Cyd\nBob,Dee\n"
GROUPS = "name,group\nAnn,left\nBob,left\nCyd,right\nDee,right\n"
ADD = ["add", "links.csv", "--groups", "groups.csv"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "links.csv").write_text(LINKS)
    (tmp_path / "groups.csv").write_text(GROUPS)
    return tmp_path


@pytest.fixture
def as_json(capsys):
    def call(*arguments, code=0):
        assert main([*arguments, "--json"]) == code
        return json.loads(capsys.readouterr().out)

    return call


def test_the_json_keys_for_unknown_people_and_resolution(as_json, folder):
    """The released keys are pinned with the rest of the released surface."""
    (folder / "some.csv").write_text("name,group\nAnn,left\nCyd,left\n")
    result = as_json("add", "links.csv", "--groups", "some.csv", "--resolution", "0.5")
    assert (result["size"], result["resolution"], result["settings"]["unknown"]) == (0, 0.5, "free")
    assert result["near"] == {"Bob": "left", "Dee": "left"}
    assert (result["every_placement"], result["out_of_proportion"]) == (True, False)
    apart = as_json("add", "links.csv", "--groups", "some.csv", "--unknown", "outside")
    assert (apart["size"], apart["near"], apart["groups"]["Bob"]) == (1, {}, "Unplaced 1")
    assert as_json("communities", "links.csv", "--resolution", "3")["resolution"] == 3


@pytest.mark.parametrize("value", ["0", "-2", "nan", "big"])
def test_a_bad_resolution_gets_one_message(value, capsys):
    assert main([*ADD, f"--resolution={value}"]) == main(["communities", "links.csv", f"--resolution={value}"]) == 2
    assert capsys.readouterr().err.count("The resolution must be a positive number") == 2


def test_redirected_output_keeps_every_script_under_a_windows_code_page(folder):
    (folder / "links.csv").write_text("source,target\nИван,李明\n", "utf-8")
    command = [sys.executable, "-m", "linkgap", "communities", "links.csv", "--method", "greedy"]
    output = subprocess.run(command, capture_output=True, check=True, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert "Иван and 李明" in output.stdout.decode()


def test_the_summary_is_plain_and_carries_the_caution(capsys):
    assert main(ADD) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("1 more link would make your groups the best fit")
    assert "Cyd - Dee" in printed
    assert "not evidence" in printed


def test_no_answer_exits_with_1(as_json, folder):
    (folder / "marks.csv").write_text("source,target,mark\nDee,Cyd,ruled-out\n")
    result = as_json(*ADD, "--marks", "marks.csv", code=1)
    assert (result["status"], result["size"], result["links"]) == ("infeasible", None, [])


def test_settings_reach_the_solver(as_json, folder):
    (folder / "pairs.csv").write_text("source,target,score\nCyd,Dee,0.9\n")
    flags = ["--candidates", "pairs.csv", "--max-weight", "2", "--step", "0.5", "--strict", "--seed", "3"]
    result = as_json(*ADD, *flags, "--method", "published-ip-plus", "--time-limit", "30")
    assert result["links"][0]["score"] == 0.9
    expected = {
        "max_weight": 2,
        "step": 0.5,
        "strict": True,
        "seed": 3,
        "method": "published-ip-plus",
        "time_limit": 30,
    }
    assert expected.items() <= result["settings"].items()


@pytest.mark.parametrize(
    ("content", "arguments", "words"),
    [
        ("", ["inspect", "nowhere.csv"], "nowhere.csv"),
        ("", ["inspect", "bad.csv"], "empty"),
        ("source,target,weight\na,b,1\nb,c,-2\n", ["inspect", "bad.csv"], "-2"),
        ("source,target\na,a\n", ["communities", "bad.csv"], "no links"),
        ("name,group\nx,1\ny,2\n", ["add", "links.csv", "--groups", "bad.csv"], "nobody"),
        ("", ["add", "links.csv"], "--groups"),
        ("", [*ADD, "--time-limit", "-1"], "time limit"),
        ("", [*ADD, "--method", "magic"], "magic"),
        ("", [*ADD, "--out", "result.doc"], ".xlsx"),
        ("", [*ADD, "--out", "links.csv"], "overwritten"),
        ("", [*ADD, "--out", "nowhere/result.csv"], "does not exist"),
        ("a,b\n", ["verify", "bad.csv"], "not a linkgap result"),
    ],
)
def test_bad_input_gets_one_message_and_exit_2(capsys, folder, content, arguments, words):
    (folder / "bad.csv").write_text(content)
    assert main(arguments) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert words in error


@pytest.mark.parametrize("ending", FORMATS)
def test_out_writes_each_format(folder, ending):
    assert main([*ADD, "--out", f"result{ending}"]) == 0
    assert (folder / f"result{ending}").stat().st_size > 100


def test_an_anonymous_result_has_no_name_and_still_verifies(as_json, folder):
    printed = json.dumps(as_json(*ADD, "--anonymous", "--out", "result.json"))
    assert "Cyd" not in printed + (folder / "result.json").read_text()
    verdict = as_json("verify", "result.json")
    assert (verdict["validity"], verdict["minimality"]) == ("confirmed", "confirmed")


def link(source, target, weight=1):
    return {"source": source, "target": target, "weight": weight, "shared_contacts": [], "score": 0, "reason": ""}


@pytest.mark.parametrize(
    ("edit", "validity", "minimality"),
    [
        ({"links": [link("Ann", "Cyd")]}, "refuted", "unconfirmed"),
        ({"links": [link("Ann", "Bob")]}, "refuted", "unconfirmed"),
        ({"links": [link("Cyd", "Dee", 2)], "size": 2, "lower_bound": 2}, "refuted", "refuted"),
        ({"links": [link("Cyd", "Dee"), link("Ann", "Cyd")], "size": 2, "lower_bound": 2}, "refuted", "refuted"),
        ({"links": [], "size": None, "status": "infeasible"}, "not_claimed", "refuted"),
    ],
)
def test_verify_catches_a_false_claim(as_json, folder, edit, validity, minimality):
    (folder / "edited.json").write_text(json.dumps(as_json(*ADD) | edit))
    verdict = as_json("verify", "edited.json", code=1)
    assert (verdict["validity"], verdict["minimality"]) == (validity, minimality)


@pytest.mark.parametrize(("claimed", "code"), [(True, 1), (False, 0)])
def test_verify_upholds_an_alternative_as_proven_only_if_it_confirms_it(as_json, folder, monkeypatch, claimed, code):
    result = as_json(*ADD)
    result["alternatives"] = [{"links": result["links"], "verified": claimed}]
    (folder / "edited.json").write_text(json.dumps(result))
    # The first answer's proof ends, and the alternative's does not.
    proofs = iter([verify.check, lambda graph, target, *_: unproven(graph, target)])
    monkeypatch.setattr(verify, "check", lambda *arguments: next(proofs)(*arguments))
    verdict = as_json("verify", "edited.json", code=code)
    assert (verdict["validity"], verdict["upheld"]) == ("confirmed", not claimed)
    assert "1 unconfirmed" in verdict["notes"][1]


def test_verify_notices_edited_input(as_json, folder, capsys):
    result = as_json(*ADD)
    result["problem"]["network"]["links"].pop()
    (folder / "edited.json").write_text(json.dumps(result))
    assert main(["verify", "edited.json"]) == 2
    assert "fingerprint" in capsys.readouterr().err


def test_python_takes_networkx_graphs_and_leaves_them_alone(folder):
    graph = nx.karate_club_graph()
    untouched = graph.copy()
    result = linkgap.add_links(graph, nx.get_node_attributes(graph, "club"), unweighted=True, alternatives=1)
    assert result.size == 8
    assert linkgap.sparsify(graph, linkgap.find_communities(graph, unweighted=True), unweighted=True).size == 30
    assert nx.utils.graphs_equal(graph, untouched)
    linkgap.save_result(result, folder / "result.json")
    assert json.loads((folder / "result.json").read_text())["size"] == 8


def test_the_python_interface_imports_no_streamlit():
    code = "import sys, linkgap; linkgap.add_links('links.csv', 'groups.csv'); print('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "False\n"
