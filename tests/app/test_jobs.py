"""Runs outlive tabs, workers and servers."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from linkgap.cases import jobs, processes, shares, store
from linkgap.cases.database import Database
from tests.app.driving import Server, press, query, settle, wait_for_graphs, wait_until
from tests.app.examples import hard_case, solved_case, two_crews

pytestmark = pytest.mark.browser


def solve_until_answered(server, database, page, case):
    page.goto(f"{server.url}/Solve?case={case.id}")
    press(page, "Solve")
    answered = ("verified", "unverified")
    return wait_until(lambda: [run for run in jobs.list_runs(database, case.id) if run.status in answered])[0]


def expect_ending(page, words):
    """The page keeps the answer that is being read, and only offers a different one."""
    ending, offer = page.get_by_text(words), page.get_by_role("button", name="Show the new answer")
    expect(ending.or_(page.get_by_text("The run has ended."))).to_be_visible()
    if offer.count():
        offer.click()
    expect(ending).to_be_visible()


def test_a_run_survives_a_refresh_and_stop_keeps_its_best_answer(server, database, page):
    run = solve_until_answered(server, database, page, hard_case(database))
    page.wait_for_url("**/Result*")
    page.reload()
    expect(page.get_by_text("The proof goes on")).to_be_visible()
    expect(page.locator(".lg-sentence")).to_be_visible()
    assert jobs.load_job(database, run.id).state == "running"

    press(page, "Stop")
    expect_ending(page, "You stopped this run")
    wait_for_graphs(page)
    assert query(page, "run") == run.id
    assert jobs.load_result(database, jobs.load_job(database, run.id)).links
    wait_until(lambda: not processes.find(run.worker))


@pytest.mark.thorough
def test_a_late_tick_of_the_progress_timer_does_not_blank_the_result(server, database, page):
    ticks, late = {}, []

    def relay(browser_side):
        """Repeat the last tick just as the server begins the next page, as a busy browser does."""
        server_side = browser_side.connect_to_server()

        def from_browser(message):
            if (rerun := BackMsg.FromString(message).rerun_script).is_auto_rerun:
                ticks[rerun.page_script_hash] = message
            server_side.send(message)

        def from_server(message):
            begun = ForwardMsg.FromString(message).new_session.page_script_hash
            if begun and ticks and begun not in ticks:
                late.append(ticks.popitem()[1])
                server_side.send(late[-1])
            browser_side.send(message)

        browser_side.on_message(from_browser)
        server_side.on_message(from_server)

    page.route_web_socket("**/_stcore/stream", relay)
    page.goto(f"{server.url}/Solve?case={hard_case(database).id}")
    press(page, "Solve")
    expect(page.get_by_text("The proof goes on")).to_be_visible()
    press(page, "Stop")
    expect_ending(page, "You stopped this run")
    settle(page)
    wait_for_graphs(page)
    assert late
    assert "/Result" in page.url


@pytest.mark.thorough
def test_a_killed_worker_leaves_the_run_interrupted_with_its_best_answer(server, database, page):
    run = solve_until_answered(server, database, page, hard_case(database))
    processes.kill(run.worker)
    expect_ending(page, "This run was interrupted")
    wait_for_graphs(page)


@pytest.mark.thorough
def test_after_the_server_is_killed_in_a_run_or_in_mid_write_every_case_and_link_opens(tmp_path, page):
    database = Database(tmp_path)
    database.prepare()
    earlier, earlier_run = solved_case(database, "Earlier", *two_crews())
    token = shares.create_share(database, earlier_run, anonymous=False)
    with Server(tmp_path) as server:
        case = hard_case(database)
        run = solve_until_answered(server, database, page, case)
        page.close()
        assert server.workers()
        server.stop()  # While its worker is saving progress. This also waits until no worker is left.
        server.start()

        page = page.context.new_page()
        page.goto(f"{server.url}/Result?share={token}")
        wait_for_graphs(page)
        page.goto(f"{server.url}/Result?run={run.id}")
        expect(page.get_by_text("This run was interrupted")).to_be_visible()
        wait_for_graphs(page)

        # A reader keeps the server from committing, so that it is killed in the middle of its write.
        settle(page)
        entries, journal = store.list_cases(database), Path(f"{database.path}-journal")
        with database.transaction():
            press(page, "Solve again")
            wait_until(journal.exists)
            server.stop()
            assert journal.exists()
    database.prepare()
    assert store.list_cases(database) == entries
    assert jobs.load_result(database, jobs.load_job(database, earlier_run)).status == "optimal"
    assert store.load_case(database, earlier.id) == earlier
    assert store.load_case(database, case.id).network == case.network
