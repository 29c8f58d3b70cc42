"""The search does not lose its answer at a dead end."""

import networkx as nx

from linkgap.modularity.clock import Clock
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.search.ending import ending_in_time
from linkgap.solvers.search.search import MENDING_STEPS, Search
from tests.networks import from_graph, instance_of, karate


def started(network, groups, clock):
    search = Search(Ledger(instance_of("add", network, groups), Clock(60)), clock)
    search.start()
    return search


def test_a_search_whose_share_of_the_time_ends_without_an_answer_still_mends_one():
    search = started(*karate(), Clock(0))
    with ending_in_time(search):
        search.grow(0)
    assert search.ledger.best is not None


def test_an_answer_that_is_beaten_when_the_groups_are_full_is_mended_with_links_between_them():
    """In a long ring of triangles, pairs of them do better together."""
    network = from_graph(nx.ring_of_cliques(12, 3))
    groups = {name: str(int(name) // 3) for name in network.names}
    first, search = started(network, groups, Clock(60)), started(network, groups, Clock(60))
    first.first_answer(proof_share=0)
    search.pool.move_to(first.best.selection[2 * MENDING_STEPS :])
    search.accept(search.present())
    assert search.challenge()
    search.mend()
    assert search.best is not None
    assert not search.instance.inside[search.best.selection].any()
