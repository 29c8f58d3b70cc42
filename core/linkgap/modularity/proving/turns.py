"""Choose the methods that suit a component, and let them take turns, since each is quick where another is slow."""

from dataclasses import dataclass
from functools import cache

from linkgap.modularity.clock import Clock
from linkgap.modularity.proving.component import Component, Steps
from linkgap.modularity.proving.cut_pricing import CutPricing
from linkgap.modularity.proving.dense_pricing import DensePricing
from linkgap.modularity.proving.elimination import EliminationPricing, elimination_tree
from linkgap.modularity.proving.pair_program import PairProgram
from linkgap.modularity.proving.set_program import SetProgram
from linkgap.modularity.proving.sets import Pricing

# Up to this many nodes, dense pricing is the quickest whatever the links are.
FEW_NODES = 120
# With more links a node than this, it is quicker than minimum cuts, up to the size that it can hold.
DENSE_LINKS = 6
MOST_DENSE_NODES = 500
# The program on pairs keeps several arrays of all pairs, and up to a row for each pair.
MOST_PAIR_NODES = 800
# The program on sets nearly always ends first. So it starts alone, and then has this many times the other's work.
SETS_HEAD_START = 1_500_000_000
SETS_SHARE = 8


@dataclass
class _Runner:
    """A method, and the work that has been charged to it."""

    steps: Steps
    rate: int = 1
    charged: int = 0


def decide(component: Component, clock: Clock) -> Steps:
    """Work on a component until it is decided, or no method can go on."""
    pairs = cache(lambda: PairProgram(component))  # Built only if its turn comes.

    def pair_steps() -> Steps:
        yield from pairs().steps(clock)

    runners = [_Runner(SetProgram(component, _pricing_for(component)).steps(clock))]
    fits_pairs = component.size <= MOST_PAIR_NODES
    if fits_pairs:
        runners.append(_Runner(pair_steps(), SETS_SHARE, SETS_HEAD_START))
    while runners and not component.decided:
        runner = min(runners, key=lambda runner: runner.charged)
        work = next(runner.steps, None)
        if work is None:
            runners.remove(runner)
        else:
            runner.charged += runner.rate * work
            yield work
    if fits_pairs and not component.decided:
        pairs().branch(clock)


def _pricing_for(component: Component) -> Pricing:
    if component.size <= FEW_NODES:
        return DensePricing(component)
    if tree := elimination_tree(component.part.graph):
        return EliminationPricing(component, tree)
    is_dense = len(component.part.graph.weights) > DENSE_LINKS * component.size
    return DensePricing(component) if is_dense and component.size <= MOST_DENSE_NODES else CutPricing(component)
