"""A browser without the browser: cookies, and a tab that speaks Streamlit's protocol and draws nothing."""

import socket
import ssl
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self
from urllib.parse import urljoin, urlsplit

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Origin

from tests.app.driving import PATIENCE


class Client(requests.Session):
    """One browser's requests to the server at `url`. It follows no redirect, and reaches only 127.0.0.1.

    With a `name`, it asks for the server under that host name, as if the name led to 127.0.0.1.
    """

    def __init__(self, url: str, *, name: str = "127.0.0.1", certificate: Path | None = None) -> None:
        super().__init__()
        self.url = url
        self.origin = url.replace("127.0.0.1", name)
        self.trust_env = False
        self.verify = str(certificate) if certificate else True

    def request(self, method: Any, url: Any, *arguments: Any, **options: Any) -> requests.Response:
        url = urljoin(self.origin, url)
        if url.startswith(f"{self.origin}/"):
            url = url.replace(self.origin, self.url, 1)
            options["headers"] = {"Host": urlsplit(self.origin).netloc, **(options.get("headers") or {})}
        assert urlsplit(url).hostname == "127.0.0.1", url
        return super().request(method, url, *arguments, **{**options, "timeout": PATIENCE, "allow_redirects": False})

    def give_passphrase(self, passphrase: str, **options: Any) -> requests.Response:
        return self.post("/sign-in", {"passphrase": passphrase}, **options)

    def sign_in(self, subject: str) -> requests.Response:
        """Sign in at oidc-provider-mock. Returns linkgap's last answer."""
        answer = self.post("/sign-in")
        if not answer.is_redirect:
            return answer
        back = self.post(answer.headers["location"], {"sub": subject})
        return self.get(back.headers["location"])

    def upload(self, session_id: str) -> requests.Response:
        self.get("/_stcore/health")  # Sets the cookie whose value an upload must repeat.
        token = self.cookies.get("_streamlit_xsrf") or ""
        files = {"file": ("links.csv", b"Ann,Bob\n")}
        return self.put(f"/_stcore/upload_file/{session_id}/1", files=files, headers={"X-Xsrftoken": token})


class SentAway(Exception):
    """The server told the tab to load its page afresh."""


class Tab:
    """One Streamlit session of a client."""

    def __init__(
        self, client: Client, *, resume: str = "", origin: str = "", headers: dict[str, str] | None = None
    ) -> None:
        cookies = "; ".join(f"{cookie.name}={cookie.value}" for cookie in client.cookies)
        protocols: Any = ["streamlit", "no-token", resume] if resume else ["streamlit"]
        self._connecting = connect(
            f"{client.origin.replace('http', 'ws', 1)}/_stcore/stream",
            sock=socket.create_connection(("127.0.0.1", urlsplit(client.url).port)),
            ssl=ssl.create_default_context(cafile=client.verify) if isinstance(client.verify, str) else None,
            origin=Origin(origin or client.origin),
            subprotocols=protocols,
            additional_headers={"Cookie": cookies, **(headers or {})},
            max_size=None,
            compression=None,
            open_timeout=PATIENCE,
            ping_interval=None,
        )
        self.client = client
        self.session_id = ""
        self.received = bytearray()
        """All that the server has sent, shown or not."""
        self.elements: list[Any] = []
        """Those of the page as last drawn."""
        self._fragments: dict[str, str] = {}
        self._chosen: dict[str, str] = {}
        self._page = self._query = ""

    def __enter__(self) -> Self:
        self._socket = self._connecting.__enter__()
        return self

    def __exit__(self, *details: Any) -> None:
        self._connecting.__exit__(*details)

    def open(self, address: str) -> Self:
        """Run a page such as `/Result?run=…` to its end."""
        self._page, _, self._query = address.lstrip("/").partition("?")
        return self._run(BackMsg())

    def press(self, label: str, **typed: str) -> Self:
        """Click the first such button, having typed into the text boxes with these labels."""
        button = self.widgets("button", label)[0]
        request = BackMsg()
        for box_label, text in typed.items():
            (box,) = self.widgets("text_input", box_label) + self.widgets("text_area", box_label)
            request.rerun_script.widget_states.widgets.add(id=box.id, string_value=text)
        request.rerun_script.widget_states.widgets.add(id=button.id, trigger_value=True)
        request.rerun_script.fragment_id = self._fragments[button.id]
        return self._run(request)

    def choose(self, label: str, option: str) -> Self:
        """Pick one of a row of pills or segments. Unlike typed text, the choice is sent again with each click."""
        (group,) = self.widgets("button_group", label)
        self._chosen[group.id] = option
        return self._run(BackMsg())

    def widgets(self, kind: str, label: str | None = None) -> list[Any]:
        found = (getattr(element, kind) for element in self.elements if element.WhichOneof("type") == kind)
        return [widget for widget in found if label is None or widget.label == label]

    def errors(self) -> list[str]:
        alerts = [alert.body for alert in self.widgets("alert") if alert.format == alert.ERROR]
        return alerts + [exception.message for exception in self.widgets("exception")]

    def shows(self, text: str) -> bool:
        return text.encode() in self.received

    def offer(self, word: str) -> str:
        """What stands for the file of the first download button with this word in its label."""
        buttons = self.widgets("download_button")
        return next(button.deferred_file_id for button in buttons if word in button.label.lower())

    def make_download(self, offer: str) -> str:
        """Click a download button. Returns the file's address, or "" if refused."""
        request = BackMsg()
        request.backend_operation_request.request_id = "download"
        request.backend_operation_request.session_id = self.session_id
        request.backend_operation_request.deferred_file.file_id = offer
        self._socket.send(request.SerializeToString())
        answer = next(message for message in self.listen() if message.HasField("backend_operation_response"))
        return answer.backend_operation_response.deferred_file.url

    def listen(self) -> Iterator[ForwardMsg]:
        while True:
            content = self._socket.recv(PATIENCE)
            assert isinstance(content, bytes)
            self.received += content
            message = ForwardMsg.FromString(content)
            if message.HasField("auth_redirect"):
                raise SentAway
            yield message

    def _run(self, request: BackMsg) -> Self:
        for widget_id, option in self._chosen.items():
            request.rerun_script.widget_states.widgets.add(id=widget_id).string_array_value.data.append(option)
        request.rerun_script.page_name = self._page
        request.rerun_script.query_string = self._query
        request.rerun_script.context_info.url = f"{self.client.origin}/{self._page}"
        self._socket.send(request.SerializeToString())
        for message in self.listen():
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self.session_id = message.new_session.initialize.session_id
                self.elements = []
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif message.delta.HasField("new_element"):
                self.elements.append(message.delta.new_element)
                self._fragments[message.delta.new_element.button.id] = message.delta.fragment_id
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                break
        return self
