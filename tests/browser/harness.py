"""A real Jupyter server on the loopback address, driven through Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none", "kernelShutdown": True},
}


def find_chromium():
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium():
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


def write_notebook(path, cells):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    notebook.metadata.kernelspec = {
        "name": "python3",
        "display_name": "Python 3",
        "language": "python",
    }
    nbformat.write(notebook, path)


@contextmanager
def server(folder, *command, quietly="--no-browser"):
    """Run `python -m command` with private settings, and give its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    home = folder / ".home"
    for name, values in _SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    places = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "IPYTHONDIR": "ipython",
    }
    environment = os.environ | {key: str(home / name) for key, name in places.items()}
    environment["MARIMO_SKIP_UPDATE_CHECK"] = "1"
    address = f"http://127.0.0.1:{port}"
    with (home / "server.log").open("w") as log:
        arguments = [sys.executable, "-m", *command, f"--port={port}", quietly]
        process = subprocess.Popen(arguments, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        _wait_for(port, process, home / "server.log")
        yield address
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:  # Jupyter's server sometimes hangs on its way out.
            process.kill()
            process.wait()


def _wait_for(port, process, log):
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


@contextmanager
def jupyter(folder, module, *flags):
    """A Jupyter server of any kind: its address and its token."""
    token = secrets.token_hex()
    command = [module, "--ip=127.0.0.1", f"--IdentityProvider.token={token}", *flags]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    with server(folder, *command) as address:
        yield address, token


@contextmanager
def jupyterlab(folder, browser):
    flags = "--expose-app-in-browser", "--LabApp.extension_manager=readonly"
    with jupyter(folder, "jupyterlab", *flags) as (address, token):
        lab = Lab(folder, address, token, browser)
        yield lab
        lab.close()


class Lab:
    def __init__(self, folder, address, token, browser):
        self.folder, self.address, self.token, self.browser = folder, address, token, browser
        self.page = None

    def open(self, name, viewport=LAPTOP, scale=1):
        self.close()
        self.page = self.browser.new_page(viewport=viewport, device_scale_factor=scale)
        workspace = secrets.token_hex(4)
        self.page.goto(f"{self.address}/lab/workspaces/{workspace}/tree/{name}?token={self.token}")
        self.page.locator(".jp-Notebook .jp-Cell").first.wait_for()
        self.page.evaluate("jupyterapp.restored")
        self.page.evaluate("jupyterapp.shell.collapseLeft()")
        self._wait_until_idle()
        return self.page

    def run(self, *cells, name=None, **view):
        """Open a new notebook of these cells, and run them all."""
        name = name or f"{secrets.token_hex(4)}.ipynb"
        write_notebook(self.folder / name, cells)
        self.open(name, **view)
        self.command("notebook:run-all-cells")
        return self.page

    def command(self, name, **arguments):
        self.page.evaluate(
            "([n, a]) => jupyterapp.commands.execute(n, a).then(() => null)", [name, arguments]
        )

    def _wait_until_idle(self):
        status = "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status"
        self.page.wait_for_function(f"{status} === 'idle'", timeout=60_000)

    def close(self):
        """Close the page and end every kernel."""
        if self.page is not None:
            self.page.close()
            self.page = None
            for session in json.loads(self._call("GET", "sessions")):
                self._call("DELETE", f"sessions/{session['id']}")

    def _call(self, method, path):
        request = urllib.request.Request(
            f"{self.address}/api/{path}?token={self.token}", method=method
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            request, timeout=60
        ) as reply:
            return reply.read()
