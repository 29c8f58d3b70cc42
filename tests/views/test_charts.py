import base64
from xml.etree import ElementTree

import pytest

from linkgap.views.charts import progress_chart, sankey
from linkgap.views.fit_charts import gap_chart, stages_chart
from tests.views.results import added, out_of_proportion, thinned, unanswered


def series(figure):
    return [trace.y for trace in figure.data]


def shapes(chart, tag):
    image = ElementTree.fromstring(base64.b64decode(chart.address.partition(",")[2]))
    return [element.attrib for element in image.iterfind("{*}" + tag)]


def test_gap_chart_has_an_after_only_with_an_answer():
    heights = [float(bar["height"]) for bar in shapes(gap_chart(added()), "rect")[2:]]
    values = [0.3194, 0.3299, 0.3571, 0.3571]
    assert [height / heights[0] for height in heights] == pytest.approx([v / values[0] for v in values], abs=0.002)
    assert gap_chart(unanswered()).description == "Before: your groups 0.3194, the best grouping found 0.3299."


def test_a_score_below_zero_hangs_from_the_axis():
    ours, best = shapes(gap_chart(out_of_proportion()), "rect")[2:4]
    assert float(ours["y"]) == pytest.approx(float(best["y"]) + float(best["height"]))


def test_stages_chart_follows_the_links():
    ours, rival = (
        [float(point.split(",")[1]) for point in line["points"].split()]
        for line in shapes(stages_chart(added()), "polyline")
    )
    assert [mine < theirs for mine, theirs in zip(ours, rival, strict=True)] == [False, True, True]
    assert stages_chart(thinned()).description.startswith("Links dropped")


def test_progress_chart_starts_before_the_first_answer():
    assert series(progress_chart(added().history)) == [(None, 2), (0, 1)]
    assert series(progress_chart([])) == [(), ()]


def test_sankey_keeps_labels_literal_and_counts_the_known():
    groups = {"a": "<b>x</b> & y", "b": "<b>x</b> & y", "c": "Unknown"}
    (diagram,) = sankey(groups, dict.fromkeys("abcd", "Unknown")).data
    flows = [
        (diagram.node.label[source], value)
        for source, value in zip(diagram.link.source, diagram.link.value, strict=True)
    ]
    assert sorted(flows) == [("&lt;b&gt;x&lt;/b&gt; &amp; y", 2), ("Unknown", 1)]
    assert set(diagram.link.source).isdisjoint(diagram.link.target)


def test_sankey_gathers_small_groups():
    groups = {str(person): f"Group {person}" for person in range(100)}
    (diagram,) = sankey(groups, groups).data
    assert (len(diagram.node.label), sum(diagram.link.value)) == (42, 100)
