"""Pages run without a browser. Use them with the `idle_runner` fixture."""

from streamlit.testing.v1 import AppTest

from pages.parts.state import PAGES
from tests.app.driving import PATIENCE, ROOT


class IdleRunner:
    """Leaves jobs in the queue, where the tests can read them."""

    def __init__(self, database):
        self.database = database

    def wake(self):
        pass


def show(page, **query):
    app = AppTest.from_file(ROOT / PAGES["Home"], default_timeout=PATIENCE).switch_page(PAGES[page])
    app.query_params.update(query)
    assert not app.run().exception
    return app


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)
