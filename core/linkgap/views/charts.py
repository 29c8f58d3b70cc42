"""The app's Plotly charts. They set no background or text colour, so that they suit a light and a dark page."""

import html
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from linkgap.model.result import Progress
from linkgap.views.exports.characters import visible
from linkgap.views.palette import GREY, OURS, RIVAL, styles

# The tool bar is off because it offers to send the chart to an outside site.
CONFIG = {"displayModeBar": False, "responsive": True}
MOST_IN_SANKEY = 20
# With more points than this, their markers would run together.
MOST_MARKERS = 25


class _Node(NamedTuple):
    """One end of a flow. `is_label` keeps a group that is called "Other groups" apart from the rest."""

    side: int
    text: str
    is_label: bool


def progress_chart(history: Sequence[Progress]) -> go.Figure:
    """The size of the best answer and the proven minimum over time. Where they meet, the answer is the smallest."""
    figure = _figure("Seconds", "Size of the answer")
    for name, colour, dash, values in (
        ("Best answer so far", OURS, "solid", [progress.size for progress in history]),
        ("No answer is smaller than", RIVAL, "dash", [progress.lower_bound for progress in history]),
    ):
        figure.add_scatter(
            name=name,
            x=[round(progress.seconds, 2) for progress in history],
            y=values,
            mode="lines+markers" if len(history) <= MOST_MARKERS else "lines",
            line={"color": colour, "dash": dash, "shape": "hv"},
        )
    return figure.update_layout(hovermode="x unified").update_xaxes(rangemode="tozero").update_yaxes(rangemode="tozero")


def sankey(groups: Mapping[str, str], communities: Mapping[str, str]) -> go.Figure:
    """How the people of each group, on the left, spread over the communities, on the right.

    People of unknown group are left out, since they can outnumber the others a hundred to one.
    """
    known = {name: groups[name] for name in communities if name in groups}
    landed = {name: communities[name] for name in known}
    left, right = (list(styles(side))[:MOST_IN_SANKEY] for side in (known, landed))
    # Groups choose first, as they do in the graph beside this chart.
    colours = {label: style.colour for label, style in styles(known, landed).items()}

    def node(side: int, label: str) -> _Node:
        if label in (left, right)[side]:
            return _Node(side, label, is_label=True)
        return _Node(side, ("Other groups", "Other communities")[side], is_label=False)

    flows = Counter((node(0, known[name]), node(1, landed[name])) for name in known)
    nodes = {end: position for position, end in enumerate(sorted({end for flow in flows for end in flow}))}
    colour_of = {end: colours[end.text] if end.is_label else GREY for end in nodes}
    diagram = go.Sankey(
        node={
            "label": [_literal(end.text) for end in nodes],
            "color": list(colour_of.values()),
            "line": {"width": 0},
            "pad": 12,
            "thickness": 16,
            "hovertemplate": "%{label}<extra>%{value}</extra>",
        },
        link={
            "source": [nodes[source] for source, _ in flows],
            "target": [nodes[target] for _, target in flows],
            "value": list(flows.values()),
            "color": [_translucent(colour_of[source]) for source, _ in flows],
            "hovertemplate": "%{source.label} → %{target.label}<extra>%{value}</extra>",
        },
        valueformat=",d",
        textfont={"shadow": "none", "size": 13},
        arrangement="fixed",
    )
    figure = _figure("", "").add_trace(diagram)
    for x, side, title in ((0, "left", "Your groups"), (1, "right", "Communities")):
        figure.add_annotation(
            text=f"<b>{title}</b>",
            x=x,
            y=1,
            xanchor=side,
            yanchor="bottom",
            xref="paper",
            yref="paper",
            showarrow=False,
        )
    return figure.update_layout(height=max(300, 28 * max(len(left), len(right))))


def _translucent(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red}, {green}, {blue}, 0.35)"


def _literal(text: str) -> str:
    """Plotly reads tags and entities in any text."""
    return html.escape(visible(text), quote=False)


def _figure(x_title: str, y_title: str) -> go.Figure:
    axis = {"fixedrange": True, "automargin": True, "zeroline": False, "gridcolor": "rgba(128, 138, 152, 0.22)"}
    return go.Figure(
        layout={
            "template": "none",
            "height": 300,
            "margin": {"l": 10, "r": 10, "t": 40, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1.04, "yanchor": "bottom"},
            "xaxis": {**axis, "title": {"text": x_title}, "showgrid": False},
            "yaxis": {**axis, "title": {"text": y_title, "standoff": 10}},
        }
    )
