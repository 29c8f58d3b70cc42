"""Whatever a person, group or case is called, it is shown as text."""

import pytest
from playwright.sync_api import expect

from linkgap.cases import shares, store
from linkgap.model.marks import Mark
from tests.app.driving import settle, wait_for_graphs
from tests.app.examples import solved_case, two_crews

pytestmark = pytest.mark.browser

# Port 9 of this machine: were one of these ever taken for markup, its request would still go nowhere.
NAMES = [
    "=1+1",
    "</script>",
    "![a](http://127.0.0.1:9/a.png)",
    "<img src=x onerror=alert(1)>href",
    "Жуков **и** `сын`",
    "محمد علي",
    ":smile: :red[x] :material/home: $x$",
    "a -> b -- c www.a.example me@a.example",
]
LABELS = ("<b>bold</b>", "[crew](http://127.0.0.1:9)")
CASE_NAME = "![c](http://127.0.0.1:9/c.png) <i>_case_</i> :smile:"


def test_names_stay_text_on_every_page(server, database, page):
    case, run_id = solved_case(database, CASE_NAME, *two_crews(NAMES, LABELS))
    marks = [Mark(first, second, "ruled-out") for first, second in zip(NAMES[:4], NAMES[:3:-1], strict=True)]
    store.change_marks(database, case.id, add=marks)
    token = shares.create_share(database, run_id, anonymous=False)
    happenings = []
    page.on("dialog", lambda dialog: (happenings.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url.endswith((".png", "/x")) and happenings.append(request.url))

    for address, graphs, texts in [
        ("", 0, []),
        ("Network?", 1, []),
        ("Groups?", 1, LABELS),
        ("Solve?", 0, NAMES),
        (f"Result?run={run_id}&", 2, [*NAMES, LABELS[0]]),
        (f"Result?share={token}&", 2, [NAMES[3], LABELS[0]]),
        ("Cases?", 0, []),
    ]:
        page.goto(f"{server.url}/{address or '?'}case={case.id}")
        wait_for_graphs(page, graphs)
        for text in (CASE_NAME, *texts):
            expect(page.locator("body")).to_contain_text(text)
        settle(page)
        if address.startswith("Result?run"):
            page.frame_locator("iframe").get_by_label("Find a person").fill(NAMES[3])
            expect(page.locator(".st-key-picked .checklist").first).to_contain_text(NAMES[3])
            page.get_by_text("Marks", exact=True).click()
            expect(page.get_by_text("Ruled out", exact=True)).to_have_count(len(marks))
            settle(page)
        assert (
            page.locator("img[src=x], img[src*='127.0.0.1:9/'], a[href*=':9'], a[href*=example], .katex").count() == 0
        )
        assert page.get_by_test_id("stException").count() == 0
    assert [happening for happening in happenings if "favicon" not in happening] == []
