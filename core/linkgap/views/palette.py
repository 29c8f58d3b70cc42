"""The colour and shape of each group and community, the same in every picture."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from linkgap.model.network import name_order

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
SHAPES = ("dot", "square", "triangle", "diamond", "triangleDown", "star")
GREY = "#8C96A3"
# In charts: your groups or the answer, and what they are measured against.
OURS, RIVAL = COLOURS[:2]


class Style(NamedTuple):
    """How the people of one label are drawn."""

    colour: str
    shape: str


def styles(*partitions: Mapping[str, str]) -> dict[str, Style]:
    """A style for each label: the first partition's labels first.

    A few labels go by name, so that they keep their colours when people move. Of many, the largest go first.
    """
    labels: dict[str, None] = {}
    for partition in partitions:
        sizes = Counter(partition.values())
        order = sorted(sizes, key=name_order)
        if len(order) > len(COLOURS):
            order.sort(key=sizes.__getitem__, reverse=True)
        labels.update(dict.fromkeys(order))
    return {
        label: Style(COLOURS[rank % len(COLOURS)], SHAPES[rank // len(COLOURS) % len(SHAPES)])
        for rank, label in enumerate(labels)
    }
