"""Every back end on problems that are small enough to try everything."""

from functools import cache

import pytest

from linkgap.model.methods import METHODS
from tests import exhaustive
from tests.networks import TINY, run, triples
from tests.tiers import seeds

EXACT = ("exact", "published-ip", "published-ip-plus")


def check(task, links, groups, method, expected, strict=False, **settings):
    result = run(task, links, groups, method=method, strict=strict, candidates="any", alternatives=2, **settings)
    if method in EXACT:
        assert (result.status, result.size) == ("infeasible" if expected is None else "optimal", expected)
        assert result.every_placement
    if expected is None:
        assert result.size is None
        return result
    assert result.status != "infeasible"
    if method == "search" and not result.placed:
        assert result.size == expected
    assert result.size is None or expected <= result.size
    assert result.lower_bound <= expected or not result.every_placement
    assert result.known.items() <= result.groups.items()
    for answer in result.answers:
        chosen = triples(answer.links)
        assert answer.verified
        after = [*links, *chosen] if task == "add" else chosen
        assert exhaustive.holds(after, result.groups, strict, result.resolution)
        assert task == "add" or exhaustive.connected(links, chosen, result.groups)
        assert result.size == (len(chosen) if result.problem.counts_links else sum(link[2] for link in chosen))
    return result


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
    return links, groups, fewest(task, links, groups, seed % 2 == 1)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("task", ["add", "sparsify"])
@pytest.mark.parametrize("seed", seeds(10, quick=4))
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


@pytest.mark.parametrize("task", ["add", "sparsify"])
def test_the_published_heuristic_answers_most_problems_that_have_an_answer(task):
    problems = [solved(seed, task, False) for seed in range(0, 10, 2)]
    answerable = [(links, groups) for links, groups, expected in problems if expected is not None]
    answered = [run(task, *problem, method="published-heuristic").size is not None for problem in answerable]
    assert 2 * sum(answered) > len(answerable)


def fewest(task, *problem, **rules):
    return (exhaustive.fewest_to_add if task == "add" else exhaustive.fewest_to_keep)(*problem, **rules)


@pytest.mark.parametrize("resolution", [0.5, 1.3, 2.25])
@pytest.mark.parametrize("task", ["add", "sparsify"])
@pytest.mark.parametrize("seed", seeds(8, quick=4))
def test_resolutions_on_both_sides_of_one(seed, task, resolution):
    links, groups = exhaustive.random_problem(seed, task, weighted=seed % 4 > 1)
    if seed % 3 == 0:
        groups["A"] = "alone"
    expected = fewest(task, links, groups, seed % 2 == 1, resolution=resolution)
    check(task, links, groups, "exact", expected, strict=seed % 2 == 1, resolution=resolution)


@pytest.mark.parametrize("unknown", ["free", "outside", "join"])
@pytest.mark.parametrize("task", ["add", "sparsify"])
@pytest.mark.parametrize("seed", seeds(12, quick=4))
def test_links_and_completions_together(seed, task, unknown):
    links, groups = exhaustive.random_problem(seed, task, weighted=seed % 4 > 1)
    groups, strict = exhaustive.forget_some(seed, groups), seed % 2 == 1
    rules = {"unknown": unknown, "resolution": (1, 0.6, 1.7)[seed % 3]}
    expected = fewest(task, links, groups, strict, **rules)
    for method in ("exact", "search"):
        result = check(task, links, groups, method, expected, strict, **rules)
        assert unknown != "outside" or not result.near
    if rules["resolution"] == 1:
        check(task, links, groups, "published-heuristic", expected, strict, **rules)
