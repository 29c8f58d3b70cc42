"""Put graphs and charts on a page. A graph tells the page which person or link was clicked."""

import html
import json
from collections.abc import Callable, Iterable, Mapping
from functools import cache

import plotly.graph_objects as go
import streamlit as st

from linkgap.model.network import Network
from linkgap.views.charts import CONFIG
from linkgap.views.graphs import graph_html
from linkgap.views.markup import source
from linkgap.views.scene import network_scene
from pages.parts.files import log_saved_picture

Picked = str | tuple[str, str]
"""A person's name, or the names of a link's two people."""

GRAPH_HEIGHT = 530
# Cached pictures hold names, so they do not outlive a visit for long.
CACHE_SECONDS = 1800


def show_network(
    network: Network,
    communities: Mapping[str, str] | None = None,
    misplaced: Iterable[str] = (),
    *,
    key: str,
    groups: Mapping[str, str] | None = None,
    on_pick: Callable[[Picked | None], None] | None = None,
) -> Picked | None:
    """Draw a network with its believed `groups`, its `communities` or both, and return who is picked in it.

    The zoom and the pick last as long as `key` stays the same. `on_pick` is called on each new click, before the page
    runs again.
    """
    scene = json.dumps(network_scene(network, communities, misplaced, groups))
    return show_scene(scene, network, "The network of people and links", key=key, on_pick=on_pick)


def picked(network: Network, key: str) -> Picked | None:
    """Who is picked in the graph with this key, for what is drawn ahead of it. Nobody, once they leave the network."""
    subject = st.session_state.get(f"picked-{key}")
    return subject if all(name in network.index for name in names_in(subject)) else None


def pick(key: str, subject: Picked | None) -> None:
    """Pick someone, or nobody, as a click would. Call it from a callback, or before the graph is drawn."""
    st.session_state[f"picked-{key}"] = subject


def show_chart(figure: go.Figure, *, key: str) -> None:
    st.plotly_chart(figure, key=key, config=CONFIG)


def show_scene(
    scene: str, network: Network, title: str, *, key: str, on_pick: Callable[[Picked | None], None] | None = None
) -> Picked | None:
    """Draw a scene of this network, given as JSON, and return who is picked in it."""
    # Streamlit keeps "__" in a component's key for itself.
    widget = f"graph-{key}".replace("__", "-")

    def take_click() -> None:
        people = st.session_state[widget].picked or []
        names = [network.names[person] for person in people if person in range(len(network.names))]
        subject = (names[0], names[1]) if len(names) > 1 else next(iter(names), None)
        pick(key, subject)
        if on_pick:
            on_pick(subject)

    subject = picked(network, key)
    people = [network.index[name] for name in names_in(subject)]
    # Declared anew each time, since a declaration belongs to one Streamlit runtime and a module can outlive that.
    graph = st.components.v2.component("graph", html=_frame(), js=source("graph/component.js"))
    graph(
        key=widget,
        data={"scene": scene, "picked": people, "title": title, "height": GRAPH_HEIGHT},
        on_picked_change=take_click,
        on_saved_change=log_saved_picture,
    )
    return subject


def names_in(subject: Picked | None) -> tuple[str, ...]:
    return (subject,) if isinstance(subject, str) else subject or ()


@cache
def _frame() -> str:
    page = html.escape(graph_html())
    return f'<iframe style="display: block; width: 100%; border: 0; color-scheme: light" srcdoc="{page}"></iframe>'
