"""The three ways to compute communities, side by side, each with its figures."""

from collections.abc import Mapping
from dataclasses import dataclass

import streamlit as st

from linkgap.cases import analyses, jobs
from linkgap.cases.runner import shared_runner
from linkgap.cases.values import Case, Job
from linkgap.model.network import Network
from linkgap.model.partition import Agreement, compare
from linkgap.model.problem import Detection
from linkgap.model.result import Communities
from linkgap.model.wording import count, number
from linkgap.modularity.detection import detect
from linkgap.solvers.resolution import best_modularity_of
from pages.parts.groups.rows import LONGER, POLL_SECONDS
from pages.parts.groups.verdict import CACHED_BELIEFS, belief_key
from pages.parts.progress import waiting_text
from pages.parts.saving import change_button
from pages.parts.state import database, stop_job
from pages.parts.text import explained, literal, show_notes

NO_GAP = 1e-12
"""Modularities this close are equal but for rounding."""
SMALLEST_GAP_SHOWN = 0.001


@dataclass(frozen=True)
class Offer:
    """How the page offers one way to compute communities."""

    title: str
    hint: str
    links_in_page: int
    """Up to this many links, it is quick enough for the page itself."""
    links_unasked: int
    """Up to this many, its job starts unasked."""
    time_limit: float


METHODS: Mapping[Detection, Offer] = {
    "louvain": Offer("Louvain", "Fast, and usually close to the best.", 1_000, 100_000, time_limit=600),
    "greedy": Offer("Greedy", "Merges step by step. Often a little worse.", 500, 5_000, time_limit=600),
    "exact": Offer("Exact", "Tries to prove the best. Slow when large.", 0, 500, time_limit=20),
}


@dataclass(frozen=True)
class Detected:
    """A case's communities at one resolution: each method's job, and the outcomes that are ready."""

    resolution: float
    jobs: Mapping[str, Job]
    found: Mapping[Detection, Communities]


def find_communities(case: Case, resolution: float) -> Detected:
    """Start what is missing. Nothing is computed twice."""
    network = case.solved_network
    started = analyses.community_jobs(database(), case, resolution)
    for method, offer in METHODS.items():
        if method in started:
            continue
        if network.link_count <= offer.links_in_page:
            analyses.keep_communities(database(), case, detect(network, method, resolution=resolution))
        elif network.link_count <= offer.links_unasked:
            _queue(case, method, offer.time_limit, resolution)
    started = analyses.community_jobs(database(), case, resolution)
    outputs = {method: jobs.load_output(database(), started[method]) for method in METHODS if method in started}
    return Detected(resolution, started, {method: found for method, found in outputs.items() if found})


def linked_groups(network: Network, groups: Mapping[str, str]) -> dict[str, str]:
    """The groups of those who have a link. The others fit into any community, so they cannot be misplaced."""
    linked = {*network.sources.tolist(), *network.targets.tolist()}
    return {name: group for name, group in groups.items() if network.index[name] in linked}


def show_methods(case: Case, detected: Detected) -> None:
    groups = linked_groups(case.solved_network, case.groups)
    own = _own_modularity(belief_key(case), detected.resolution, case) if groups and detected.found else None
    for column, (method, offer) in zip(st.columns(len(METHODS), border=True), METHODS.items(), strict=True):
        job, communities = detected.jobs.get(method), detected.found.get(method)
        with column:
            proven = " :green-badge[proven best]" if communities and communities.proven else ""
            st.markdown(f"**{offer.title}**{proven}  \n:small[:gray[{offer.hint}]]")
            if job and job.active:
                _follow(job.id)
                continue
            if job and communities:
                _show_figures(case, job, communities, own)
            elif job:
                st.caption(literal(f"It did not finish. {job.message}"))
            if not communities or (method == "exact" and not communities.proven):
                _offer_start(case, method, job, detected.resolution)
    meanings = "**Modularity** scores how cleanly a grouping divides the links; higher is better."
    if own is not None:
        placed = ", with the best places found for everyone else" if len(case.groups) < len(case.network.names) else ""
        meanings += (
            f" Your groups score {own:.3f}{placed}. The **modularity gap** is how far a method's communities are ahead "
            "of that. **Misplaced** people are known people outside the community that matches their group."
        )
    if own is not None and _has_agreement(case):
        meanings += (
            " **Agreement** (ARI, NMI) is 1 when groups and communities are the same, and near 0 when unrelated."
        )
    st.caption(meanings)


def _has_agreement(case: Case) -> bool:
    """With one group, a single misplaced person makes both figures 0, however well the others fit."""
    return len(set(case.groups.values())) > 1


def _show_figures(case: Case, job: Job, communities: Communities, own: float | None) -> None:
    figures = {
        "Communities": number(len(set(communities.groups.values()))),
        "Modularity": f"{communities.modularity:.3f}",
    }
    if own is not None:
        agreement = _agreement(belief_key(case), job.id, case, communities)
        figures["Modularity gap"] = _gap_words(communities.modularity - own)
        figures["Misplaced"] = count(len(agreement.misplaced), "person", "people")
        if _has_agreement(case):
            figures["Agreement"] = f"ARI {agreement.ari:.2f}, NMI {agreement.nmi:.2f}"
    if communities.method == "exact" and not communities.proven:
        figures["Best possible"] = f"at most {communities.upper_bound:.3f}"
    st.markdown("  \n".join(f":gray[{title}:] {figure}" for title, figure in figures.items()))
    if communities.method == "exact":
        show_notes(communities.notes)


def _gap_words(gap: float) -> str:
    if gap < NO_GAP:
        return "none"
    return f"under {SMALLEST_GAP_SHOWN}" if gap < SMALLEST_GAP_SHOWN else f"{gap:.3f}"


def _offer_start(case: Case, method: Detection, earlier: Job | None, resolution: float) -> None:
    limit = METHODS[method].time_limit
    if earlier:
        limit = max(limit, earlier.time_limit * (LONGER if earlier.state == "finished" else 1))
    label = f"{'Try again' if earlier else 'Compute'}, for up to {number(limit)} s"
    change_button(label, lambda: _queue(case, method, limit, resolution), key=f"compute_{method}")


def _queue(case: Case, method: Detection, time_limit: float, resolution: float) -> None:
    analyses.queue_communities(database(), case, method, time_limit, resolution)
    shared_runner().wake()


@st.fragment(run_every=POLL_SECONDS)
def _follow(job_id: str) -> None:
    with explained():
        job = jobs.load_job(database(), job_id)
        if not job or not job.active:
            st.rerun()
        st.caption(f"Working, for up to {number(job.time_limit)} s…" if job.state == "running" else waiting_text(job))
        change_button("Stop", lambda: stop_job(job_id), icon=":material/stop:", key=f"stop_{job.id}")


@st.cache_data(max_entries=CACHED_BELIEFS, show_spinner="Scoring your groups…")
def _own_modularity(key: str, resolution: float, _case: Case) -> float:
    return best_modularity_of(_case.solved_network, _case.groups, resolution)


@st.cache_data(max_entries=CACHED_BELIEFS * len(METHODS), show_spinner=False)
def _agreement(key: str, job_id: str, _case: Case, _communities: Communities) -> Agreement:
    return compare(linked_groups(_case.solved_network, _case.groups), _communities.groups)
