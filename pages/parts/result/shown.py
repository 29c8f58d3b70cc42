"""The result that is on show, with what every part of the page needs to know about it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from linkgap.cases.values import Case, Job
from linkgap.model.result import Result
from pages.parts.drawing import CACHE_SECONDS

Made = TypeVar("Made")


@dataclass(frozen=True)
class Shown:
    """A result on a page. Behind a share link it has no case and no run."""

    result: Result
    key: str
    """Goes into the keys of widgets, which keep their state when a run finds a better answer."""
    case: Case | None = None
    run: Job | None = None
    """As it was when it had saved this result."""

    @property
    def editable_case(self) -> Case | None:
        """The case, if the user may change it."""
        return self.case if self.case and self.case.editable else None

    def get(self, build: Callable[..., Made], *arguments: int | str) -> Made:
        """`build(result, *arguments)`, made once for this result."""
        version = (self.run and self.run.output_key) or self.key
        name = f"{build.__module__}.{build.__name__}"
        return _remembered(version, name, arguments, lambda: build(self.result, *arguments))


@st.cache_resource(max_entries=160, ttl=CACHE_SECONDS, show_spinner=False)
def _remembered(version: str, name: str, arguments: tuple[int | str, ...], _build: Callable[[], Any]) -> Any:
    return _build()
