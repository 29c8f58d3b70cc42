"""Results written by hand, so that every field is filled and no solver need run."""

import random
from dataclasses import replace
from itertools import combinations, pairwise

from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.result import Answer, Fit, Fix, Link, Progress, Result, Stage
from linkgap.model.settings import Candidate, Settings
from linkgap.model.shaping import ShapingFacts
from linkgap.model.wording import quote, quote_group
from linkgap.views.graphs import graph_html
from linkgap.views.scene import network_scene, result_scene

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


def partly_known():
    """Of the second crew only Elif and Farid are known. Greta is near them, and two strangers keep to themselves."""
    result = added()
    network = result.problem.network.with_links([*result.problem.network.links(), ("Hugo", "Ines", 1)])
    known = {name: result.groups[name] for name in PEOPLE[:6]}
    apart = {"Hugo": "Other 1", "Ines": "Other 1"}
    answers = (Answer((*result.links, Link("Dmitri", "Greta", 1)), True),)
    return replace(
        result,
        problem=Problem("add", network, known),
        size=3,
        answers=answers,
        groups={**result.groups, **apart},
        placed=("Greta", "Hugo", "Ines"),
        before=replace(result.before, communities={**result.before.communities, **apart}),
        after=replace(result.after, communities={**result.groups, **apart}),
    )


def shaped(word="Zed"):
    """A result with every kind of shaping. `word` is in each name, heading and cell value that shaped it."""
    result = added(weight=2)
    facts = ShapingFacts(
        files=3,
        records=40,
        counted=30,
        merges=((f"Al {word}", "Alba"),),
        merge_count=1,
        since="2025-03-01",
        where=((f"Type {word}", f"Voice {word}"),),
        filtered_columns=1,
        set_aside=(f"Taxi {word}",),
        set_aside_count=1,
    )
    network = replace(result.problem.network, shaping=facts)
    settings = Settings(resolution="fit", unweighted=True, unknown="join")
    return replace(result, problem=replace(result.problem, network=network, settings=settings), resolution=0.54)


def out_of_proportion():
    """A path of twelve, which would need every pair in each half linked."""
    names = [f"Person {i}" for i in range(12)]
    network = Network.from_links((first, second, 1) for first, second in pairwise(names))
    groups = {name: GROUPS[i % 2] for i, name in enumerate(names)}
    links = tuple(Link(a, b, 1) for a, b in combinations(names, 2) if groups[a] == groups[b])
    fit = Fit(-0.5, 0.4, 0.4, dict.fromkeys(names, GROUPS[0]))
    return Result(
        problem=Problem("add", network, groups),
        status="verified",
        size=len(links),
        lower_bound=1,
        answers=(Answer(links, True),),
        groups=groups,
        placed=(),
        misplaced=tuple(names[1::2]),
        before=fit,
        after=Fit(0.2, 0.2, 0.2, groups),
        seconds=1.0,
        fixes=(Fix("fit", "Fit the resolution to your groups."),),
    )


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
        "partly known": partly_known(),
        "shaped": shaped(),
        "out of proportion": out_of_proportion(),
        "hostile": added(HOSTILE, HOSTILE_GROUPS),
    }


def comparison_html(result, answer=0):
    return graph_html(result_scene(result, [answer]))


def network_html(network, communities=None):
    return graph_html(network_scene(network, communities))
