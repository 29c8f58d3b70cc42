"""The two charts of how well the groups fit, as SVG images. They need no script, which keeps the report small."""

import base64
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from linkgap.model.result import Result
from linkgap.views.markup import render
from linkgap.views.narrative import figure_text
from linkgap.views.palette import OURS, RIVAL

WIDTH, HEIGHT = 480, 270
LEFT, RIGHT, TOP, BOTTOM = 58, 466, 48, 226
"""The edges of the plotting area."""
BAR_WIDTH = 62
TICKS = 5


class Chart(NamedTuple):
    """An image, and the same in words."""

    address: str
    description: str


def gap_chart(result: Result) -> Chart:
    """The modularity of the groups beside that of the best grouping found, before and after."""
    fits = {"Before": result.before}
    if result.links:
        fits["After"] = result.after
    elif not result.answers and result.after != result.before:
        fits["Nearest attempt"] = result.after
    ticks = _ticks([0, *(value for fit in fits.values() for value in (fit.target, fit.best))])
    middles = np.linspace(LEFT, RIGHT, 2 * len(fits) + 1)[1::2].tolist()
    bars, words = [], []
    for middle, (side, fit) in zip(middles, fits.items(), strict=True):
        for x, colour, value in ((middle - BAR_WIDTH - 2, OURS, fit.target), (middle + 2, RIVAL, fit.best)):
            top, base = sorted([_height(value, ticks), _height(0, ticks)])
            bars.append({"x": x, "y": top, "height": base - top, "colour": colour, "text": f"{value:.4f}"})
        words.append(f"{side}: your groups {fit.target:.4f}, the best grouping found {fit.best:.4f}.")
    titles = [f"{side}: gap {figure_text(fit.gap)}" for side, fit in fits.items()]
    across = list(zip(middles, titles, strict=True))
    return _chart(" ".join(words), ticks, across, "Best grouping found", bars=bars, lines=[], title="")


def stages_chart(result: Result) -> Chart:
    """The modularity of the groups and of their best rival as the first answer's links are added or dropped."""
    stages, title = result.stages, "Links added" if result.problem.task == "add" else "Links dropped"
    ours, rivals = [stage.target for stage in stages], [stage.rival for stage in stages]
    ticks, most = _ticks([*ours, *rivals]), max(stages[-1].changed, 1)

    def place(changed: float) -> float:
        return LEFT + (RIGHT - LEFT) * changed / most

    def points(values: list[float]) -> str:
        pairs = zip(stages, values, strict=True)
        return " ".join(f"{place(stage.changed):.1f},{_height(value, ticks):.1f}" for stage, value in pairs)

    lines = [(OURS, "none", points(ours)), (RIVAL, "6 4", points(rivals))]
    across = [(place(tick), figure_text(tick)) for tick in _ticks([0, most]) if tick <= most and tick == int(tick)]
    description = (
        f"{title}, from {stages[0].changed} to {stages[-1].changed}: your groups go from {ours[0]:.4f} to "
        f"{ours[-1]:.4f}, the best other grouping from {rivals[0]:.4f} to {rivals[-1]:.4f}."
    )
    return _chart(description, ticks, across, "Best other grouping found", bars=[], lines=lines, title=title)


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers, evenly spaced, from below the least value to above the greatest."""
    low, high = min(values), max(values)
    rough = max(high - low, 1e-6) / TICKS
    power = 10 ** np.floor(np.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    first = int(np.floor(low / step))
    last = max(int(np.ceil(high / step)), first + 1)
    return [round(float(step * position), 9) for position in range(first, last + 1)]


def _height(value: float, ticks: list[float]) -> float:
    return round(BOTTOM - (BOTTOM - TOP) * (value - ticks[0]) / (ticks[-1] - ticks[0]), 1)


def _chart(description: str, ticks: list[float], across: list[tuple[float, str]], rival: str, **marks: object) -> Chart:
    image = render(
        "chart.svg",
        size=(WIDTH, HEIGHT),
        edges=(LEFT, RIGHT, BOTTOM),
        bar_width=BAR_WIDTH,
        legend=[(OURS, "Your groups"), (RIVAL, rival)],
        levels=[(_height(tick, ticks), f"{tick:g}") for tick in ticks],
        across=across,
        **marks,
    )
    return Chart(f"data:image/svg+xml;base64,{base64.b64encode(image.encode()).decode()}", description)
