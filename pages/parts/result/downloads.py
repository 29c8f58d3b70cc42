"""The download buttons of a result. A file is made only when its button is clicked."""

from functools import partial

import streamlit as st

from linkgap.model.anonymous import is_anonymised
from linkgap.model.result import Result
from linkgap.views.exports.formats import FORMATS, export, export_key

USES = {
    ".html": "One file that opens in any browser, works offline and prints.",
    ".xlsx": "Every table, with all the answers.",
    ".csv": "The links of the answer shown.",
    ".json": "The whole result with its input, for scripts and for `linkgap verify`.",
    ".graphml": "The network with the answer shown marked on its links, for Gephi and others.",
    ".gexf": "The same in Gephi's own format.",
}


@st.fragment
def show_downloads(result: Result, answer: int, *, key: str, owner: bool) -> None:
    """Only the `owner` is offered the key to the codes."""
    coded = (owner or not is_anonymised(result)) and st.toggle(
        "Replace names with codes",
        key=f"codes-{key}",
        help="People and groups become P01, G1 and so on. Someone who knows the network may still recognise "
        "people by their links.",
    )
    stem = f"linkgap-{'missing' if result.problem.task == 'add' else 'essential'}-links{'-coded' * coded}"
    with st.container(horizontal=True):
        for ending, (title, mime) in FORMATS.items():
            st.download_button(
                title,
                partial(export, result, ending, anonymous=coded, answer=answer),
                file_name=stem + ending,
                mime=mime,
                key=f"download{ending}-{key}-{coded}-{answer}",
                help=USES[ending],
                on_click="ignore",
                type="primary" if ending == ".html" else "secondary",
                icon=":material/download:",
            )
    if coded and owner:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button(
                "Key to the codes",
                partial(export_key, result),
                file_name="linkgap-key-DO-NOT-SHARE.xlsx",
                mime=FORMATS[".xlsx"].mime,
                key=f"download-key-{key}",
                on_click="ignore",
                icon=":material/key:",
            )
            st.caption("It holds the real names. Keep it to yourself, and never send it with the coded files.")
