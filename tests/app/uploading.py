"""Helpers for tests of the Network page that need no browser."""

from linkgap.files.apart import Apart


def read_in_process(monkeypatch):
    """Save the start of a child process for each upload. The browser tests use a real one."""
    monkeypatch.setattr(Apart, "call", lambda _apart, _name, function, *arguments: function(*arguments))


def text_of(elements):
    """What Markdown elements show, without the escapes that keep users' text literal."""
    return " ".join(element.value for element in elements).replace("\\", "").replace(":gray[]", "")
