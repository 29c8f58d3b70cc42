"""A signed-in tab's socket. It lasts for hours, so the gate goes on checking it."""

from contextlib import suppress

import anyio
from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect
from streamlit.proto.AuthRedirect_pb2 import AuthRedirect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from linkgap.cases import members
from linkgap.cases.runner import shared_runner
from linkgap.model.errors import InputError
from linkgap.server.sign_ins import HEADER, SignIn, TabState

# Seconds for which an idle tab may go on showing a case after its user has lost it.
WATCH_INTERVAL = 2.0
CLOSED_BY_POLICY = 1008
# Streamlit's scripts go to the address in this message, and an empty address is the page's own.
RELOAD = ForwardMsg(auth_redirect=AuthRedirect(url="")).SerializeToString()


async def may_read(sign_in: SignIn, case_id: str | None) -> bool:
    """Whether the sign-in still stands, and its user may still read the case, if one is given."""
    if not sign_in.valid:
        return False
    if case_id is None:
        return True

    def has_role() -> bool:
        try:
            return bool(members.role_in(shared_runner().database.as_user(sign_in.user), case_id))
        except InputError:  # The page that is loaded next explains what is wrong with the store.
            return False

    return await anyio.to_thread.run_sync(has_role)


async def refuse(socket: WebSocket) -> None:
    """Refuse a socket. A tab that is reconnecting, say after a restart, would try for ever unless told to reload."""
    with suppress(WebSocketDisconnect):
        if _resumed_session(socket.scope):
            await socket.accept(socket.scope["subprotocols"][0])
            await socket.send_bytes(RELOAD)
        await socket.close(CLOSED_BY_POLICY)


def _resumed_session(scope: Scope) -> str:
    """A socket's subprotocols are Streamlit's name, a token, and then perhaps the id of a session to resume."""
    protocols = scope.get("subprotocols", [])
    return protocols[2] if len(protocols) > 2 else ""


class Tab:
    """Passes messages between a browser and Streamlit, notes the downloads among them, and ends with the access."""

    def __init__(self, sign_in: SignIn, scope: Scope, receive: Receive, send: Send) -> None:
        self._sign_in = sign_in
        self._scope = scope
        self._receive = receive
        self._send = send
        self._state = sign_in.tabs.get(_resumed_session(scope), TabState())
        self._accepted = False
        self._closed = False

    async def serve(self, app: ASGIApp) -> None:
        # Streamlit lets a socket resume a session only if this header is the same as when the session began.
        headers = [(name, value) for name, value in self._scope["headers"] if name != HEADER.encode()]
        headers.append((HEADER.encode(), self._sign_in.id.encode()))
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(self._watch)
            await app({**self._scope, "headers": headers}, self._from_browser, self._to_browser)
            tasks.cancel_scope.cancel()

    async def _watch(self) -> None:
        while not self._closed:
            await anyio.sleep(WATCH_INTERVAL)
            await self._check()

    async def _check(self) -> None:
        case_id = self._state.case_id
        # A tab that has just deleted its case has also left it.
        if not await may_read(self._sign_in, case_id) and case_id == self._state.case_id:
            await self._turn_away()

    async def _from_browser(self) -> Message:
        while True:
            message = await self._receive()
            if message["type"] != "websocket.receive":
                return message
            await self._check()
            if self._closed:
                return {"type": "websocket.disconnect", "code": CLOSED_BY_POLICY}
            if not await self._refuse_foreign_download(message.get("bytes") or b""):
                return message

    async def _to_browser(self, message: Message) -> None:
        if not self._sign_in.valid:
            await self._turn_away()
        if self._closed:
            return
        if content := message.get("bytes"):
            self._note(ForwardMsg.FromString(content))
        self._closed = message["type"] == "websocket.close"
        await self._send(message)
        self._accepted = True

    def _note(self, sent: ForwardMsg) -> None:
        """Read only the fields that Streamlit fills, since a name in a case can look like any address."""
        if session_id := sent.new_session.initialize.session_id:
            self._state = self._sign_in.tab(session_id)
        element = sent.delta.new_element
        if offer := element.download_button.deferred_file_id:
            self._state.offers.append(offer)
        made = sent.backend_operation_response.deferred_file.url
        for address in filter(None, (made, element.download_button.url)):
            self._sign_in.downloads[address.rpartition("/")[2]] = self._state.case_id

    async def _refuse_foreign_download(self, content: bytes) -> bool:
        """Streamlit would make any button's file for any tab."""
        try:
            request = BackMsg.FromString(content).backend_operation_request
        except DecodeError:
            return False  # Streamlit closes the socket.
        if not request.HasField("deferred_file") or request.deferred_file.file_id in self._state.offers:
            return False
        refusal = ForwardMsg()
        refusal.backend_operation_response.request_id = request.request_id
        refusal.backend_operation_response.error_msg = "This download is out of date. Refresh the page."
        await self._send({"type": "websocket.send", "bytes": refusal.SerializeToString()})
        return True

    async def _turn_away(self) -> None:
        """Have the browser load its page afresh, which takes the case off the screen and says why."""
        if self._closed:
            return
        self._closed = True
        with suppress(OSError, RuntimeError, WebSocketDisconnect):  # The browser may have gone first.
            if self._accepted:
                await self._send({"type": "websocket.send", "bytes": RELOAD})
            await self._send({"type": "websocket.close", "code": CLOSED_BY_POLICY})
