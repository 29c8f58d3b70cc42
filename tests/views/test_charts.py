from linkgap.views.charts import gap_chart, progress_chart, sankey, stages_chart
from tests.views.results import added, thinned, unanswered


def series(figure):
    return [trace.y for trace in figure.data]


def test_gap_chart_has_an_after_only_with_an_answer():
    assert series(gap_chart(added())) == [(0.3194, 0.3571), (0.3299, 0.3571)]
    assert gap_chart(added()).data[0].x == ("Before<br>gap 0.0105", "After<br>gap 0")
    assert series(gap_chart(unanswered())) == [(0.3194,), (0.3299,)]


def test_stages_chart_follows_the_links():
    assert series(stages_chart(added())) == [(0.3194, 0.3432, 0.3571), (0.3299, 0.3077, 0.2755)]
    assert stages_chart(thinned()).layout.xaxis.title.text == "Links dropped"


def test_progress_chart_starts_before_the_first_answer():
    assert series(progress_chart(added().history)) == [(None, 2), (0, 1)]
    assert series(progress_chart([])) == [(), ()]


def test_sankey_keeps_labels_literal_and_counts_everyone():
    groups = {"a": "<b>x</b> & y", "b": "<b>x</b> & y", "c": "Unknown"}
    (diagram,) = sankey(groups, dict.fromkeys("abcd", "Unknown")).data
    flows = [
        (diagram.node.label[source], value)
        for source, value in zip(diagram.link.source, diagram.link.value, strict=True)
    ]
    assert sorted(flows) == [("&lt;b&gt;x&lt;/b&gt; &amp; y", 2), ("Unknown", 1), ("Unknown", 1)]
    assert set(diagram.link.source).isdisjoint(diagram.link.target)


def test_sankey_gathers_small_groups():
    groups = {str(person): f"Group {person}" for person in range(100)}
    (diagram,) = sankey(groups, groups).data
    assert (len(diagram.node.label), sum(diagram.link.value)) == (42, 100)
