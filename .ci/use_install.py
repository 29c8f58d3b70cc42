"""Run `linkgap add` and `linkgap app` from the environment that runs this script."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from linkgap.files.locations import app_folder
from linkgap.files.samples import SAMPLES

linkgap, case = str(Path(sys.executable).with_name("linkgap")), str(SAMPLES[0].path)
assert "site-packages" in case
assert (app_folder() / ".streamlit" / "config.toml").is_file()

with tempfile.TemporaryDirectory() as home:
    os.environ.update(LINKGAP_HOME=home, STREAMLIT_SERVER_HEADLESS="true")
    command = [linkgap, "add", case, "--groups", case, "--json", "--out", f"{home}/report.html"]
    assert json.loads(subprocess.check_output(command))["status"] == "optimal"

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([linkgap, "app", "--port", str(port)], stdout=subprocess.DEVNULL) as app:
        try:
            for _ in range(240):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                assert app.poll() is None, "the app ended"
                time.sleep(0.25)
            else:
                raise AssertionError("the app never listened")
        finally:
            app.terminate()

    # AppTest reads Streamlit's configuration from the working folder, on import.
    os.chdir(app_folder())
    sys.path.insert(0, str(app_folder()))
    from streamlit.testing.v1 import AppTest

    page = AppTest.from_file(app_folder() / "streamlit_app.py", default_timeout=60).run()
    assert not page.exception
    assert "Try the sample case" in [button.label for button in page.button]
print("The installed command and app work.")
