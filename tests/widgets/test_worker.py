"""Background work, where only the latest request counts."""

import threading
import time
from types import SimpleNamespace

import pytest

from rash_explorer.widgets.state import worker
from rash_explorer.widgets.state.store import Store
from rash_explorer.widgets.state.worker import Task, Worker


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=100.0)
    monkeypatch.setattr(worker, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def test_the_time_left_waits_for_a_pace_and_leaves_out_the_set_up(clock):
    task, estimates = Task(Store(), None), []
    for clock.now, fraction in [(101, 0), (130, 0.2), (130.5, 0.35), (132, 0.25), (133, 0.5)]:
        estimates.append(task.activity("Working", fraction).seconds_left)
    assert estimates == [None, None, None, None, pytest.approx(5)]


def test_progress_is_due_only_some_time_after_the_last_report(clock):
    task = Task(Store(), None)
    assert not task.due()
    clock.now += 1
    assert task.due()
    task.publish(message="")
    assert not task.due()


def test_a_replaced_task_changes_nothing_and_does_not_finish():
    store, began, go_on, finished = Store(), threading.Event(), threading.Event(), []

    def slow(task):
        began.set()
        go_on.wait(60)
        task.publish(announcement="old")

    (one := Worker(store)).start(slow, lambda: finished.append("old"), "first")
    assert began.wait(60)
    assert (one.busy, one.request) == (True, "first")
    one.start(lambda task: task.publish(announcement="new"), lambda: finished.append("new"), "next")
    go_on.set()
    one.wait(60)
    assert (store.announcement, finished, store.message) == ("new", ["new"], "")
    assert (one.busy, one.request) == (False, "next")


def test_a_task_that_is_replaced_at_once_never_runs(monkeypatch):
    monkeypatch.setattr(worker, "_SETTLE", 60)
    ran = []
    (one := Worker(Store())).start(ran.append, lambda: None, "asked")
    one.close()
    assert (ran, one.request, one.busy) == ([], None, False)


def test_closing_waits_for_the_work_to_end():
    began, ended = threading.Event(), []

    def work(task):
        began.set()
        task.over.wait(60)
        time.sleep(0.05)
        ended.append(True)

    (one := Worker(Store())).start(work, lambda: None)
    assert began.wait(60)
    one.close()
    assert ended


def test_an_error_is_shown_and_the_task_still_finishes():
    store, finished = Store(), []
    (one := Worker(store)).start(lambda _: 1 / 0, lambda: finished.append(True))
    one.wait(60)
    assert ("ZeroDivisionError" in store.message, finished, one.busy) == (True, [True], False)
