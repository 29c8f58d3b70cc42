"""The report: one HTML file that works offline and prints well."""

import json

from plotly.offline import get_plotlyjs

from linkgap.model.result import CAUTION, Result
from linkgap.views import charts, details, narrative, tables
from linkgap.views.graphs import graph_scripts
from linkgap.views.markup import render_page, script
from linkgap.views.scene import result_scene

# Longer tables would make a report of hundreds of pages. The workbook has every row.
MOST_ROWS = 250


def report_html(result: Result, answer: int = 0) -> str:
    """The whole result. It opens on `answer`, and its graph can step through the others."""
    figures = {"gap": charts.gap_chart(result)}
    if len(result.stages) > 1:
        figures["stages"] = charts.stages_chart(result)
    return render_page(
        "report.html",
        [get_plotlyjs(), script("report.js"), *graph_scripts()],
        result=result,
        answer=answer,
        caution=CAUTION,
        narrative=narrative,
        tables=tables,
        details=details,
        most_rows=MOST_ROWS,
        scene={**result_scene(result, range(len(result.answers))), "first": answer},
        dark=False,
        figures={name: json.loads(figure.to_json()) for name, figure in figures.items()},
    )
