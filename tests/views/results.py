"""Results written by hand, so that every field is filled and no solver need run."""

import random
from dataclasses import replace
from itertools import combinations

from linkgap.model.network import Network
from linkgap.model.problem import Candidate, Mark, Problem, Settings
from linkgap.model.result import Answer, Fit, Fix, Link, Progress, Result, Stage
from linkgap.model.wording import quote, quote_group

PEOPLE = ("Alba", "Bruno", "Carla", "Dmitri", "Elif", "Farid", "Greta", "Hugo")
GROUPS = ("Harbour", "Market")
HOSTILE = (
    "=1+1",
    "<img src=x onerror=alert(1)>href",
    "</script><!--",
    "![a](a.png) **b** $c$",
    "Жанна",
    "ليلى",
    "<r>O'Neil & \"Co”</r>",
    "@007",
)
HOSTILE_GROUPS = ("<b>north</b>", "-{{ south }}")


def added(people=PEOPLE, crews=GROUPS, weight=1, **network_options):
    """Two crews of four. The fourth person's links lead to the other crew, and two more links bring them home."""
    a, b, c, d, e, f, g, h = people
    pairs = [(a, b), (a, c), (b, c), (c, d), (d, e), (d, f), *combinations((e, f, g, h), 2)]
    network = Network.from_links([(*pair, weight) for pair in pairs], **network_options)
    groups = {name: crews[position // 4] for position, name in enumerate(people)}
    stray, home = quote(network.display(d)), quote_group(crews[0])

    def link(first, second, contacts=(c,)):
        source, target = sorted((first, second), key=network.index.get)
        return Link(source, target, weight, contacts, len(contacts) / 3, f"Helps to place {stray} in {home}.")

    known = {name: label for name, label in groups.items() if name != h}
    candidates = tuple(Candidate(*pair) for pair in combinations(people, 2))
    return Result(
        problem=Problem("add", network, known, Settings(candidates=candidates), (Mark(h, a, "ruled-out"),)),
        status="verified",
        size=2 * weight,
        lower_bound=weight,
        answers=(Answer((link(a, d), link(b, d)), True), Answer((link(a, d), link(b, e, ())), False)),
        groups=groups,
        placed=(h,),
        misplaced=(d,),
        before=Fit(0.3194, 0.3299, 0.3299, groups | {d: crews[1]}),
        after=Fit(0.3571, 0.3571, 0.3571, groups),
        seconds=0.25,
        stages=(Stage(0, 0.3194, 0.3299), Stage(1, 0.3432, 0.3077), Stage(2, 0.3571, 0.2755)),
        history=(Progress(0.1, None, 0, False, f"Moving {stray}"), Progress(0.2, 2 * weight, weight, True)),
        reassignments=(Fix("reassign", f"Move {stray} to {quote_group(crews[1])}.", (d,), (crews[1],), 2),),
        statistics={"partitions_generated": 12, "master_seconds": 0.125},
        notes=(f"A note on {stray} and {home}.",),
    )


def thinned(people=PEOPLE, crews=GROUPS):
    """The same crews, each kept together by three links."""
    result = added(people, crews)
    network = result.problem.network
    pairs = [sorted((people[i], people[i + 1]), key=network.index.get) for i in (0, 1, 2, 4, 5, 6)]
    answer = Answer(tuple(Link(*pair, 1, score=1, reason="Keeps its group in one piece.") for pair in pairs), True)
    problem = Problem("sparsify", network, result.groups)
    return replace(result, problem=problem, status="optimal", size=6, lower_bound=6, answers=(answer,), placed=())


def unanswered(status="infeasible", people=PEOPLE, crews=GROUPS):
    result = added(people, crews)
    both = " and ".join(map(quote_group, crews))
    return replace(
        result,
        status=status,
        size=None,
        answers=(),
        after=result.before,
        stages=(),
        explanation=f"The links always merge {both}.",
        fixes=(
            Fix("merge", f"Merge {both}.", groups=tuple(crews)),
            Fix("unknown", f"Mark {quote(people[3])} as unknown.", people=(people[3],)),
        ),
    )


def already_holding():
    result = added()
    fields = {"size": 0, "lower_bound": 0, "misplaced": (), "stages": (), "reassignments": ()}
    return replace(result, status="optimal", answers=(Answer((), True),), before=result.after, **fields)


def large(people=1200, group_size=60, task="add", answers=2):
    """Planted groups with five links a person, in which every fiftieth person is misplaced."""
    chance = random.Random(0)
    names = [f"Person {i}" for i in range(people)]

    def mate(i):
        return names[i - i % group_size + chance.randrange(group_size)]

    links = [(names[i], mate(i) if chance.random() < 0.85 else chance.choice(names), 1) for i in [*range(people)] * 5]
    network = Network.from_links(links, names).unweighted()
    communities = {name: f"Crew {i // group_size}" for i, name in enumerate(names)}
    homes = {
        i: chance.choice([j for j in range(0, people, group_size) if j != i - i % group_size] or [0])
        for i in range(0, people, 50)
    }
    groups = communities | {names[i]: communities[names[home]] for i, home in homes.items()}
    inside = [link[:2] for link in network.links() if groups[link[0]] == groups[link[1]]]

    def answer():
        if task == "sparsify":
            pairs = chance.sample(inside, people)
        else:
            pairs = [(names[i], names[home + j]) for i, home in homes.items() for j in chance.sample(range(1, 50), 5)]
        return Answer(tuple(Link(*sorted(pair, key=network.index.get), 1, reason="A reason.") for pair in pairs), False)

    found = tuple(answer() for _ in range(answers))
    return Result(
        problem=Problem(task, network, groups),
        status="unverified",
        size=len(found[0].links),
        lower_bound=1,
        answers=found,
        groups=groups,
        placed=(),
        misplaced=tuple(names[i] for i in homes),
        before=Fit(0.78, 0.8, 0.9, communities),
        after=Fit(0.79, 0.79, 0.9, groups),
        seconds=9.0,
    )


def every_kind():
    return {
        "add": added(),
        "weighted": added(weight=0.25),
        "sparsify": thinned(),
        "infeasible": unanswered(),
        "no_answer": unanswered("no_answer"),
        "size 0": already_holding(),
        "hostile": added(HOSTILE, HOSTILE_GROUPS),
    }
