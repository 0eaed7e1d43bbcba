"""Run Voilà or JupyterLab on this computer only, behind a token."""

import argparse
import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal
from urllib.parse import quote

from .._checks import whole_number
from ..errors import InputError
from .voila_page import install_template

App = Literal["voila", "lab"]

HOST = "127.0.0.1"
# Above the explorer's upload limit: a larger message is dropped without a word.
MAX_MESSAGE_BYTES = 256 * 2**20
_NAMES = {"voila": "Voilà", "lab": "JupyterLab"}
_USUAL_PORTS = {"voila": 8866, "lab": 8888}
_PATIENCE = 120  # seconds for a server to start
# A page that is closed while it loads never asks for its kernel to be stopped. So Voilà stops any
# kernel that has had no page and nothing to do for this many seconds.
_ABANDONED = 30
# Behind a token, Voilà refuses a closing page's request to stop its kernel, for want of a cookie
# that it never set. Reading xsrf_token sets it.
_START_VOILA = """
from traitlets.config import Config
from voila.app import main
hook = lambda request, **_: request.xsrf_token and None
main(config=Config({"VoilaConfiguration": {"prelaunch_hook": hook, "show_tracebacks": True}}))
"""
# A Voilà page has no debugger, and loading one is a quarter of a kernel's start.
_START_KERNEL_WITHOUT_DEBUGGER = """
import runpy, sys
sys.modules["debugpy"] = None
runpy.run_module("ipykernel_launcher", run_name="__main__")
"""


@dataclass(frozen=True)
class Server:
    """A running server."""

    app: App
    port: int
    token: str
    process: "subprocess.Popen[bytes]"
    log: Path

    def url(self, notebook: str = "") -> str:
        """Return the address, token included, of a notebook in the served folder."""
        route = {"voila": "voila/render/", "lab": "lab/tree/"}[self.app] if notebook else ""
        return f"http://{HOST}:{self.port}/{route}{quote(notebook)}?token={self.token}"

    def failure(self) -> OSError:
        """Return an error that quotes the server's last words."""
        lines = self.log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        return OSError(f"{_NAMES[self.app]} stopped: {lines[-1] if lines else 'no reason given'}")


def add_server_options(parser: argparse.ArgumentParser) -> None:
    """Add ``--port`` and ``--no-browser`` to a command."""
    parser.add_argument("--port", type=int, help="the port to listen on (default: a free one)")
    parser.add_argument(
        "--no-browser", action="store_true", help="print the address without opening it"
    )


def serve(
    app: App, path: Path, *, notebook: str = "", port: int | None = None, browser: bool = True
) -> None:
    """Serve ``path`` until Ctrl+C, and open it, or ``notebook`` within it, in the browser."""
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with running(app, path, port=port) as server:
            url = server.url(notebook)
            print(f"Open {url}\nPress Ctrl+C to stop.", flush=True)
            if browser:
                # A text browser would block this thread until it is closed.
                threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
            if server.process.wait():
                raise server.failure()
    except KeyboardInterrupt:
        pass
    finally:
        signal.signal(signal.SIGTERM, previous)


@contextmanager
def running(
    app: App,
    path: Path,
    *,
    port: int | None = None,
    options: Sequence[str] = (),
    env: Mapping[str, str] | None = None,
    abandoned: int = _ABANDONED,
) -> Iterator[Server]:
    """Start a server on a folder (Voilà also takes one notebook), and stop it on leaving.

    Port 0 stands for any free port. ``options`` and ``env`` are added to the server's own.
    Voilà stops an idle kernel that has been without a page for ``abandoned`` seconds.
    """
    port = _free_port(app, port)
    token = secrets.token_hex(24)
    with tempfile.TemporaryDirectory(prefix="rash-explorer-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        log = scratch / "server.log"
        arguments = _arguments(app, path.resolve(), port, abandoned)
        if app == "voila":
            arguments.append(f"--template={install_template(scratch)}")
        with log.open("wb") as output:
            process = subprocess.Popen(
                [sys.executable, *arguments, *options],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=scratch,
                env=_environment(app, scratch, token, env or {}),
            )
        try:
            server = Server(app, port, token, process, log)
            _wait_for(server)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _arguments(app: App, path: Path, port: int, abandoned: int) -> list[str]:
    settings = {"websocket_max_message_size": MAX_MESSAGE_BYTES, "allow_remote_access": False}
    if app == "voila":
        owner, own = "Voila", ["-c", _START_VOILA, str(path), "--Voila.auto_token=True"]
        culling = {"cull_idle_timeout": abandoned, "cull_interval": 2}
        own += [f"--MappingKernelManager.{name}={value}" for name, value in culling.items()]
    else:
        owner, own = "ServerApp", ["-m", "jupyterlab", f"--notebook-dir={path}", "--allow-root"]
    shared = {"ip": HOST, "port": port, "port_retries": 0, "tornado_settings": settings}
    return [*own, "--no-browser", *(f"--{owner}.{name}={value}" for name, value in shared.items())]


def _environment(app: App, scratch: Path, token: str, extra: Mapping[str, str]) -> dict[str, str]:
    """Return an environment whose ``python3`` kernel is this interpreter, whatever is installed."""
    kernel = scratch / "kernels" / "python3"
    kernel.mkdir(parents=True)
    start = {"voila": ["-c", _START_KERNEL_WITHOUT_DEBUGGER], "lab": ["-m", "ipykernel_launcher"]}
    command = [sys.executable, *start[app], "-f", "{connection_file}"]
    spec = {"argv": command, "display_name": "Python 3", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    env = {**os.environ, **extra, "JUPYTER_TOKEN": token}
    env["JUPYTER_PATH"] = os.pathsep.join(filter(None, [str(scratch), env.get("JUPYTER_PATH")]))
    env["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), env.get("PATH", os.defpath)])
    if data := env.get("RASH_EXPLORER_DATA"):
        # Kernels start in another folder.
        env["RASH_EXPLORER_DATA"] = str(Path(data).expanduser().resolve())
    return env


def _free_port(app: App, wanted: int | None) -> int:
    ports = [_USUAL_PORTS[app], 0] if wanted is None else [whole_number("--port", wanted, 0, 65535)]
    for port in ports:
        try:
            with socket.create_server((HOST, port)) as probe:
                return probe.getsockname()[1]
        except OSError:
            continue
    raise InputError(f"Port {wanted} is in use or not allowed. Choose another, or omit --port.")


def _wait_for(server: Server) -> None:
    deadline = time.monotonic() + _PATIENCE
    while server.process.poll() is None:
        try:
            socket.create_connection((HOST, server.port), timeout=1).close()
        except OSError:
            if time.monotonic() > deadline:
                raise OSError(f"{_NAMES[server.app]} did not start in {_PATIENCE} s.") from None
            time.sleep(0.1)
        else:
            return
    raise server.failure()
