"""The read-only presentation of a result, for the Result page and for share links.

Whatever may hold a name goes through the report's own escaped fragments, never through Markdown.
"""

from collections.abc import Callable

import streamlit as st

from linkgap.model.result import CAUTION, Result
from linkgap.views import charts, details, narrative, tables
from linkgap.views.markup import fragment
from pages.parts.drawing import show_chart, show_comparison
from pages.parts.result.downloads import show_downloads
from pages.parts.result.tables import show_table, table_of

DOWNLOADS = "download"


def show_result(
    result: Result, *, key: str, actions: Callable[[int], None] | None = None, downloads: bool = True
) -> None:
    """Show the result that `key` identifies.

    Its owner passes `actions`, which gets the answer being shown and offers the fixes and reassignments as buttons.
    """
    st.html(fragment("style"))
    title, meaning = narrative.STATUS_TITLES[result.status], narrative.status_meaning(result)
    st.html(fragment("verdict", result, title, meaning, CAUTION))
    if not result.answers:
        _show_obstacle(result, actions)
    answer = _choose_answer(result, key)
    show_comparison(result, answer, key=key)
    if result.links:
        _show_links(result, answer, key)
    if result.answers and actions:
        actions(answer)
    if result.links:
        _show_firmness(result, answer, key)
    _show_fit(result, key)
    _show_people(result, key)
    if result.reassignments and not actions:
        _heading("If your groups are wrong", narrative.REASSIGNMENTS)
        st.html(fragment("bullets", [fix.text for fix in result.reassignments]))
    if result.notes:
        _heading("Notes")
        st.html(fragment("bullets", result.notes))
    if downloads:
        st.subheader("Download", anchor=DOWNLOADS)
        show_downloads(result, answer, key=key, owner=actions is not None)
    if not result.links:
        st.caption(CAUTION)
    st.space("small")
    with st.expander("How to read this"):
        st.html(fragment("terms", narrative.GLOSSARY))
    with st.expander("Details of this run"):
        _show_details(result, key)


def _heading(title: str, note: str = "") -> None:
    with st.container(gap=None):
        st.subheader(title, anchor=False)
        if note:
            st.caption(note)


def _show_obstacle(result: Result, actions: Callable[[int], None] | None) -> None:
    if result.explanation:
        _heading("Why there is no answer")
        st.html(fragment("paragraph", result.explanation))
    if actions:
        actions(0)
    elif result.fixes:
        st.markdown("**What could help**")
        st.html(fragment("bullets", [fix.text for fix in result.fixes]))


def _choose_answer(result: Result, key: str) -> int:
    answers = result.answers
    if len(answers) < 2:
        return 0
    with st.container(horizontal=True, vertical_alignment="center"):
        answer = st.segmented_control(
            "Answer",
            range(len(answers)),
            default=0,
            required=True,
            format_func=lambda position: f"{position + 1}{'' if answers[position].verified else ' ?'}",
            key=f"answer-{key}",
            label_visibility="collapsed",
        )
        unverified = "" if all(other.verified for other in answers) else " Those with a ? are unverified."
        st.caption(f"Step through {len(answers)} equally small answers.{unverified}", width="content")
    if not answers[answer].verified and result.status != "unverified":
        st.warning(narrative.UNVERIFIED_ANSWER)
    return answer


def _show_links(result: Result, answer: int, key: str) -> None:
    links = table_of(tables.link_table, result, key, answer)
    _heading(links.title + (f": answer {answer + 1}" if len(result.answers) > 1 else ""), links.note)
    show_table(links, key=f"links-{key}-{answer}", rows=20)


def _show_firmness(result: Result, answer: int, key: str) -> None:
    _heading("What is firm and what is arbitrary", narrative.firmness_sentence(result))
    views = {
        "By person": table_of(tables.person_summary, result, key),
        "By group": table_of(tables.group_summary, result, key),
    }
    if len(result.answers) > 1:
        views["The other answers"] = table_of(tables.differences_table, result, key, answer)
    for tab, (title, table) in zip(st.tabs(list(views)), views.items(), strict=True):
        with tab:
            show_table(table, key=f"{title}-{key}")


def _show_fit(result: Result, key: str) -> None:
    _heading("How well your groups fit", narrative.MODULARITY)
    st.html(fragment("paragraph", narrative.gap_sentence(result)))
    left, right = st.columns(2, gap="large")
    with left:
        show_chart(charts.gap_chart(result), key=f"gap-{key}")
    if len(result.stages) > 1:
        with right:
            show_chart(charts.stages_chart(result), key=f"stages-{key}")
            st.caption(narrative.stages_sentence(result))


def _show_people(result: Result, key: str) -> None:
    for table in (tables.misplaced_table(result), tables.placed_table(result)):
        if table:
            _heading(table.title, table.note)
            show_table(table, key=f"{table.title}-{key}")


def _show_details(result: Result, key: str) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        show_table(details.settings_table(result), key=f"settings-{key}", rows=50)
    with right:
        show_table(details.statistics_table(result), key=f"statistics-{key}", rows=50)
    for table in (details.fit_table(result), tables.marks_table(result.problem)):
        if table:
            st.caption(table.note)
            show_table(table, key=f"{table.title}-{key}")
    if len(result.history) > 1:
        st.caption("The search over time. Where the two lines meet, the answer is proven to be the smallest.")
        show_chart(charts.progress_chart(result.history), key=f"history-{key}")
    if result.problem.network.notes:
        st.caption("Notes on the input")
        st.html(fragment("bullets", result.problem.network.notes))
    show_table(table_of(details.record_table, result, key), key=f"record-{key}")
