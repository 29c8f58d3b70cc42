"""Remake the manual's pictures from the fictional sample: `python -m docs.make_pictures`, with Chromium on the PATH."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Locator, Page, sync_playwright

from linkgap.files.samples import SAMPLES
from tests.app import driving
from tests.app.driving import options_of, press, settle, wait_for_graphs

IMAGES = Path(__file__).parent / "images"
WIDTH = 1366


def walk(page: Page) -> Iterator[str]:
    """Take the walkthrough's steps, and yield a picture's name whenever it is on the screen."""
    press(page, "Start with your own files")
    page.locator("input[type=file]").first.set_input_files(SAMPLES[0].path)
    page.get_by_label("Name of the case").fill(SAMPLES[0].title)
    page.get_by_label("Name of the case").blur()
    wait_for_graphs(page, 1)
    yield "network"

    press(page, "Start a case with this network")
    page.get_by_text("proven best").wait_for()
    wait_for_graphs(page, 1)
    settle(page)
    scroll_to(page.get_by_text("What the links alone suggest"), height=1060)
    yield "groups"

    page.set_viewport_size({"width": WIDTH, "height": 780})
    press(page, "Next: solve")
    press(page, "Solve")
    page.wait_for_url("**/Result*")
    wait_for_graphs(page)
    yield "result"

    options_of(page, "Suggested link").first.click()
    press(page, "Ruled out")
    page.get_by_text("Your marks have changed").wait_for()
    scroll_to(page.get_by_text("Links to check"), height=812)
    yield "leads"


def scroll_to(heading: Locator, height: int) -> None:
    heading.page.set_viewport_size({"width": WIDTH, "height": height})
    heading.evaluate("it => { it.style.scrollMarginTop = '20px'; it.scrollIntoView(); }")


def save(page: Page, name: str) -> None:
    settle(page)
    page.mouse.move(WIDTH - 20, 400)
    page.wait_for_timeout(1000)  # Hover effects and transitions fade.
    page.screenshot(path=IMAGES / f"{name}.png")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as home, driving.Server(Path(home)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=driving.find_chromium(), args=driving.CHROMIUM_FLAGS)
        page = driving.new_page(browser, [])
        page.goto(server.url)
        for name in walk(page):
            save(page, name)


if __name__ == "__main__":
    main()
