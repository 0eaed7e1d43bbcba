import io
import math
import threading

import ipywidgets as widgets
import pytest
from PIL import Image

import rash_explorer as rx
from rash_explorer.widgets.components.text import typed_labels, written_labels
from rash_explorer.widgets.page import _CONTROLS, _TABS, _VIEWS
from rash_explorer.widgets.state import worker
from tests.widgets.conftest import User
from tests.widgets.versions import open_widgets

TABS = [title for title, _ in _TABS.values()]


def test_it_opens_names_networks_scenarios_and_files(visit, tmp_path):
    toy = rx.Scenario.from_dataset("relapse")
    toy.save(tmp_path / "toy.json")
    for subject in ("relapse", toy.network, toy, tmp_path / "toy.json", str(tmp_path / "toy.json")):
        assert visit(subject).explorer.scenario == toy
    (tmp_path / "ties.csv").write_text("a,b,1\nb,c,-1\n")
    assert visit(str(tmp_path / "ties.csv")).explorer.scenario.network.nodes == ("a", "b", "c")


@pytest.mark.parametrize(
    ("subject", "complaint"),
    [
        ("relapes", "Did you mean 'relapse'"),
        ("missing.csv", "missing.csv"),
        (42, "not a int"),
        (rx.SignedNetwork.from_edges([]), "no nodes"),
    ],
)
def test_it_refuses_what_it_cannot_open(subject, complaint):
    with pytest.raises(ValueError, match=complaint):
        rx.explore(subject)


def test_attributes_move_the_page_and_refuse_bad_values(visit):
    user = visit()
    explorer = user.explorer
    explorer.scenario = explorer.scenario.replace(threshold=0.6)
    explorer.step, explorer.node = 5, "Gus"
    assert user.slider("threshold").value == 0.6
    assert explorer.run.explain("Gus", 4).summary in user.text("why")
    for name, value in (("step", 21), ("node", "Nobody"), ("scenario", "nothing")):
        with pytest.raises(rx.InputError):
            setattr(explorer, name, value)
    assert (explorer.step, explorer.node) == (5, "Gus")


LONE = rx.SignedNetwork.from_edges([], nodes=["only"])
PAIR = rx.SignedNetwork.from_edges([((0, 1), 2.5, -1.0), (2.5, 2.5, 1e6)])


@pytest.mark.parametrize(
    "scenario",
    [
        rx.Scenario(LONE),
        rx.Scenario(LONE, negative_seeds=["only"]),
        rx.Scenario(PAIR, seeds=[(0, 1)], horizon=0, k=0),
        rx.Scenario(PAIR, seeds=[(0, 1)], p=math.inf, k=9, steepness=0.2, hostile="oppose"),
        rx.Scenario(PAIR, p=900.0, horizon=450, b_min=0, b_max=0),
    ],
    ids=["one node", "no free node", "no steps", "p = ∞", "no harm"],
)
def test_every_tab_copes_with_extreme_scenarios(visit, scenario):
    user = visit(scenario)
    for tab in TABS:
        user.click(tab)
        user.settle()
        assert user.state.message == ""
        assert not {"nan", "nan%", "inf%"} & set(user.text().split())
    assert user.explorer.scenario == scenario


def test_labels_stay_text_on_every_tab(visit):
    labels = ["<b>x</b>", "<i>y", 'a, "b"']
    edges = [(labels[0], labels[1], -1.0), (labels[2], labels[1], 1.0), (labels[1], labels[0], -1)]
    network = rx.SignedNetwork.from_edges(edges, name="<u>net")
    user = visit(rx.Scenario(network, seeds=labels[:1], story="<s>story", title="<u>net"))
    seen = ""
    for tab in TABS:
        user.click(tab)
        user.settle()
        seen += "".join(block.value for block in user.find(widgets.HTML))
    assert "&lt;b&gt;x" in seen
    assert not any(markup in seen for markup in ("<b>x", "<i>y", "<u>", "<s>"))
    assert typed_labels(network, written_labels(labels)) == labels


def test_two_explorers_are_independent(visit):
    first, second = visit(), visit()
    colours = second.colours()
    first.slide(susceptibility=0.9)
    first.map.step = 2
    assert (second.colours(), second.explorer.step) == (colours, 1)
    assert first.colours() != colours


def test_views_shown_alone_share_the_state(visit):
    user = visit()
    alone = User(user.explorer.view("threshold", "why"))
    alone.slide(threshold=0.77)
    assert user.slider("threshold").value == 0.77
    user.touch("Gus")
    assert alone.text("why") == user.text("why")
    with pytest.raises(rx.InputError, match="Did you mean 'sweep'"):
        user.explorer.view("swep")


def test_close_frees_every_widget_and_thread(monkeypatch):
    monkeypatch.setattr(worker, "_FAREWELL", 120)
    before, threads = set(open_widgets()), set(threading.enumerate())
    user = User(rx.explore("ba"))
    for name in (*_VIEWS, *_CONTROLS):
        user.explorer.view(name)
    for tab in (*TABS, "Protect"):
        user.click(tab)
    user.click("Pick 10 seeds")
    user.explorer.close()
    user.explorer.close()
    assert [widget for key, widget in open_widgets().items() if key not in before] == []
    assert "rash-explorer" not in [thread.name for thread in set(threading.enumerate()) - threads]


@pytest.mark.parametrize("views", [(), ("why",), ("k", "protect"), ("sweep",)])
def test_a_static_viewer_gets_a_picture(visit, views):
    explorer = visit("friend-and-foe").explorer
    bundle = (explorer.view(*views) if views else explorer)._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert Image.open(io.BytesIO(bundle["image/png"])).width > 500
