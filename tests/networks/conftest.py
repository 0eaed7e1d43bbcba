"""Reading helpers. Here an unexpected notice fails the test."""

import pytest

import rash_explorer as rx
from rash_explorer.networks.io.read_options import Options
from rash_explorer.networks.io.reading import read as read_with_report
from rash_explorer.networks.io.table import Report


@pytest.fixture
def save(tmp_path):
    def write(content, name="ties"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    """``read(content, *notices, **options)`` gives a network, and checks a part of each notice."""

    def run(content, *expected, node_table=None, **options):
        report = Report()
        if isinstance(node_table, str | bytes):
            node_table = save(node_table, "nodes")
        network = read_with_report(save(content), Options(**options), report, node_table=node_table)
        assert len(report.notices) == len(expected), report.notices
        for part, notice in zip(expected, report.notices, strict=True):
            assert part in notice
        return network

    return run


@pytest.fixture
def refuse(read):
    """``refuse(content, *parts, **options)`` expects our error, with each part in its message."""

    def run(content, *parts, **options):
        with pytest.raises(rx.InputError) as error:
            read(content, **options)
        for part in parts:
            assert part in str(error.value)

    return run
