"""Plotly charts. They set no background or text colour, so that they suit a light and a dark page."""

import html
from collections import Counter
from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from linkgap.model.result import Progress, Result
from linkgap.views.exports.characters import visible
from linkgap.views.narrative import figure_text
from linkgap.views.palette import COLOURS, GREY, styles

OURS, RIVAL = COLOURS[:2]
# The tool bar is off because it offers to send the chart to an outside site.
CONFIG = {"displayModeBar": False, "responsive": True}
MOST_IN_SANKEY = 20


def gap_chart(result: Result) -> go.Figure:
    """The modularity of the groups beside that of the best grouping found, before and after."""
    fits = {"Before": result.before}
    if result.links:
        fits["After"] = result.after
    elif not result.answers and result.after != result.before:
        fits["Nearest attempt"] = result.after
    sides = [f"{side}<br>gap {figure_text(fit.gap)}" for side, fit in fits.items()]
    figure = _figure("", "Modularity")
    for name, colour, values in (
        ("Your groups", OURS, [fit.target for fit in fits.values()]),
        ("Best grouping found", RIVAL, [fit.best for fit in fits.values()]),
    ):
        figure.add_bar(
            name=name,
            x=sides,
            y=values,
            marker_color=colour,
            texttemplate="%{y:.4f}",
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )
    return figure.update_layout(bargap=0.35, bargroupgap=0.06)


def stages_chart(result: Result) -> go.Figure:
    """The modularity of the groups and of their best rival as the first answer's links are added or dropped."""
    figure = _figure("Links added" if result.problem.task == "add" else "Links dropped", "Modularity")
    changed = [stage.changed for stage in result.stages]
    for name, colour, dash, values in (
        ("Your groups", OURS, "solid", [stage.target for stage in result.stages]),
        ("Best other grouping found", RIVAL, "dash", [stage.rival for stage in result.stages]),
    ):
        figure.add_scatter(
            name=name,
            x=changed,
            y=values,
            mode="lines+markers" if len(changed) <= 25 else "lines",
            line={"color": colour, "dash": dash},
            hovertemplate="%{y:.4f}",
        )
    return figure.update_layout(hovermode="x unified").update_xaxes(dtick=1 if max(changed, default=0) < 12 else None)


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
            mode="lines+markers" if len(history) <= 25 else "lines",
            line={"color": colour, "dash": dash, "shape": "hv"},
        )
    return figure.update_layout(hovermode="x unified").update_xaxes(rangemode="tozero").update_yaxes(rangemode="tozero")


def sankey(groups: Mapping[str, str], communities: Mapping[str, str]) -> go.Figure:
    """How the people of each group, on the left, spread over the communities, on the right."""
    known = {name: groups[name] for name in communities if name in groups}
    left, right = (dict(list(styles(side).items())[:MOST_IN_SANKEY]) for side in (known, communities))
    # Communities choose first, as they do in the graph beside this chart.
    colours = {label: style.colour for label, style in styles(communities, known).items()}

    # A node is (side, label, is a real label), so that a group called "Unknown" stays apart from the unknown.
    def node(side: int, label: str | None) -> tuple[int, str, bool]:
        if label is not None and label in (left, right)[side]:
            return side, label, True
        return side, "Unknown" if label is None else f"Other {('groups', 'communities')[side]}", False

    flows = Counter((node(0, known.get(name)), node(1, label)) for name, label in communities.items())
    nodes = {end: position for position, end in enumerate(sorted({end for flow in flows for end in flow}))}
    colour_of = {end: colours[end[1]] if end[2] else GREY for end in nodes}
    diagram = go.Sankey(
        node={
            "label": [_literal(label) for _, label, _ in nodes],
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
            "color": [
                f"rgba({', '.join(map(str, bytes.fromhex(colour_of[source][1:])))}, 0.35)" for source, _ in flows
            ],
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
