"""Every back end on problems that are small enough to try everything."""

from functools import cache

import pytest

from linkgap.model.problem import METHODS
from tests import exhaustive
from tests.networks import TINY, run, triples

EXACT = ("exact", "published-ip", "published-ip-plus")


def check(task, links, groups, method, expected, strict=False, **settings):
    result = run(task, links, groups, method=method, strict=strict, candidates="any", alternatives=2, **settings)
    if method in EXACT:
        assert (result.status, result.size) == ("infeasible" if expected is None else "optimal", expected)
    if expected is None:
        assert result.size is None
        return
    assert result.status != "infeasible"
    assert result.lower_bound <= expected <= (expected if result.size is None else result.size)
    for answer in result.answers:
        chosen = triples(answer.links)
        assert answer.verified
        assert exhaustive.holds([*links, *chosen] if task == "add" else chosen, groups, strict)
        assert task == "add" or exhaustive.connected(links, chosen, groups)
        assert result.size == (len(chosen) if result.problem.counts_links else sum(link[2] for link in chosen))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", TINY)
def test_known_cases(name, method):
    case = TINY[name]
    groups = {name: str(label) for name, label in case["groups"].items()}
    check(case["task"], case["links"], groups, method, case["size"])
    if "strict_size" in case:
        check(case["task"], case["links"], groups, method, case["strict_size"], strict=True)


@cache
def solved(seed, task, weighted):
    links, groups = exhaustive.random_problem(seed, task, weighted)
    fewest = exhaustive.fewest_to_add if task == "add" else exhaustive.fewest_to_keep
    return links, groups, fewest(links, groups, seed % 2 == 1)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("task", ["add", "sparsify"])
@pytest.mark.parametrize("seed", range(10))
def test_random_problems(seed, task, weighted):
    links, groups, expected = solved(seed, task, weighted)
    for method in METHODS:
        check(task, links, groups, method, expected, strict=seed % 2 == 1)


@pytest.mark.parametrize("seed", range(4))
def test_removing_weight_step_by_step(seed):
    links, groups = exhaustive.random_problem(seed, "sparsify", True)
    links = links[:6]
    expected = exhaustive.fewest_to_keep(links, groups, stepwise=True)
    for method in METHODS:
        check("sparsify", links, groups, method, expected, stepwise=True)
