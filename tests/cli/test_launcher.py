import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from types import SimpleNamespace

import nbformat
import pytest

from rash_explorer.cli import explorer, main, voila_page
from rash_explorer.cli.server import HOST, running
from rash_explorer.scenarios import as_scenario
from tests.browser.driver import isolated, write_notebook

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def answer(url):
    """Return the status and the final address of a request."""
    try:
        with DIRECT.open(url, timeout=120) as response:
            return response.status, response.url
    except urllib.error.HTTPError as error:
        return error.code, url


@pytest.mark.parametrize(
    ("app", "route"), [("voila", "voila/api/contents"), ("lab", "api/contents")]
)
def test_a_server_wants_its_token_and_stops_on_leaving(app, route, tmp_path):
    with running(app, tmp_path, port=0, env=isolated(tmp_path)) as server:
        address = f"http://{HOST}:{server.port}/{route}"
        assert answer(f"{address}?token={server.token}")[0] == 200
        for query in ("", "?token=wrong"):
            status, landed = answer(address + query)
            assert status == 403 or "/login" in landed
        assert server.token not in " ".join(server.process.args)
    assert server.process.poll() is not None


def test_a_server_that_cannot_start_says_why(tmp_path):
    with pytest.raises(OSError, match=r"Voilà stopped: .*missing\.ipynb"):  # noqa: SIM117
        with running("voila", tmp_path / "missing.ipynb", port=0, env=isolated(tmp_path)):
            pass


def test_a_port_in_use_gets_one_line(capsys):
    with socket.create_server((HOST, 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["--no-browser", "--port", str(port)]) == 1
    assert capsys.readouterr().err.startswith(f"rash-explorer: error: Port {port} is in use")


@pytest.mark.parametrize("network", ["relapes", "missing.json"])
def test_a_wrong_network_is_refused_before_any_server_starts(network, capsys, monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", None)
    assert main(["explore", network, "--no-browser"]) == 1
    assert network in capsys.readouterr().err


def test_a_level_that_does_not_exist_is_refused_before_any_server_starts(capsys, monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", None)
    assert main(["puzzle", "99"]) == 1
    assert "LEVEL must be" in capsys.readouterr().err


def test_the_commands_serve_the_puzzle_a_dataset_or_a_saved_scenario(monkeypatch, tmp_path):
    served = []

    def serve(app, path, **options):
        call = nbformat.read(path, 4).cells[0].source.splitlines()[-1]
        same = SimpleNamespace(explore=as_scenario, puzzle=int)
        served.append(eval(call, {"rx": same}))

    monkeypatch.setattr(explorer, "serve", serve)
    saved = as_scenario("relapse").replace(mean_threshold=0.2)
    saved.save(tmp_path / "week1.scenario")
    for words in (["puzzle"], ["puzzle", "3"], ["explore", "relapse"], []):
        assert main(words) == 0
    assert main(["explore", str(tmp_path / "week1.scenario")]) == 0
    assert served == [1, 3, as_scenario("relapse"), as_scenario(), saved]


def test_a_page_that_is_closed_while_it_loads_leaves_no_kernel(tmp_path):
    write_notebook(path := tmp_path / "page.ipynb", "1")
    with running("voila", path, port=0, env=isolated(tmp_path), abandoned=2) as server:
        with DIRECT.open(server.url(), timeout=120) as response:
            response.read(1)
        deadline = time.monotonic() + 120
        while "Kernel shutdown" not in server.log.read_text(errors="replace"):
            assert time.monotonic() < deadline
            time.sleep(0.1)


def test_an_untested_release_of_voila_keeps_its_usual_page(monkeypatch, tmp_path):
    monkeypatch.setattr(voila_page, "version", lambda package: "0.6.0")
    assert voila_page.install_template(tmp_path) == "lab"


def test_the_first_page_imports_nothing_heavy_that_it_does_not_use():
    heavy = {"matplotlib", "numba", "pandas", "scipy.linalg", "scipy.special", "scipy.spatial"}
    code = f"""
import sys, scipy.sparse
avoidable = {heavy} - set(sys.modules)  # an old scipy.sparse imports scipy.linalg itself
import rash_explorer as rx
rx.explore()
print([*avoidable & set(sys.modules)])
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
