"""start.py says before it installs when an installation cannot succeed."""

import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import start

INTEL_MAC = {"sys_platform": "darwin", "platform_machine": "x86_64"}
ARM_MAC = {"sys_platform": "darwin", "platform_machine": "arm64"}
WINDOWS = {"sys_platform": "win32", "platform_machine": "AMD64"}
ARM_WINDOWS = {"sys_platform": "win32", "platform_machine": "ARM64"}


def required(name, machine):
    project = tomllib.loads((start.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    named = [one for one in map(Requirement, project["dependencies"]) if one.name == name]
    return [one.specifier for one in named if not one.marker or one.marker.evaluate(machine)]


@pytest.mark.parametrize("machine", [INTEL_MAC, ARM_MAC, WINDOWS, ARM_WINDOWS])
def test_markers_ask_only_for_wheels_that_exist(machine):
    assert all("0.63.0" in allowed for allowed in required("numba", machine)) == (
        machine != INTEL_MAC
    )
    assert bool(required("rustworkx", machine)) == (machine != ARM_WINDOWS)


def test_only_the_broken_kernel_is_excluded():
    (allowed,) = required("ipykernel", WINDOWS)
    assert list(allowed.filter(["6.17.1", "7.0.0", "7.0.1", "7.1.0"])) == ["6.17.1", "7.1.0"]


@pytest.mark.parametrize(
    ("system", "processor", "build", "python", "advice"),
    [
        ("darwin", "x86_64", "macosx-10.15-universal2", (3, 14), "Intel Mac.*3.11, 3.12 or 3.13"),
        ("win32", "ARM64", "win-arm64", (3, 11), "Windows on ARM.*3.12, 3.13 or 3.14"),
        ("linux", "x86_64", "linux-x86_64", (3, 10), "Python 3.11 or newer"),
        ("darwin", "x86_64", "macosx-10.15-universal2", (3, 13), "installing"),
        ("darwin", "arm64", "macosx-10.15-universal2", (3, 14), "installing"),
        ("win32", "ARM64", "win-amd64", (3, 11), "installing"),
    ],
)
def test_a_missing_wheel_is_named_first(monkeypatch, system, processor, build, python, advice):
    with monkeypatch.context() as patch:
        patch.setattr(start, "prepare", lambda extras: sys.exit("installing"))
        patch.setattr(start.platform, "machine", lambda: processor)
        patch.setattr(start.sysconfig, "get_platform", lambda: build)
        patch.setattr(sys, "platform", system)
        patch.setattr(sys, "version_info", python)
        with pytest.raises(SystemExit, match=advice):
            start.main([])


def test_a_failed_installation_is_tried_again_and_a_good_one_is_not(monkeypatch, tmp_path):
    statuses, commands = [0, 1, 0, 0], []
    monkeypatch.setenv("RASH_EXPLORER_VENV", str(tmp_path))
    monkeypatch.setattr(subprocess, "call", lambda c, **_: commands.append(c) or statuses.pop(0))
    with pytest.raises(SystemExit, match="pip failed"):
        start.prepare("")
    assert start.prepare("") == start.prepare("")
    assert not statuses
    assert "--prefer-binary" in commands[-1]
