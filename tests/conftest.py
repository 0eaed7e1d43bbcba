"""Fixtures and settings for every test."""

import functools
import ipaddress
import os
import signal
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import rash_explorer as rx

pytest_plugins = ["tests.backends.fixtures"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ.setdefault("MPLBACKEND", "Agg")
# A shell starts a background job with Ctrl+C ignored, which the tests of interrupts would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def unavailable(reason):
    """Skip for want of data, a browser or a tool, unless the run demands that all be there."""
    if os.environ.get("RASH_EXPLORER_REQUIRE_ALL"):
        pytest.fail(f"This test must run here, but {reason}")
    pytest.skip(reason)


def _refuse_skip(report):
    if report.skipped and os.environ.get("RASH_EXPLORER_REQUIRE_ALL"):
        report.outcome = "failed"
        report.longrepr = f"Only tests that need a GPU may skip here. {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    return report if item.get_closest_marker("gpu") else _refuse_skip(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def pytest_runtest_setup(item):
    folder = os.environ.get("RASH_EXPLORER_DATA")
    if item.get_closest_marker("data") and not (folder and any(Path(folder).glob("soc-sign-*"))):
        unavailable("needs the real networks: set RASH_EXPLORER_DATA to their folder")


@pytest.fixture(autouse=True)
def _loopback_only(monkeypatch):
    """Fail, before anything is sent, a test that would reach for another machine."""
    resolve = socket.getaddrinfo

    def guarded(host, *args, **kwargs):
        try:
            address = ipaddress.ip_address(host)
            local = address.is_loopback or address.is_unspecified
        except ValueError:
            local = host in (None, "", "localhost", socket.gethostname())
        if not local:
            pytest.fail(f"A test tried to reach {host}.")
        return resolve(host, *args, **kwargs)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)


@pytest.fixture(scope="session")
def dataset():
    """Load each real network once. Tests that use it carry the ``data`` mark."""
    return functools.cache(rx.load_dataset)
