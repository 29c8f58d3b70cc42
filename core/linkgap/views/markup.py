"""Render the HTML templates so that users' text stays text and the page can fetch nothing."""

import base64
import hashlib
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from linkgap.views.exports.characters import visible
from linkgap.views.narrative import figure_text

TEMPLATES = Path(__file__).parent / "templates"


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


def fragment(macro: str, *arguments: object, template: str = "fragments.html") -> str:
    """One macro of a template: by default, of those that the Result page shares with the report."""
    return str(getattr(_environment().get_template(template).module, macro)(*arguments))


def render_page(template: str, scripts: Sequence[str], *, may_ask_server: bool = False, **context: object) -> str:
    """A whole document that may run these scripts and no others, and may make no request.

    `may_ask_server` lets its scripts ask the server that it came from, and no other.
    """
    hashes = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    allowed = " ".join(f"'sha256-{digest}'" for digest in hashes)
    policy = (
        f"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
    if may_ask_server:
        policy += "; connect-src 'self'"
    return render(template, policy=Markup(policy), scripts=[Markup(script) for script in scripts], **context)


def script(*names: str) -> str:
    """The package's own script files as one script, with their names kept out of the page's global scope."""
    return "\n".join(['(() => {\n"use strict";', *map(source, names), "})();"])


@cache
def source(name: str) -> str:
    """The text of one of the package's own scripts or style sheets."""
    return (TEMPLATES / name).read_text(encoding="utf-8")


def _prose(text: object) -> Markup:
    """Escape text, and isolate each quoted name so that a right-to-left one cannot reorder its sentence."""
    return Markup(re.sub("“([^“”]*)”", r"“<bdi>\1</bdi>”", str(escape(visible(str(text))))))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(prose=_prose, visible=visible, figure=figure_text)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
