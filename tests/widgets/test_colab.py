"""In Colab, a thread's updates wait until the page asks for them. See also tests/colab."""

import sys
import threading
from types import SimpleNamespace

import pytest

from rash_explorer.widgets import colab


@pytest.fixture
def poller(monkeypatch):
    calls = []
    output = SimpleNamespace(enable_custom_widget_manager=lambda: calls.append("enabled"))
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace(output=output))
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    monkeypatch.setattr(colab, "_threads", [])
    (poller,) = colab.colab_support()
    assert "enabled" in calls
    yield poller
    poller.close()


def poll(poller, request):
    poller._handle_custom_msg({"request": request}, [])


def test_elsewhere_nothing_is_added_and_updates_are_immediate():
    shown = []
    colab.start_thread(lambda: colab.update_page(lambda: shown.append(1))).join()
    assert (shown, colab.colab_support()) == ([1], [])


def test_the_page_polls_for_as_long_as_a_thread_runs(poller):
    shown, queued, finish = [], threading.Event(), threading.Event()

    def change():
        shown.append(threading.current_thread())

    def work():
        colab.update_page(change)
        colab.update_page(change)
        queued.set()
        finish.wait(60)
        colab.update_page(change)

    thread = colab.start_thread(work)
    assert queued.wait(60)
    assert (shown, poller.request) == ([], 1)
    poll(poller, 1)
    poll(poller, 1)  # from a second copy of the page
    assert (len(shown), poller.request) == (1, 2)
    finish.set()
    thread.join()
    poll(poller, 2)
    assert (shown, poller.request) == ([threading.main_thread()] * 2, 2)
