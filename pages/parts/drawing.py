"""Put graphs and charts on a page."""

from collections.abc import Iterable, Mapping

import plotly.graph_objects as go
import streamlit as st

from linkgap.model.network import Network
from linkgap.model.result import Result
from linkgap.views.charts import CONFIG
from linkgap.views.graphs import comparison_html, network_html

GRAPH_HEIGHT = 554
# Cached pictures hold names, so they do not outlive a visit for long.
CACHE_SECONDS = 1800


def show_network(
    network: Network, communities: Mapping[str, str] | None = None, misplaced: Iterable[str] = (), *, key: str
) -> None:
    """Draw a network. Its layout is remembered by content, so `key` need only be unique on the page."""
    with st.container(key=f"graph-{key}"):
        page = network_html(network, communities, misplaced=misplaced, dark=_dark())
        st.iframe(page, height=GRAPH_HEIGHT, alt="The network of people and links")


def show_comparison(result: Result, answer: int, *, key: str) -> None:
    """Draw the network before and after one answer. `key` identifies the result."""
    st.iframe(_comparison(key, answer, _dark(), result), height=GRAPH_HEIGHT, alt="The network before and after")


def show_chart(figure: go.Figure, *, key: str) -> None:
    st.plotly_chart(figure, key=key, config=CONFIG)


@st.cache_resource(max_entries=24, ttl=CACHE_SECONDS, show_spinner="Drawing the network…")
def _comparison(key: str, answer: int, dark: bool, _result: Result) -> str:
    return comparison_html(_result, answer=answer, dark=dark)


def _dark() -> bool:
    return st.context.theme.type == "dark"
