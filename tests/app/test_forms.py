"""What the pages say and save, run without a browser."""

from dataclasses import fields

import pytest
from streamlit.testing.v1 import AppTest

from linkgap.cases import jobs, runner, store
from linkgap.model.problem import Candidate, Mark, Settings
from pages.parts.state import PAGES
from tests.app.driving import PATIENCE, ROOT
from tests.app.examples import solved_case, two_crews


class IdleRunner:
    """Leaves jobs in the queue, where the tests can read them."""

    def __init__(self, database):
        self.database = database

    def wake(self):
        pass


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("LINKGAP_HOME", str(tmp_path))
    monkeypatch.delenv("LINKGAP_PASSPHRASE", raising=False)
    monkeypatch.setattr(runner, "Runner", IdleRunner)
    monkeypatch.setattr(runner, "_shared", None)


@pytest.fixture
def database():
    return runner.shared_runner().database


def show(page, **query):
    app = AppTest.from_file(ROOT / PAGES["Home"], default_timeout=PATIENCE).switch_page(PAGES[page])
    app.query_params.update(query)
    assert not app.run().exception
    return app


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def queued_problem(database, case):
    return jobs.load_input(database, jobs.list_runs(database, case.id)[0].id)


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


def test_a_damaged_store_is_one_message(tmp_path):
    (tmp_path / "cases.sqlite3").write_bytes(b"nonsense" * 100)
    assert "damaged" in show("Home").error[0].value


def test_every_setting_has_a_widget(database):
    case = store.create_case(database, "Settings", *two_crews())
    app = show("Solve", case=case.id)
    keys = set()
    for task in ("add", "sparsify"):
        app.radio[0].set_value(task).run()
        keys |= {widget.key for widget in (*app.selectbox, *app.number_input, *app.checkbox)}
    assert keys == {f"{field.name}_{case.id}" for field in fields(Settings)}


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


def test_groups_come_from_a_method_and_can_be_taken_back_without_recomputing(database):
    case = store.create_case(database, "Methods", *two_crews())
    app = show("Groups", case=case.id)
    computed = jobs.community_jobs(database, case.id)
    labelled(app.button, "Use these communities").click().run()
    groups = store.load_case(database, case.id).groups
    assert groups["Dunmore"] == groups["Hollis"] != groups["Abbot"]

    labelled(app.button, "Go back to the groups that this replaced").click().run()
    assert store.load_case(database, case.id).groups == case.groups
    assert jobs.community_jobs(database, case.id) == computed


def test_a_placed_person_is_overruled_and_an_existing_link_doubted(database):
    network, groups = two_crews()
    del groups["Dunmore"]
    case, run_id = solved_case(database, "Unknown", network, groups)
    app = show("Result", run=run_id)
    labelled(app.selectbox, "Placed person").set_value("Dunmore")
    labelled(app.selectbox, "Really belongs to").set_value("Harbour").run()
    labelled(app.button, "Set their group").click().run()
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
