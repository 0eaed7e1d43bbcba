import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageSequence

import rash_explorer as rx
from rash_explorer.plots import export_file, palette
from rash_explorer.plots.export import csv_bytes, gif_bytes
from rash_explorer.plots.picture import Picture
from rash_explorer.plots.scenario_figure import ScenarioFigure
from rash_explorer.plots.web.standalone import html_page
from rash_explorer.scenarios import as_scenario
from tests.kernel import executed, pictures


@pytest.fixture(scope="module")
def scenario():
    network = rx.SignedNetwork.from_edges([("=1+1", "Zoë", -1)])
    return rx.Scenario(network, seeds=["=1+1"], hostile="oppose", adaptation=0.5, horizon=3, k=1)


def test_images_are_real_png_and_svg(scenario, tmp_path):
    export_file(scenario, tmp_path / "a.PNG", step=1)
    export_file(scenario.network, tmp_path / "a.svg")
    with Image.open(tmp_path / "a.PNG") as image:
        assert (image.format, image.width) == ("PNG", 1650)
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


def test_the_gif_has_a_frame_for_each_step_in_that_steps_colours(scenario):
    shares = []
    with Image.open(io.BytesIO(gif_bytes(scenario, fps=4, progress=shares.append))) as gif:
        assert (gif.n_frames, gif.info["duration"], gif.info["loop"]) == (4, 250, 0)
        frames = [np.asarray(f.convert("RGB"), dtype=int) for f in ImageSequence.Iterator(gif)]
    assert shares == [0.25, 0.5, 0.75, 1]
    for frame, state in zip(frames, scenario.run().trajectory("=1+1"), strict=True):
        wanted = list(bytes.fromhex(palette.state_colours(state)[0][1:]))
        assert (abs(frame[100:340, :500] - wanted).max(axis=2) < 8).sum() > 300


@pytest.mark.parametrize("position", ["ties", "risk"])
def test_a_frame_is_the_whole_figure_at_its_step(scenario, position):
    picture = Picture.of(scenario.select())
    *_, frame = ScenarioFigure(picture, "awareness", position).frames([3, 0, 1], dpi=40)
    whole = ScenarioFigure(picture, "awareness", position)
    whole.figure.set_dpi(40)
    whole.show(1)
    whole.figure.canvas.draw()
    differs = abs(np.asarray(whole.figure.canvas.buffer_rgba(), int)[..., :3] - frame) > 24
    assert differs.mean() < 0.0005


def test_a_page_opens_as_asked_and_a_selection_can_be_saved_as_a_map(scenario, tmp_path):
    pick = scenario.select()
    export_file(pick, tmp_path / "run.html", color="harm", position="risk")
    page = (tmp_path / "run.html").read_text("utf-8")
    assert page == html_page(pick, color="harm", position="risk") != html_page(pick)
    export_file(pick, tmp_path / "map.svg", color="harm")
    assert "Harm to each node" in (tmp_path / "map.svg").read_text("utf-8")


def test_a_runs_table_keeps_numbers_exact_and_formulas_as_text(scenario, tmp_path):
    export_file(scenario, tmp_path / "run.csv")
    table = pd.read_csv(tmp_path / "run.csv", dtype=str)
    assert table.node.tolist() == ["'=1+1", "Zoë"]
    assert set(table.model) == {"RASH (foes oppose)"}
    np.testing.assert_array_equal(table.filter(like="step_").map(float).T, scenario.run().states)


def test_every_table_names_its_sign(scenario):
    results = scenario.select(), scenario.sweep(steps=2), scenario.run().explain("Zoë")
    for result, column in zip(results, ("k", "susceptibility", "node"), strict=True):
        table = pd.read_csv(io.BytesIO(csv_bytes(result)))
        assert (table.columns[1], table.model[0]) == (column, "RASH (foes oppose)")


@pytest.mark.parametrize(
    ("name", "message"),
    [("a.jpg", "Unknown file type"), ("a.png", "no figure"), ("a.csv", "no table")],
)
def test_a_failed_export_writes_nothing(name, message, tmp_path):
    with pytest.raises(rx.InputError, match=message):
        export_file(3, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_figure_shows_once_in_a_notebook_with_or_without_pyplot(tmp_path):
    plot = f"rx.Scenario.from_dataset({as_scenario().dataset!r}).run().plot()"
    cells = ["import rash_explorer as rx", plot, "%matplotlib inline", plot, f"figure = {plot}"]
    assert [pictures(cell) for cell in executed(cells, tmp_path).cells] == [0, 1, 0, 1, 0]
