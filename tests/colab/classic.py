"""Show code in the classic Notebook, whose widgets are those of ipywidgets 7, as Colab's are."""

import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from itertools import count

from tests.browser.driver import blank_page, isolated, write_notebook

HOST = "127.0.0.1"


class ClassicNotebooks(ExitStack):
    """A scratch folder of notebooks, and one server for them."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder / "notebooks"
        self.folder.mkdir()
        self._token, self._numbers = secrets.token_hex(24), count()
        with socket.create_server((HOST, 0)) as probe:
            self._port = probe.getsockname()[1]
        self._log = folder / "server.log"
        settings = [f"--ip={HOST}", f"--port={self._port}", "--port-retries=0", "--allow-root"]
        server = subprocess.Popen(
            [sys.executable, "-m", "notebook", "--no-browser", *settings],
            cwd=self.folder,
            env={**os.environ, **isolated(folder / "home"), "JUPYTER_TOKEN": self._token},
            stdout=self.enter_context(self._log.open("wb")),
            stderr=subprocess.STDOUT,
        )
        self.enter_context(server)
        self.callback(server.terminate)
        self._wait_for(server)

    def _wait_for(self, server):
        while server.poll() is None:
            try:
                return socket.create_connection((HOST, self._port), timeout=1).close()
            except OSError:
                time.sleep(0.1)
        raise OSError(f"The classic Notebook stopped:\n{self._log.read_text()}")

    @contextmanager
    def page(self, browser, code):
        """Run ``code`` (a cell, or a list of cells), and yield the page once a widget shows."""
        name = f"page-{next(self._numbers)}.ipynb"
        write_notebook(self.folder / name, code)
        with blank_page(browser) as page:
            page.goto(f"http://{HOST}:{self._port}/notebooks/{name}?token={self._token}")
            page.wait_for_function(
                """() => {
                    const kernel = window.Jupyter?.notebook?.kernel;
                    return kernel?.widget_manager && kernel.info_reply.status;
                }"""
            )
            page.evaluate("Jupyter.notebook.execute_all_cells()")
            page.locator(".jupyter-widgets:visible, .output_error").first.wait_for()
            assert not page.locator(".output_error").all_inner_texts()
            yield page
            page.evaluate("new Promise(done => Jupyter.notebook.session.delete(done, done))")
