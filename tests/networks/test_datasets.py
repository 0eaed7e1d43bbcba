"""Datasets by name. Downloads come from a server on loopback, never from SNAP."""

import dataclasses
import gzip
import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.networks import datasets
from rash_explorer.networks.datasets import download
from tests.networks.samples import VOTES

RATINGS = gzip.compress(b"1,2,10,1400000000\n2,3,-5,1400000001\n")
FILE = datasets.DATASETS["bitcoin-alpha"].file


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.server.troubles:
            status, headers = self.server.troubles.pop(0)
            if status:  # or else hang up without a word
                self.send_response(status)
                for header in {"Content-Length": "0", **headers}.items():
                    self.send_header(*header)
                self.end_headers()
            return
        body = self.server.files.get(self.path)
        self.send_response(404 if body is None else 200)
        self.send_header("Content-Length", str(len(body or b"") + self.server.withheld))
        self.end_headers()
        self.wfile.write(body or b"")

    def log_message(self, *_):
        pass


@pytest.fixture
def snap(monkeypatch, tmp_path):
    """Stand in for SNAP, with two small files, an empty cache and no data folder."""
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.files, server.requests, server.withheld = {}, [], 0
    server.troubles, server.waits = [], []
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=server.waits.append))
    catalogue = dict(datasets.DATASETS)
    for name, body in (("bitcoin-alpha", RATINGS), ("wiki-rfa", gzip.compress(VOTES.encode()))):
        sha256 = hashlib.sha256(body).hexdigest()
        catalogue[name] = dataclasses.replace(catalogue[name], sha256=sha256, n_nodes=3, n_edges=2)
        server.files[f"/{catalogue[name].file}"] = body
    monkeypatch.setattr(datasets, "DATASETS", catalogue)
    monkeypatch.setattr(download, "BASE_URL", f"http://127.0.0.1:{server.server_port}/")
    monkeypatch.setattr(download, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.delenv("RASH_EXPLORER_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def test_a_download_shows_progress_and_is_cached(snap, capsys):
    entry = datasets.DATASETS["bitcoin-alpha"]
    assert not entry.is_available()
    network = rx.load_dataset("bitcoin-alpha")
    assert list(network.edges()) == [(1, 2, 1), (2, 3, -0.5)]
    assert network.times.tolist() == [1400000000, 1400000001]
    assert "100%" in capsys.readouterr().err
    assert entry.is_available()
    assert rx.load_dataset("bitcoin-alpha") == network
    assert snap.requests == [f"/{FILE}"]


def test_a_spoiled_cache_is_fetched_again_quietly(snap, tmp_path, capsys):
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / FILE).write_bytes(RATINGS[:20])
    assert rx.load_dataset("bitcoin-alpha", progress=False).n_edges == 2
    assert capsys.readouterr().err == ""


@pytest.mark.filterwarnings("error::rash_explorer.InputWarning")
def test_wiki_rfa_comes_as_votes(snap):
    network = rx.load_dataset("wiki-rfa", progress=False)
    assert list(network.edges()) == [("Ana", "Bo", -1), ("Cy", "Bo", 1)]


@pytest.mark.parametrize(
    ("body", "withheld", "cause"),
    [(RATINGS[:20], 30, "stopped"), (b"<html>", 0, "checksum"), (None, 0, "404")],
    ids=["truncated", "wrong", "absent"],
)
def test_a_failed_download_leaves_no_file(snap, tmp_path, body, withheld, cause):
    snap.files[f"/{FILE}"], snap.withheld = body, withheld
    with pytest.raises(rx.InputError, match=cause):
        rx.load_dataset("bitcoin-alpha", progress=False)
    assert not list((tmp_path / "cache").iterdir())


def test_a_busy_server_is_asked_again_after_longer_and_longer_waits(snap):
    snap.troubles = [(503, {}), (None, {}), (429, {"Retry-After": "9999"}), (502, {})]
    assert rx.load_dataset("bitcoin-alpha", progress=False).n_edges == 2
    assert snap.waits == [1, 2, 30, 8]


@pytest.mark.parametrize(("status", "tries"), [(503, 5), (404, 1), (403, 1)])
def test_only_a_passing_failure_is_tried_again_and_not_for_ever(snap, status, tries):
    snap.troubles = [(status, {})] * 9
    with pytest.raises(rx.InputError, match=f"answered {status}"):
        rx.load_dataset("bitcoin-alpha", progress=False)
    assert (len(snap.requests), len(snap.waits)) == (tries, tries - 1)


def test_offline_the_message_says_what_to_get_and_where_to_put_it(snap, monkeypatch, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setattr(download, "BASE_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        with pytest.raises(rx.InputError, match="cannot be reached") as error:
            rx.load_dataset("bitcoin-alpha", progress=False)
    for part in (download.BASE_URL + FILE, str(tmp_path / "cache"), "RASH_EXPLORER_DATA"):
        assert part in str(error.value)
    assert not snap.waits


def test_the_data_folder_comes_first_and_is_never_written(snap, monkeypatch, tmp_path):
    own = tmp_path / "own"
    own.mkdir()
    (own / FILE.removesuffix(".gz")).write_bytes(gzip.decompress(RATINGS))
    monkeypatch.setenv("RASH_EXPLORER_DATA", str(own))
    assert (rx.load_dataset("bitcoin-alpha").n_edges, snap.requests) == (2, [])
    rx.load_dataset("wiki-rfa", progress=False)
    assert len(list(own.iterdir())) == 1

    (own / FILE).write_bytes(gzip.compress(b"1,2,-10,1400000000\n"))
    with pytest.warns(rx.InputWarning, match="has 2 nodes"):
        rx.load_dataset("bitcoin-alpha")
    (own / FILE).write_bytes(RATINGS[:20])
    with pytest.raises(rx.InputError, match="not a usable copy"):
        rx.load_dataset("bitcoin-alpha")


@pytest.mark.data
@pytest.mark.parametrize(
    ("name", "counts"),
    {
        "bitcoin-alpha": (3783, 24186, 1536),
        "bitcoin-otc": (5881, 35592, 3563),
        "epinions": (131828, 841372, 123705),
        "slashdot": (82140, 549202, 124130),
        "wiki-rfa": (11259, 178096, 39283),
    }.items(),
)
def test_the_real_networks(dataset, name, counts):
    network = dataset(name)
    assert (network.n_nodes, network.n_edges, network.n_hostile) == counts
    assert np.abs(network.weights).max() == 1
    assert (network.times is not None) == name.startswith("bitcoin")


def test_the_barabasi_albert_setting():
    network = rx.load_dataset("ba", p_supportive=0.8)
    assert (network.n_nodes, network.n_edges) == (500, 2 * 3 * 497)
    assert network.n_hostile / network.n_edges == pytest.approx(0.2, abs=0.03)
    matrix = network.to_scipy()
    assert (abs(matrix) != abs(matrix.T)).nnz == 0 < (matrix != matrix.T).nnz
    model = rx.Rash(network)
    assert 0.2 <= model.adaptation.min() < 0.22 < 0.78 < model.adaptation.max() <= 0.8
    assert abs(np.corrcoef(model.susceptibility, model.threshold)[0, 1]) < 0.15
    assert rx.load_dataset("ba", p_supportive=0.8) == network
    assert rx.load_dataset("ba", p_supportive=0.8, rng=1) != network
    assert rx.load_dataset("ba", p_supportive=0.2).attributes == network.attributes


def test_bad_names_and_settings(snap):
    with pytest.raises(rx.InputError, match="Did you mean 'bitcoin-alpha'"):
        rx.load_dataset("bitcoin_alpha")
    with pytest.raises(rx.InputError, match="'ba' network only"):
        rx.load_dataset("epinions", n=10)
    with pytest.raises(rx.InputError, match="at most 1,000,000 nodes"):
        rx.load_dataset("ba", n=10**9)
    with pytest.raises(rx.InputError, match="p_supportive"):
        rx.load_dataset("ba", p_supportive=2)
