"""Tabu search for sets S of high profit Σ_{i<j∈S} gains_ij − Σ_{i∈S} prices_i."""

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.compiled import kernel, uniform

# A profit must pass the best by this much, or rounding would count as progress.
PROGRESS = 1e-9
# A node that has flipped rests for two steps, and at random for up to three more and one for each six nodes.
LEAST_REST, EXTRA_REST, NODES_A_REST = 2, 3, 6


@kernel
def profitable_sets(gains: Floats, prices: Floats, starts: np.ndarray, steps: int, state: np.ndarray) -> np.ndarray:
    """For each starting set, the most profitable set that a tabu walk from it meets."""
    size = len(prices)
    best = np.zeros((len(starts), size), np.bool_)
    member, pull, free_at = np.zeros(size, np.bool_), np.zeros(size), np.zeros(size, np.int64)
    for walk in range(len(starts)):
        for node in range(size):
            member[node], pull[node], free_at[node] = False, -prices[node], 0
        profit, best_profit = 0.0, 0.0
        cursor, step = 0, 0
        while step < steps:
            # The first flips build the starting set, and count as no step.
            while cursor < size and not starts[walk, cursor]:
                cursor += 1
            flip = cursor
            if cursor < size:
                cursor += 1
            else:
                step += 1
                flip, most = 0, -np.inf
                for node in range(size):
                    change = -pull[node] if member[node] else pull[node]
                    if change > most and (free_at[node] <= step or profit + change > best_profit + PROGRESS):
                        flip, most = node, change
                free_at[flip] = step + LEAST_REST + int(uniform(state) * (EXTRA_REST + size // NODES_A_REST))
            sign = -1.0 if member[flip] else 1.0
            profit += sign * pull[flip]
            member[flip] = not member[flip]
            for node in range(size):
                pull[node] += sign * gains[flip, node]
            if profit > best_profit + PROGRESS:
                best_profit = profit
                for node in range(size):
                    best[walk, node] = member[node]
    return best
