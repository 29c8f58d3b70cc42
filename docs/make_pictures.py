"""Remake the walkthroughs' pictures from the fictional samples: `python -m docs.make_pictures`, with Chromium."""

import io
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from linkgap.files.samples import SAMPLES
from tests.app import driving
from tests.app.driving import press, settle, wait_for_graphs

IMAGES = Path(__file__).parent / "images"
WIDTH = 1366
# Enough for text and flat colours, at about a third of the size.
COLOURS = 256
FADE_MILLISECONDS = 1500


def walk_one_case(page: Page) -> Iterator[str]:
    """Take the steps of walkthrough.md, and yield a picture's name whenever it is on the screen."""
    press(page, "Start with your own files")
    page.locator("input[type=file]").first.set_input_files(SAMPLES[0].path)
    page.get_by_label("Name of the case").fill(SAMPLES[0].title)
    page.get_by_label("Name of the case").blur()
    wait_for_graphs(page, 1)
    yield "network"

    press(page, "Start a case with this network")
    await_analyses(page)
    yield "groups"

    press(page, "Next: solve")
    press(page, "Solve")
    page.get_by_role("button", name="Share", disabled=False).wait_for()  # The run has ended.
    wait_for_graphs(page)
    yield "result"

    page.set_viewport_size({"width": WIDTH, "height": 590})
    page.locator("iframe").first.evaluate("it => it.scrollIntoView({block: 'center'})")
    yield "before-after"


def walk_records(page: Page) -> Iterator[str]:
    """The same for walkthrough-records.md."""
    press(page, "Try a folder of call records")
    press(page, "Read them as GB numbers")
    press(page, "Review the names")
    page.get_by_role("button", name="Different").wait_for()
    page.set_viewport_size({"width": WIDTH, "height": 730})
    yield "same-person"

    for label, changes in (("Same person", 3), ("Set aside the services", 5), ("Set aside people with one contact", 6)):
        press(page, label)
        page.get_by_text(f"{changes} changes").wait_for()
        settle(page)
    page.get_by_role("tab", name="Graph").click()
    page.get_by_role("combobox", name="Person", exact=True).fill("Edie")
    page.get_by_role("option").click()
    page.get_by_text("Show every column").wait_for()
    page.get_by_role("combobox", name="Person", exact=True).blur()
    page.set_viewport_size({"width": WIDTH, "height": 830})
    wait_for_graphs(page, 1)
    yield "records"


def await_analyses(page: Page) -> None:
    page.get_by_text("proven best").wait_for()
    page.get_by_role("button", name="Stop").first.wait_for(state="detached")


def save(page: Page, name: str) -> None:
    settle(page)
    page.mouse.move(WIDTH - 20, 400)
    page.wait_for_timeout(FADE_MILLISECONDS)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        IMAGES / f"{name}.png", optimize=True
    )


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as home, driving.Server(Path(home)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=driving.find_chromium(), args=driving.CHROMIUM_FLAGS)
        for walk in (walk_records, walk_one_case):
            page = driving.new_page(browser, [])
            page.goto(server.url)
            for name in walk(page):
                save(page, name)
            page.context.close()


if __name__ == "__main__":
    main()
