"""`linkgap app`: start Streamlit on the app, refusing settings that would show the cases to other machines."""

import os
import socket
import tomllib
from contextlib import suppress

from linkgap.cases import access
from linkgap.cases.runner import shared_runner
from linkgap.files.locations import app_folder
from linkgap.model.errors import InputError


def launch(host: str, port: int) -> int:
    """Serve the app until it is stopped."""
    flags = server_flags(host, port)
    _check_port(host, port)
    with suppress(InputError):  # The pages explain what is wrong with the store.
        shared_runner()  # Its first worker loads the solver while the browser opens.

    from streamlit.web import cli

    stay_offline()
    cli.main(["run", str(app_folder() / "streamlit_app.py"), *flags], "streamlit", standalone_mode=False)
    return 0


def server_flags(host: str, port: int) -> list[str]:
    """Streamlit's flags for this address, or a refusal if it needs a passphrase and there is none."""
    if not 0 < port < 2**16:
        raise InputError(f"The port must be a number from 1 to 65535, not {port}.")
    allowed = os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split()
    if not allowed:
        configuration = tomllib.loads((app_folder() / ".streamlit" / "config.toml").read_text("utf-8"))
        # Colleagues may know a machine by any name, so beyond loopback it is the passphrase that guards it.
        allowed = [*configuration["server"]["allowedHosts"], host if access.is_loopback(host) else "*"]
    if (reason := access.exposure(host, allowed)) and not access.passphrase():
        raise InputError(access.refusal(reason))
    return [f"--server.address={host}", f"--server.port={port}", *(f"--server.allowedHosts={name}" for name in allowed)]


def stay_offline() -> None:
    """Streamlit asks an outside service for this machine's address, and has no setting against it."""
    from streamlit import net_util

    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def _check_port(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise InputError(
            f"linkgap cannot listen on {host}, port {port}: it is in use, or not this machine's to take. "
            "Choose another with --port or --host."
        ) from error
