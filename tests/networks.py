"""Networks that several tests use."""

import json
from pathlib import Path

import networkx as nx

from linkgap.model.network import Network
from linkgap.model.problem import Problem, Settings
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
    network = (
        links if isinstance(links, Network) else Network.from_links(links, () if isinstance(groups, str) else groups)
    )
    return solve(Problem(task, network, groups, Settings(**{"alternatives": 1, **settings}), tuple(marks)))


def triples(links):
    return [(link.source, link.target, link.weight) for link in links]


def network_after(result, answer=0):
    """The network with one of the answers applied."""
    network, links = result.problem.marked_network, triples(result.answers[answer].links)
    return network.with_links([*network.links(), *links] if result.problem.task == "add" else links)
