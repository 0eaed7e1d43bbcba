import json
import os
import runpy
import threading
import tomllib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
import yaml
from packaging.specifiers import SpecifierSet

from rash_explorer.cli.server import MAX_MESSAGE_BYTES, running
from rash_explorer.networks.datasets import DATASETS, download
from tests.browser.driver import isolated, write_notebook

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("file", "extra"), [("environment.yml", "-e ."), ("binder/environment.yml", "notebook")]
)
def test_the_environment_is_in_step_with_pyproject(file, extra):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    python, pip, packages = yaml.safe_load((ROOT / file).read_bytes())["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(project["requires-python"])
    assert pip == "pip"
    *shared, last = packages["pip"]
    assert sorted(shared) == sorted(project["dependencies"])
    assert last.startswith(extra)
    assert not (ROOT / file).is_symlink()


@pytest.fixture
def prepare():
    return runpy.run_path(str(ROOT / "binder" / "prepare.py"))


@pytest.fixture
def host(tmp_path, monkeypatch):
    """Serve an empty folder on loopback in place of the datasets' host, and return the folder."""
    (served := tmp_path / "served").mkdir()
    handler = partial(SimpleHTTPRequestHandler, directory=served)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr(download, "BASE_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setattr(download, "cache_folder", lambda: tmp_path / "cache")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield served
        server.shutdown()


def test_a_failing_host_does_not_fail_the_build(prepare, host, monkeypatch, capsys):
    monkeypatch.delenv("RASH_EXPLORER_DATA", raising=False)
    prepare["fetch_datasets"]()
    assert capsys.readouterr().out.count("fetched on first use instead") == 2


@pytest.mark.data
def test_the_small_datasets_end_up_in_the_cache(prepare, host, monkeypatch):
    small = [DATASETS[name] for name in prepare["SMALL_DATASETS"]]
    for dataset in small:
        content = Path(os.environ["RASH_EXPLORER_DATA"], dataset.file).read_bytes()
        (host / dataset.file).write_bytes(content)
    monkeypatch.delenv("RASH_EXPLORER_DATA")
    assert not any(dataset.is_available() for dataset in small)
    prepare["fetch_datasets"]()
    assert all(dataset.is_available() for dataset in small)


def test_the_upload_limit_joins_the_images_own_settings(prepare, tmp_path):
    path = tmp_path / "etc" / "jupyter" / "jupyter_server_config.json"
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps({"ServerApp": {"tornado_settings": {"headers": {"a": "b"}}}}))
    prepare["configure_jupyter"](tmp_path)
    assert json.loads(path.read_text())["ServerApp"]["tornado_settings"] == {
        "headers": {"a": "b"},
        "websocket_max_message_size": MAX_MESSAGE_BYTES,
    }


def test_jupyters_own_voila_serves_our_page(prepare, tmp_path):
    prepare["configure_jupyter"](tmp_path)
    write_notebook(tmp_path / "page.ipynb", "print(6 * 7007)")
    env = isolated(tmp_path) | {
        "JUPYTER_PATH": str(tmp_path / "share" / "jupyter"),
        "JUPYTER_CONFIG_PATH": str(tmp_path / "etc" / "jupyter"),
    }
    with running("lab", tmp_path, port=0, env=env) as server:
        url = server.url("page.ipynb").replace("lab/tree", "voila/render")
        with build_opener(ProxyHandler({})).open(url, timeout=120) as response:
            page = response.read().decode()
    assert page.index("/voila.js") < page.index("42042")
