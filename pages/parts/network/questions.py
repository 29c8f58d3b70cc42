"""Putting a question to the user, with a few values of the file under each answer."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from linkgap.files.options import OPTIONS, ChoiceNeeded
from linkgap.model.wording import capitalise
from pages.parts.text import literal

OnAnswer = Callable[[dict[str, Any]], None]
"""Told the options that the answer sets."""

ANSWER_WIDTH = 300
LONGEST_SAMPLE = 80


def ask(need: ChoiceNeeded, on_answer: OnAnswer, *, key: str) -> None:
    st.markdown(f":material/help: **{literal(need.question)}**")
    with st.container(horizontal=True):
        for position, (answer, meaning) in enumerate(need.answers.items()):
            samples = need.samples.get(answer, ())
            with st.container(width=ANSWER_WIDTH if samples else "content", gap="xsmall"):
                st.button(
                    literal(capitalise(meaning)),
                    f"answer_{key}_{position}",
                    on_click=on_answer,
                    args=(need.options_for(answer),),
                    width="stretch",
                )
                if samples:
                    st.caption("  \n".join(literal(sample[:LONGEST_SAMPLE]) for sample in samples))
    if need.option == "owner" or not need.answers:
        _ask_for_text(need, on_answer, f"answer_{key}_text")


def _ask_for_text(need: ChoiceNeeded, on_answer: OnAnswer, key: str) -> None:
    def answer() -> None:
        if text := st.session_state[key].strip():
            on_answer(need.options_for(text))

    with st.form(f"{key}_form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        hint = "A name or a number" if need.option == "owner" else None
        st.text_input(OPTIONS[need.option].title, key=key, placeholder=hint, width=ANSWER_WIDTH)
        st.form_submit_button("Read the file", on_click=answer)
