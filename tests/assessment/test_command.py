"""`linkgap assess` and `assess_groups`."""

import json

import pytest

import linkgap
from linkgap.cli.main import main
from tests.assessment.examples import misleading_weights, phones


@pytest.fixture
def run(tmp_path, capsys):
    def run(example, *flags):
        network, groups = example
        rows = {"links": ["from,to,weight", *(f"{a},{b},{weight}" for a, b, weight in network.links())]}
        rows["groups"] = ["name,group", *map(",".join, groups.items())]
        for name, lines in rows.items():
            (tmp_path / f"{name}.csv").write_text("\n".join(lines))
        believed = ["--groups", str(tmp_path / "groups.csv")] if groups else []
        code = main(["assess", str(tmp_path / "links.csv"), *believed, *flags])
        return code, *capsys.readouterr()

    return run


def test_the_summary_opens_with_the_verdict_and_its_advice_is_a_flag_that_works(run):
    code, out, _ = run(phones(), "--time-limit", "2")
    assert code == 0
    assert out.startswith("86% of the links among known people lie inside a group")
    assert "Try --min-contacts 2." in out
    _, out, _ = run(phones(), "--min-contacts", "2")
    assert "A (3 people): Holds together [optimal]." in out
    assert "Note: 150 people were set aside" in out


def test_the_command_and_the_function_agree(run):
    network, groups = misleading_weights()
    _, out, _ = run((network, groups), "--json", "--unweighted", "--top", "2", "--seed", "7", "--time-limit", "3")
    document = json.loads(out)
    assessment = linkgap.assess_groups(network, groups, unweighted=True, top=2, seed=7, time_limit=3)
    assert isinstance(assessment, linkgap.Assessment)
    assert (document["sentence"], document["p_value"]) == (assessment.sentence, assessment.p_value)
    assert [row["links_needed"] for row in document["by_group"]] == [row.links_needed for row in assessment.by_group]
    assert len(document["likely_links"]) == len(assessment.likely_links) == 2


def test_found_communities_get_no_p():
    network, _ = misleading_weights()
    assert linkgap.assess_groups(network, linkgap.find_communities(network, "greedy")).p_value is None


def test_no_groups_and_one_person_each_get_a_sentence(run):
    network, _ = misleading_weights()
    assert run((network, {}))[1].startswith("There are no groups to weigh yet")
    assert run((network, {"A0": "A"}))[1].startswith("Only one person has a group")
    assert linkgap.assess_groups(network, {}).sentence.startswith("There are no groups to weigh yet")


@pytest.mark.parametrize("flags", [("--top", "-1"), ("--resolution", "0"), ("--time-limit", "0")])
def test_a_bad_value_is_one_message(run, flags):
    code, out, error = run(misleading_weights(), *flags)
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert "must be" in error
