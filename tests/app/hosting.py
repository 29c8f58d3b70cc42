"""What stands around a team's server: a sign-in provider and a TLS proxy, both on loopback."""

import re
import shutil
import subprocess
import threading
import warnings
from pathlib import Path
from typing import Any, Self

from jinja2 import ChoiceLoader, DictLoader
from werkzeug.serving import WSGIRequestHandler, make_server

from tests.app.driving import ROOT, free_port, is_listening, wait_until

PASSPHRASE = "open sesame"
PUBLIC_NAME = "cases.example.org"
ADMIN, OWNER, EDITOR, READER, STRANGER = (f"{name}@example.org" for name in ("ada", "olga", "ed", "rita", "stan"))


class _Quiet(WSGIRequestHandler):
    def log(self, *_: Any) -> None:
        pass


class MockProvider:
    """oidc-provider-mock on a thread of this process. It signs in any subject, whose address is the subject."""

    def __init__(self, **options: Any) -> None:
        with warnings.catch_warnings(record=True):  # It imports parts of Authlib that are deprecated.
            import oidc_provider_mock

        self.app = oidc_provider_mock.app(require_nonce=True, **options)
        # Its own frame for pages takes a style sheet from the web.
        bare_frame = DictLoader({"_base.html": "{% block content %}{% endblock %}"})
        self.app.jinja_loader = ChoiceLoader([bare_frame, self.app.jinja_loader])
        self.down = False
        self.app.before_request(lambda: ("Down for maintenance", 503) if self.down else None)
        self._server = make_server("127.0.0.1", 0, self.app, threaded=True, request_handler=_Quiet)
        self.url = f"http://127.0.0.1:{self._server.port}"
        self.variables = {
            "LINKGAP_OIDC_ISSUER": self.url,
            "LINKGAP_OIDC_CLIENT_ID": "linkgap",
            "LINKGAP_OIDC_CLIENT_SECRET": "a secret",
            "LINKGAP_ADMINS": ADMIN.upper(),
            "no_proxy": "127.0.0.1",
        }

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()


def find_nginx() -> str | None:
    return shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


class Nginx:
    """The manual's nginx configuration, with a free port and a certificate of its own, in front of a server."""

    def __init__(self, folder: Path, server_port: int) -> None:
        self.folder = folder
        self.port = free_port()
        self.url = f"https://127.0.0.1:{self.port}"
        self.certificate = folder / "certificate.pem"
        manual = (ROOT / "docs" / "sharing.md").read_text("utf-8")
        (self._site,) = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
        for documented, here in {
            "listen 443": f"listen 127.0.0.1:{self.port}",
            "127.0.0.1:8501": f"127.0.0.1:{server_port}",
            f"/etc/ssl/{PUBLIC_NAME}.pem": str(self.certificate),
            f"/etc/ssl/private/{PUBLIC_NAME}.key": str(folder / "key.pem"),
        }.items():
            assert self._site.count(documented) == 1, documented
            self._site = self._site.replace(documented, here)

    def __enter__(self) -> Self:
        self._make_certificate()
        scratch = "".join(f"{use}_temp_path {use};\n" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        whole = f"daemon off; master_process off; pid nginx.pid;\nevents {{}}\nhttp {{\n{scratch}{self._site}}}\n"
        (self.folder / "nginx.conf").write_text(whole, "utf-8")
        self._process = subprocess.Popen([str(find_nginx()), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"])
        wait_until(lambda: self._process.poll() is not None or is_listening(self.port))
        assert self._process.poll() is None, "nginx refused the configuration"
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()

    def _make_certificate(self) -> None:
        request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout key.pem"
        names = ["-subj", f"/CN={PUBLIC_NAME}", "-addext", f"subjectAltName=DNS:{PUBLIC_NAME},IP:127.0.0.1"]
        command = [*request.split(), "-out", str(self.certificate), *names]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
