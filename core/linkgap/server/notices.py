"""The gate's own small pages: the sign-in form, and refusals that say why."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from starlette.responses import HTMLResponse

from linkgap.cases import access


def notice(status: int, title: str, text: str, *, error: str = "", form: dict[str, str] | None = None) -> HTMLResponse:
    """A page with a heading, a sentence and perhaps a form.

    A form has the `action` that it is sent to, its `button`, the address to go to `next`, and what it `asks` for.
    """
    return HTMLResponse(_template().render(title=title, text=text, error=error, form=form), status)


def passphrase_form(status: int, action: str, next_address: str = "", error: str = "") -> HTMLResponse:
    form = {"action": action, "button": "Sign in", "next": next_address, "asks": "Passphrase"}
    return notice(status, "linkgap", "Ask whoever runs this server for the passphrase.", error=error, form=form)


def provider_form(status: int, action: str, next_address: str, error: str = "") -> HTMLResponse:
    form = {"action": action, "button": "Sign in", "next": next_address, "asks": ""}
    return notice(status, "linkgap", "Sign in with your organisation's account.", error=error, form=form)


def unknown_host(host: str) -> HTMLResponse:
    return notice(400, "linkgap does not answer to this name", access.host_refusal(host))


def nothing_to_show() -> HTMLResponse:
    return notice(404, "Nothing to show", access.DEAD_LINK)


@cache
def _template() -> Template:
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined).get_template("notice.html")
