"""The report, and through it the tables and sentences that it shares with the page."""

import html
import re
from dataclasses import replace

import pytest

from linkgap.model.documents import fingerprint
from linkgap.model.result import Fit
from linkgap.views import link_tables, narrative, people_tables
from linkgap.views.report import report_html
from tests.views.results import HOSTILE, added, every_kind, large, unanswered


def words(page):
    """What a reader sees, apart from graphs and charts."""
    body = page[page.index("<main>") : page.index("</main>")]
    body = re.sub("</?bdi[^>]*>", "", re.sub("<script.*?</script>", "", body))
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


@pytest.mark.parametrize("kind", every_kind())
def test_the_report_says_all_that_the_result_does(kind):
    result = every_kind()[kind]
    text = words(report_html(result))
    expected = [
        result.sentence,
        result.status_meaning,
        narrative.caution(result),
        narrative.verdict(result),
        *narrative.shaped_by(result),
        result.explanation,
        *(fix.text for fix in (*result.fixes, *result.reassignments)),
        *(link.reason for link in result.links),
        *result.notes,
        *result.near,
        fingerprint(result.problem),
        f"linkgap version {result.version}",
        "Partitions generated 12" if result.statistics else "",
        narrative.GLOSSARY["Modularity"],
    ]
    assert [part for part in expected if part not in text] == []


def test_names_are_text():
    text = words(report_html(every_kind()["hostile"]))
    assert [name for name in HOSTILE if name not in text] == []


def test_alternatives_are_listed_by_how_they_differ():
    assert "2 unverified “Bruno” – “Elif” “Bruno” – “Dmitri”" in words(report_html(added()))
    assert narrative.UNVERIFIED_ANSWER in words(report_html(added(), answer=1))


def test_a_long_table_says_that_it_is_cut():
    assert "first 250 of 600 rows" in words(report_html(large(600, task="sparsify")))


def test_columns_that_say_nothing_are_not_shown():
    def titles(result):
        return [column.title for column in link_tables.link_table(result).shown()]

    one_answer = replace(added(), answers=added().answers[:1])
    assert titles(one_answer) == ["Person", "Other person", "Group", "Why", "Shared contacts"]
    assert {"Weight added", "In how many of 2 answers"} <= set(titles(added(weight=3)))


def test_sentences_claim_no_more_than_was_proven():
    assert "no grouping scores higher" in narrative.gap_sentence(added())
    assert "one might, but by no more than 0.11." in narrative.gap_sentence(large(120))
    attempt = replace(unanswered("no_answer"), after=Fit(0.3, 0.30002, 0.4, added().groups))
    assert narrative.gap_sentence(attempt).endswith("left a gap of 0.00002.")
    meaning = narrative.status_meaning(replace(added(), restricted=True))
    assert "Only some pairs were allowed" in meaning
    assert "for this placement" in narrative.gap_sentence(added())


@pytest.mark.parametrize(
    ("value", "text"), [(1250000.5, "1,250,000.5"), (0.41979, "0.4198"), (3e-9, "0.000000003"), (0.0, "0")]
)
def test_a_small_figure_is_never_shown_as_zero(value, text):
    assert narrative.figure_text(value) == text


def test_weight_added_to_an_existing_link_is_told_apart_from_a_new_link():
    result = added(weight=2)
    network = result.problem.network.with_links([*result.problem.network.links(), ("Alba", "Dmitri", 0.5)])
    reasons = link_tables.link_table(replace(result, problem=replace(result.problem, network=network))).fields["reason"]
    assert [reason.startswith("Already linked, with a weight of 0.5.") for reason in reasons.cells] == [True, False]


def test_only_known_people_are_misplaced_even_in_a_result_that_lists_others():
    table = people_tables.misplaced_table(replace(added(), misplaced=("Dmitri", "Hugo")))
    assert table.fields["person"].cells == ["Dmitri"]


def test_a_share_page_has_its_own_title_and_may_ask_only_its_server():
    page = report_html(added(), title="<b>Case</b>", note="Expires soon.", watcher="watch();")
    assert words(page).startswith("<b>Case</b> · Missing links Expires soon.")
    assert "<b>Case" not in page and "<script>watch();</script>" in page
    assert ("connect-src 'self'" in page, "connect-src" in report_html(added())) == (True, False)
