"""Show code in Voilà or JupyterLab and work its widgets. Benchmarks and recordings use it too."""

import json
import shutil
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

import nbformat

from rash_explorer.cli.server import HOST, running

SCREEN = {"width": 1366, "height": 768}
PHONE, PROJECTOR = {"width": 390, "height": 844}, {"width": 1920, "height": 1080}
PATIENCE = 90_000  # milliseconds; generous, because only a failure waits this long
_OFFLINE = [
    "--disable-gpu",
    "--disable-background-networking",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
]


@contextmanager
def chromium():
    """Start the Chromium on PATH, or else Playwright's own. It can reach only this computer."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome")
        path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
        if not Path(path).exists():
            raise FileNotFoundError("install Chromium, or run 'playwright install chromium'")
        # Scroll bars take room on a real screen, so they must here.
        browser = playwright.chromium.launch(
            executable_path=path, args=_OFFLINE, ignore_default_args=["--hide-scrollbars"]
        )
        yield browser
        browser.close()


@contextmanager
def blank_page(browser, size=SCREEN):
    """Open an empty page with storage of its own."""
    with browser.new_context(viewport=size) as context:
        context.set_default_timeout(PATIENCE)
        yield context.new_page()


def write_notebook(path, code):
    """Write a notebook of ``code``, which is a cell or a list of cells."""
    cells = [code] if isinstance(code, str) else code
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)


class Notebooks(ExitStack):
    """A scratch folder of notebooks, with each server started when it is first needed."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder / "notebooks"
        self.folder.mkdir()
        self._home = folder / "home"
        self._servers = {}
        self._numbers = count()

    def server(self, app):
        if app not in self._servers:
            options = ["--LabApp.expose_app_in_browser=True"] if app == "lab" else []
            slow = {"env": isolated(self._home), "abandoned": PATIENCE // 1000}
            started = running(app, self.folder, port=0, options=options, **slow)
            self._servers[app] = self.enter_context(started)
        return self._servers[app]

    def write(self, code):
        """Write a new notebook of ``code`` (a cell, or a list of cells), and return its name."""
        name = f"page-{next(self._numbers)}.ipynb"
        write_notebook(self.folder / name, code)
        return name

    @contextmanager
    def page(self, browser, code, *, app="voila", dark=False, size=SCREEN):
        """Run ``code`` (a cell, or a list of cells), and yield the page once a widget shows."""
        url = self.server(app).url(name := self.write(code))
        theme = f"JupyterLab {'Dark' if dark else 'Light'}"
        with blank_page(browser, size) as page:
            if app == "lab":
                _set_up_lab(self._home, theme)
                page.goto(url.replace("/lab/tree/", f"/lab/workspaces/{Path(name).stem}/tree/"))
                _run_all_cells(page)
            else:
                page.goto(f"{url}&theme={theme}")
            page.locator(".jupyter-widgets:visible").first.wait_for()
            yield page
            # Neither server frees the kernel of a page that is simply closed.
            if app == "lab":
                page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            else:
                page.evaluate("dispatchEvent(new Event('beforeunload'))")


def isolated(home):
    """Return the variables that keep Jupyter's own files in ``home``."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    return {name: str(home / name.lower()) for name in names}


def _set_up_lab(home, theme):
    folder = home / "jupyter_config_dir/lab/user-settings/@jupyterlab/apputils-extension"
    folder.mkdir(parents=True, exist_ok=True)
    offline = {"fetchNews": "false", "checkForUpdates": False}
    for name, settings in (("themes", {"theme": theme}), ("notification", offline)):
        (folder / f"{name}.jupyterlab-settings").write_text(json.dumps(settings))


def _run_all_cells(page):
    page.wait_for_function(
        """() => {
            const context = window.jupyterapp?.shell.currentWidget?.sessionContext;
            return context?.isReady && context.session?.kernel?.connectionStatus === 'connected';
        }"""
    )
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def part(page, name):
    """Find what has the class ``rx-NAME`` and is on show."""
    return page.locator(f".rx-{name}:visible")


def button(page, text):
    return page.locator(".rx").get_by_role("button", name=text, exact=True)


def number(page, name):
    """Find the box beside a slider."""
    return part(page, f"slider-{name}").locator(".rx-range-value")


def slide(slider, fraction):
    """Drag the handle of a slider to a fraction of its track."""
    handle = slider.locator("input[type=range]")
    handle.hover()
    track, mouse = handle.bounding_box(), slider.page.mouse
    now = handle.evaluate("input => input.value / input.max")
    middle = track["y"] + track["height"] / 2
    mouse.move(track["x"] + 7 + now * (track["width"] - 14), middle)
    mouse.down()
    mouse.move(track["x"] + 7 + fraction * (track["width"] - 14), middle, steps=3)
    mouse.up()


def set_slider(page, name, value):
    """Type a value into the box beside a slider."""
    box = number(page, name)
    box.fill(str(value))
    box.press("Enter")


def expect_accessible(page, selector=".rx"):
    """Fail on any serious or critical finding of axe-core in what we render."""
    from axe_playwright_python.sync_playwright import Axe

    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate("s => axe.run(s, {resultTypes: ['violations']})", selector)
    serious = [
        f"{rule['id']}: {node['html'][:160]} {node['failureSummary']}"
        for rule in found["violations"]
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]
    assert not serious, "\n".join(serious)


_STAGE = """
import ipywidgets as widgets
import rash_explorer as rx

def replace(change):
    for old in stage.children:
        old.close()
    count, code = change.new.split(" ", 1)
    try:
        shown = eval(code)
    except Exception as error:
        shown = widgets.Label(repr(error))
    stage.children = [shown.add_class(f"shown-{count}")]

stage, order = widgets.VBox(), widgets.Text(layout={"display": "none"})
order.add_class("order").observe(replace, "value")
widgets.VBox([stage, order], layout={"min_height": "1px"})
"""


class Stage:
    """One Voilà page and kernel that shows one widget after another, to save starting each."""

    CODE = _STAGE

    def __init__(self, page):
        self.page, self._numbers = page, count()

    def show(self, code, *, size=SCREEN, dark=False):
        """Replace what is on show by the value of an expression, in which ``rx`` is known."""
        page, number = self.page, next(self._numbers)
        page.set_viewport_size(size)
        page.locator(".order input").evaluate(
            """(input, [order, dark]) => {
                sessionStorage.clear();
                document.body.dataset.jpThemeLight = String(!dark);
                input.value = order;
                input.dispatchEvent(new Event('change', {bubbles: true}));
            }""",
            [f"{number} {' '.join(code.splitlines())}", dark],
        )
        shown = page.locator(f".shown-{number}")
        shown.wait_for()
        assert "widget-label" not in shown.get_attribute("class"), shown.inner_text()
        return page
