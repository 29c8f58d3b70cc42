"""The server under a team's load, timed apart from the browsers: `python -m benchmarks.server`.

Each user is a socket that speaks Streamlit's protocol and draws nothing, so a time runs from the request to the page's
last message. Unlike a browser, it does not poll a page that is waiting for a job. Everything stays on loopback.
Exits 1 on a missed target.
"""

import argparse
import gzip
import math
import random
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from threading import Barrier

import psutil

from benchmarks.synthetic import planted
from linkgap.cases import jobs, shares, store
from linkgap.cases.database import Database
from linkgap.cases.users import SYSTEM, User
from linkgap.model.problem import Settings
from linkgap.solvers.warm import warm_up
from tests.app.driving import PATIENCE, Server, wait_until
from tests.app.examples import hard_case, solved_run
from tests.app.hosting import MockProvider
from tests.app.tabs import Client, Tab

PAGES = ("Network", "Groups", "Solve", "Result", "Cases")
SOLVING = 2
LINKS_A_PERSON = 3
GROUPS = 4
# Seconds for solving each user's case beforehand. Its page needs an answer to show, not a proof.
PREPARATION_LIMIT = 1
# Seconds between one page and a user's next click: a brisk tour, with no time to read.
PAUSES = (1.0, 3.0)
# Seconds, at the 95th percentile.
PAGE_TARGET = 2.0
LINK_TARGET = 1.0


@dataclass(frozen=True)
class Analyst:
    """A named user with a solved case of their own."""

    address: str
    case_name: str
    case_id: str
    run_id: str


def prepare_analyst(home: Path, number: int, people: int) -> Analyst:
    database = Database(home, User(f"user{number}@example.org"))
    # Each network differs, so that nobody's page is served from another's cache.
    network, groups = planted(people, LINKS_A_PERSON * people, people // GROUPS, seed=number)
    case = store.create_case(database, f"Case{number:03}", network, groups)
    store.save_question(database, case.id, "add", Settings(time_limit=PREPARATION_LIMIT))
    return Analyst(database.user.id, case.name, case.id, solved_run(database, case.id))


def open_tab(server: Server, address: str) -> Tab:
    client = Client(server.url)
    client.sign_in(address)
    return Tab(client)


def running_solves(server: Server) -> int:
    active = jobs.active_jobs(Database(server.home, SYSTEM))
    return sum(job.state == "running" and job.kind == "add" for job in active)


def start_solves(server: Server) -> None:
    database = Database(server.home, User("solver@example.org"))
    for number in range(SOLVING):
        with open_tab(server, database.user.id) as tab:
            tab.open(f"/Solve?case={hard_case(database, f'Hard{number}').id}").press("Solve")
    wait_until(lambda: running_solves(server) == SOLVING)


def tour(tabs: list[Tab], analysts: list[Analyst], rounds: int, *, in_step: bool) -> list[float]:
    """Everyone visits each page of their own case, `rounds` times. `in_step`, all click at the same instant."""
    together = Barrier(len(tabs), timeout=PATIENCE)

    def use(number: int) -> list[float]:
        tab, analyst, dice = tabs[number], analysts[number], random.Random(number)
        timings = []
        for step in range(rounds * len(PAGES)):
            page = PAGES[(number + step) % len(PAGES)]
            if in_step:
                together.wait()
            else:
                time.sleep(dice.uniform(*PAUSES))
            tab.received.clear()
            began = time.perf_counter()
            tab.open(f"/{page}?case={analyst.case_id}")
            timings.append(time.perf_counter() - began)
            assert not tab.errors(), tab.errors()
            assert [other for other in analysts if tab.shows(other.case_name)] == [analyst], "cases were mixed up"
        return timings

    with ThreadPoolExecutor(len(tabs)) as pool:
        return [timing for timings in pool.map(use, range(len(tabs))) for timing in timings]


def read_link(server: Server, analyst: Analyst, readers: int) -> list[float]:
    """Everyone opens a new link at the same instant, each from an address of their own, so each is logged."""
    token = shares.create_share(Database(server.home, User(analyst.address)), analyst.run_id, anonymous=False)
    together = Barrier(readers, timeout=PATIENCE)

    def read(number: int) -> tuple[float, bytes]:
        connection = HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE)
        headers = {"Accept-Encoding": "gzip", "X-Forwarded-For": f"2001:db8::{number:x}"}
        together.wait()
        began = time.perf_counter()
        connection.request("GET", f"/shared/{token}", headers=headers)
        page = connection.getresponse().read()
        connection.close()
        return time.perf_counter() - began, page

    with ThreadPoolExecutor(readers) as pool:
        answers = list(pool.map(read, range(readers)))
    (page,) = {page for _, page in answers}
    assert analyst.case_name.encode() in gzip.decompress(page)
    return [seconds for seconds, _ in answers]


def page_costs(server: Server, tab: Tab, analyst: Analyst, rounds: int) -> dict[str, float]:
    """The seconds of processor time that the server spends on a page that it has drawn before."""
    process = psutil.Process(server.process.pid)
    costs: dict[str, float] = defaultdict(float)
    for page in PAGES * rounds:
        before = sum(process.cpu_times()[:2])
        tab.open(f"/{page}?case={analyst.case_id}")
        costs[page] += (sum(process.cpu_times()[:2]) - before) / rounds
    return costs


def report(what: str, timings: list[float], target: float) -> bool:
    """Print one row, and tell whether it meets its target."""
    seconds = sorted(timings)
    median, high = (seconds[math.ceil(share * len(seconds)) - 1] for share in (0.5, 0.95))
    met = high <= target
    verdict = f"{target:g}{'' if met else ', missed'}"
    print(f"| {what} | {len(seconds)} | {median:.2f} | {high:.2f} | {seconds[-1]:.2f} | {verdict} |", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=20)
    parser.add_argument("--readers", type=int, default=100)
    parser.add_argument("--people", type=int, default=100, help="size of each user's case")
    parser.add_argument("--rounds", type=int, default=2, help="how often each user tours the pages")
    args = parser.parse_args()
    warm_up()

    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        Database(home).prepare()
        analysts = [prepare_analyst(home, number, GROUPS * (args.people // GROUPS)) for number in range(args.users + 1)]
        provider = stack.enter_context(MockProvider())
        server = stack.enter_context(Server(home, plain_streamlit=False, **provider.variables))
        tabs = [stack.enter_context(open_tab(server, analyst.address)) for analyst in analysts]
        # A first user, who is not timed, has the server load its libraries.
        first_tab, first = tabs.pop(), analysts.pop()
        tour([first_tab], [first], 1, in_step=True)
        costs = page_costs(server, first_tab, first, 2 * args.rounds)
        start_solves(server)

        users = f"{args.users} users get a page"
        print(f"With {SOLVING} solves running, and cases of about {args.people:,} people. Times are in seconds.\n")
        print("| what | requests | median | 95th percentile | slowest | target |\n" + "| --- " * 6 + "|")
        met = [
            report(
                f"{users}, 1 to 3 s after their last", tour(tabs, analysts, args.rounds, in_step=False), PAGE_TARGET
            ),
            report(f"{users}, all at the same instant", tour(tabs, analysts, args.rounds, in_step=True), PAGE_TARGET),
            report(
                f"{args.readers} readers open a new link at once", read_link(server, first, args.readers), LINK_TARGET
            ),
        ]
        assert running_solves(server) == SOLVING, "a solve ended early"
        print("\nProcessor time for a page:", ", ".join(f"{page} {1000 * cost:.0f} ms" for page, cost in costs.items()))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
