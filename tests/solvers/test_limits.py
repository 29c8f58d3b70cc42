"""A run that is cut short claims only what it proved."""

import itertools
import random
import threading
from types import SimpleNamespace

import pytest

from linkgap import InputError
from linkgap.model.methods import METHODS
from linkgap.model.problem import Problem
from linkgap.model.settings import Candidate, Settings
from linkgap.modularity import clock, proof
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.highs import Status
from linkgap.solvers.milp import program as programs
from linkgap.solvers.milp.program import Program
from linkgap.solvers.run import Run
from linkgap.solvers.solve import solve
from tests.networks import TINY, hard, karate, run


@pytest.mark.parametrize("method", ["exact", "published-ip", "published-ip-plus"])
@pytest.mark.parametrize("verdict", [Status.kTimeLimit, Status.kInterrupt, Status.kUnknown])
def test_a_stopped_solver_never_raises_the_bound(monkeypatch, method, verdict):
    """HiGHS really runs, so PuLP sees an optimum or infeasibility; only the verdict says that it was stopped."""
    calls, run_integer, run_linear = [], programs.run_integer, programs.run_linear

    def stopped_integer(model, clock):
        calls.append(run_integer(model, clock))
        return verdict

    def stopped_linear(model, clock):
        calls.append(run_linear(model, clock))
        return calls[-1]._replace(status=verdict)

    case = TINY["add-between"]
    links, groups = case["links"], {name: str(label) for name, label in case["groups"].items()}
    unaided = run("add", links, groups, method="search").lower_bound
    monkeypatch.setattr(programs, "run_integer", stopped_integer)
    monkeypatch.setattr(programs, "run_linear", stopped_linear)
    result = run("add", links, groups, method=method, candidates="any")
    assert calls
    assert result.lower_bound == unaided < case["size"]
    assert result.status in ("verified", "no_answer")


def test_a_real_time_limit_is_neither_a_solution_nor_a_refutation():
    rng, program = random.Random(0), Program(Clock(0.3))
    items = [program.variable(0, 1, integer=True) for _ in range(60)]
    for _ in range(7):
        sizes = [rng.randrange(100) for _ in items]
        program.equal(zip(items, sizes, strict=True), sum(sizes) // 2)
    program.minimise([(items[0], 1)])
    with pytest.raises(OutOfTime):
        program.solve(items)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [0.001, 0.7])
def test_running_out_of_time_gives_a_sound_result(method, limit):
    result = run("add", *hard(), method=method, time_limit=limit)
    assert result.status in ("verified", "unverified", "no_answer")
    assert result.after.target <= result.after.best <= result.after.upper_bound


def test_stop_keeps_the_best_answer_so_far():
    stop, saved = threading.Event(), []

    def keep(result):
        saved.append(result)
        stop.set()

    result = solve(Problem("add", *hard(), Settings(time_limit=600)), stop=stop, on_result=keep)
    assert result.answers
    assert saved[0].answers
    assert "The run was stopped early." in result.notes


def test_without_a_proof_an_answer_is_unverified(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PEOPLE", 10)
    result = run("add", *karate(), method="search", alternatives=2)
    assert (result.status, result.size) == ("unverified", 8)
    assert result.after.upper_bound > result.after.target
    assert not any(answer.verified for answer in result.answers)


def test_a_published_model_too_large_to_build_is_refused_with_advice():
    with pytest.raises(InputError, match="Use the exact method"):
        run("add", *hard(), method="published-ip", candidates="any")


@pytest.mark.parametrize("method", METHODS)
def test_weights_of_a_hundred_million_steps_give_no_false_proof(method):
    heavy = 10**8
    extra = {"AB": 5, "BC": 0, "CD": 4, "DE": 3, "EF": 3, "AF": 5}
    links = [(*pair, heavy + more) for pair, more in extra.items()]
    groups = {"A": "g0", "B": "g0", "C": "g1", "D": "g1", "E": "g2", "F": "g2"}
    allowed = ["EF", "BC", "AC", "AE"]
    rules = {"candidates": tuple(Candidate(*pair) for pair in allowed), "step": 1, "max_weight": heavy + 12}
    result = run("add", links, groups, method=method, **rules)
    assert result.lower_bound <= 2
    assert result.status != "infeasible"
    assert result.size == 2 or result.status != "optimal"


@pytest.mark.parametrize("method", ["published-ip", "published-ip-plus"])
def test_a_cap_far_above_the_weights_ends_the_published_programs_with_advice(method):
    links = [(*pair, 1) for pair in ("EF", "BC", "AC")]
    groups = {"A": "g0", "B": "g0", "C": "g1", "E": "g2", "F": "g2", "D": "g1"}
    rules = {"candidates": (Candidate("A", "B"), Candidate("B", "E")), "step": 1, "max_weight": 10**9}
    result = run("add", [*links, ("C", "D", 1)], groups, method=method, **rules)
    assert result.status != "infeasible"
    assert any("Take a larger step" in note for note in result.notes)


def test_a_slow_machine_places_unknown_people_as_a_quick_one_does(monkeypatch):
    """Every look at the time finds two seconds gone, but the time limit is still far off."""
    network, groups = hard()
    problem = Problem("add", network, dict(list(groups.items())[:6]), Settings(unknown="join", time_limit=10**6))
    usual = Run(problem, None).ledger.instance.target
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=itertools.count(step=2).__next__))
    assert Run(problem, None).ledger.instance.target.tolist() == usual.tolist()
