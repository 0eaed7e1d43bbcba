"""Real Voilà, JupyterLab and Chromium, started once and shared by the browser tests."""

from contextlib import ExitStack

import pytest

from tests.browser.driver import Notebooks, Stage, chromium
from tests.conftest import unavailable


@pytest.fixture(scope="session")
def notebooks(tmp_path_factory):
    with Notebooks(tmp_path_factory.mktemp("served")) as served:
        yield served


# Playwright keeps an event loop running while it is open, which would disturb other folders.
@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            started = stack.enter_context(chromium())
        except (ImportError, FileNotFoundError) as error:
            unavailable(f"needs Playwright and Chromium: {error}")
        yield started


@pytest.fixture
def show(browser, notebooks):
    """``show(code, app="voila" | "lab", dark=False)`` runs a cell and returns its page."""
    with ExitStack() as stack:
        yield lambda code, **options: stack.enter_context(notebooks.page(browser, code, **options))


@pytest.fixture(scope="package")
def stage(browser, notebooks):
    """``stage.show("rx.puzzle(2)", size=, dark=)`` shows any widget on the one shared page."""
    with notebooks.page(browser, Stage.CODE) as page:
        yield Stage(page)


@pytest.fixture
def explorer_page(stage):
    """``explorer_page("'relapse'", size=, dark=)`` opens a new explorer on the shared page."""
    return lambda subject="None", **options: stage.show(f"rx.explore({subject})", **options)
