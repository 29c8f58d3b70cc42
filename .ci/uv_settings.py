"""Print the shell exports that make uv look for packages where pip does. uv reads none of pip's settings."""

import ast
import shlex
import subprocess
import sys

VARIABLES = {"index-url": "UV_INDEX_URL", "extra-index-url": "UV_EXTRA_INDEX_URL", "cert": "SSL_CERT_FILE"}
# In the order in which pip lets them override each other.
SECTIONS = ("global", "install", ":env:")

listing = subprocess.check_output([sys.executable, "-m", "pip", "config", "list"], text=True)
pip_settings = dict(line.split("=", 1) for line in listing.splitlines())

# Like pip, take the best version from any index. Never fetch a Python.
exports = {"UV_INDEX_STRATEGY": "unsafe-best-match", "UV_PYTHON_DOWNLOADS": "never"}
for section in SECTIONS:
    for setting, variable in VARIABLES.items():
        if value := pip_settings.get(f"{section}.{setting}"):
            exports[variable] = " ".join(ast.literal_eval(value).split())
for variable, value in exports.items():
    print(f"export {variable}={shlex.quote(value)}")
