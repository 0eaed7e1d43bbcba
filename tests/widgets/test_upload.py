"""The upload's logic, without a browser."""

import datetime

import ipywidgets as widgets
import pytest

from rash_explorer.cli.server import MAX_MESSAGE_BYTES
from rash_explorer.widgets.components.parts import descendants
from rash_explorer.widgets.tabs.files import upload as module
from tests.networks.samples import CASES, CSV, NETWORK, ROWS, SAME, workbook, zipped


class Page:
    def __init__(self):
        self.accepted, self.spoken = [], []
        self.widget = module.NetworkUpload(self.accepted.append, self.spoken.append)

    def __getitem__(self, name):
        return next(w for w in descendants(self.widget) if getattr(w, "description", "") == name)

    def send(self, content, button="Choose a file"):
        data = content.encode() if isinstance(content, str) else content
        if widgets.__version__.startswith("7"):
            sent = {"metadata": [{"name": "<i>.csv"}], "data": [data]}
            for name, value in sent.items():
                self[button].set_trait(name, value)
            self[button]._counter += 1
            return
        file = {"name": "<i>.csv", "type": "", "size": len(data), "content": memoryview(data)}
        self[button].value = ({**file, "last_modified": datetime.datetime.now(datetime.UTC)},)

    def shows(self, name):
        return "rx-hidden" not in self[name]._dom_classes

    def use(self):
        self.accepted.clear()
        self["Use this network"].click()
        return self.accepted[0] if self.accepted else None

    @property
    def text(self):
        return "".join(w.value for w in descendants(self.widget) if isinstance(w, widgets.HTML))


@pytest.fixture
def page():
    page = Page()
    yield page
    page.widget.close()


def test_every_way_of_saving_can_be_previewed_and_used(page):
    for way, content in SAME.items():
        page.send(content)
        assert "4 nodes, 6 edges, 3 hostile" in page.text, way
        assert page.use() == NETWORK
    assert "<i>" not in page.text


def test_columns_can_be_corrected(page):
    page.send("from,to,sign\na,b,-1\n")
    page["Source"].value = "to"
    assert page["Target"].label == "Auto: from"
    assert list(page.use().edges()) == [("b", "a", -1)]
    page.send("from,to,sign\na,b,-1\n")
    assert list(page.use().edges()) == [("a", "b", -1)]


def test_a_message_names_its_control_and_brings_it_out(page):
    page.send(CSV)
    assert not page.shows("Layer")
    page.send(workbook(one=ROWS[:4], two=ROWS))
    assert "“Sheet”" in page.text
    assert page.shows("Sheet")
    assert page.use() is None
    page["Sheet"].value = "two"
    assert page.use() == NETWORK


def test_the_menu_of_layers_goes_as_deep_as_the_file(page):
    page.send(zipped(**{"ties.csv": CSV, "waves.paj": (CASES / "two-networks.paj").read_text()}))
    assert "“Layer”" in page.spoken[-1]
    page["Layer"].value = "waves.paj"
    assert page.use() is None
    page["Layer"].value = "waves.paj/Autumn"
    assert page.spoken[-1] == "3 nodes, 3 edges, 2 hostile"
    page["Layer"].value = "ties.csv"
    assert page.use() == NETWORK
    page.send(CSV)
    assert not page.shows("Layer")
    assert page.use() == NETWORK


def test_suggested_signs_are_filled_in_on_request(page):
    page.send((CASES / "like-dislike.dl").read_text())
    assert page["Layer"].label == "Choose one"
    page["Fill in these signs"].click()
    assert (page.spoken[-1], page["Layer"].label) == ("3 nodes, 4 edges, 2 hostile", "All, merged")
    assert not page.shows("Fill in these signs")
    page.send("a,b,frend\nb,a,foe\n")
    page["Fill in these signs"].click()
    assert "Fill in the sign for 'frend'" in page.spoken[-1]


def test_typed_corrections(page):
    page.send("a b 10\nb c 20\n")
    assert "“Values as signs: 10=1,20=-1”" in page.text
    page["Values as signs"].value = "10"
    assert "VALUE=NUMBER" in page.text
    page["Values as signs"].value = "10=+, 20=-"
    page["Divide strengths by"].value = "2"
    assert page.use().weights.tolist() == [0.5, -0.5]


def test_a_wrong_node_table_can_be_removed(page):
    page.send(CSV)
    page.send("id,theta\nana,7\n", "Add a node table")
    assert page.use() is None
    page["Remove <i>.csv"].click()
    assert page.use() == NETWORK
    page.send("id,theta\nana,7\n", "Add a node table")
    assert page.use() is None


def test_a_file_over_the_limit_never_leaves_the_previous_one_in_use(page, monkeypatch):
    assert module.MAX_UPLOAD_BYTES < MAX_MESSAGE_BYTES
    monkeypatch.setattr(module, "MAX_UPLOAD_BYTES", len(CSV))
    page.send(CSV)
    page.send(CSV + "\n")
    assert "over the limit" in page.text
    assert page.use() is None


def test_a_failure_of_the_receiver_shows_in_the_page(page):
    page.widget._on_accept = lambda network: 1 / 0
    page.send(CSV)
    page.use()
    assert "ZeroDivisionError" in page.text


def test_closing_frees_every_widget(page):
    page.send(CSV)
    parts = list(descendants(page.widget))
    page.widget.close()
    assert len(parts) > 20
    assert all(part.comm is None for part in parts)
