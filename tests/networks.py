"""Networks that several tests use."""

import json
from pathlib import Path

import networkx as nx

from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings
from linkgap.solvers.belief import Belief
from linkgap.solvers.instance import Instance
from linkgap.solvers.solve import solve

TINY = json.loads(Path(__file__).with_name("tiny.json").read_text())


def from_graph(graph):
    return Network.from_links([(str(a), str(b), 1) for a, b in graph.edges], map(str, graph))


def karate():
    graph = nx.karate_club_graph()
    return from_graph(graph), {str(member): club for member, club in graph.nodes(data="club")}


def hard():
    """A random network with arbitrary groups, which no back end finishes in seconds."""
    return from_graph(nx.gnm_random_graph(70, 200, seed=1)), {str(person): str(person % 2) for person in range(70)}


def run(task, links, groups, marks=(), **settings):
    """A group of None stands for unknown."""
    people = () if isinstance(groups, str) else groups
    network = links if isinstance(links, Network) else Network.from_links(links, people)
    known = groups if isinstance(groups, str) else {name: label for name, label in groups.items() if label is not None}
    return solve(Problem(task, network, known, Settings(**{"alternatives": 1, **settings}), tuple(marks)))


def instance_of(task, network, groups, resolution=1, **settings):
    """For groups that name everyone."""
    belief = Belief.of(network, groups, "free")
    return Instance.of(Problem(task, network, groups, Settings(**settings)), belief, belief.groups, resolution)


def triples(links):
    return [(link.source, link.target, link.weight) for link in links]


def network_after(result, answer=0):
    """The network with one of the answers applied."""
    network, links = result.problem.marked_network, triples(result.answers[answer].links)
    return network.with_links([*network.links(), *links] if result.problem.task == "add" else links)
