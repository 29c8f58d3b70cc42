"""What the pages say and save, run without a browser."""

from dataclasses import fields, replace

import pytest

from linkgap.cases import jobs, runner, store
from linkgap.model.marks import Mark
from linkgap.model.settings import Candidate, Settings
from linkgap.solvers.solve import solve
from pages.parts.state import PAGES
from tests.app.examples import solved_case, solved_run, two_crews
from tests.app.forms import labelled, show

pytestmark = pytest.mark.usefixtures("idle_runner")


@pytest.fixture
def database():
    return runner.shared_runner().database


def queued_problem(database, case):
    return jobs.load_input(database, jobs.list_runs(database, case.id)[0])


@pytest.mark.parametrize("page", ["Groups", "Solve", "Result"])
def test_a_page_without_a_case_says_what_is_missing_and_links_to_it(page):
    app = show(page)
    assert "no network yet" in app.info[0].value
    assert [link.proto.label for link in app.main.get("page_link")] == ["Load a network"]
    assert "not saved here" in show(page, case="gone").info[0].value


def test_a_case_without_groups_or_runs_is_sent_to_the_right_page(database):
    case = store.create_case(database, "Bare", two_crews()[0])
    assert "no result yet" in show("Result", case=case.id).info[0].value
    assert "not saved here" in show("Result", case=case.id, run="gone").info[0].value
    app = show("Solve", case=case.id)
    assert "needs the groups" in app.info[0].value

    app.radio[0].set_value("sparsify").run()
    labelled(app.button, "Solve").click().run()
    assert queued_problem(database, case)["groups"] == "exact"


@pytest.mark.parametrize(("by_way_of", "title"), [("Solve", "Result"), ("Cases", "Solve")])
def test_a_first_answer_leads_on_only_those_who_stayed_to_wait_for_it(database, by_way_of, title):
    case = store.create_case(database, "Waiting", *two_crews())
    app = show("Solve", case=case.id)
    labelled(app.button, "Solve").click().run()
    app.switch_page(PAGES[by_way_of]).run()
    jobs.save_output(database, jobs.list_runs(database, case.id)[0].id, solve(case.problem()))
    assert app.switch_page(PAGES["Solve"]).run().title[0].value == title


def test_a_damaged_store_is_one_message(tmp_path):
    (tmp_path / "cases.sqlite3").write_bytes(b"nonsense" * 100)
    assert "damaged" in show("Home").error[0].value


def test_every_setting_has_a_widget(database):
    network, groups = two_crews()
    del groups["Dunmore"]
    case = store.create_case(database, "Settings", network, groups)
    app = show("Solve", case=case.id)
    keys = set()
    for task in ("add", "sparsify"):
        app.radio[0].set_value(task).run()
        keys |= {widget.key for widget in (*app.selectbox, *app.number_input, *app.checkbox, *app.radio[1:])}
    assert keys == {f"{field.name}_{case.id}" for field in fields(Settings)} | {f"fit_{case.id}"}


def test_settings_are_saved_at_once_and_a_bad_one_is_explained(database):
    case = store.create_case(database, "Settings", *two_crews())
    app = show("Solve", case=case.id)
    assert labelled(app.number_input, "Step").proto.placeholder == "Default: 1"
    labelled(app.checkbox, "Strict: no ties").check().run()
    labelled(app.number_input, "Step").set_value(0).run()
    assert "above 0" in app.error[0].value
    labelled(app.number_input, "Step").set_value(2).run()
    assert "above the maximum weight" in app.error[0].value
    labelled(app.number_input, "Step").set_value(None).run()
    app.file_uploader[0].set_value(("pairs.csv", b"from,to,score\nAbbot,Dunmore,2\n", "text/csv")).run()
    saved = Settings(strict=True, candidates=(Candidate("Abbot", "Dunmore", 2),))
    assert store.load_case(database, case.id).settings == saved


def test_a_placed_person_is_overruled_and_an_existing_link_doubted(database):
    network, groups = two_crews()
    del groups["Dunmore"]
    case, run_id = solved_case(database, "Unknown", network, groups)
    app = show("Result", run=run_id)
    labelled(app.pills, "More about this result").set_value("People").run()
    labelled(app.selectbox, "Person of unknown group").set_value("Dunmore")
    labelled(app.selectbox, "Really belongs to").set_value("Harbour").run()
    labelled(app.button, "Set their group").click().run()
    labelled(app.pills, "More about this result").set_value("Marks").run()
    labelled(app.selectbox, "Person").set_value("Dunmore").run()
    labelled(app.selectbox, "Their link").set_value(("Dunmore", "Ekberg")).run()
    labelled(app.button, "Doubt").click().run()
    labelled(app.button, "Solve again").click().run()
    problem = queued_problem(database, case)
    assert problem["groups"]["Dunmore"] == "Harbour"
    assert problem["marks"] == [Mark("Dunmore", "Ekberg", "doubt")._asdict()]


def test_a_fix_is_one_click_and_keeps_edits_made_since_the_run(database):
    network, groups = two_crews()
    case, run_id = solved_case(database, "Alone", network, {**groups, "Abbot": "Solo"})
    result = jobs.load_result(database, jobs.load_job(database, run_id))
    store.move_people(database, case.id, {"Dunmore": "Quarry"})
    show("Result", run=run_id).button(key="fix_0").click().run()
    expected = {**result.fixed_problem(result.fixes[0]).groups, "Dunmore": "Quarry"}
    assert "Solo" not in expected.values()
    assert queued_problem(database, case)["groups"] == store.load_case(database, case.id).groups == expected


def test_groups_that_already_fit_lead_on_to_the_essential_links(database):
    network, groups = two_crews()
    case, run_id = solved_case(database, "Fits", network, {**groups, "Dunmore": "Quarry"})
    labelled(show("Result", run=run_id).button, "Find the essential links").click().run()
    assert queued_problem(database, case)["task"] == "sparsify"


def test_a_run_that_ran_out_of_time_is_offered_more(database):
    case, run_id = solved_case(database, "Slow", *two_crews())
    result = jobs.load_result(database, jobs.load_job(database, run_id))
    unfinished = replace(result, status="verified", lower_bound=0, seconds=60)
    jobs.save_output(database, jobs.queue_run(database, case.id, result.problem), unfinished, final=True)
    labelled(show("Result", case=case.id).button, "Solve for up to 300 s").click().run()
    assert queued_problem(database, case)["settings"]["time_limit"] == 300


def test_a_merge_is_compared_as_a_merge_and_not_as_everyone_moving(database):
    network, groups = two_crews()
    case, _ = solved_case(database, "Merged", network, {**groups, "Abbot": "Solo"})
    store.move_people(database, case.id, {name: "Harbour + Solo" for name in groups if groups[name] == "Harbour"})
    solved_run(database, case.id)
    app = show("Cases", case=case.id)
    app.toggle(key=f"compare_{case.id}").set_value(True).run()
    assert any("from 3 groups to 2, with 1 person grouped differently" in text.value for text in app.caption)
