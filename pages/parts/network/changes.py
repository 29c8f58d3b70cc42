"""Every merge, filter and set-aside of a case, each with its Undo."""

from functools import reduce
from itertools import groupby

import streamlit as st

from linkgap.cases.values import Case
from linkgap.model.wording import count
from linkgap.records.derive import Derived
from linkgap.records.shaping import Shaping, Step
from pages.parts.network.editing import mirror_key, reshape
from pages.parts.text import literal

# More steps of one kind than this are searched, not listed.
MOST_LISTED = 12


def show_changes(case: Case, derived: Derived) -> None:
    steps = case.shaping.steps()
    if not steps:
        st.caption("Nothing is merged, filtered or set aside. Whatever you change is listed here, and can be undone.")
        return
    st.caption("No record was changed or deleted. Every result states which of these shaped its network.")
    with st.container(gap="xxsmall", width=820, border=True):
        for _, grouped in groupby(steps, lambda step: step.field):
            alike = list(grouped)
            if len(alike) > MOST_LISTED:
                _show_many(case, alike)
            else:
                for step in alike:
                    _show_step(case, derived, step)
    if waiting := len(case.waiting_marks):
        st.caption(
            f"{count(waiting, 'mark is', 'marks are')} on people or links that are left out for now, "
            "and will apply again when they are back."
        )


def _show_step(case: Case, derived: Derived, step: Step) -> None:
    effect = f" ({len(derived.few_contacts):,})" if step.field == "min_contacts" else ""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{literal(step.text)}{effect}", width="stretch")
        if case.editable:
            st.button(
                "Undo",
                f"undo_{hash(step)}",
                on_click=_undo,
                args=(case, [step]),
                icon=":material/undo:",
                type="tertiary",
            )


def _show_many(case: Case, steps: list[Step]) -> None:
    field = steps[0].field
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = f"{literal(steps[0].text)}, and {len(steps) - 1:,} more like it"
        chosen = st.multiselect(
            label, steps, None, lambda step: step.text, mirror_key(case, field, tuple(steps)), placeholder="Search them"
        )
        if case.editable:
            label = f"Undo {'these' if chosen else 'all'} {len(chosen or steps):,}"
            st.button(label, f"undo_{field}", on_click=_undo, args=(case, chosen or steps), icon=":material/undo:")


def _undo(case: Case, steps: list[Step]) -> None:
    reshape(case, lambda shaping: reduce(Shaping.undo, steps, shaping))
