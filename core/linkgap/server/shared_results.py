"""What a share link opens: one result's report as a plain page, which costs no Streamlit session."""

import asyncio
import gzip
from dataclasses import dataclass, field
from datetime import UTC
from pathlib import Path
from urllib.parse import urlencode

import anyio
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from linkgap.cases import access, caches, shares
from linkgap.cases.runner import shared_runner
from linkgap.cases.shares import SharedResult
from linkgap.cases.users import VISITOR, User
from linkgap.model.errors import InputError
from linkgap.server import addresses, notices
from linkgap.server.entrance import Entrance, read_form

WATCHER = Path(__file__).parent / "templates" / "watch_link.js"
# Pages are kept compressed, at a third of a megabyte each for a small network.
KEPT_PAGES = 16
COMPRESSION_LEVEL = 6
# Its rights are used for one thing only: to open the link for which it has just given the passphrase.
PASSPHRASE_HOLDER = User("", "link holder with the passphrase", administrator=True)


class SharedResults:
    """Answers `/shared/TOKEN`. The link is checked and its opening logged every time, and its page drawn once."""

    def __init__(self, entrance: Entrance) -> None:
        self._entrance = entrance
        self._pages: caches.Recent[_Page] = caches.Recent(KEPT_PAGES)
        self._openings = _Openings()

    async def answer(self, request: Request, path: str) -> Response:
        token, _, rest = path.partition("/")
        sign_in = self._entrance.sign_in_of(request)
        if not rest and (page := await self._open(request, token, sign_in.user if sign_in else VISITOR)):
            return page
        share = await anyio.to_thread.run_sync(_find, token)
        if share and rest == "alive":
            return Response(status_code=204)
        if not share or share.public or rest:
            return notices.nothing_to_show()

        # The link needs a sign-in, and this reader has none that will do.
        if not self._entrance.provider:
            return RedirectResponse(f"{addresses.base()}/Result?{urlencode({'share': token})}", 303)
        if access.passphrase():
            return await self._open_with_passphrase(request, token)
        return notices.nothing_to_show() if sign_in else self._entrance.ask(request)

    async def _open_with_passphrase(self, request: Request, token: str) -> Response:
        """Beside named users, all that the passphrase still opens is the links that have always needed it."""
        if request.method != "POST":
            return notices.passphrase_form(401, action="")
        try:
            await self._entrance.check_passphrase(request, (await read_form(request)).get("passphrase", ""))
        except InputError as error:
            return notices.passphrase_form(401, action="", error=str(error))
        return await self._open(request, token, PASSPHRASE_HOLDER) or notices.nothing_to_show()

    async def _open(self, request: Request, token: str, user: User) -> Response | None:
        shared = await self._openings.open(token, user, addresses.client_address(request))
        if not shared:
            return None
        page = await self._pages.get((token, shared.run.output_key, shared.case_name), _Page).of(shared)
        headers = {"Vary": "Accept-Encoding", "X-Robots-Tag": "noindex"}
        if "gzip" in request.headers.get("accept-encoding", ""):
            return HTMLResponse(page, headers={**headers, "Content-Encoding": "gzip"})
        return HTMLResponse(await anyio.to_thread.run_sync(gzip.decompress, page), headers=headers)


class _Openings:
    """Opens links one at a time. Readers who wait for the same link meanwhile share one write to the activity log."""

    def __init__(self) -> None:
        self._turn = anyio.Lock()
        self._waiting: dict[tuple[str, User], tuple[list[str], asyncio.Task[SharedResult | None]]] = {}

    async def open(self, token: str, user: User, client: str) -> SharedResult | None:
        if (token, user) not in self._waiting:
            self._waiting[token, user] = [], asyncio.create_task(self._open_for_all(token, user))
        clients, opening = self._waiting[token, user]
        clients.append(client)
        return await asyncio.shield(opening)  # One reader who leaves must not end it for the others.

    async def _open_for_all(self, token: str, user: User) -> SharedResult | None:
        async with self._turn:
            clients, _ = self._waiting.pop((token, user))
            return await anyio.to_thread.run_sync(_open, token, user, clients)


@dataclass
class _Page:
    """A link's page, compressed. The first reader draws it, and those who come meanwhile wait."""

    content: bytes = b""
    drawing: anyio.Lock = field(default_factory=anyio.Lock)

    async def of(self, shared: SharedResult) -> bytes:
        async with self.drawing:
            self.content = self.content or await anyio.to_thread.run_sync(_draw, shared)
        return self.content


def describe(shared: SharedResult) -> str:
    """What a reader should know about the link that they have opened."""
    sentences = ["A read-only result from linkgap."]
    if shared.share.anonymous:
        sentences.append("Names are replaced with codes.")
    if shared.run.state != "finished":
        sentences.append("The run was cut short. This is the best answer that it had found.")
    if shared.share.expires:
        expires = shared.share.expires.astimezone(UTC)
        sentences.append(f"This link expires on {expires.day} {expires:%b %Y at %H:%M} UTC.")
    return " ".join(sentences)


def _find(token: str) -> shares.Share | None:
    return shares.find_share(shared_runner().database.as_user(VISITOR), token)


def _open(token: str, user: User, clients: list[str]) -> SharedResult | None:
    return shares.open_share(shared_runner().database.as_user(user), token, *clients)


def _draw(shared: SharedResult) -> bytes:
    from linkgap.views.report import report_html  # Slow to import, so it must not hold up the start.

    title = shared.case_name or "Shared result"
    page = report_html(shared.result, title=title, note=describe(shared), watcher=WATCHER.read_text("utf-8"))
    return gzip.compress(page.encode(errors="replace"), COMPRESSION_LEVEL)
