import json
import os
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

from rash_explorer.cli import lab, main
from tests.browser.driver import isolated


def test_it_copies_once_and_never_overwrites_an_edit(tmp_path, capsys):
    command = ["lab", str(tmp_path), "--copy-only"]
    assert main(command) == 0
    first, lesson = tmp_path / lab.FIRST_NOTEBOOK, tmp_path / "02-reversal.ipynb"
    original = lesson.read_bytes()
    assert (tmp_path / "solutions" / "lesson-2.ipynb").is_file()
    first.write_text("my work")
    lesson.unlink()
    capsys.readouterr()
    assert main(command) == 0
    assert (first.read_text(), lesson.read_bytes()) == ("my work", original)
    said = capsys.readouterr().out
    assert "(1 newly copied)" in said
    assert f"Kept your own version of {lab.FIRST_NOTEBOOK}." in said


def test_a_wheels_notebooks_come_first_and_checkpoints_stay_behind(tmp_path, monkeypatch):
    package = tmp_path / "site" / "rash_explorer"
    (package / "notebooks" / ".ipynb_checkpoints").mkdir(parents=True)
    (package / "notebooks" / ".ipynb_checkpoints" / "old.ipynb").touch()
    (package / "notebooks" / lab.FIRST_NOTEBOOK).touch(mode=0o444)
    monkeypatch.setattr(lab, "_PACKAGE", package)
    lab.copy_notebooks(tmp_path / "mine")
    (copy,) = (tmp_path / "mine").iterdir()
    assert (copy.name, copy.read_text()) == (lab.FIRST_NOTEBOOK, "")
    assert copy.stat().st_mode & 0o200


def test_a_folder_that_cannot_be_made_gets_one_line(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["lab", str(tmp_path / "file"), "--copy-only"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "Name another folder" in line


def test_it_serves_the_users_copy_from_their_home_folder(tmp_path):
    command = [sys.executable, "-m", "rash_explorer", "lab", "--no-browser", "--port", "0"]
    env = {**os.environ, **isolated(tmp_path), "HOME": str(tmp_path)}
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = next(line.split()[1] for line in process.stdout if line.startswith("Open "))
            address = url.replace("/lab/tree/", "/api/contents/")
            with build_opener(ProxyHandler({})).open(address, timeout=120) as answer:
                served = json.load(answer)
        finally:
            process.terminate()
    assert served["content"]["cells"][0]["source"].startswith("# Start here")
    assert (tmp_path / "rash-explorer-notebooks" / served["path"]).is_file()
    assert process.returncode == 0
