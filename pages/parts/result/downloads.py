"""The download buttons of a result. A file is made only when its button is clicked."""

from functools import partial

import streamlit as st

from linkgap.model.anonymous import is_anonymised
from linkgap.model.settings import TASKS
from linkgap.views.exports.formats import FORMATS, export
from linkgap.views.exports.result_sheets import key_workbook
from pages.parts.files import download_button
from pages.parts.result.shown import Shown


@st.fragment
def show_downloads(shown: Shown, answer: int) -> None:
    """The key to the codes is offered only beside the case, where the real names are on show anyway."""
    result, key = shown.result, shown.key
    stem = "linkgap-" + TASKS[result.problem.task].lower().replace(" ", "-")
    coded = st.session_state.get(f"codes-{key}", False)
    with st.container(horizontal=True, vertical_alignment="center"):
        for ending, kind in FORMATS.items():
            download_button(
                kind.title,
                partial(export, result, ending, anonymous=coded, answer=answer),
                f"{stem}-coded{ending}" if coded else stem + ending,
                kind.mime,
                key=f"download{ending}-{key}-{coded}-{answer}",
                log=_log_entry(shown, f"{kind.title}, with codes" if coded else kind.title),
                help=kind.help,
                type="primary" if ending == ".html" else "secondary",
                icon=":material/download:",
            )
        if shown.case or not is_anonymised(result):
            st.toggle(
                "Replace names with codes",
                key=f"codes-{key}",
                help="People and groups become P01, G1 and so on. Someone who knows the network may still recognise "
                "people by their links.",
            )
    if coded and shown.case:
        with st.container(horizontal=True, vertical_alignment="center"):
            download_button(
                "Key to the codes",
                partial(key_workbook, result),
                "linkgap-key-DO-NOT-SHARE.xlsx",
                FORMATS[".xlsx"].mime,
                key=f"download-key-{key}",
                log=_log_entry(shown, "the key to its codes"),
                icon=":material/key:",
            )
            st.caption("It holds the real names. Keep it to yourself, and never send it with the coded files.")


def _log_entry(shown: Shown, form: str) -> tuple[str, str] | None:
    return (shown.run.case_id, f"run {shown.run.number} ({form})") if shown.run else None
