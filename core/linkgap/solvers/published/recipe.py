"""The paper's 100 candidates: the pruned heuristic's links, filled up with random pairs that share a contact."""

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.modularity.score import pair_keys
from linkgap.solvers.candidates import two_hop_pairs
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.published.addition import add_links

CANDIDATES = 100


def published_candidates(instance: Instance, clock: Clock) -> Instance:
    trial, pairs = Ledger(instance, clock), instance.candidates
    add_links(trial, clock, pruning=True)
    clock.check()
    found = trial.best.selection if trial.best else trial.attempt
    chosen = np.unique(found) if found is not None else np.zeros(0, dtype=np.int64)
    near = np.isin(pair_keys(instance.network.size, pairs.firsts, pairs.seconds), two_hop_pairs(instance.network))
    others = np.random.default_rng(instance.seed).permutation(np.setdiff1d(np.flatnonzero(near), chosen))
    return instance.limited_to(np.union1d(chosen, others[: max(CANDIDATES - len(chosen), 0)]))
