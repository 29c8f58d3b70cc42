"""The report: one HTML file that works offline and prints well."""

from linkgap.model.result import Result
from linkgap.model.settings import TASKS
from linkgap.views import details, fit_charts, link_tables, narrative, people_tables
from linkgap.views.graphs import graph_scripts
from linkgap.views.grid import rows_of
from linkgap.views.markup import render_page, script
from linkgap.views.needs import needs
from linkgap.views.scene import result_scene

# Longer tables would make a report of hundreds of pages. The workbook has every row.
MOST_ROWS = 250
# Lists that are in order of importance stop much sooner.
TOP_ROWS = 15


def report_html(result: Result, answer: int = 0, *, title: str = "", note: str = "", watcher: str = "") -> str:
    """The whole result. It opens on `answer`, and its graph can step through the others.

    A share page gives its own `title`, a `note` to stand under it, and a `watcher`: a script that may ask the server.
    """
    return render_page(
        "report.html",
        [script("report.js"), *graph_scripts(), *([watcher] if watcher else [])],
        may_ask_server=bool(watcher),
        result=result,
        answer=answer,
        title=title or "linkgap report",
        note=note,
        question=TASKS[result.problem.task],
        needs=needs(result),
        narrative=narrative,
        link_tables=link_tables,
        people_tables=people_tables,
        details=details,
        fit_charts=fit_charts,
        rows_of=rows_of,
        most_rows=MOST_ROWS,
        top_rows=TOP_ROWS,
        scene={**result_scene(result, range(len(result.answers))), "first": answer},
    )
