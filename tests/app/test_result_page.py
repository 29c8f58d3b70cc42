"""What the Result page offers, and to whom, without a browser."""

import math
from dataclasses import replace

import pytest

from linkgap.cases import jobs, store
from linkgap.cases.runner import shared_runner
from linkgap.model.marks import Mark
from linkgap.model.result import Answer, Link
from pages.parts.result import live
from pages.parts.result.checklist import Checklist
from pages.parts.result.shown import Shown
from tests.app.forms import labelled, show
from tests.views.results import added, every_kind, out_of_proportion


@pytest.fixture
def database(idle_runner):
    return shared_runner().database


def saved(database, result, groups=None):
    case = store.create_case(database, "Shown", result.problem.network, groups or result.problem.groups)
    store.change_marks(database, case.id, add=result.problem.marks)
    jobs.save_output(database, run_id := jobs.queue_run(database, case.id, result.problem), result, final=True)
    return case, run_id


def next_problem(database, case):
    return jobs.load_input(database, jobs.list_runs(database, case.id)[0])


@pytest.mark.parametrize(
    ("kind", "headings"),
    [
        ("partly known", ["Who needs links", "The smallest set found", "Likeliest unseen links"]),
        ("sparsify", ["Essential links"]),
        ("size 0", ["Likeliest unseen links"]),
        ("infeasible", ["Why there is no answer", "Likeliest unseen links"]),
        ("out of proportion", ["Likeliest unseen links"]),
    ],
)
def test_the_lists_that_each_kind_of_result_has(database, kind, headings):
    app = show("Result", run=saved(database, every_kind()[kind])[1])
    assert [heading.value for heading in app.main.subheader] == [*headings, "Download"]


def test_every_section_of_the_detail_opens(database):
    app = show("Result", run=saved(database, added())[1])
    for title in labelled(app.pills, "More about this result").options:
        labelled(app.pills, "More about this result").set_value(title).run()
        assert (title, list(app.exception), list(app.error)) == (title, [], [])


def test_an_answer_out_of_proportion_offers_what_to_try(database):
    case, run_id = saved(database, out_of_proportion())
    labelled(show("Result", run=run_id).button, "Fit and solve").click().run()
    assert next_problem(database, case)["settings"]["resolution"] == "fit"


def test_solving_again_for_some_groups_leaves_the_others_in_the_case(database):
    result = added()
    groups = {**result.problem.groups, "Hugo": "Loner"}
    case, run_id = saved(database, replace(result, problem=replace(result.problem, groups_left_out=1)), groups)
    app = show("Result", run=run_id)
    assert "Solve with your changes" not in [button.label for button in app.button]
    labelled(app.button, "Move and solve").click().run()
    assert next_problem(database, case)["groups"] == {**result.problem.groups, "Dmitri": "Market"}
    assert store.load_case(database, case.id).groups == {**groups, "Dmitri": "Market"}


def test_confirming_more_weight_adds_to_what_was_confirmed_and_can_be_taken_back(database):
    result, earlier = added(weight=5), Mark("Alba", "Dmitri", "confirmed", 2)
    problem = replace(result.problem, marks=(earlier,))
    result = replace(result, problem=problem, answers=(Answer((Link("Alba", "Dmitri", 3),), True),))
    case, _ = saved(database, result)

    def checklist():
        return Checklist(Shown(result, case.id, store.load_case(database, case.id)), 0)

    def is_confirmed():
        return checklist().markable("Alba", "Dmitri").choices[0]["chosen"]

    assert not is_confirmed()
    checklist().set_mark(Mark("Alba", "Dmitri", "confirmed"), chosen=True)
    assert (store.load_case(database, case.id).marks, is_confirmed()) == ((earlier._replace(weight=5),), True)
    checklist().set_mark(Mark("Alba", "Dmitri", "confirmed"), chosen=False)
    assert store.load_case(database, case.id).marks == (earlier,)


@pytest.mark.parametrize("kind", ["add", "infeasible"])
def test_a_reader_sees_the_marks_and_no_control_that_changes_the_case(database, monkeypatch, kind):
    case, run_id = saved(database, every_kind()[kind])
    store.change_marks(database, case.id, add=[Mark("Alba", "Dmitri", "confirmed")])
    as_owner = store.load_case
    monkeypatch.setattr(store, "load_case", lambda *arguments: replace(as_owner(*arguments), role="reader"))
    app = show("Result", run=run_id)
    for section in ("People", "Marks"):
        labelled(app.pills, "More about this result").set_value(section).run()
        assert [button.label for button in app.main.button if button.label != "Stop" and not button.disabled] == []
    lists = " ".join(element.proto.json for element in app.get("bidi_component"))
    assert ("Confirmed" in lists, "<button" in lists) == (True, False)


def test_a_change_since_the_run_is_offered_at_the_top(database):
    case, run_id = saved(database, added())
    store.change_marks(database, case.id, add=[mark := Mark("Alba", "Dmitri", "ruled-out")])
    labelled(show("Result", run=run_id).button, "Solve with your changes").click().run()
    assert mark._asdict() in next_problem(database, case)["marks"]


@pytest.mark.parametrize("marked", [False, True])
def test_a_quick_run_shows_its_last_answer_unless_the_reader_has_begun_to_work(database, monkeypatch, marked):
    monkeypatch.setattr(live, "QUICK_SECONDS", math.inf)
    monkeypatch.setattr(live, "LEFT_AFTER_SECONDS", math.inf)
    first = added()
    last = replace(first, size=1, answers=(Answer(first.links[:1], True),))
    case = store.create_case(database, "Quick", first.problem.network, first.problem.groups)
    jobs.save_output(database, run_id := jobs.queue_run(database, case.id, first.problem), first)
    app = show("Result", run=run_id)
    if marked:
        store.change_marks(database, case.id, add=[Mark("Alba", "Dmitri", "ruled-out")])
    jobs.save_output(database, run_id, last, final=True)
    page = " ".join(element.proto.body for element in app.run().get("html"))
    assert (first.sentence in page, last.sentence in page) == (marked, not marked)
    assert ("Show the new answer" in [button.label for button in app.button]) == marked
