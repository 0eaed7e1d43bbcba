import base64
import io
import json
import re
from xml.etree import ElementTree

import ipywidgets as widgets
import pandas as pd
import pytest
from PIL import Image

import rash_explorer as rx
from rash_explorer.networks.datasets import Dataset
from rash_explorer.widgets.tabs.files.downloads import EXPORTS
from rash_explorer.widgets.tabs.files.opening import _SAMPLES
from tests.widgets.versions import choose_file


def download(user, name, kind):
    user.click(kind.upper(), f"export-{name}")
    user.settle()
    link = user.find(widgets.HTML, "link")[0].value
    assert f'download="{name}.{kind}"' in link
    return base64.b64decode(re.search(r'base64,([^"]*)', link)[1])


def upload(user, within, name, content):
    choose_file(user.find(widgets.FileUpload, within)[0], name, content)
    user.settle()


@pytest.mark.parametrize("name", [name for name in EXPORTS if name != "scenario"])
def test_every_download_is_a_file_of_its_kind(visit, name):
    user = visit(rx.Scenario.from_dataset("friend-and-foe").replace(horizon=3), "Protect")
    for tab in ("Sweep", "Show code & download"):
        user.click(tab)
        user.settle()
    table = pd.read_csv(io.BytesIO(download(user, name, "csv")))
    assert set(table.model) == {"RASH (foes relay)"}
    assert Image.open(io.BytesIO(download(user, name, "png"))).format == "PNG"
    assert ElementTree.fromstring(download(user, name, "svg")).tag.endswith("svg")
    if name == "run":
        assert table.step_3.tolist() == pytest.approx(user.explorer.run.states[3].tolist())
        assert Image.open(io.BytesIO(download(user, name, "gif"))).n_frames == 4


def test_what_is_not_there_yet_cannot_be_downloaded(visit):
    user = visit("ba", "Show code & download")
    assert user.button("CSV", "export-selection").disabled
    assert "Run a sweep first" in user.text("export-sweep")


def test_the_code_on_the_page_repeats_an_edited_view(visit):
    user = visit()
    user.click("Edit")
    user.click("Flip")
    user.touch("Ana → Bo")
    user.choose("only Dee", "slider-threshold")
    user.slide(threshold=0.05, adaptation=0.3, beta=0.2, p=2.5)
    user.click("Foes oppose")
    for tab in ("Protect", "Sweep", "Show code & download"):
        user.click(tab)
        user.settle()
    explorer = user.explorer
    assert " ".join(explorer.code().split()) in user.text("code")
    exec(explorer.code(), names := {})
    assert (names["run"].states == explorer.run.states).all()
    assert names["explanation"] == explorer.run.explain("Dee", 0)
    assert names["selection"].values.tolist() == explorer.selection.values.tolist()
    assert (names["grid"].harm == explorer.sweep.harm).all()


def test_a_scenario_can_be_handed_out(visit):
    lecturer = visit("relapse")
    lecturer.slide(threshold=0.12)
    lecturer.click("Show code & download")
    student = visit(None, "Open a file")
    upload(student, "scenario-file", "week1.json", download(lecturer, "scenario", "json"))
    assert student.explorer.scenario == lecturer.explorer.scenario
    assert student.slider("threshold").value == 0.12
    assert "Mia" in student.colours()


def test_a_damaged_or_newer_scenario_leaves_the_view_as_it_was(visit):
    user = visit(None, "Open a file")
    before = user.explorer.scenario
    newer = json.dumps(json.loads(before.to_json()) | {"version": 99})
    for content, complaint in ((before.to_json()[:200], "week1.json"), (newer, "newer")):
        upload(user, "scenario-file", "week1.json", content.encode())
        assert complaint in user.text("notice")
        assert user.explorer.scenario is before
        user.click("Dismiss")


def test_an_uploaded_network_opens_and_stays_in_the_menu(visit):
    user = visit(None, "Open a file")
    upload(user, "upload", "ties.csv", b"source,target,sign\na,b,1\nb,c,-1\n")
    user.click("Use this network")
    assert set(user.colours()) == {"a", "b", "c"}
    own = user.find(widgets.Dropdown, "networks")[0].label
    user.choose("The rumour mill", "networks")
    user.choose(own, "networks")
    assert user.explorer.scenario.network.n_hostile == 1


@pytest.mark.parametrize("sample", [text for _, text, _ in _SAMPLES])
def test_the_sample_files_are_read_as_they_say(sample):
    network = rx.read_network(io.BytesIO(sample.encode()))
    signs = {(source, target): weight > 0 for source, target, weight in network.edges()}
    assert signs == {("Ana", "Bo"): True, ("Bo", "Cy"): False, ("Cy", "Ana"): True}


def test_a_dataset_that_fails_to_load_leaves_the_view_as_it_was(visit, monkeypatch):
    user = visit()

    def offline(dataset, **_):
        raise rx.InputError(f"Cannot download {dataset.title}.")

    monkeypatch.setattr(Dataset, "fetch", offline)
    user.choose("Epinions (131,828 nodes)", "networks")
    user.settle()
    assert user.text("notice") == "Cannot download Epinions."
    assert user.find(widgets.Dropdown, "networks")[0].label == "The rumour mill"
    user.click("Dismiss")
