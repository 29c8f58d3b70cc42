"""Cases for the browser tests, put straight into a store."""

import random
from itertools import combinations
from pathlib import Path

from linkgap.cases import jobs, members, store
from linkgap.cases.database import Database
from linkgap.cases.users import User
from linkgap.cases.values import Case
from linkgap.model.network import Network
from linkgap.model.problem import Settings
from linkgap.solvers.solve import solve
from tests.app.hosting import EDITOR, OWNER, READER

NAMES = ["Abbot", "Bakker", "Castell", "Dunmore", "Ekberg", "Farrow", "Galvez", "Hollis"]


def two_crews(
    names: list[str] = NAMES, labels: tuple[str, str] = ("Harbour", "Quarry")
) -> tuple[Network, dict[str, str]]:
    """Two crews of four. The fourth person has one link into their own crew, and three into the other."""
    pairs = [*combinations(range(3), 2), *combinations(range(4, 8), 2), (2, 3), (3, 4), (3, 5), (3, 6)]
    network = Network.from_links([(names[a], names[b], 1) for a, b in pairs])
    return network, {name: labels[position // 4] for position, name in enumerate(names)}


def solved_case(database: Database, name: str, network: Network, groups: dict[str, str]) -> tuple[Case, str]:
    """A case with one finished run. Returns the case and the run's id."""
    case = store.create_case(database, name, network, groups)
    return case, solved_run(database, case.id)


def solved_run(database: Database, case_id: str) -> str:
    case = store.load_case(database, case_id)
    assert case
    problem = case.problem()
    result = solve(problem)
    run_id = jobs.queue_run(database, case_id, problem)
    jobs.save_output(database, run_id, result, final=True)
    return run_id


def team_case(home: Path, name: str = "Nightjar") -> tuple[Database, Case, str]:
    """A solved case with an owner, an editor and a reader. Returns the owner's store, the case and the run's id."""
    database = Database(home).as_user(User(OWNER))
    database.prepare()
    case, run_id = solved_case(database, name, *two_crews())
    members.set_member(database, case.id, EDITOR, "editor")
    members.set_member(database, case.id, READER, "reader")
    return database, case, run_id


def hard_case(database: Database, name: str = "Hard") -> Case:
    """Groups that have little to do with the links: an answer comes soon, and its proof does not."""
    dice = random.Random(0)
    people = [f"{name} {number}" for number in range(40)]
    network = Network.from_links([(a, b, 1) for a, b in dice.sample(list(combinations(people, 2)), 120)], people)
    groups = {person: "ABCD"[number % 4] for number, person in enumerate(people)}
    case = store.create_case(database, name, network, groups)
    store.save_question(database, case.id, "add", Settings(time_limit=600))
    return case
