"""The app in real browsers: `python -m benchmarks.browsers`. Needs chromium on the PATH. Exits 1 on a missed target."""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from pathlib import Path
from threading import Barrier

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.synthetic import planted
from linkgap.cases import jobs, processes, store
from linkgap.cases.database import Database
from linkgap.cases.values import Case, Job
from linkgap.model.problem import Settings
from linkgap.solvers.solve import solve
from linkgap.solvers.warm import warm_up
from tests.app import driving
from tests.app.driving import Server, press, settle, visit, wait_for_graphs, wait_until
from tests.app.examples import NAMES, hard_case, solved_case, two_crews

SOLVING = 2
# About as long as it takes to read the home page, during which a worker gets ready.
READING_SECONDS = 5


@contextmanager
def own_browser() -> Iterator[Page]:
    outside: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=driving.find_chromium(), args=driving.CHROMIUM_FLAGS)
        yield driving.new_page(browser, outside)
    assert not outside, f"requests left the app: {outside}"


def seconds_of(action: Callable[[], object], wait: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    wait()
    return time.perf_counter() - began


def time_sample(server: Server) -> float:
    with own_browser() as page:
        page.goto(server.url)
        settle(page)
        time.sleep(READING_SECONDS)
        return seconds_of(lambda: press(page, "Try the sample case"), lambda: wait_for_graphs(page))


def time_large_result(server: Server, database: Database, people: int, time_limit: float) -> float:
    """From a fresh browser to drawn graphs, for a result that the server has not opened before."""
    case = store.create_case(database, "Large", *planted(people, 5 * people, max(people // 50, 10)))
    store.save_question(database, case.id, "add", Settings(time_limit=time_limit))
    problem = (store.load_case(database, case.id) or case).problem()
    result = solve(problem)
    assert result.links, "the large case found no answer to draw: raise --time-limit"
    run_id = jobs.queue_run(database, case.id, problem)
    jobs.save_output(database, run_id, result, final=True)
    with own_browser() as page:
        return seconds_of(lambda: page.goto(f"{server.url}/Result?run={run_id}"), lambda: wait_for_graphs(page))


def answered_run(database: Database, case: Case) -> Job:
    return wait_until(
        lambda: [run for run in jobs.list_runs(database, case.id) if run.status in ("verified", "unverified")]
    )[0]


def time_stop(server: Server, database: Database) -> float:
    case = hard_case(database)
    with own_browser() as page:
        page.goto(f"{server.url}/Solve?case={case.id}")
        press(page, "Solve")
        run = answered_run(database, case)
        return seconds_of(lambda: press(page, "Stop"), lambda: wait_until(lambda: not processes.find(run.worker)))


def check_page(page: Page, case: Case, cases: list[Case]) -> None:
    expect(page.get_by_test_id("stSidebar")).to_contain_text(case.name)
    text = page.locator("body").inner_text()
    assert [other.name for other in cases if other.name in text] == [case.name], "cases were mixed up"
    assert not page.locator('[data-testid="stException"], [data-testid="stAlertContentError"]').count(), text


def crowd(server: Server, database: Database, browsers: int) -> float:
    """Everyone changes a setting and tours their own case while two solve. Returns the slowest page change."""
    cases = [hard_case(database, f"Case{number:03}") for number in range(SOLVING)]
    for name in (f"Case{number:03}" for number in range(SOLVING, browsers)):
        cases.append(solved_case(database, name, *two_crews([f"{name} {person}" for person in NAMES]))[0])
    together = Barrier(browsers, timeout=10 * driving.PATIENCE)

    def use(number: int) -> float:
        case, slowest = cases[number], 0.0
        with own_browser() as page:
            together.wait()
            page.goto(f"{server.url}/Solve?case={case.id}")
            page.get_by_label("Time limit, in seconds", exact=True).fill(str(1000 + number))
            page.keyboard.press("Enter")
            wait_until(lambda: (store.load_case(database, case.id) or case).settings.time_limit == 1000 + number)
            if number < SOLVING:
                press(page, "Solve")
                answered_run(database, case)
                page.wait_for_url("**/Result*")
            together.wait()
            for name in ("Groups", "Solve", "Result"):
                began = time.perf_counter()
                visit(page, name)
                check_page(page, case, cases)
                slowest = max(slowest, time.perf_counter() - began)
            page.reload()
            check_page(page, case, cases)
            together.wait()
            if number < SOLVING:
                press(page, "Stop")
            wait_for_graphs(page)
            check_page(page, case, cases)
        return slowest

    with ThreadPoolExecutor(browsers) as pool:
        try:
            slowest = max(tour.result() for tour in as_completed([pool.submit(use, at) for at in range(browsers)]))
        finally:
            together.abort()  # After one browser's failure, the others would wait for it.
    for number, case in enumerate(cases):
        saved, (run,) = store.load_case(database, case.id), jobs.list_runs(database, case.id)
        result = jobs.load_result(database, run)
        assert saved and saved.settings.time_limit == 1000 + number, "a setting was lost"
        assert result and result.links and result.problem.network == case.network, "a result was lost or mixed up"
    return slowest


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--browsers", type=int, default=10, help="how many at once; two of them solve")
    parser.add_argument("--people", type=int, default=10_000, help="size of the large result")
    parser.add_argument("--time-limit", type=float, default=120, help="for solving the large case")
    args = parser.parse_args()
    if not driving.find_chromium():
        parser.error("chromium is not on the PATH")
    expect.set_options(timeout=driving.PATIENCE * 1000)
    warm_up()

    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        database = Database(server.home)
        database.prepare()
        timings = [
            ("sample case, click to drawn graphs", time_sample(server), 5),
            ("Stop, click to ended worker", time_stop(server, database), 2),
            (
                f"opening a result of {args.people:,} people",
                time_large_result(server, database, args.people, args.time_limit),
                5,
            ),
        ]
        print("| what | seconds | target |\n| --- | --- | --- |")
        for what, seconds, target in timings:
            print(f"| {what} | {seconds:.1f} | {target}{'' if seconds <= target else ', missed'} |", flush=True)
        slowest = crowd(server, database, max(args.browsers, SOLVING))
        print(f"| slowest page change among {args.browsers} browsers, {SOLVING} solving | {slowest:.1f} | |")
        print("\nNo error, no mixed-up case and nothing lost.")
    return int(any(seconds > target for _, seconds, target in timings))


if __name__ == "__main__":
    sys.exit(main())
