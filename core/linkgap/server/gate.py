"""The one check before every page, socket, upload and download. Who may see which case is the store's to say."""

from urllib.parse import quote, urlsplit

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocket

from linkgap.cases import access
from linkgap.model.errors import InputError
from linkgap.server import addresses, notices
from linkgap.server.entrance import Entrance
from linkgap.server.shared_results import SharedResults
from linkgap.server.sign_ins import SignIn
from linkgap.server.tabs import Tab, may_read, refuse

SAFE_METHODS = ("GET", "HEAD")


class Gate:
    """ASGI middleware around Streamlit. What it does not name as open needs a sign-in, where one is required."""

    def __init__(self, app: ASGIApp, entrance: Entrance) -> None:
        self._app = app
        self._entrance = entrance
        self._shared = SharedResults(entrance)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            await self._serve_socket(HTTPConnection(scope), receive, send)
        else:
            request = Request(scope, receive)
            try:
                answer = await self._answer(request)
            except InputError as error:  # The store cannot be used. Its message names files, so it is for insiders.
                insider = not self._entrance.sign_ins.required or self._entrance.sign_in_of(request)
                answer = notices.notice(503, "Not now", str(error) if insider else "Tell whoever runs this server.")
            await answer(scope, receive, self._with_headers(request, send))

    async def _serve_socket(self, connection: HTTPConnection, receive: Receive, send: Send) -> None:
        sign_in = self._entrance.sign_in_of(connection)
        if not self._entrance.sign_ins.required:
            await self._app(connection.scope, receive, send)  # Streamlit checks a socket's host and origin itself.
        elif sign_in and _from_own_page(connection) and addresses.route(connection) == addresses.SOCKET:
            await Tab(sign_in, connection.scope, receive, send).serve(self._app)
        else:
            await refuse(WebSocket(connection.scope, receive, send))

    async def _answer(self, request: Request) -> ASGIApp:
        """What is to answer the request: a page of the gate's own, or Streamlit."""
        route = addresses.route(request)
        if route in addresses.HEALTH:
            return self._app
        host = request.headers.get("host", "")
        if not access.answers_to(host, st.get_option("server.allowedHosts")):
            return notices.unknown_host(host)
        required = self._entrance.sign_ins.required
        if required and request.method not in SAFE_METHODS and not _from_own_page(request):
            return PlainTextResponse("This request came from another site's page.", 403)
        if route.startswith(addresses.SHARED):
            return await self._shared.answer(request, route.removeprefix(addresses.SHARED))
        if not required:
            return self._app

        if route == addresses.SIGN_IN:
            return await self._entrance.enter(request)
        if route == addresses.CALLBACK:
            return await self._entrance.come_back(request)
        if self._entrance.provider and route == "/Result" and (token := request.query_params.get("share")):
            # Whoever holds an earlier link may have the passphrase and no account.
            return RedirectResponse(addresses.base() + addresses.SHARED + quote(token, safe=""), 303)
        sign_in = self._entrance.sign_in_of(request)
        if not sign_in:
            return self._entrance.ask(request)
        if not await _is_theirs(sign_in, route):
            return PlainTextResponse("File not found", 404)
        return self._app

    def _with_headers(self, request: Request, send: Send) -> Send:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if not addresses.route(request).startswith(addresses.ASSETS) or message["status"] >= 400:
                    headers["Cache-Control"] = "no-store"
                headers["Referrer-Policy"] = "same-origin"  # Addresses hold share tokens.
                headers["X-Content-Type-Options"] = "nosniff"
                if self._entrance.sign_ins.required:
                    headers["X-Frame-Options"] = "SAMEORIGIN"
            await send(message)

        return send_with_headers


async def _is_theirs(sign_in: SignIn, route: str) -> bool:
    """Streamlit serves a download to anyone who has its address, and takes an upload for any tab."""
    if route.startswith(addresses.DOWNLOADS):
        name = route.removeprefix(addresses.DOWNLOADS)
        return name in sign_in.downloads and await may_read(sign_in, sign_in.downloads[name])
    if route.startswith(addresses.UPLOADS):
        session_id = route.removeprefix(addresses.UPLOADS).partition("/")[0]
        return session_id in sign_in.tabs
    return True


def _from_own_page(connection: HTTPConnection) -> bool:
    """SameSite does not keep the cookie from pages on other ports or subdomains. Only browsers send an origin."""
    origin = connection.headers.get("origin")
    if origin is None or origin in st.get_option("server.corsAllowedOrigins"):
        return True
    try:
        parts = urlsplit(origin)
    except ValueError:
        return False
    public_name = st.get_option("browser.serverAddress")
    if not access.is_loopback(public_name) and parts.hostname == public_name:
        return True
    return parts.netloc == connection.headers.get("host")
