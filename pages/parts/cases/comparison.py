"""Two runs of a case, side by side."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from linkgap.cases import activity, jobs
from linkgap.cases.values import Job
from linkgap.model.documents import used_settings
from linkgap.model.partition import compare
from linkgap.model.result import Result
from linkgap.model.settings import SETTINGS, TASKS
from linkgap.model.wording import count, number
from linkgap.views.narrative import status_title
from pages.parts.case_list import run_outcome, run_title
from pages.parts.state import database
from pages.parts.text import literal, show_notes


def compare_runs(runs: list[Job]) -> None:
    """Let the user pick two of these runs, which all have a result and are listed newest first."""
    by_title = {f"{run_title(run)} ({run_outcome(run)})": run for run in runs}
    results = {}
    for column, label, index in zip(st.columns(2), ("First run", "Second run"), (1, 0), strict=True):
        run = by_title[column.selectbox(label, by_title, index, key=f"{label}_{runs[0].id}")]
        if result := jobs.load_result(database(), run):
            activity.record(database(), run.case_id, "view", f"run {run.number} in a comparison")
            results[f"Run {run.number}"] = result
            column.markdown(literal(result.sentence))
    if len(results) < 2:
        st.info("Choose two different runs.")
        return
    _compare_shaping(results)
    figures, links = st.columns(2)
    with figures:
        _compare_figures(results)
    with links:
        _compare_links(results)


def _compare_shaping(results: dict[str, Result]) -> None:
    """Under each run, what shaped its network and not the other's."""
    facts = [result.problem.network.shaping for result in results.values()]
    first, second = (shaping.sentences() if shaping else [] for shaping in facts)
    for column, own, other in zip(st.columns(2), (first, second), (second, first), strict=True):
        with column:
            show_notes(sentence for sentence in own if sentence not in other)


def _compare_figures(results: dict[str, Result]) -> None:
    columns = {title: _figures(result) for title, result in results.items()}
    first, second = (_settings(result) for result in results.values())
    for column, settings in zip(columns.values(), (first, second), strict=True):
        column.update({name: value for name, value in settings.items() if first[name] != second[name]})
    st.caption(f"Settings are listed where they differ. {_regrouping(*(each.known for each in results.values()))}")
    st.table(pd.DataFrame(columns).map(literal), border="horizontal")


def _regrouping(first: Mapping[str, str], second: Mapping[str, str]) -> str:
    """Groups are matched by their members, since a merge or a method gives them new names."""
    moved = len(first.keys() ^ second.keys())
    if first.keys() & second.keys():
        moved += len(compare(first, second).misplaced)
    if not moved:
        return "Both runs group people in the same way."
    before, after = len(set(first.values())), len(set(second.values()))
    people = count(moved, "person", "people")
    if before == after:
        return f"The runs group {people} differently."
    return f"The runs go from {count(before, 'group')} to {after:,}, with {people} grouped differently."


def _figures(result: Result) -> dict[str, str]:
    return {
        "Question": TASKS[result.problem.task],
        "Method": result.problem.backend.title,
        "Status": status_title(result),
        "People": number(len(result.problem.network.names)),
        "Links": number(result.problem.network.link_count),
        "Size of the answer": "none" if result.size is None else number(result.size),
        "Lower bound": number(result.lower_bound),
        "Misplaced at the start": number(len(result.misplaced)),
        "Modularity gap before": f"{result.before.gap:.4f}",
        "Modularity gap after": f"{result.after.gap:.4f}" if result.answers else "no answer",
        "Marked links": number(len(result.problem.marks)),
        "Seconds": f"{result.seconds:.1f}",
    }


def _settings(result: Result) -> dict[str, str]:
    used = used_settings(result.problem)
    return {setting.title: setting.describe(used[name]) for name, setting in SETTINGS.items() if name != "method"}


def _compare_links(results: dict[str, Result]) -> None:
    weights = {
        title: {(link.source, link.target): link.weight for link in result.links} for title, result in results.items()
    }
    first, second = weights.values()
    both = first.keys() & second.keys()
    only = [f"{len(links) - len(both):,} only in {title.lower()}" for title, links in weights.items()]
    st.caption(f"{count(len(both), 'link is', 'links are')} in both answers, {' and '.join(only)}.")
    display = next(iter(results.values())).problem.network.display

    def cell(title: str, pair: tuple[str, str]) -> str:
        if pair not in weights[title]:
            return ""
        return "✓" if results[title].problem.counts_links else number(weights[title][pair])

    rows = [
        {"Person": display(pair[0]), "Linked to": display(pair[1]), **{title: cell(title, pair) for title in results}}
        for pair in sorted({**first, **second}, key=both.__contains__)
    ]
    if rows:
        st.dataframe(rows, hide_index=True)
