"""The period of a case, chosen over a histogram of its records."""

from datetime import date
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from linkgap.cases.values import Case
from linkgap.files.options import ChoiceNeeded
from linkgap.model.wording import count
from linkgap.records.derive import Derived
from linkgap.records.focus import Histogram, date_histogram
from linkgap.records.timeline import date_columns
from linkgap.views.palette import COLOURS, GREY
from pages.parts.drawing import show_chart
from pages.parts.network.editing import mirror_key, set_shaping
from pages.parts.network.questions import ask
from pages.parts.network.summary import span

CHART_HEIGHT = 150
GUESSED = "As guessed for each file"


def show_period(case: Case, derived: Derived) -> None:
    st.markdown("**Period**")
    try:
        histogram = date_histogram(derived.records, case.shaping)
    except ChoiceNeeded as need:
        # The order of day and month matters only to someone who wants a period, so nobody else is asked.
        if st.toggle("Choose a period", key=f"wants_period_{case.id}", disabled=not case.editable):
            ask(need, partial(set_shaping, case), key=f"dates_{case.id}")
        return
    if not (histogram.first and histogram.last):
        st.caption("The records have no dates.")
        return
    since, until = case.shaping.since or histogram.first, case.shaping.until or histogram.last
    show_chart(_chart(histogram, since, until), key=f"histogram_{case.id}")
    undated = f" A period leaves out {count(histogram.undated, 'record')} without a date." if histogram.undated else ""
    st.caption(f"Records by {histogram.unit}, {span(histogram.first, histogram.last)}.{undated}")
    if case.editable:
        _choose_days(case, histogram.first, histogram.last)
        _choose_column(case, derived)


def _choose_days(case: Case, first: date, last: date) -> None:
    """Both days are set at once, so that moving a period never passes through an empty one."""
    shaping = case.shaping
    keys = {end: mirror_key(case, end, (shaping.since, shaping.until, first, last)) for end in ("since", "until")}

    bounds = {"since": first, "until": last}

    def apply() -> None:
        # An end that is left at the edge of the records stays open, so that next week's files are not cut off.
        days = {end: st.session_state[key] for end, key in keys.items()}
        set_shaping(case, {end: None if day == bounds[end] else day for end, day in days.items()})

    with st.form(f"period_{case.id}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for end, label in (("since", "First day"), ("until", "Last day")):
            st.date_input(
                label, getattr(shaping, end) or bounds[end], date.min, date.max, keys[end], format="YYYY-MM-DD"
            )
        st.form_submit_button("Use this period", on_click=apply)


def _choose_column(case: Case, derived: Derived) -> None:
    """Only where a file has several columns of dates."""
    records, chosen = derived.records, case.shaping.date_column
    found = records.remember(
        "date columns", None, lambda: [[file.headings[at] for at in date_columns(file)] for file in records.files]
    )
    headings = [heading for of_file in found if len(of_file) > 1 for heading in of_file]
    if not headings:
        return
    columns = list(dict.fromkeys(["", *headings, chosen or ""]))
    key = mirror_key(case, "date_column", chosen)
    st.selectbox(
        "Column of dates",
        columns,
        columns.index(chosen or ""),
        lambda heading: str(heading or GUESSED),
        key,
        on_change=lambda: set_shaping(case, {"date_column": st.session_state[key] or None}),
    )


def _chart(histogram: Histogram, since: date, until: date) -> go.Figure:
    """Bars that the period reaches are coloured."""
    ends = [*histogram.starts[1:], date.max]
    colours = [
        COLOURS[0] if start <= until and since < end else GREY
        for start, end in zip(histogram.starts, ends, strict=True)
    ]
    bars = go.Bar(
        x=histogram.starts,
        y=histogram.counts,
        marker_color=colours,
        hovertemplate="%{x|%e %b %Y}: %{y:,}<extra></extra>",
    )
    axis = {"fixedrange": True, "automargin": True, "zeroline": False, "showgrid": False}
    margin = dict.fromkeys("lrtb", 4)
    return go.Figure(bars, {"template": "none", "height": CHART_HEIGHT, "margin": margin, "xaxis": axis, "yaxis": axis})
