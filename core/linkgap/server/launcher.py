"""`linkgap app`: start Streamlit behind the gate, refusing settings that would show the cases to other machines."""

import gc
import json
import os
import socket
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib import import_module

import streamlit as st
from click import ClickException
from starlette.middleware import Middleware
from streamlit import net_util
from streamlit.cli_util import open_browser
from streamlit.web.cli import main_run
from streamlit.web.server.server_util import get_display_address, get_url

from linkgap.cases import access
from linkgap.cases.runner import shared_runner
from linkgap.files.locations import app_folder
from linkgap.model.errors import InputError
from linkgap.server import sign_ins
from linkgap.server.entrance import Entrance
from linkgap.server.gate import Gate
from linkgap.server.provider import Provider
from linkgap.views.graphs import graph_scripts


def launch(host: str, port: int) -> int:
    """Serve the app until it is stopped."""
    provider = Provider.from_environment()
    entrance = Entrance(provider)
    flags = server_flags(host, port, named_users=bool(provider))
    _check_port(host, port)
    with suppress(InputError):  # The pages explain what is wrong with the store.
        shared_runner()  # Its first worker loads the solver while the browser opens.

    stay_offline()
    sign_ins.current = entrance.sign_ins
    script = app_folder() / "streamlit_app.py"
    sys.argv = [str(script)]  # Streamlit looks for its configuration, and for modules, beside the program.
    app = st.App(script, middleware=[Middleware(Gate, entrance)], lifespan=_lifespan)
    with suppress(KeyboardInterrupt):
        app.run(config=_options(flags))
    return 0


def server_flags(host: str, port: int, *, named_users: bool = False) -> list[str]:
    """Streamlit's flags for this address, or a refusal if it needs a sign-in and there is none."""
    if not 0 < port < 2**16:
        raise InputError(f"The port must be a number from 1 to 65535, not {port}.")
    allowed = os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split()
    if not allowed:
        # Colleagues may know a machine by any name, so beyond loopback it is the sign-in that guards it.
        allowed = [*access.LOOPBACK_NAMES, host if access.is_loopback(host) else "*"]
    if (reason := access.exposure(host, allowed)) and not (named_users or access.passphrase()):
        raise InputError(access.refusal(reason))
    return [
        f"--server.address={host}",
        f"--server.port={port}",
        *(f"--server.allowedHosts={name}" for name in allowed),
        f"--server.trustedUserHeaders={json.dumps({sign_ins.HEADER: sign_ins.USER_KEY})}",
        "--server.enableAgentApi=false",  # Its sessions have no socket for the gate to watch.
    ]


def stay_offline() -> None:
    """Streamlit asks an outside service for this machine's address, and has no setting against it."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _options(flags: list[str]) -> dict[str, object]:
    """Only Streamlit's command line reads the STREAMLIT_ variables, so it is asked to parse the flags."""
    try:
        parsed = main_run.make_context("run", flags).params
    except ClickException as error:
        raise InputError(f"One of Streamlit's settings is wrong. {error.format_message()}") from error
    del parsed["target"]
    return {name.replace("_", "."): value for name, value in parsed.items() if value not in (None, ())}


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    threading.Thread(target=_welcome, name="linkgap-welcome", daemon=True).start()
    yield
    with suppress(InputError):  # A signal ends the process without its exit handlers.
        shared_runner().close()


def _welcome() -> None:
    """Open the browser, which `st.App` does not, and load meanwhile what the first page would wait for."""
    if not st.get_option("server.headless"):
        open_browser(get_url(get_display_address(st.get_option("server.address"))))
    import_module("pandas")
    import_module("linkgap.views.report")
    graph_scripts()
    gc.freeze()  # Libraries stay for good, and each full collection would hold up every page to look through them.


def _check_port(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise InputError(
            f"linkgap cannot listen on {host}, port {port}: it is in use, or not this machine's to take. "
            "Choose another with --port or --host."
        ) from error
