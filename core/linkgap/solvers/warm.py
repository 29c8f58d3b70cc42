"""Compile the kernels, or load them from their cache, before any clock starts."""

from functools import cache

import numpy as np

from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.modularity import warm
from linkgap.modularity.clock import Clock
from linkgap.solvers.belief import Belief
from linkgap.solvers.instance import Instance
from linkgap.solvers.search.estimate import estimate
from linkgap.solvers.search.pool import Pool


@cache
def warm_up() -> None:
    warm.warm_up()
    groups = dict(zip("abcd", "1122", strict=True))
    network = Network.from_links([("a", "b", 1), ("b", "c", 1), ("b", "d", 1)])
    belief = Belief.of(network, groups, "free")
    instance = Instance.of(Problem("add", network, groups), belief, belief.groups, 1)
    estimate(instance, Clock(1e6))
    pool = Pool(instance)
    pool.move_to(np.zeros(1, dtype=np.int64))
    pool.bridges()
    pool.remove()
