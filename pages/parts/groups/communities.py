"""The three ways to compute communities, side by side, and how each compares with the groups."""

from collections.abc import Collection, Mapping

import streamlit as st

from linkgap.cases import jobs
from linkgap.cases.runner import shared_runner
from linkgap.cases.values import Case, Job
from linkgap.model.network import Network, name_order
from linkgap.model.partition import Agreement, compare
from linkgap.model.problem import DETECTIONS, Detection
from linkgap.model.result import Communities
from linkgap.model.wording import count, number, spare_labels
from linkgap.modularity.detection import detect
from linkgap.modularity.score import modularity_of
from linkgap.views.charts import sankey
from pages.parts.drawing import show_chart, show_network
from pages.parts.progress import waiting_text
from pages.parts.state import database
from pages.parts.text import explained, literal, show_notes

TITLES = {"louvain": "Louvain", "greedy": "Greedy", "exact": "Exact"}
HINTS = {
    "louvain": "Fast, and usually close to the best.",
    "greedy": "Merges step by step. Often a little worse.",
    "exact": "Tries to prove the best. Slow when large.",
}
# In links: up to the first, a method is quick enough for the page itself; up to the second, it starts unasked.
IN_PAGE = {"louvain": 1_000, "greedy": 500, "exact": 0}
UNASKED = {"louvain": 100_000, "greedy": 5_000, "exact": 500}
FIRST_TIME_LIMIT = {"louvain": 600.0, "greedy": 600.0, "exact": 20.0}


def find_communities(case: Case) -> tuple[dict[str, Job], dict[str, Communities]]:
    """Start what is missing, and return the jobs and the communities that are ready. Nothing is computed twice."""
    stored = jobs.community_jobs(database(), case.id)
    for method in (method for method in DETECTIONS if method not in stored):
        if case.network.link_count <= IN_PAGE[method]:
            jobs.record_communities(database(), case.id, detect(case.network, method))
        elif case.network.link_count <= UNASKED[method]:
            _queue(case, method, FIRST_TIME_LIMIT[method])
    stored = jobs.community_jobs(database(), case.id)
    ready = {method: jobs.load_communities(database(), stored[method]) for method in DETECTIONS if method in stored}
    return stored, {method: communities for method, communities in ready.items() if communities}


def show_methods(case: Case, stored: Mapping[str, Job], found: Mapping[str, Communities]) -> None:
    own = (
        _group_modularity(case.id, len(case.network.names), repr(case.groups), case) if case.groups and found else None
    )
    for column, method in zip(st.columns(3, border=True), DETECTIONS, strict=True):
        with column:
            job, communities = stored.get(method), found.get(method)
            proven = " :green-badge[proven best]" if communities and communities.proven else ""
            st.markdown(f"**{TITLES[method]}**{proven}  \n:small[:gray[{HINTS[method]}]]")
            if job and job.active:
                _follow(job.id)
                continue
            if communities:
                _show_figures(case, communities, own)
            elif job:
                st.caption(literal(f"It did not finish. {job.message}"))
            if not communities or (method == "exact" and not communities.proven):
                _offer(case, method, job)
    if own is not None:
        st.caption(
            f"**Modularity** scores how cleanly a grouping divides the links; higher is better. Your groups score "
            f"{own:.3f}. The **modularity gap** is how far a method's communities are ahead of that. **Misplaced** "
            "people fall outside the community that matches their group. **Agreement** (ARI, NMI) is 1 when groups "
            "and communities are the same, and near 0 when they are unrelated."
        )
    else:
        st.caption("**Modularity** scores how cleanly a grouping divides the links; higher is better.")


def show_comparison(case: Case, found: Mapping[str, Communities]) -> None:
    key = f"compared_{case.id}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Your groups beside the communities" if case.groups else "The communities", anchor=False)
        method = st.segmented_control(
            "Method",
            list(found),
            default=next(iter(found)),
            required=True,
            format_func=TITLES.__getitem__,
            label_visibility="collapsed",
            key=key,
            persist_state="session",
        )
    communities = found[method or next(iter(found))].groups
    if not case.groups:
        show_network(
            case.network,
            {name: f"Community {label}" for name, label in communities.items()},
            key=f"plain_{case.id}_{method}",
        )
        return
    agreement = compare(case.groups, communities)
    named = _named(communities, set(case.groups.values()), agreement)
    st.caption("Each community carries the name of the group that it matches best, or “Other” if none is left.")
    show_network(case.network, named, agreement.misplaced, key=f"communities_{case.id}_{method}")
    flows, people = st.columns(2)
    with flows:
        st.markdown("**Where each group's people fall**")
        show_chart(sankey(case.groups, named), key=f"sankey_{case.id}")
    with people:
        st.markdown("**Who is misplaced**")
        _show_misplaced(case.network, case.groups, named, agreement)


def _named(communities: Mapping[str, str], groups: Collection[str], agreement: Agreement) -> dict[str, str]:
    """Call each community after the group that it matches, and number the others as a result does."""
    titles = {community: group for group, community in agreement.matched.items()}
    others = sorted(set(communities.values()) - titles.keys(), key=name_order)
    titles |= dict(zip(others, spare_labels("Other", groups), strict=False))
    return {name: titles[label] for name, label in communities.items()}


def _show_misplaced(
    network: Network, groups: Mapping[str, str], named: Mapping[str, str], agreement: Agreement
) -> None:
    if not agreement.misplaced:
        st.success("Nobody: everyone whose group you know falls in the matching community.")
        return
    rows = [
        {"Person": network.display(name), "Your group": groups[name], "Falls in the community": named[name]}
        for name in agreement.misplaced
    ]
    st.dataframe(rows, hide_index=True)


def _show_figures(case: Case, communities: Communities, own: float | None) -> None:
    figures = {
        "Communities": number(len(set(communities.groups.values()))),
        "Modularity": f"{communities.modularity:.3f}",
    }
    if own is not None:
        agreement, gap = compare(case.groups, communities.groups), communities.modularity - own
        figures["Modularity gap"] = "none" if gap < 1e-12 else "under 0.001" if gap < 0.001 else f"{gap:.3f}"
        figures["Misplaced"] = count(len(agreement.misplaced), "person", "people")
        figures["Agreement"] = f"ARI {agreement.ari:.2f}, NMI {agreement.nmi:.2f}"
    if communities.method == "exact" and not communities.proven:
        figures["Best possible"] = f"at most {communities.upper_bound:.3f}"
    st.table(figures, border="horizontal")
    show_notes(communities.notes if communities.method == "exact" else ())


def _offer(case: Case, method: Detection, earlier: Job | None) -> None:
    limit = FIRST_TIME_LIMIT[method]
    if earlier:
        limit = max(limit, earlier.time_limit * (5 if earlier.state == "finished" else 1))
    label = f"{'Try again' if earlier else 'Compute'}, for up to {number(limit)} s"
    if st.button(label, key=f"compute_{method}"):
        _queue(case, method, limit)
        st.rerun()


def _queue(case: Case, method: Detection, time_limit: float) -> None:
    jobs.queue_communities(database(), case.id, case.network, method, time_limit)
    shared_runner().wake()


@st.fragment(run_every=0.7)
def _follow(job_id: str) -> None:
    with explained():
        job = jobs.load_job(database(), job_id)
        if not job or not job.active:
            st.rerun()
        st.caption(f"Working, for up to {number(job.time_limit)} s…" if job.state == "running" else waiting_text(job))
        if st.button("Stop", icon=":material/stop:", key=f"stop_{job.id}"):
            jobs.request_stop(database(), job.id)


@st.cache_data(max_entries=64, show_spinner="Scoring your groups…")
def _group_modularity(case_id: str, people: int, groups: str, _case: Case) -> float:
    """With unknown people where they fit best. The arguments before `_case` are the key of the cache."""
    if len(_case.groups) == people:
        return modularity_of(_case.network, _case.groups)
    from linkgap.solvers.completion.placement import (
        place_by_modularity,  # Loads the solver, which most visits never need.
    )

    return modularity_of(_case.network, place_by_modularity(_case.network, _case.groups))
